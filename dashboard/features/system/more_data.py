"""The System page's last tab: the data that only a schedule uses, and the case's description."""

from collections.abc import Sequence

import streamlit as st

from dashboard import navigation
from dashboard.charts.emissions import emission_curves
from dashboard.charts.profile import profile_chart
from dashboard.session.parsing import EMISSION_COLUMNS
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets.bound import bound_tabs, stored_choice
from dashboard.widgets.case_picker import field_input
from dashboard.widgets.chart import chart
from dashboard.widgets.grid import matrix_editor, number_column
from dashboard.widgets.schedule_editors import PROFILE_HELP, profile_editor, reserve_input
from edcore.case import COMMITMENT_COLUMNS, Column

_PARTS = {
    "profile": "Load profile",
    "commitment": "Unit commitment",
    "emissions": "Emissions",
    "case": "About",
}


def open_part_of_more() -> str:
    """Return the part of the case that this tab has open."""
    return stored_choice("system.day", _PARTS)


def show_more() -> None:
    """Draw the tab's own row of tabs, and the chosen one."""
    part = bound_tabs("Part", "system.day", _PARTS, wrap=True)
    if part == "case":
        _edit_details()
        return
    if part == "profile":
        _edit_profile()
    elif part == "commitment":
        _edit_commitment()
    else:
        _edit_emissions()
    if st.button("Schedule it on the Day page", on_click=current_session().choose_open_case):
        st.switch_page(navigation.page("day"))


def _edit_profile() -> None:
    session = current_session()
    table, side = st.columns([1, 2])
    with table:
        profile_editor(session.draft, session.edit)
    with side, st.container(gap="xsmall"):
        reserve_input()
        st.caption(f"{PROFILE_HELP} The Day page also has typical shapes to start from.")
        case = session.draft.parsed.preview
        if case and case.demands != (case.demand,):
            chart("profile", lambda: profile_chart(case), 260, "The demand in each hour")


def _edit_commitment() -> None:
    currency = current_session().draft.fields["currency"]
    _unit_table("commitment-table", COMMITMENT_COLUMNS, currency)
    st.caption(
        "A unit with an empty row runs in every hour. The initial state is its hours on before "
        "hour 1 (negative for hours off). A start is hot if the unit was off for at most its "
        "minimum down time plus its cooling time. An empty cold start-up cost equals the hot "
        "one, and an empty cooling time is 0."
    )


def _edit_emissions() -> None:
    session = current_session()
    field_input("Emission unit", "emission_unit", "A label, such as t/h or kg/h.", width=160)
    counted_in = session.last_valid_case.emission_total_unit if session.last_valid_case else ""
    _unit_table("emission-table", EMISSION_COLUMNS, counted_in)
    st.caption(
        "A running unit emits a·P² + b·P + c + k·exp(r·P) in an hour, with P in MW. "
        "An empty cell is zero."
    )
    case = session.draft.parsed.preview
    if case and case.has_emissions:
        description = "Each unit's emission against its output"
        chart("emissions", lambda: emission_curves(case), 300, description)


def _unit_table(name: str, columns: Sequence[Column], counted_in: str) -> None:
    """Show a table with a row for each unit. `counted_in` is a currency or a unit of emission."""
    session = current_session()
    matrix_editor(
        name,
        session.draft.unit_labels,
        {
            column.name: number_column(
                column.heading(counted_in or "units"),
                escape_markdown(f"{column.meaning} In a file, this column is {column.name}."),
            )
            for column in columns
        },
        {row["id"]: row for row in session.draft.units},
        lambda cells: session.edit(session.draft.with_cells(cells)),
        empty="",
    )


def _edit_details() -> None:
    """Draw the fields for the case's name, source, description and currency."""
    field_input("Name", "name")
    field_input("Source", "source", "Where the data come from.")
    draft = current_session().draft
    case = draft.parsed.preview
    if case and case.source != draft.fields["source"].strip():
        outcome = f"it is given as “{case.source}”" if case.source else "it is left out"
        st.caption(escape_markdown(f"The numbers are no longer this source's, so {outcome}."))
    field_input("Description", "description", "Shown on the Solve page.")
    field_input("Currency", "currency", "A label only: nothing is converted.", width=130)
