"""The System page's tables, each bound to its part of the visitor's draft."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard.charts.cost_curves import PANELS
from dashboard.session.parsing import ZONE_COLUMNS
from dashboard.session.state import current_session
from dashboard.session.tables import Row
from dashboard.text import escape_markdown
from dashboard.widgets.bound import as_default, bind, chosen, remember, switch, tabs
from dashboard.widgets.case_picker import field_input
from dashboard.widgets.grid import matrix_editor, number_column, rows_editor
from dashboard.widgets.unit_charts import ALL_OUTPUTS
from edcore.case import FUEL_COLUMNS, RAMPS, Column
from edcore.report import written

_MOST_MATRIX_UNITS = 100
_HOW = (
    "Type or paste into any cell. The last row adds one; tick a row's box and press Delete to "
    "remove it."
)
_WIDTHS = {"pmin": 83, "pmax": 85, "a": 143, "b": 119, "c": 112, "e": 97, "f": 115}
_ORDERS = {False: "P² first", True: "Constant first"}


def units() -> None:
    session = current_session()

    def save(rows: list[Row]) -> None:
        _follow(next((row["id"] for row in rows if row not in session.draft.units), ""), rows)
        session.edit(session.draft.with_units(rows))

    name = st.column_config.TextColumn("Name", width=68, pinned=True)
    rows_editor("unit-table", session.draft.units, {"name": name} | _columns(_cost_columns()), save)
    _order_choice()
    first = chosen("system.units", range(0, len(session.draft.units) or 1, PANELS))
    fuelled = {row.get("unit") for row in session.draft.fuels}
    rows = [row for row in session.draft.units[first : first + PANELS] if row["id"] not in fuelled]
    _formulas(rows)
    st.caption(f"Leave the ripple empty for a smooth curve. {_HOW}")


def ramps() -> None:
    session = current_session()
    matrix_editor(
        "ramp-table",
        session.draft.labels,
        _columns(RAMPS),
        {row["id"]: row for row in session.draft.units},
        lambda cells: session.edit(session.draft.with_cells(cells)),
        empty="",
        height=420,
    )
    st.caption(
        "A unit's output stays within its ramp limits of its previous one. Empty is no limit. "
        "On the Day page they bind from hour to hour, and the previous output may be left empty."
    )


def zones() -> None:
    _owned_rows("zones", _columns(ZONE_COLUMNS))
    st.caption(f"A unit may not run inside a prohibited zone, but may at either edge. {_HOW}")


def fuels() -> None:
    origins = {"segment": "each segment's minimum", "unit": "the unit's minimum"}
    _field_choice("Ripples start from", "ripple_origin", origins, "The literature uses both.")
    fuel = st.column_config.TextColumn("Fuel", width=60, help="A name or a number.")
    _owned_rows("fuels", {"fuel": fuel} | _columns(_cost_columns()))
    _order_choice()
    st.caption(
        "A unit's segments replace its own coefficients, and must cover its range end to end. "
        f"{_HOW}"
    )


def losses() -> None:
    session = current_session()
    labels = session.draft.labels
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _field_choice(
            "Coefficients are in",
            "loss_measure",
            {"MW": "MW", "per unit": "per unit"},
            "How to read the numbers; it does not convert them. Papers often print per unit on "
            "100 MVA.",
        )
        per_unit = session.draft.fields["loss_measure"] == "per unit"
        if per_unit:
            field_input("Base (MVA)", "base_mva", width=100)
        field_input(
            f"B00 ({'per unit' if per_unit else 'MW'})", "B00", "The constant loss.", width=130
        )
        mirror = switch("Mirror edits", "system.mirror", True, help="Keep B symmetric as you type.")
    if len(labels) > _MOST_MATRIX_UNITS:
        st.info(
            f"For more than {_MOST_MATRIX_UNITS} units, upload the matrix instead of typing it."
        )
        return
    columns = {j: number_column(label, None, 84) for j, label in labels.items()}
    columns["B0"] = number_column("B0", "The loss that is linear in each output.", 96)
    matrix_editor(
        "loss-table",
        labels,
        columns,
        session.draft.losses,
        lambda cells: session.edit(session.draft.with_losses(cells, mirror=mirror)),
    )
    formula = "PᵀBP / base + B0·P + B00 · base" if per_unit else "PᵀBP + B0·P + B00"
    st.caption(f"Loss in MW = {formula}. Rows and columns follow the units; an empty cell is zero.")


def about() -> None:
    field_input("Name", "name")
    field_input("Source", "source", "Where the data come from.")
    draft = current_session().draft
    if (case := draft.parsed.system) and case.source != draft.fields["source"].strip():
        now = f"it is given as “{case.source}”" if case.source else "it is left out"
        st.caption(escape_markdown(f"The numbers are no longer this source's, so {now}."))
    field_input("Description", "description", "Shown on the Solve page.")
    field_input("Currency", "currency", "A label only: nothing is converted.", width=130)


def _cost_columns() -> tuple[Column, ...]:
    low, high, a, b, c, *ripple = FUEL_COLUMNS
    return low, high, *((c, b, a) if current_session().constant_first else (a, b, c)), *ripple


def _order_choice() -> None:
    meaning = "The order of the columns, to match your book. Each number keeps its meaning."
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("My book writes costs with the", help=meaning, width="content")
        tabs("Order of the coefficients", "case.constant_first", _ORDERS)


def _formulas(rows: Sequence[Row]) -> None:
    """As typed, so that they can be held against the book."""
    draft, lines = current_session().draft, []
    for row in rows:
        a, b, c, e, f, low = (
            row.get(k, "").strip()[:20] for k in ("a", "b", "c", "e", "f", "pmin")
        )
        if a or b or c:
            ripple = ("", "", "") if "ripples" in draft.off else (e, f, low)
            cost = written(a, b, c, ripple, constant_first=current_session().constant_first)
            name, money = draft.labels[row["id"]], draft.fields["currency"]
            lines.append(f"**{escape_markdown(name)}:** F = {escape_markdown(f'{cost} {money}/h')}")
    if lines:
        st.markdown("  \n".join(lines))


def _columns(columns: Sequence[Column]) -> dict[str, Any]:
    """The costs have no brackets round their units, or they would not fit a projector."""
    currency = current_session().draft.fields["currency"]
    return {
        column.name: number_column(
            f"{column.title} {column.measured_in(currency)}"
            if column in FUEL_COLUMNS
            else column.heading(currency),
            escape_markdown(f"{column.meaning} Files call it {column.name}."),
            _WIDTHS.get(column.name, 130) + 8 * (len(currency[:9]) - 1) * ("$" in column.measure),
        )
        for column in columns
    }


def _owned_rows(part: str, columns: dict[str, Any]) -> None:
    """A table whose rows each belong to a unit, shown by its name but held by its id."""
    session = current_session()
    labels = session.draft.labels
    ids = {label: id_ for id_, label in labels.items()}

    def save(rows: list[Row]) -> None:
        held: Any = tuple({**row, "unit": ids.get(row.get("unit", ""), "")} for row in rows)
        _follow(
            next((row["unit"] for row in held if row not in getattr(session.draft, part)), ""),
            session.draft.units,
        )
        session.edit(replace(session.draft, **{part: held}))

    shown = [
        {**row, "unit": labels.get(row.get("unit", ""), "")} for row in getattr(session.draft, part)
    ]
    unit = st.column_config.SelectboxColumn("Unit", options=list(ids), width=62)
    rows_editor(f"{part[:-1]}-table", shown, {"unit": unit} | columns, save)


def _follow(unit_id: str, rows: Sequence[Row]) -> None:
    """Turn the curves to the unit being edited."""
    ids = [row["id"] for row in rows]
    if unit_id in ids and current_session().choices.get("system.units") != ALL_OUTPUTS:
        remember("system.units", ids.index(unit_id) // PANELS * PANELS)


def _field_choice(label: str, name: str, options: dict[str, str], meaning: str) -> None:
    session = current_session()
    st.segmented_control(
        label,
        list(options),
        format_func=options.__getitem__,
        required=True,
        help=meaning,
        **as_default(
            bind(
                f"field.{name}",
                session.draft.fields[name],
                lambda value: session.edit(session.draft.with_field(name, value)),
            )
        ),
    )
