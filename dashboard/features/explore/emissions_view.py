"""The view "Emissions", which shows what a cleaner dispatch costs under a cap or a price."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.analysis import emissions
from dashboard.analysis.emissions import ParetoEnds
from dashboard.charts.emissions import pareto_front_chart
from dashboard.session.draft import Draft
from dashboard.session.state import current_session
from dashboard.text import escape_markdown, format_hourly_cost
from dashboard.widgets import jobs
from dashboard.widgets.bound import bind_choice, bound_tabs
from dashboard.widgets.chart import chart
from edcore.case import Case
from edcore.method import Stopped
from edcore.scheduling import Schedule, format_emission
from edcore.text import count, join_words

T = TypeVar("T")

_POLICIES = {"cap": "A cap", "price": "A carbon price"}
_LONG_TIMEOUT = 20.0
_MAX_CAP_OR_PRICE = 1e15
_MAX_NAMED_UNITS = 10


def show(case: Case, controls: DeltaGenerator) -> None:
    """Draw the view, or offer a sample case if this one has no emission curves."""
    if not case.has_emissions:
        st.info("This case has no emission curves. Add them on System, under *More*.")
        st.button(
            "Open a case that has them",
            type="primary",
            on_click=current_session().open_draft,
            args=(Draft.from_sample("emission-six"),),
        )
        return
    with controls:
        policy = bound_tabs(
            "Cut emissions with", "explore.emissions", _POLICIES, label_visibility="visible"
        )
        requested = _cap_or_price_input(case, policy)
        st.markdown(
            "No dispatch lies below the **Pareto front**. Its slope is the **marginal abatement "
            "cost**: the cost of emitting one tonne less, and a cap's shadow price.\n\nA carbon "
            "price leads to the point where the slope equals it, so a cap and its shadow price "
            "give the same dispatch."
        )
    show_chart(case, policy == "price", requested)


def _cap_or_price_input(case: Case, policy: str) -> float | None:
    """Draw the box for a cap or a price, and return its value, or None if it is empty."""
    key = f"explore.emission_{policy}"
    stored = current_session().choices.get(key)
    value = None
    if isinstance(stored, int | float) and 0 <= stored <= _MAX_CAP_OR_PRICE:
        value = float(stored)
    measure = (
        f"{case.emission_total_unit}/h"
        if policy == "cap"
        else f"{case.currency}/{case.emission_total_unit}"
    )
    st.number_input(
        escape_markdown(f"Go to a {policy} of ({measure})"),
        0.0,
        _MAX_CAP_OR_PRICE,
        format="%g",
        placeholder="or drag the slider",
        **bind_choice(key, value),
    )
    return value


def show_chart(case: Case, by_price: bool, requested: float | None, height: int = 480) -> None:
    """Draw the Pareto front, and offer more time if the time limit left it incomplete.

    The slider opens at the `requested` cap, or at that price if `by_price`.
    """
    case = emissions.single_hour_case(case)
    widget_state = current_session().widget_state
    seconds = (
        _LONG_TIMEOUT if widget_state.get("emissions.longer") == case else emissions.SOLVE_TIMEOUT
    )
    timed_out = _draw_front(case, by_price, requested, height, seconds)
    if not timed_out:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        st.warning(f"Some dispatches were not found or not proven in {seconds:g} s each.")
        if seconds < _LONG_TIMEOUT:
            st.button(
                f"Keep trying for {_LONG_TIMEOUT:g} s",
                on_click=widget_state.update,
                args=({"emissions.longer": case},),
            )


def _draw_front(
    case: Case, by_price: bool, requested: float | None, height: int, seconds: float
) -> bool:
    """Draw the front or wait for it. Return True if the time limit left it incomplete."""

    def compute(function: Callable[..., T], *calls: tuple[float, ...]) -> list[T] | None:
        """Return the result of each call, or None while they are still being computed."""
        arguments = [(case, *call, seconds) for call in calls]
        batch = jobs.start_shared(function, arguments, slow=seconds == _LONG_TIMEOUT)
        return batch.ordered_results() if jobs.wait_for(batch, "dispatches") else None

    results = compute(emissions.find_pareto_ends, ())
    if results is None:
        return False
    (extremes,) = results
    if extremes is None:
        return True
    if not extremes.has_trade_off:
        _show_no_trade_off(case, extremes)
        return not extremes.proven
    values = emissions.slider_prices(extremes) if by_price else emissions.slider_caps(extremes)
    if requested is not None and not by_price and requested < extremes.min_emission:
        lowest = f"{format_emission(extremes.min_emission)} {case.emission_total_unit}/h"
        st.warning(escape_markdown(f"That cap is too low: the least found is {lowest}."))
        requested = extremes.min_emission
    solve = emissions.solve_with_price if by_price else emissions.solve_with_cap
    schedules = compute(solve, *((value,) for value in values))
    if schedules is None:
        return False
    by_value = dict(zip(values, schedules, strict=True))
    start = _default_start(values, by_price) if requested is None else requested
    if start not in by_value:
        extra = compute(solve, (start,))
        if extra is None:
            return False
        by_value[start] = extra[0]
    points = {value: point for value, point in sorted(by_value.items()) if point}
    if start in points:
        make_figure = partial(pareto_front_chart, case, extremes, points, by_price, start)
        chart("front", make_figure, height, "Cost against emission")
        st.caption(escape_markdown(" ".join(_remarks(case, extremes, list(points.values())))))
    return any(not point or point.stopped == Stopped.TIME_LIMIT for point in by_value.values())


def _default_start(values: list[float], by_price: bool) -> float:
    """Choose the cap or price that is a third of the way along from the cheapest dispatch."""
    return values[len(values) // 3] if by_price else values[2 * len(values) // 3]


def _show_no_trade_off(case: Case, extremes: ParetoEnds) -> None:
    if extremes.proven:
        finding = "The cheapest dispatch is also the cleanest."
    else:
        finding = "No cleaner dispatch than the cheapest was found."
    st.info(escape_markdown(f"{finding} {_describe_extremes(case, extremes)}"))


def _remarks(case: Case, extremes: ParetoEnds, points: list[Schedule]) -> Iterator[str]:
    """Yield the sentences of the caption below the chart."""
    yield _describe_extremes(case, extremes)
    no_curve = [unit.name for unit in case.units if not unit.emission]
    if no_curve:
        is_short = len(no_curve) <= _MAX_NAMED_UNITS
        names = join_words(no_curve) if is_short else count(len(no_curve), "unit")
        yield f"A unit with no emission curve is assumed to emit nothing: {names}."
    if any(unit.zones or unit.fuels for unit in case.units):
        yield "With prohibited zones or several fuels, the line between the dots is only a guide."
    if not all(point.proven for point in points):
        if extremes.cheapest.stopped == Stopped.VALVE_POINTS_LEFT_OUT:
            yield "Each dispatch was found without the valve-point effect, and then priced with it."
        gap = format_hourly_cost(max(point.cost - point.lower_bound for point in points), case)
        yield f"A point may lie up to {gap} above the true Pareto front."


def _describe_extremes(case: Case, extremes: ParetoEnds) -> str:
    """Give the cost and emission of the cheapest dispatch, and of the cleanest if it differs."""
    points = {"Cheapest": extremes.cheapest}
    if extremes.has_trade_off:
        points["Cleanest"] = extremes.cleanest
    return " ".join(
        f"{name}: {format_hourly_cost(point.cost, case)} and "
        f"{format_emission(point.emission or 0)} {case.emission_total_unit}/h."
        for name, point in points.items()
    )
