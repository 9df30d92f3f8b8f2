"""The System page's tables, each of which edits one part of the user's draft case."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal

import streamlit as st

from dashboard.charts.cost_curves import MAX_PANELS
from dashboard.session.parsing import ZONE_COLUMNS
from dashboard.session.state import current_session
from dashboard.session.tables import Row
from dashboard.text import escape_markdown
from dashboard.widgets.bound import (
    as_default,
    bind,
    bound_tabs,
    bound_toggle,
    store_choice,
    stored_choice,
)
from dashboard.widgets.case_picker import field_input
from dashboard.widgets.grid import matrix_editor, number_column, rows_editor
from dashboard.widgets.unit_charts import ALL_OUTPUTS
from edcore.case import FUEL_COLUMNS, RAMP_COLUMNS, Column
from edcore.report import format_cost_formula

_MAX_MATRIX_UNITS = 100
_EDITING_HELP = (
    "Type or paste into any cell. Use the last row to add a row. To remove one, tick its box and "
    "press Delete."
)
_COLUMN_WIDTHS = {"pmin": 92, "pmax": 95, "a": 162, "b": 138, "c": 130, "e": 76, "f": 102}
_COEFFICIENT_ORDERS = {False: "P² first", True: "Constant first"}


def edit_units() -> None:
    """Draw the table of limits and cost coefficients, and the formulas of the charted units."""
    session = current_session()

    def save(rows: list[Row]) -> None:
        edited_id = next((row["id"] for row in rows if row not in session.draft.units), "")
        _chart_unit(edited_id, rows)
        session.edit(session.draft.with_units(rows))

    name = st.column_config.TextColumn("Name", width=68, pinned=True)
    columns = {"name": name} | _column_configs(_cost_columns())
    rows_editor("unit-table", session.draft.units, columns, save)
    _choose_coefficient_order()
    first = stored_choice("system.units", range(0, len(session.draft.units) or 1, MAX_PANELS))
    multi_fuel = {row.get("unit") for row in session.draft.fuels}
    charted = session.draft.units[first : first + MAX_PANELS]
    _show_formulas([row for row in charted if row["id"] not in multi_fuel])
    st.caption(f"Leave e and f empty for a smooth curve with no valve points. {_EDITING_HELP}")


def edit_ramp_limits() -> None:
    """Draw the table of previous outputs and ramp limits."""
    session = current_session()
    matrix_editor(
        "ramp-table",
        session.draft.unit_labels,
        _column_configs(RAMP_COLUMNS),
        {row["id"]: row for row in session.draft.units},
        lambda cells: session.edit(session.draft.with_cells(cells)),
        empty="",
        height=420,
    )
    st.caption(
        "A unit's output may differ from its previous output by no more than its ramp limits. An "
        "empty cell means no limit. On the Day page the limits apply from hour to hour, and the "
        "previous output may be left empty."
    )


def edit_zones() -> None:
    """Draw the table of prohibited zones."""
    _edit_unit_rows("zones", "zone-table", _column_configs(ZONE_COLUMNS))
    st.caption(
        f"A unit may run at the edge of a prohibited zone, but not inside it. {_EDITING_HELP}"
    )


def edit_fuels() -> None:
    """Draw the table of fuel segments, for units with several fuels."""
    origins = {"segment": "each segment's minimum", "unit": "the unit's minimum"}
    _choose_field("Valve points start from", "ripple_origin", origins, "The literature uses both.")
    fuel = st.column_config.TextColumn("Fuel", width=60, help="A name or a number.")
    _edit_unit_rows("fuels", "fuel-table", {"fuel": fuel} | _column_configs(_cost_columns()))
    _choose_coefficient_order()
    st.caption(
        "A unit's segments replace its own coefficients, and must cover its whole range. "
        f"{_EDITING_HELP}"
    )


def edit_losses() -> None:
    """Draw the loss coefficients B, B0 and B00, and the choice of their units."""
    session = current_session()
    labels = session.draft.unit_labels
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _choose_field(
            "Coefficients are in",
            "loss_measure",
            {"MW": "MW", "per unit": "per unit"},
            "This says how to read the numbers, and does not convert them. Papers often give them "
            "in per unit on 100 MVA.",
        )
        per_unit = session.draft.fields["loss_measure"] == "per unit"
        if per_unit:
            field_input("Base (MVA)", "base_mva", width=100)
        field_input(
            f"B00 ({'per unit' if per_unit else 'MW'})", "B00", "The constant loss.", width=130
        )
        mirror = bound_toggle(
            "Keep B symmetric", "system.mirror", True, help="Typing Bij also sets Bji."
        )
    if len(labels) > _MAX_MATRIX_UNITS:
        st.info(f"For more than {_MAX_MATRIX_UNITS} units, upload the matrix instead of typing it.")
        return
    columns = {unit_id: number_column(label, None, 84) for unit_id, label in labels.items()}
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


def edit_details() -> None:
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


def _cost_columns() -> tuple[Column, ...]:
    """Return the columns of limits and cost coefficients, in the order that the user prefers."""
    pmin, pmax, a, b, c, *valve_point = FUEL_COLUMNS
    polynomial = (c, b, a) if current_session().constant_first else (a, b, c)
    return pmin, pmax, *polynomial, *valve_point


def _choose_coefficient_order() -> None:
    help_text = "The order of the columns, to match your book. Each number keeps its meaning."
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("My book writes costs with the", help=help_text, width="content")
        bound_tabs("Order of the coefficients", "case.constant_first", _COEFFICIENT_ORDERS)


def _show_formulas(rows: Sequence[Row]) -> None:
    """Show each unit's cost function with its numbers as typed, for comparison with a textbook."""
    draft = current_session().draft
    currency = draft.fields["currency"]
    lines = []
    for row in rows:
        a, b, c, e, f, pmin = (
            row.get(key, "").strip()[:20] for key in ("a", "b", "c", "e", "f", "pmin")
        )
        if a or b or c:
            valve_point = ("", "", "") if "ripples" in draft.disabled_features else (e, f, pmin)
            formula = format_cost_formula(
                a, b, c, valve_point, constant_first=current_session().constant_first
            )
            name = escape_markdown(draft.unit_labels[row["id"]])
            lines.append(f"**{name}:** F = {escape_markdown(f'{formula} {currency}/h')}")
    if lines:
        st.markdown("  \n".join(lines))


def _column_configs(columns: Sequence[Column]) -> dict[str, Any]:
    """Return the heading, help and width of each column, for Streamlit's data editor."""
    currency = current_session().draft.fields["currency"]
    configs = {}
    for column in columns:
        width = _COLUMN_WIDTHS.get(column.name, 130)
        if "$" in column.unit_of_measure:
            width += 8 * (len(currency[:9]) - 1)
        help_text = escape_markdown(f"{column.meaning} In a file, this column is {column.name}.")
        configs[column.name] = number_column(column.heading(currency), help_text, width)
    return configs


def _edit_unit_rows(part: Literal["zones", "fuels"], key: str, columns: dict[str, Any]) -> None:
    """Draw a table whose rows each belong to a unit.

    The table shows the unit's name, while the draft's attribute `part` stores the unit's id.
    """
    session = current_session()
    labels = session.draft.unit_labels
    ids = {label: unit_id for unit_id, label in labels.items()}

    def save(rows: list[Row]) -> None:
        with_ids: Any = tuple({**row, "unit": ids.get(row.get("unit", ""), "")} for row in rows)
        old_rows = getattr(session.draft, part)
        edited_id = next((row["unit"] for row in with_ids if row not in old_rows), "")
        _chart_unit(edited_id, session.draft.units)
        session.edit(replace(session.draft, **{part: with_ids}))

    with_names = [
        {**row, "unit": labels.get(row.get("unit", ""), "")} for row in getattr(session.draft, part)
    ]
    unit = st.column_config.SelectboxColumn("Unit", options=list(ids), width=62)
    rows_editor(key, with_names, {"unit": unit} | columns, save)


def _chart_unit(unit_id: str, rows: Sequence[Row]) -> None:
    """Switch the chart of cost curves to the group of units that includes this one."""
    ids = [row["id"] for row in rows]
    if unit_id in ids and current_session().choices.get("system.units") != ALL_OUTPUTS:
        store_choice("system.units", ids.index(unit_id) // MAX_PANELS * MAX_PANELS)


def _choose_field(label: str, name: str, options: dict[str, str], help_text: str) -> None:
    """Draw a segmented control that edits the draft's field `name`."""
    session = current_session()
    st.segmented_control(
        label,
        list(options),
        format_func=options.__getitem__,
        required=True,
        help=help_text,
        **as_default(
            bind(
                f"field.{name}",
                session.draft.fields[name],
                lambda value: session.edit(session.draft.with_field(name, value)),
            )
        ),
    )
