"""The System page's tables, each bound to its part of the visitor's draft."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard.charts.cost_curves import PANELS
from dashboard.visitor.draft import ZONE_COLUMNS, Row
from dashboard.visitor.state import visitor
from dashboard.widgets.bound import as_default, bind, remember, switch
from dashboard.widgets.case_picker import field_input
from dashboard.widgets.grid import matrix_editor, number_column, rows_editor
from dashboard.widgets.unit_charts import ALL_OUTPUTS
from dashboard.words import literal
from edcore.case.columns import FUEL_COLUMNS, UNIT_COLUMNS, Column

_MOST_MATRIX_UNITS = 100
_HOW = (
    "Type or paste into any cell. The last row adds one; tick a row's box and press Delete to "
    "remove it."
)
_SHORT = {"ramp_up": "up", "ramp_down": "down"}
_WIDTHS = {"pmin": 70, "pmax": 73, "a": 78, "b": 60, "c": 60, "e": 50, "f": 56, "ramp_down": 73}


def units() -> None:
    me = visitor()

    def save(rows: list[Row]) -> None:
        _follow(next((row["id"] for row in rows if row not in me.draft.units), ""), rows)
        me.edit(me.draft.with_units(rows))

    name = st.column_config.TextColumn("name", width=72, pinned=True)
    rows_editor("unit-table", me.draft.units, {"name": name} | _columns(UNIT_COLUMNS), save)
    st.caption(
        "Cost = a·P² + b·P + c + |e·sin(f·(pmin − P))|, with P, the limits and the ramps in MW. "
        f"{_HOW}"
    )


def zones() -> None:
    _owned_rows("zones", _columns(ZONE_COLUMNS))
    st.caption(f"A unit may not run inside a prohibited zone, but may at either edge. {_HOW}")


def fuels() -> None:
    origins = {"segment": "each segment's minimum", "unit": "the unit's minimum"}
    _field_choice("Ripples start from", "ripple_origin", origins, "The literature uses both.")
    fuel = st.column_config.TextColumn("fuel", width=60, help="A name or a number.")
    _owned_rows("fuels", {"fuel": fuel} | _columns(FUEL_COLUMNS))
    st.caption(
        "A unit's segments replace its own coefficients, and must cover its range end to end. "
        f"{_HOW}"
    )


def losses() -> None:
    me = visitor()
    labels = me.draft.labels
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _field_choice(
            "Coefficients are in",
            "loss_measure",
            {"MW": "MW", "per unit": "per unit"},
            "How to read the numbers; it does not convert them. Papers often print per unit on "
            "100 MVA.",
        )
        per_unit = me.draft.fields["loss_measure"] == "per unit"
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
        me.draft.losses,
        lambda cells: me.edit(me.draft.with_losses(cells, mirror=mirror)),
    )
    formula = "PᵀBP / base + B0·P + B00 · base" if per_unit else "PᵀBP + B0·P + B00"
    st.caption(f"Loss in MW = {formula}. Rows and columns follow the units; an empty cell is zero.")


def about() -> None:
    field_input("Name", "name")
    field_input("Source", "source", "Where the data come from.")
    field_input("Description", "description", "Shown on the Solve page.")
    field_input("Currency", "currency", "A label only: nothing is converted.", width=130)


def _columns(columns: Sequence[Column]) -> dict[str, Any]:
    currency = visitor().draft.fields["currency"]
    return {
        column.name: number_column(
            _SHORT.get(column.name, column.name)
            + f" ({column.measured_in(currency)})" * (len(columns) < 3),
            literal(f"{column.meaning} In {column.measured_in(currency)}."),
            _WIDTHS.get(column.name, 55) if len(columns) > 7 else 110 if len(columns) < 3 else 80,
        )
        for column in columns
    }


def _owned_rows(part: str, columns: dict[str, Any]) -> None:
    """A table whose rows each belong to a unit, shown by its name but held by its id."""
    me = visitor()
    labels = me.draft.labels
    ids = {label: id_ for id_, label in labels.items()}

    def save(rows: list[Row]) -> None:
        held: Any = tuple({**row, "unit": ids.get(row.get("unit", ""), "")} for row in rows)
        _follow(
            next((row["unit"] for row in held if row not in getattr(me.draft, part)), ""),
            me.draft.units,
        )
        me.edit(replace(me.draft, **{part: held}))

    shown = [
        {**row, "unit": labels.get(row.get("unit", ""), "")} for row in getattr(me.draft, part)
    ]
    unit = st.column_config.SelectboxColumn("unit", options=list(ids), width=70)
    rows_editor(f"{part[:-1]}-table", shown, {"unit": unit} | columns, save)


def _follow(unit_id: str, rows: Sequence[Row]) -> None:
    """Turn the curves to the unit being edited."""
    ids = [row["id"] for row in rows]
    if unit_id in ids and visitor().choices.get("system.units") != ALL_OUTPUTS:
        remember("system.units", ids.index(unit_id) // PANELS * PANELS)


def _field_choice(label: str, name: str, options: dict[str, str], meaning: str) -> None:
    me = visitor()
    st.segmented_control(
        label,
        list(options),
        format_func=options.__getitem__,
        required=True,
        help=meaning,
        **as_default(
            bind(
                f"field.{name}",
                me.draft.fields[name],
                lambda value: me.edit(me.draft.with_field(name, value)),
            )
        ),
    )
