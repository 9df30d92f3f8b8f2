"""The Day page's controls: the load profile, wind and solar power, and the emission policy."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.analysis.emissions import find_minimum_emission
from dashboard.features.day.loads import TYPICAL_PROFILES, LoadProfile, apply_typical_profile
from dashboard.features.day.plans import Plan, ScheduleOptions, default_cap, default_price
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets import jobs
from dashboard.widgets.bound import bound_select, bound_tabs, store_choice, stored_choice
from dashboard.widgets.case_picker import case_selector, field_input
from dashboard.widgets.schedule_editors import reserve_input
from dashboard.widgets.sliders import sliders
from edcore.case import Case
from edcore.errors import InputError
from edcore.method import Parameter, Value
from edcore.scheduling import Schedule, format_emission

CASE_PROFILE = "own"
"""The stored choice that selects the case's own load profile, instead of a typical one."""
_RENEWABLES = (
    Parameter(
        "solar",
        "Solar (% of the peak)",
        "The solar capacity. Its output is subtracted from the demand to give the net load.",
        0,
        (0, 100),
    ),
    Parameter(
        "wind",
        "Wind (% of the peak)",
        "The wind capacity. Its output is highest at night, and is subtracted from the demand.",
        0,
        (0, 100),
    ),
)
_Policy = Literal["free", "cap", "price"]
_POLICY_LABELS: dict[_Policy, str] = {"free": "No limit", "cap": "Cap", "price": "Price"}


class LoadChoice(NamedTuple):
    """The chosen load profile, and the solar and wind capacities as percentages of its peak."""

    profile: str
    solar: float
    wind: float


def choose_load() -> LoadChoice:
    """Draw the controls for the case and its load, and return what is chosen."""
    case_selector()
    profile = bound_select(st.selectbox, "Load profile", "day.shape", _profile_labels())
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        if profile != CASE_PROFILE:
            label = "Demand (MW)" if profile == "hour" else "Peak (MW)"
            field_input(label, "demand", "The case's demand, to which the load profile is scaled.")
        reserve_input()
    solar, wind = _draw_sliders("day-weather", _RENEWABLES)
    return LoadChoice(profile, solar, wind)


def chosen_profile() -> str:
    """Return the name of the typical load profile that is in use, or CASE_PROFILE."""
    return stored_choice("day.shape", _profile_labels())


def _profile_labels() -> dict[str, str]:
    labels = {CASE_PROFILE: "From this case"} if current_session().draft.profile else {}
    return labels | {name: typical.title for name, typical in TYPICAL_PROFILES.items()}


def build_load(case: Case, choice: LoadChoice, side: DeltaGenerator) -> LoadProfile | None:
    """Return the chosen load, or None while a typical profile is still being fitted to the case."""
    if choice.profile != CASE_PROFILE:
        fitted = jobs.result_of(apply_typical_profile, case, choice.profile)
        if fitted is None:
            return None
        case, is_flattened = fitted
        if is_flattened:
            side.caption("The load profile is flattened so that these units can follow it.")
    return LoadProfile.from_case(case, choice.solar, choice.wind)


def choose_options(
    case: Case, unconstrained: Plan | None, seconds: float
) -> ScheduleOptions | None:
    """Draw the controls for the emission policy, and return the options for scheduling.

    The sliders' ranges depend on the least emission and on the `unconstrained` plan, which has no
    cap or price. Return None until those are known.
    """
    policy: _Policy = "free"
    if case.has_emissions:
        policy = bound_tabs("Emissions", "day.policy", _POLICY_LABELS, label_visibility="visible")
    if policy == "free":
        return ScheduleOptions(seconds=seconds)
    if unconstrained is None:
        return None
    schedule = unconstrained.complete_schedule
    if schedule is None:  # No cap or price can make the case feasible.
        return ScheduleOptions(seconds=seconds)
    cleanest = jobs.result_of(find_minimum_emission, case, ScheduleOptions().seconds)
    if cleanest is None:
        return None
    if policy == "price":
        return ScheduleOptions(price=_choose_price(case, schedule), seconds=seconds)
    least, is_proven = cleanest
    return ScheduleOptions(cap=_choose_cap(case, schedule, least, is_proven), seconds=seconds)


def _choose_price(case: Case, unconstrained: Schedule) -> float:
    default = default_price(unconstrained)
    label = f"Emission price ({case.currency}/{case.emission_total_unit})"
    meaning = "This price is charged on everything that is emitted."
    parameter = Parameter("price", label, meaning, default, (0.0, 1e12))
    (price,) = _draw_sliders("day-price", [parameter], (0.0, 5 * default))
    return price


def _choose_cap(case: Case, unconstrained: Schedule, least: float, is_proven: bool) -> float:
    unit = case.emission_total_unit
    uncapped = unconstrained.emission or 0.0
    least = min(max(least, 0.0), max(uncapped, 0.0))
    label = f"Emission cap ({unit})"
    meaning = "The cap limits the total emission of all hours."
    parameter = Parameter("cap", label, meaning, default_cap(unconstrained, least), (0.0, 1e15))
    (cap,) = _draw_sliders("day-cap", [parameter], (least, max(uncapped, least)))
    least_label = "The least that can be reached" if is_proven else "The least that was found"
    st.caption(
        escape_markdown(
            f"Uncapped: {format_emission(uncapped)} {unit}. {least_label}: "
            f"{format_emission(least)} {unit}."
        )
    )
    return cap


def _draw_sliders(
    key: str, parameters: Sequence[Parameter], span: tuple[float, float] | None = None
) -> list[float]:
    """Draw a slider for each parameter, and return their values."""

    def save(moved: dict[str, Value]) -> None:
        for name, value in moved.items():
            store_choice(f"day.{name}", value)

    values = {parameter.name: _stored_value(parameter) for parameter in parameters}
    sliders(key, parameters, values, save, span)
    return [float(value or 0) for value in values.values()]


def _stored_value(parameter: Parameter) -> Value:
    """Return the session's value for a parameter, or its default if that is missing or invalid."""
    stored = current_session().choices.get(f"day.{parameter.name}", parameter.default)
    try:
        return parameter.read(stored)
    except InputError:
        return parameter.default
