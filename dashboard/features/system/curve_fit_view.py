"""Fitting a unit's cost curve to measured points."""

from uuid import uuid4

import streamlit as st

from dashboard.charts.style import colour
from dashboard.features.system.curve_fit import MEASURES, Fit, fit
from dashboard.features.system.curve_fit_chart import fitted_curve
from dashboard.session.state import current_session
from dashboard.session.tables import Row
from dashboard.text import escape_markdown
from dashboard.widgets.bound import pick, remember, typed_text
from dashboard.widgets.chart import chart
from dashboard.widgets.grid import number_column, rows_editor
from edcore.errors import InputError
from edcore.formats import numbers
from edcore.report import written


def curve_fit() -> None:
    currency = current_session().draft.fields["currency"]
    measures = {name: title.replace("$", currency) for name, title in MEASURES.items()}
    table, side = st.columns([34, 66], gap="small")
    with table, st.container(gap="xsmall"):
        with st.container(horizontal=True, gap="xsmall", wrap=False):
            measure, price = pick(st.selectbox, "Measured", "system.measure", measures), ""
            if measure != "cost":
                meaning = "Heat input may be in GJ/h instead, with the price for each GJ."
                label = "Price per MBtu"
                price = typed_text(st.text_input, label, "system.price", help=meaning, width=140)
        rows = _points()
        columns = {
            "output": number_column("Output (MW)", None, 130),
            "reading": number_column(measures[measure], None, 170),
        }
        rows_editor("point-table", rows, columns, lambda now: remember("system.points", now))
    with side, st.container(gap="xsmall"):
        try:
            found = fit([(r.get("output", ""), r.get("reading", "")) for r in rows], measure, price)
        except InputError as error:
            st.error(escape_markdown(str(error)))
            return
        if found is None:
            st.info(
                "Type or paste three or more outputs, each with its cost or heat, to see a fit."
            )
        else:
            _offer(found, currency)


def _points() -> list[Row]:
    stored = current_session().choices.get("system.points")
    if not (isinstance(stored, list) and all(isinstance(row, dict) for row in stored)):
        return [{"id": str(k)} for k in range(5)]
    return [{name: str(text) for name, text in row.items()} for row in stored]


def _offer(found: Fit, currency: str) -> None:
    draft = current_session().draft
    fuelled = {row.get("unit") for row in draft.fuels}
    units = {id_: name for id_, name in draft.labels.items() if id_ not in fuelled}
    a, b, c = (numbers.typed(value or None) for value in (found.a, found.b, found.c))
    cost = written(a, b, c, ("", "", ""), constant_first=current_session().constant_first)
    off = f"{found.worst:,.3g}" if found.worst < 100 else f"{found.worst:,.0f}"
    st.markdown(
        f"**F = {escape_markdown(f'{cost} {currency}/h')}**, by least squares. "
        + escape_markdown(f"No point is off by more than {off} {currency}/h.")
    )
    for caution in found.cautions:
        st.warning(caution)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        unit = pick(st.selectbox, "For", "system.fitted", units | {"": "A new unit"}, width=200)
        meaning = "Limits that are still empty become the lowest and highest outputs measured."
        st.button("Use this curve", type="primary", help=meaning, on_click=_use, args=(found, unit))
    place = list(draft.labels).index(unit) if unit else len(draft.labels)
    chart(
        "fit", lambda: fitted_curve(found, currency, colour(place)), 390, "The curve and its points"
    )


def _use(found: Fit, unit: str) -> None:
    session = current_session()
    row = next((row for row in session.draft.units if row["id"] == unit), {"id": uuid4().hex[:8]})
    names = (f"G{len(session.draft.labels) + k}" for k in range(1, len(session.draft.labels) + 2))
    unless_typed = {
        "name": next(name for name in names if name not in session.draft.labels.values()),
        "pmin": numbers.typed(min(found.outputs)),
        "pmax": numbers.typed(max(found.outputs)),
    }
    cells = {key: row.get(key, "").strip() or text for key, text in unless_typed.items()}
    cells |= {"a": numbers.typed(found.a), "b": numbers.typed(found.b), "c": numbers.typed(found.c)}
    session.edit(session.draft.with_cells({(row["id"], key): text for key, text in cells.items()}))
    remember("system.section", "units")
