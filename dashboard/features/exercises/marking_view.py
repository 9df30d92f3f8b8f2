"""Marking a sheet of answers. It stays in this visit's memory, and out of links and kept work."""

from collections import Counter
from functools import partial

import streamlit as st

from dashboard.features.exercises import marking
from dashboard.features.exercises.answer_sheet import (
    Columns,
    Sheet,
    guess_columns,
    read_answers,
    read_sheet,
)
from dashboard.features.exercises.marking import Mark
from dashboard.features.exercises.variants import Exercise, Recipe
from dashboard.server.workers import Batch
from dashboard.session.state import current_session, tab_is_open
from dashboard.text import a_few, escape_markdown
from dashboard.widgets import findings, jobs
from dashboard.widgets.bound import amount, as_default, bind
from edcore.case import Case
from edcore.errors import InputError
from edcore.formats import to_csv
from edcore.limits import MAX_MW
from edcore.text import count

_ROLES = {
    "variant": "Variant",
    "name": "Name",
    "outputs": "Outputs, in the units' order",
    "cost": "Total cost, if asked for",
}


def show(recipe: Recipe, made: list[Exercise]) -> None:
    scratch = current_session().widget_state
    if "marks.sheet" not in scratch:
        st.file_uploader(
            "The class's answers: our template filled in, or a form's export, as CSV or XLSX",
            key="answers",
            on_change=_take_the_file,
        )
        st.caption(
            "Each row needs a variant and that student's outputs. Nothing is stored: the answers "
            "are forgotten when you close this tab."
        )
        return
    name, sheet = scratch["marks.sheet"]
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        st.markdown(
            f"**{escape_markdown(name[:40])}**: {count(len(sheet.rows), 'row')}", width="stretch"
        )
        tolerance = amount(
            st.number_input,
            "Tolerance (MW)",
            f"exercises.tolerance.{recipe.case.scale.power_order}",
            marking.usual_tolerance(recipe.case),
            0.0,
            MAX_MW,
            format="%g",
            step=marking.usual_tolerance(recipe.case) / 5,
            width=150,
            help="How far each output may be from its optimum or beyond a limit, and how far the "
            "balance may be out.",
        )
        st.button("Discard", on_click=_discard)
        buttons = st.container(width="content")
    for note in sheet.notes:
        st.caption(escape_markdown(note))
    columns = _columns(sheet, recipe.case)
    try:
        answers = read_answers(sheet, columns, recipe, len(made))
    except InputError as error:
        st.info(escape_markdown(str(error)))
        return
    read = [(own, made[own.variant - 1]) for own in answers if own.variant and own.outputs]
    calls = [(exercise, own.outputs, own.cost, tolerance) for own, exercise in read]
    batch = jobs.private("marks.batch", Batch(marking.judge, calls, tab_is_open()))
    judged = batch.finished() if jobs.wait_for(batch, "answers") else None
    if judged is not None:
        verdicts = {own.row: verdict for (own, _), verdict in zip(read, judged, strict=True)}
        found = marking.marks(made, answers, verdicts, tolerance)
        rows = marking.mark_rows(recipe.case, found)
        with buttons:
            findings.downloads({"Marks (CSV)": (f"marks-{recipe.code}.csv", lambda: to_csv(rows))})
        _summary(found, recipe)
        _table(found, recipe.case)


def _table(found: list[Mark], case: Case) -> None:
    rows = [["Variant", "Name", "Result", f"Gap ({case.currency}/h)", "Likely slip, and remarks"]]
    for variant, name, row, verdict, _ in found:
        slips = ", or ".join(verdict.slips)
        said = [f"Row {row}:" * (verdict.result == marking.UNREADABLE), *verdict.remarks]
        why = " ".join(filter(None, [slips and f"{slips[0].upper()}{slips[1:]}.", *said]))
        rows.append([str(variant or ""), name, verdict.result, case.scale.cost(verdict.gap), why])
    findings.text_table(rows, 390 if len(rows) > 12 else None, last_width=800)


def _take_the_file() -> None:
    session = current_session()
    if file := st.session_state.get("answers"):
        with session.reporting():
            session.widget_state["marks.sheet"] = file.name, read_sheet(file.getvalue())


def _discard() -> None:
    scratch = current_session().widget_state
    if batch := scratch.get("marks.batch"):
        batch.stop()
    for name in ("marks.sheet", "marks.columns", "marks.batch"):
        scratch.pop(name, None)


def _columns(sheet: Sheet, case: Case) -> Columns:
    """As guessed, but for any that have been chosen."""
    chosen, guessed = (
        current_session().widget_state.setdefault("marks.columns", {}),
        guess_columns(sheet, case),
    )
    columns = guessed._replace(**{role: tuple(own) for role, own in chosen.items()})
    labels = [f"{k}: {heading[:60]}" for k, heading in enumerate(sheet.headings, 1)]
    read_as = [
        f"{unit.name} from “{sheet.headings[k][:24]}”"
        for unit, k in zip(case.units, columns.outputs, strict=False)
    ]
    title = f"Columns: {a_few(read_as, 3, 'unit')}" if len(columns.outputs) > 1 else "Columns"
    unsure = not (guessed.variant and guessed.outputs)
    with st.expander(
        "Columns" if unsure else escape_markdown(title), expanded=unsure, type="compact"
    ):
        for (role, label), column in zip(_ROLES.items(), st.columns([2, 2, 3, 2]), strict=True):
            now, save = list(getattr(columns, role)), partial(chosen.__setitem__, role)
            column.multiselect(
                label,
                range(len(labels)),
                format_func=labels.__getitem__,
                max_selections=1 if role in ("variant", "cost") else None,
                **as_default(bind(f"marks.{role}", now, save)),
            )
    return columns


def _summary(found: list[Mark], recipe: Recipe) -> None:
    results = Counter(mark.verdict.result for mark in found)
    parts = [f"**{results[own]:,}** {own.lower()}" for own in marking.RESULTS if results[own]]
    if repeated := sum(mark.repeated for mark in found):
        parts.append(f"**{repeated:,}** of these repeated")
    st.markdown(" · ".join(parts))
    slips = Counter(slip for mark in found for slip in mark.verdict.slips[:1])
    if common := [f"{slip} ({times})" for slip, times in slips.most_common(3) if times > 1]:
        st.caption(f"Most common: {'; '.join(common)}.")
    wrong = results[marking.DEARER] + results[marking.INFEASIBLE] + results[marking.UNREADABLE]
    if wrong > 2 and results[marking.RIGHT] + slips.total() < wrong / 4:
        st.warning(
            f"Hardly any answer fits. Do the sheets say set {recipe.code}? If not, the case, the "
            "seed or Equally hard is not as it was. Check the columns too."
        )
