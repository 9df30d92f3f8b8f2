"""The System page's tables, each of which edits one part of the user's draft case."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any, Literal
from uuid import uuid4

import streamlit as st

from dashboard.analysis.constraint_costs import FEATURE_NAMES
from dashboard.features.system.live_view import (
    MAX_MATRIX_UNITS,
    CoefficientTable,
    show_coefficient_slider,
)
from dashboard.features.system.loss_matrix_chart import loss_matrix_chart
from dashboard.features.system.spans import suggest_zone
from dashboard.session.parsing import ZONE_COLUMNS
from dashboard.session.state import current_session
from dashboard.session.tables import Row
from dashboard.text import escape_markdown
from dashboard.widgets.bound import as_default, bind, bound_select, bound_tabs, bound_toggle
from dashboard.widgets.case_picker import field_input
from dashboard.widgets.chart import chart
from dashboard.widgets.grid import matrix_editor, number_column, rows_editor
from dashboard.widgets.layout import control_row, is_projector_on
from edcore.case import FUEL_COLUMNS, RAMP_COLUMNS, Column
from edcore.formats import numbers
from edcore.report import format_cost_formula

UnitTable = Literal["zones", "fuels"]

_MAX_FORMULAS = 8
_EDITING_HELP = "Type or paste into any cell. To remove a row, tick its box and press Delete."
_COEFFICIENT_HEADINGS = {"a": "a (P²)", "b": "b (P)", "c": "c", "e": "e", "f": "f"}
"""They are short so that the table fits. The formula beneath it gives their units."""
_COLUMN_WIDTHS = {"pmin": 88, "pmax": 91, "a": 76, "b": 66, "c": 62, "e": 58, "f": 60}
_COEFFICIENT_ORDERS = {False: "P² first", True: "Constant first"}


def edit_units() -> None:
    """Draw the table of limits and cost coefficients, with the formula that they go into."""
    session = current_session()
    draft = session.draft
    columns = {"name": st.column_config.TextColumn("Name", width=66, pinned=True)}
    columns |= _column_configs(_cost_columns())
    rows_editor(
        "unit-table",
        draft.units,
        columns,
        lambda rows: session.edit(session.draft.with_units(rows)),
        noun="unit",
    )
    with control_row():
        st.button("Add unit", icon=":material/add:", on_click=_add_unit)
        _choose_coefficient_order()
        _show_switch("ripples")
    _show_slider()
    _show_general_formula()
    multi_fuel = {row.get("unit") for row in draft.fuels}
    if len(draft.units) <= _MAX_FORMULAS:
        _show_formulas([row for row in draft.units if row["id"] not in multi_fuel])
    if multi_fuel:
        st.caption("The costs of a unit with several fuels are under Fuels.")
    st.caption(f"Leave e and f empty for a smooth curve with no valve points. {_EDITING_HELP}")


def edit_zones() -> None:
    """Draw the table of prohibited zones."""
    _edit_unit_rows("zones", "zone-table", _column_configs(ZONE_COLUMNS), "zone")
    with control_row():
        _show_add_button("zones", "Add zone")
        _show_switch("zones")
    st.caption(
        f"A unit may run at the edge of a prohibited zone, but not inside it. {_EDITING_HELP}"
    )


def edit_losses() -> None:
    """Draw the loss coefficients B, B0 and B00, and the choice of their units."""
    session = current_session()
    draft = session.draft
    labels = draft.unit_labels
    per_unit = draft.fields["loss_measure"] == "per unit"
    table = st.container(gap="xsmall")
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        _choose_field(
            "Coefficients are in",
            "loss_measure",
            {"MW": "MW", "per unit": "per unit"},
            "This says how to read the numbers, and does not convert them. Papers often give them "
            "in per unit on 100 MVA.",
        )
        if per_unit:
            field_input("Base (MVA)", "base_mva", width=90)
        field_input(f"B00 ({'per unit' if per_unit else 'MW'})", "B00", width=110)
        with st.container(gap=None, width="content"):
            mirror = bound_toggle("Keep B symmetric", "system.mirror", True)
            _show_switch("losses")
    formula = "PᵀBP / base + B0·P + B00 · base" if per_unit else "PᵀBP + B0·P + B00"
    st.caption(f"Loss in MW = {formula}. Rows and columns follow the units; an empty cell is zero.")
    if len(labels) > MAX_MATRIX_UNITS:
        table.info(f"For more than {MAX_MATRIX_UNITS} units, upload the matrix.")
        return
    columns = {unit_id: number_column(label, None, 72) for unit_id, label in labels.items()}
    columns["B0"] = number_column("B0", "The loss that is linear in each output.", 72)
    with table:
        matrix_editor(
            "loss-table",
            labels,
            columns,
            draft.losses,
            lambda cells: session.edit(session.draft.with_losses(cells, mirror=mirror)),
        )
        _show_slider()
    case = draft.parsed.preview
    if case and case.losses:
        make = partial(loss_matrix_chart, case, case.losses)
        chart("matrix", make, 300, "Heat map of the B matrix")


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
    )
    _show_switch("ramps")
    st.caption(
        "A unit's output may differ from its previous output by no more than its ramp limits. An "
        "empty cell means no limit. On the Day page the limits apply from hour to hour, and the "
        "previous output may be left empty."
    )


def edit_fuels() -> None:
    """Draw the table of fuel segments, for units with several fuels."""
    fuels = current_session().draft.fuels
    columns = {"fuel": st.column_config.TextColumn("Fuel", width=60, help="A name or a number.")}
    columns |= _column_configs(_cost_columns())
    _edit_unit_rows("fuels", "fuel-table", columns, "fuel segment")
    with control_row():
        _show_add_button("fuels", "Add fuel")
        _choose_coefficient_order()
    if fuels:
        _show_slider()
        origins = {"segment": "each segment's minimum", "unit": "the unit's minimum"}
        help_text = "The literature uses both."
        _choose_field("Valve points start from", "ripple_origin", origins, help_text)
    _show_general_formula()
    st.caption(
        "A unit's segments replace its own coefficients, and must cover its whole range. "
        f"{_EDITING_HELP}"
    )


def coefficient_table(section: str) -> CoefficientTable | None:
    """Describe a section's table, if it holds cost or loss coefficients."""
    draft = current_session().draft
    costs = [column.name for column in _cost_columns()]
    if section == "units":
        rows = [{"unit": row["id"]} for row in draft.units]
        return CoefficientTable("unit-table", section, rows, ["name", *costs])
    if section == "losses":
        rows = [{"unit": unit_id} for unit_id in draft.unit_labels]
        return CoefficientTable("loss-table", section, rows, ["", *draft.unit_labels, "B0"])
    if section == "fuels":
        row_numbers = defaultdict[str, Iterator[int]](count)
        units = (row.get("unit", "") for row in draft.fuels)
        numbered = [{"unit": unit, "row": next(row_numbers[unit])} for unit in units]
        return CoefficientTable("fuel-table", section, numbered, ["unit", "fuel", *costs])
    return None


def _show_slider() -> None:
    if not is_projector_on():  # There the tables are folded away, so it is above the optimum.
        show_coefficient_slider()


def _add_unit() -> None:
    session = current_session()
    name = session.draft.unused_unit_name()
    session.edit(session.draft.with_cells({(uuid4().hex[:8], "name"): name}))


def _show_add_button(table: UnitTable, label: str) -> None:
    """Draw a button that adds a zone or a fuel segment, and the list of units to add it to."""
    session = current_session()
    labels = session.draft.unit_labels
    if not labels:
        return
    button = st.container(width="content")
    st.markdown("to", width="content")
    unit_id = bound_select(
        st.selectbox, "Unit", "system.add_to", labels, label_visibility="collapsed", width=120
    )
    button.button(label, icon=":material/add:", on_click=_add_unit_row, args=(table, unit_id))


def _add_unit_row(table: UnitTable, unit_id: str) -> None:
    """Add a zone that is ready to drag, or a fuel segment to fill in."""
    session = current_session()
    draft = session.draft
    row = {"unit": unit_id}
    if table == "zones":
        draft = replace(draft, disabled_features=draft.disabled_features - {"zones"})
        case = draft.parsed.preview
        zone = suggest_zone(case.units[list(draft.unit_labels).index(unit_id)]) if case else None
        if zone:
            row |= {"start": numbers.format_exact(zone[0]), "end": numbers.format_exact(zone[1])}
    session.edit(draft.with_unit_row(table, row))


def _show_switch(feature: str) -> None:
    """Draw the switch that leaves a feature out of the case, if the case has that feature."""
    session = current_session()
    if not session.draft.has_feature(feature):
        return

    def switch(is_on: bool) -> None:
        others = session.draft.disabled_features - {feature}
        off = others if is_on else others | {feature}
        session.edit(replace(session.draft, disabled_features=off))

    is_on = feature not in session.draft.disabled_features
    st.toggle(f"Include {FEATURE_NAMES[feature]}", **bind(f"on.{feature}", is_on, switch))


def _cost_columns() -> tuple[Column, ...]:
    """Return the columns of limits and cost coefficients, in the order that the user prefers."""
    pmin, pmax, a, b, c, *valve_point = FUEL_COLUMNS
    polynomial = (c, b, a) if current_session().constant_first else (a, b, c)
    return pmin, pmax, *polynomial, *valve_point


def _choose_coefficient_order() -> None:
    bound_tabs("Order of the coefficients", "case.constant_first", _COEFFICIENT_ORDERS)


def _show_general_formula() -> None:
    session = current_session()
    formula = format_cost_formula(
        "a", "b", "c", ("e", "f", "Min"), constant_first=session.constant_first
    )
    currency = session.draft.fields["currency"]
    st.markdown(escape_markdown(f"F = {formula}, in {currency}/h with P in MW"))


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
    return {
        column.name: number_column(
            _COEFFICIENT_HEADINGS.get(column.name, column.heading(currency)),
            escape_markdown(
                f"{column.heading(currency)}. {column.meaning} "
                f"In a file, this column is {column.name}."
            ),
            _COLUMN_WIDTHS.get(column.name),
        )
        for column in columns
    }


def _edit_unit_rows(part: UnitTable, key: str, columns: dict[str, Any], noun: str) -> None:
    """Draw a table whose rows each belong to a unit.

    The table shows the unit's name, while the draft's attribute `part` stores the unit's id.
    """
    session = current_session()
    labels = session.draft.unit_labels
    ids = {label: unit_id for unit_id, label in labels.items()}

    def save(rows: list[Row]) -> None:
        with_ids: Any = tuple({**row, "unit": ids.get(row.get("unit", ""), "")} for row in rows)
        session.edit(replace(session.draft, **{part: with_ids}))

    with_names = [
        {**row, "unit": labels.get(row.get("unit", ""), "")} for row in getattr(session.draft, part)
    ]
    unit = st.column_config.SelectboxColumn("Unit", options=list(ids), width=62)
    rows_editor(key, with_names, {"unit": unit} | columns, save, noun=noun)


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
