"""What the day is: its demand, its wind and sun, and the terms on its emissions."""

from collections.abc import Sequence

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.analysis.emissions import least_emitted
from dashboard.features.day.loads import SHAPES, Load, shaped
from dashboard.features.day.plans import Plan, Terms, usual_terms
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets import jobs
from dashboard.widgets.bound import pick, remember, tabs
from dashboard.widgets.case_picker import field_input, system_picker
from dashboard.widgets.schedule_editors import reserve_input
from dashboard.widgets.sliders import sliders
from edcore.case import Case
from edcore.errors import InputError
from edcore.method import Parameter, Value
from edcore.scheduling import amount

OWN = "own"
_WEATHER = (
    Parameter("solar", "Solar (% of the peak)", "It is taken off the demand.", 0, (0, 100)),
    Parameter("wind", "Wind (% of the peak)", "It blows most at night.", 0, (0, 100)),
)
_POLICIES = {"free": "Free", "cap": "Cap", "price": "Price"}


def demand() -> tuple[str, float, float]:
    """The shape, and the capacities of solar and wind."""
    session = current_session()
    system_picker()
    shapes = {OWN: "The case's own"} if session.draft.profile else {}
    shapes |= {name: title for name, (title, _) in SHAPES.items()}
    shape = pick(st.selectbox, "Demand by hour", "day.shape", shapes)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        if shape != OWN:
            label = "Demand (MW)" if shape == "hour" else "Peak (MW)"
            field_input(label, "demand", "The case's demand, to which the shape is scaled.")
        reserve_input()
    solar, wind = _slide("day-weather", _WEATHER)
    return shape, solar, wind


def load_of(case: Case, shape: str, solar: float, wind: float, side: DeltaGenerator) -> Load | None:
    if shape != OWN:
        if (fitted := jobs.result_of(shaped, case, shape)) is None:
            return None
        case, flattened = fitted
        if flattened:
            side.caption("The shape is flattened so that these units can follow it.")
    return Load.of(case, solar, wind)


def terms(case: Case, free: Plan | None, seconds: float) -> Terms | None:
    """None until the `free` schedule has shown what caps and prices would matter."""
    policy = "free"
    if case.emits:
        policy = tabs("Emissions", "day.policy", _POLICIES, label_visibility="visible")
    if policy == "free" or (free and not free.whole):
        return Terms(seconds=seconds)
    if free is None or (found := free.whole) is None:
        return None
    mass, most = case.emitted_in, found.emission or 0.0
    if (lowest := jobs.result_of(least_emitted, case, Terms().seconds)) is None:
        return None
    least = min(max(lowest[0], 0.0), max(most, 0.0))
    cap, price = usual_terms(found, least)
    if policy == "price":
        label, meaning = f"Price ({case.currency}/{mass})", "It is charged on all that is emitted."
        declared = Parameter("price", label, meaning, price, (0.0, 1e12))
        return Terms(None, _slide("day-price", [declared], (0.0, 5 * price))[0], seconds)
    declared = Parameter("cap", f"Cap ({mass})", "On the total of all hours.", cap, (0.0, 1e15))
    (chosen,) = _slide("day-cap", [declared], (least, max(most, least)))
    reach = "can be reached" if lowest[1] else "was found"
    st.caption(
        escape_markdown(
            f"Uncapped: {amount(most)} {mass}. The least that {reach}: {amount(least)} {mass}."
        )
    )
    return Terms(chosen, None, seconds)


def _slide(
    key: str, declared: Sequence[Parameter], span: tuple[float, float] | None = None
) -> list[float]:
    def save(moved: dict[str, Value]) -> None:
        for name, value in moved.items():
            remember(f"day.{name}", value)

    values = {own.name: _stored(own) for own in declared}
    sliders(key, declared, values, save, span)
    return [float(value or 0) for value in values.values()]


def _stored(declared: Parameter) -> Value:
    try:
        return declared.read(
            current_session().choices.get(f"day.{declared.name}", declared.default)
        )
    except InputError:
        return declared.default
