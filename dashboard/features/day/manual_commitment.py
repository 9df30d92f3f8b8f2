"""Switching units on and off by hand, to try to beat the optimum."""

import streamlit as st

from dashboard.charts import style
from dashboard.features.day.plans import On, Plan, Terms, listed_on
from dashboard.session.state import current_session
from dashboard.widgets.bound import remember
from dashboard.widgets.component import Component
from edcore.case import Case
from edcore.errors import InputError
from edcore.report import formula
from edcore.text import number

_BOARD = Component("switchboard")
_MOST_SWITCHES = 7_000


def starting_point(case: Case, terms: Terms) -> On | None:
    """The priority list's commitment. None if there is nothing to switch."""
    if not case.commits or len(case.demands) * len(case.units) > _MOST_SWITCHES:
        return None
    try:
        return listed_on(case, terms)
    except InputError:  # Too large, as the schedule will say.
        return None


def commitment(case: Case, listed: On) -> On:
    """As the visitor left it, or else the priority list's."""
    hours, stored = len(case.demands), current_session().choices.get("day.on")
    if isinstance(stored, list) and [len(str(row)) for row in stored] == [hours] * len(case.units):
        rows = zip(case.units, map(str, stored), strict=True)
        by_unit = [[cell == "1" or not unit.commitment for cell in row] for unit, row in rows]
        return tuple(zip(*by_unit, strict=True))
    return listed


def show(case: Case, on: On | None, listed: On | None, best: Plan | None) -> None:
    session = current_session()
    if on is None or listed is None:
        _nothing_to_switch(case)
        return

    def switched(message: dict[str, object]) -> None:
        session.widget_state["day.switched"] = message["id"]
        remember("day.on", message["rows"])

    units = [
        {"name": unit.name, "colour": style.colour(i), "rules": _rules(case, i)}
        | {"costs": _costs(case, i)}
        for i, unit in enumerate(case.units)
    ]
    shown = {
        "units": units,
        "rows": _rows(on),
        "answered": session.widget_state.get("day.switched"),
    }
    _BOARD("switchboard", shown, switched)
    starts = {"the priority list": listed}
    starts["all on"] = ((True,) * len(case.units),) * len(on)
    if best and best.whole:
        starts["the best"] = best.whole.on
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.caption("Click or drag to switch, or start from:", width="content")
        for label, start in starts.items():
            st.button(
                f":primary[{label}]",
                type="tertiary",
                on_click=remember,
                args=("day.on", _rows(start)),
            )


def _rows(on: On) -> list[str]:
    return ["".join("01"[runs] for runs in own) for own in zip(*on, strict=True)]


def _rules(case: Case, i: int) -> str:
    """Empty for a unit that cannot be switched."""
    unit = case.units[i]
    if (rules := unit.commitment) is None:
        return ""
    return (
        f"{unit.pmin:g}–{unit.pmax:g} MW · up {rules.min_up} h, down {rules.min_down} h · "
        f"{'on' if rules.initial_hours > 0 else 'off'} for {abs(rules.initial_hours)} h"
    )


def _costs(case: Case, i: int) -> str:
    unit, said = case.units[i], ""
    if rules := unit.commitment:
        said = f" A start costs {number(rules.hot_start)} hot, or {number(rules.cold_start)} cold."
    return f"{unit.name} costs {formula(case, unit)}.{said}"


def _nothing_to_switch(case: Case) -> None:
    session = current_session()
    if case.commits:
        st.info(f"Switching by hand is for up to {_MOST_SWITCHES:,} hours times units.")
        return
    st.info(
        "These units must run in every hour. Give them start-up costs and minimum times on "
        "System, under *Day, emissions*, or try it with neither."
    )
    st.button(
        "Let every unit stop and start freely",
        on_click=lambda: session.edit(session.draft.with_free_starts()),
    )
