"""Unit commitment by hand: a grid in which the user switches units on and off."""

import streamlit as st

from dashboard.charts import style
from dashboard.features.day.plans import OnOffTable, Plan, ScheduleOptions, priority_list_commitment
from dashboard.session.state import current_session
from dashboard.widgets.bound import store_choice
from dashboard.widgets.component import Component
from edcore.case import Case, Unit
from edcore.errors import InputError
from edcore.report import describe_unit_cost
from edcore.text import number

_SWITCHBOARD = Component("commitment_grid")
_MAX_SWITCHES = 7_000


def default_commitment(case: Case, options: ScheduleOptions) -> OnOffTable | None:
    """Return the priority list's commitment, or None if the case cannot be switched by hand."""
    if not case.has_commitment or len(case.demands) * len(case.units) > _MAX_SWITCHES:
        return None
    try:
        return priority_list_commitment(case, options)
    except InputError:  # The case is too large, which scheduling will report.
        return None


def current_commitment(case: Case, default: OnOffTable) -> OnOffTable:
    """Return the commitment that the user set, or `default` if none fits this case."""
    stored = current_session().choices.get("day.on")
    rows = [str(row) for row in stored] if isinstance(stored, list) else []
    if len(rows) != len(case.units) or any(len(row) != len(case.demands) for row in rows):
        return default
    by_unit = [
        [cell == "1" or not unit.commitment for cell in row]
        for unit, row in zip(case.units, rows, strict=True)
    ]
    return tuple(zip(*by_unit, strict=True))


def show(
    case: Case, on: OnOffTable | None, default: OnOffTable | None, optimal: Plan | None
) -> None:
    """Draw the grid of switches, and the buttons that reset it."""
    session = current_session()
    if on is None or default is None:
        _explain_why_unavailable(case)
        return

    def save(message: dict[str, object]) -> None:
        session.widget_state["day.switched"] = message["id"]
        store_choice("day.on", message["rows"])

    units = [
        {
            "name": unit.name,
            "colour": style.colour(i),
            "rules": _describe_limits(unit),
            "costs": _describe_costs(case, unit),
        }
        for i, unit in enumerate(case.units)
    ]
    data = {
        "units": units,
        "rows": _encode_rows(on),
        "handledMessageId": session.widget_state.get("day.switched"),
    }
    _SWITCHBOARD("switchboard", data, save)
    presets = {"the priority list": default, "all on": ((True,) * len(case.units),) * len(on)}
    if optimal and optimal.complete_schedule:
        presets["the optimum"] = optimal.complete_schedule.on
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.caption("Click or drag to switch, or start from:", width="content")
        for label, preset in presets.items():
            st.button(
                f":primary[{label}]",
                type="tertiary",
                on_click=store_choice,
                args=("day.on", _encode_rows(preset)),
            )


def _encode_rows(on: OnOffTable) -> list[str]:
    """Return a string for each unit, with a 1 or a 0 for each hour."""
    return ["".join("1" if is_on else "0" for is_on in hours) for hours in zip(*on, strict=True)]


def _describe_limits(unit: Unit) -> str:
    """Describe a unit's range, minimum times and initial state, or return "" if it must run."""
    commitment = unit.commitment
    if commitment is None:
        return ""
    state = "on" if commitment.initial_hours > 0 else "off"
    return (
        f"{unit.pmin:g}–{unit.pmax:g} MW · min up {commitment.min_up} h, "
        f"min down {commitment.min_down} h · initially {state} {abs(commitment.initial_hours)} h"
    )


def _describe_costs(case: Case, unit: Unit) -> str:
    text = f"{unit.name} costs {describe_unit_cost(case, unit)}."
    if commitment := unit.commitment:
        hot, cold = number(commitment.hot_start), number(commitment.cold_start)
        text += f" Its start-up cost is {hot} {case.currency} hot, or {cold} {case.currency} cold."
    return text


def _explain_why_unavailable(case: Case) -> None:
    session = current_session()
    if case.has_commitment:
        st.info(
            f"This case is too large to switch by hand. The number of hours times the number of "
            f"units must be at most {_MAX_SWITCHES:,}."
        )
        return
    st.info(
        "These units must run in every hour, because they have no unit commitment data. Give them "
        "start-up costs and minimum up and down times on System, under *More*, or try "
        "unit commitment without those."
    )
    st.button(
        "Let every unit stop and start freely",
        on_click=lambda: session.edit(session.draft.with_unrestricted_commitment()),
    )
