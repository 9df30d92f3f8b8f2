"""Editors for a case's load profile, unit commitment data and emission curves."""

from collections.abc import Callable, Sequence

import streamlit as st

from dashboard.session.draft import Draft
from dashboard.session.parsing import EMISSION_COLUMNS
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets.bound import bound_tabs
from dashboard.widgets.case_picker import field_input
from dashboard.widgets.grid import matrix_editor, number_column
from edcore.case import COMMITMENT_COLUMNS, Column
from edcore.limits import MAX_HOURS

PARTS = {"profile": "Load profile", "commitment": "Unit commitment", "emissions": "Emissions"}
PROFILE_HELP = (
    "Type each hour's demand, or paste a column of them. To shorten the day, delete its last "
    "hours. For a row of numbers, a table or a file, use Upload or paste."
)
# There is one extra row, so that a paste that is too long is refused and not truncated.
_HOURS = {str(hour): str(hour + 1) for hour in range(MAX_HOURS + 1)}


def show() -> None:
    """Show the three editors as tabs."""
    session = current_session()
    part = bound_tabs("Part", "system.day", PARTS)
    if part == "profile":
        table, side = st.columns([1, 2])
        with table:
            profile_editor(session.draft, session.edit)
        with side:
            reserve_input()
            st.caption(f"{PROFILE_HELP} The Day page also has typical shapes to start from.")
    elif part == "commitment":
        _unit_table("commitment-table", COMMITMENT_COLUMNS, session.draft.fields["currency"])
        st.caption(
            "A unit with an empty row runs in every hour. The initial state is its hours on before "
            "hour 1 (negative for hours off). A start is hot if the unit was off for at most its "
            "minimum down time plus its cooling time. An empty cold start-up cost equals the hot "
            "one, and an empty cooling time is 0."
        )
    else:
        field_input("Emission unit", "emission_unit", "A label, such as t/h or kg/h.", width=160)
        _unit_table(
            "emission-table",
            EMISSION_COLUMNS,
            session.last_valid_case.emission_total_unit if session.last_valid_case else "",
        )
        st.caption(
            "A running unit emits a·P² + b·P + c + k·exp(r·P) in an hour, with P in MW. "
            "An empty cell is zero."
        )


def profile_editor(draft: Draft, save: Callable[[Draft], None]) -> None:
    """Show the table of hourly demands, and pass the edited draft to `save`."""
    matrix_editor(
        "profile-table",
        _HOURS,
        {"demand": number_column("Demand (MW)", None, 120)},
        {str(hour): {"demand": text} for hour, text in enumerate(draft.profile)},
        lambda cells: save(draft.with_hours({int(hour): cells[hour, j] for hour, j in cells})),
        empty="",
        height=420,
        corner="Hour",
    )


def reserve_input() -> None:
    help_text = "The capacity of the running units must exceed each hour's demand by this much."
    field_input("Spinning reserve (%)", "reserve", help_text, width=145)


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
                780 // len(columns),
            )
            for column in columns
        },
        {row["id"]: row for row in session.draft.units},
        lambda cells: session.edit(session.draft.with_cells(cells)),
        empty="",
        height=360,
    )
