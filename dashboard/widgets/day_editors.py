"""The tables of what only a schedule uses: hourly demands, rules for starting, and emissions."""

from collections.abc import Callable, Sequence

import streamlit as st

from dashboard.visitor.draft import Draft
from dashboard.visitor.parsing import EMISSION_COLUMNS
from dashboard.visitor.state import visitor
from dashboard.widgets.bound import tabs
from dashboard.widgets.case_picker import field_input
from dashboard.widgets.grid import matrix_editor, number_column
from dashboard.words import literal
from edcore.case.columns import COMMITMENT, Column
from edcore.case.limits import MAX_HOURS

PARTS = {"profile": "Demand by hour", "commitment": "Starts and stops", "emissions": "Emissions"}
HOW_TO_TYPE = (
    "Type each hour's demand, or paste a column of them. To shorten the day, delete its last "
    "hours. A row of numbers, a table or a file goes in under Upload or paste."
)
# One row too many, so that a paste that is too long is refused rather than cut short.
_HOURS = {str(hour): str(hour + 1) for hour in range(MAX_HOURS + 1)}


def show() -> None:
    me = visitor()
    part = tabs("Part", "system.day", PARTS)
    if part == "profile":
        table, rest = st.columns([1, 2])
        with table:
            profile(me.draft, me.edit)
        with rest:
            reserve_input()
            st.caption(f"{HOW_TO_TYPE} The Day page also has typical shapes to start from.")
    elif part == "commitment":
        _by_unit("commitment-table", COMMITMENT, me.draft.fields["currency"])
        st.caption(
            "A unit whose row is empty runs in every hour. *On for* is its hours on before hour 1, "
            "or minus its hours off. A start is hot after at most *Min down* + *Cooling* hours "
            "off. An empty *Cold start* costs the same as a hot one, and an empty *Cooling* is 0."
        )
    else:
        field_input("Emissions are in", "emission_unit", "A label, such as t/h or kg/h.", width=160)
        _by_unit("emission-table", EMISSION_COLUMNS, me.drawable.emitted_in if me.drawable else "")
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
    me = visitor()
    matrix_editor(
        name,
        me.draft.labels,
        {
            own.name: number_column(
                own.heading(counted_in or "units"),
                literal(f"{own.meaning} Files call it {own.name}."),
                780 // len(columns),
            )
            for own in columns
        },
        {row["id"]: row for row in me.draft.units},
        lambda cells: me.edit(me.draft.with_cells(cells)),
        empty="",
        height=360,
    )
