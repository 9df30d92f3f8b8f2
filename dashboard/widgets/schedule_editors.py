"""The tables of what only a schedule uses: hourly demands, rules for starting, and emissions."""

from collections.abc import Callable, Sequence

import streamlit as st

from dashboard.session.draft import Draft
from dashboard.session.parsing import EMISSION_COLUMNS
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets.bound import tabs
from dashboard.widgets.case_picker import field_input
from dashboard.widgets.grid import matrix_editor, number_column
from edcore.case import COMMITMENT, Column
from edcore.limits import MAX_HOURS

PARTS = {"profile": "Demand by hour", "commitment": "Starts and stops", "emissions": "Emissions"}
HOW_TO_TYPE = (
    "Type each hour's demand, or paste a column of them. To shorten the day, delete its last "
    "hours. A row of numbers, a table or a file goes in under Upload or paste."
)
# One row too many, so that a paste that is too long is refused rather than cut short.
_HOURS = {str(hour): str(hour + 1) for hour in range(MAX_HOURS + 1)}


def show() -> None:
    session = current_session()
    part = tabs("Part", "system.day", PARTS)
    if part == "profile":
        table, rest = st.columns([1, 2])
        with table:
            profile(session.draft, session.edit)
        with rest:
            reserve_input()
            st.caption(f"{HOW_TO_TYPE} The Day page also has typical shapes to start from.")
    elif part == "commitment":
        _by_unit("commitment-table", COMMITMENT, session.draft.fields["currency"])
        st.caption(
            "A unit whose row is empty runs in every hour. *On for* is its hours on before hour 1, "
            "or minus its hours off. A start is hot after at most *Min down* + *Cooling* hours "
            "off. An empty *Cold start* costs the same as a hot one, and an empty *Cooling* is 0."
        )
    else:
        field_input("Emissions are in", "emission_unit", "A label, such as t/h or kg/h.", width=160)
        _by_unit(
            "emission-table",
            EMISSION_COLUMNS,
            session.drawable.emitted_in if session.drawable else "",
        )
        st.caption(
            "A running unit emits Quadratic·P² + Linear·P + Constant + Factor·exp(Rate·P) in an "
            "hour, with P in MW. An empty cell is zero."
        )


def profile(draft: Draft, save: Callable[[Draft], None]) -> None:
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
    meaning = "The running units' maxima must exceed each hour's demand by this much."
    field_input("Reserve (%)", "reserve", meaning, width=120)


def _by_unit(name: str, columns: Sequence[Column], counted_in: str) -> None:
    session = current_session()
    matrix_editor(
        name,
        session.draft.labels,
        {
            own.name: number_column(
                own.heading(counted_in or "units"),
                escape_markdown(f"{own.meaning} Files call it {own.name}."),
                780 // len(columns),
            )
            for own in columns
        },
        {row["id"]: row for row in session.draft.units},
        lambda cells: session.edit(session.draft.with_cells(cells)),
        empty="",
        height=360,
    )
