"""Emissions: what a cleaner dispatch costs, under a cap or a price."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.analysis import emissions
from dashboard.analysis.emissions import Ends
from dashboard.charts.emissions import front
from dashboard.session.draft import Draft
from dashboard.session.state import current_session
from dashboard.text import escape_markdown, hourly
from dashboard.widgets import jobs
from dashboard.widgets.bound import remembered, tabs
from dashboard.widgets.chart import chart
from edcore.case import Case
from edcore.method import Stopped
from edcore.scheduling import Schedule, amount

T = TypeVar("T")

_BY = {"cap": "A cap", "price": "A carbon price"}
_LONGER = 20.0


def show(case: Case, controls: DeltaGenerator) -> None:
    if not case.emits:
        st.info("This case has no emission curves. Add them on System, under *Day, emissions*.")
        opened = (Draft.of_sample("emission-six"),)
        st.button(
            "Open a case that has them",
            type="primary",
            on_click=current_session().open,
            args=opened,
        )
        return
    with controls:
        by = tabs("Cut emissions with", "explore.emissions", _BY, label_visibility="visible")
        name, mass = f"explore.emission_{by}", case.emitted_in
        stored = current_session().choices.get(name)
        typed = float(stored) if isinstance(stored, int | float) and 0 <= stored <= 1e15 else None
        st.number_input(
            escape_markdown(
                f"Go to a {by} of ({f'{mass}/h' if by == 'cap' else f'{case.currency}/{mass}'})"
            ),
            0.0,
            1e15,
            format="%g",
            placeholder="or drag the slider",
            **remembered(name, typed),
        )
        st.markdown(
            "No dispatch lies below the curve. Its slope is the cost of the last cut, such as the "
            "**last tonne**: a cap's shadow price.\n\nA carbon price leads to the point where the "
            "slope equals it, so a cap and its shadow price give the same dispatch."
        )
    picture(case, by == "price", typed)


def picture(case: Case, by_price: bool, wanted: float | None, height: int = 480) -> None:
    case, scratch = emissions.one_hour(case), current_session().widget_state
    seconds = _LONGER if scratch.get("emissions.longer") == case else emissions.SECONDS
    if _draw(case, by_price, wanted, height, seconds):
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        st.warning(f"Some dispatches were not found or not proven in {seconds:g} s each.")
        if seconds < _LONGER:
            longer = ({"emissions.longer": case},)
            st.button(f"Keep trying for {_LONGER:g} s", on_click=scratch.update, args=longer)


def _draw(case: Case, by_price: bool, wanted: float | None, height: int, seconds: float) -> bool:
    """Draw the curve, or wait for it. False if the time limit has left any of it out or open."""

    def worked_out(function: Callable[..., T], *calls: tuple[float, ...]) -> list[T] | None:
        arguments = [(case, *call, seconds) for call in calls]
        batch = jobs.shared(function, arguments, slow=seconds == _LONGER)
        return batch.finished() if jobs.wait_for(batch, "dispatches") else None

    if (found := worked_out(emissions.ends, ())) is None:
        return True
    if (ends := found[0]) is None:
        return False
    if not ends.apart:
        if ends.proven:
            st.info(
                escape_markdown(f"The cheapest dispatch is also the cleanest. {_tips(case, ends)}")
            )
        else:
            st.info(
                escape_markdown(
                    f"No cleaner dispatch than the cheapest was found. {_tips(case, ends)}"
                )
            )
        return ends.proven
    stops = emissions.prices(ends) if by_price else emissions.caps(ends)
    if wanted is not None and not by_price and wanted < ends.least:
        least = f"{amount(ends.least)} {case.emitted_in}/h"
        st.warning(escape_markdown(f"That cap is too low: the least found is {least}."))
        wanted = ends.least
    solve = emissions.at_price if by_price else emissions.at_cap
    if (along := worked_out(solve, *((stop,) for stop in stops))) is None:
        return True
    tried = dict(zip(stops, along, strict=True))
    start = stops[len(stops) * (1 if by_price else 2) // 3] if wanted is None else wanted
    if start not in tried:
        if (typed := worked_out(solve, (start,))) is None:
            return True
        tried[start] = typed[0]
    points = {stop: point for stop, point in sorted(tried.items()) if point}
    if start in points:
        figure = partial(front, case, ends, points, by_price, start)
        chart("front", figure, height, "Cost against emission")
        st.caption(escape_markdown(" ".join(_remarks(case, ends, list(points.values())))))
    return all(point and point.stopped != Stopped.TIME_LIMIT for point in tried.values())


def _remarks(case: Case, ends: Ends, points: list[Schedule]) -> Iterator[str]:
    yield _tips(case, ends)
    yield from (note for note in ends.cheapest.notes if note.startswith("Taken"))
    if any(unit.zones or unit.fuels for unit in case.units):
        yield "With zones or fuels, the line between the dots is only a guide."
    if not all(point.proven for point in points):
        if ends.cheapest.stopped == "ripples left out":
            yield "Ripples were left out, and each dispatch then priced with them."
        gap = hourly(max(point.cost - point.lower_bound for point in points), case)
        yield f"A point may lie up to {gap} above the true curve."


def _tips(case: Case, ends: Ends) -> str:
    tips = {"Cheapest": ends.cheapest} | ({"Cleanest": ends.cleanest} if ends.apart else {})
    return " ".join(
        f"{name}: {hourly(own.cost, case)} and {amount(own.emission or 0)} {case.emitted_in}/h."
        for name, own in tips.items()
    )
