"""The System page's tool for fitting a unit's cost curve to measured points."""

from uuid import uuid4

import streamlit as st

from dashboard.charts.style import colour
from dashboard.features.system.curve_fit import MEASURES, Fit, fit_cost_curve
from dashboard.features.system.curve_fit_chart import fit_chart
from dashboard.session.state import current_session
from dashboard.session.tables import Row
from dashboard.text import escape_markdown
from dashboard.widgets.bound import bound_select, bound_text, store_choice
from dashboard.widgets.chart import chart
from dashboard.widgets.grid import number_column, rows_editor
from edcore.errors import InputError
from edcore.formats import numbers
from edcore.report import format_cost_formula


def show_curve_fit() -> None:
    """Draw the table of measured points beside the curve that fits them."""
    currency = current_session().draft.fields["currency"]
    measures = {name: title.replace("$", currency) for name, title in MEASURES.items()}
    table_column, chart_column = st.columns([34, 66], gap="small")
    with table_column, st.container(gap="xsmall"):
        with st.container(horizontal=True, gap="xsmall", wrap=False):
            measure = bound_select(st.selectbox, "Measured", "system.measure", measures)
            fuel_price = ""
            if measure != "cost":
                fuel_price = bound_text(
                    st.text_input,
                    "Price per MBtu",
                    "system.price",
                    help="Heat input may be in GJ/h instead, with the price for each GJ.",
                    width=140,
                )
        rows = _stored_points()
        columns = {
            "output": number_column("Output (MW)", None, 130),
            "reading": number_column(measures[measure], None, 170),
        }
        rows_editor(
            "point-table",
            rows,
            columns,
            lambda edited: store_choice("system.points", edited),
            noun="point",
        )
    with chart_column, st.container(gap="xsmall"):
        points = [(row.get("output", ""), row.get("reading", "")) for row in rows]
        try:
            fit = fit_cost_curve(points, measure, fuel_price)
        except InputError as error:
            st.error(escape_markdown(str(error)))
            return
        if fit is None:
            st.info(
                "Type or paste three or more outputs, each with its cost or heat, to see a fit."
            )
        else:
            _show_fit(fit, currency)


def _stored_points() -> list[Row]:
    """Return the rows that the user has typed, or five empty rows."""
    stored = current_session().choices.get("system.points")
    if not (isinstance(stored, list) and all(isinstance(row, dict) for row in stored)):
        return [{"id": str(k)} for k in range(5)]
    return [{name: str(text) for name, text in row.items()} for row in stored]


def _show_fit(fit: Fit, currency: str) -> None:
    """Draw a fit's formula, warnings and chart, and the button that gives it to a unit."""
    draft = current_session().draft
    multi_fuel = {row.get("unit") for row in draft.fuels}
    units = {
        unit_id: name for unit_id, name in draft.unit_labels.items() if unit_id not in multi_fuel
    }
    a, b, c = (numbers.format_exact(value or None) for value in (fit.a, fit.b, fit.c))
    formula = format_cost_formula(
        a, b, c, ("", "", ""), constant_first=current_session().constant_first
    )
    number_format = ",.3g" if fit.largest_residual < 100 else ",.0f"
    residual = format(fit.largest_residual, number_format)
    st.markdown(
        f"**F = {escape_markdown(f'{formula} {currency}/h')}**, by least squares. "
        + escape_markdown(f"The largest residual is {residual} {currency}/h.")
    )
    for warning in fit.warnings:
        st.warning(warning)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        unit_id = bound_select(
            st.selectbox, "For", "system.fitted", units | {"": "A new unit"}, width=200
        )
        st.button(
            "Use this curve",
            type="primary",
            help="Limits that are still empty become the lowest and highest outputs measured.",
            on_click=_apply_fit,
            args=(fit, unit_id),
        )
    index = list(draft.unit_labels).index(unit_id) if unit_id else len(draft.unit_labels)
    chart("fit", lambda: fit_chart(fit, currency, colour(index)), 390, "The curve and its points")


def _apply_fit(fit: Fit, unit_id: str) -> None:
    """Give the fitted coefficients to a unit, or to a new unit if `unit_id` is empty."""
    session = current_session()
    draft = session.draft
    row = next((row for row in draft.units if row["id"] == unit_id), {"id": uuid4().hex[:8]})
    defaults = {
        "name": draft.unused_unit_name(),
        "pmin": numbers.format_exact(min(fit.outputs)),
        "pmax": numbers.format_exact(max(fit.outputs)),
    }
    cells = {key: row.get(key, "").strip() or default for key, default in defaults.items()}
    cells |= {
        "a": numbers.format_exact(fit.a),
        "b": numbers.format_exact(fit.b),
        "c": numbers.format_exact(fit.c),
    }
    session.edit(draft.with_cells({(row["id"], key): text for key, text in cells.items()}))
    store_choice("system.section", "units")
