"""The view that marks a sheet of answers.

The answers stay in the session's memory. They never go into links or saved work.
"""

from collections import Counter
from functools import partial

import streamlit as st

from dashboard.features.exercises import marking
from dashboard.features.exercises.answer_sheet import (
    AnswerColumns,
    AnswerSheet,
    guess_columns,
    read_answers,
    read_sheet,
)
from dashboard.features.exercises.marking import Grade, Mark
from dashboard.features.exercises.variants import Exercise, Recipe
from dashboard.server.workers import Batch
from dashboard.session.state import current_session, make_tab_open_check
from dashboard.text import escape_markdown, list_first_few
from dashboard.widgets import jobs, result_display
from dashboard.widgets.bound import as_default, bind, bound_number
from edcore.case import Case
from edcore.errors import InputError
from edcore.formats import to_csv
from edcore.limits import MAX_MW
from edcore.text import count

_COLUMN_LABELS = {
    "variant": "Variant",
    "name": "Name",
    "outputs": "Outputs, in the units' order",
    "cost": "Total cost, if asked for",
}
"""The label for each field of AnswerColumns."""


def show(recipe: Recipe, exercises: list[Exercise]) -> None:
    """Draw the marks of the uploaded sheet, or ask for a sheet if there is none."""
    widget_state = current_session().widget_state
    if "marks.sheet" not in widget_state:
        _show_uploader()
        return
    file_name, sheet = widget_state["marks.sheet"]
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        title = f"**{escape_markdown(file_name[:40])}**: {count(len(sheet.rows), 'row')}"
        st.markdown(title, width="stretch")
        tolerance = _tolerance_input(recipe.case)
        st.button("Discard", on_click=_discard_sheet)
        download_slot = st.container(width="content")
    for note in sheet.notes:
        st.caption(escape_markdown(note))
    columns = _column_inputs(sheet, recipe.case)
    try:
        answers = read_answers(sheet, columns, recipe, len(exercises))
    except InputError as error:
        st.info(escape_markdown(str(error)))
        return
    calls_by_row = {
        answer.row: (exercises[answer.variant - 1], answer.outputs, answer.cost, tolerance)
        for answer in answers
        if answer.variant and answer.outputs
    }
    calls = list(calls_by_row.values())
    batch = jobs.start_private("marks.batch", Batch(marking.assess, calls, make_tab_open_check()))
    if not jobs.wait_for(batch, "answers"):
        return
    assessments = dict(zip(calls_by_row, batch.ordered_results(), strict=True))
    marks = marking.collect_marks(exercises, answers, assessments, tolerance)
    rows = marking.mark_rows(recipe.case, marks)
    with download_slot:
        result_display.download_buttons(
            {"Marks (CSV)": (f"marks-{recipe.code}.csv", lambda: to_csv(rows))}
        )
    _show_summary(marks, recipe)
    _show_table(marks, recipe.case)


def _show_uploader() -> None:
    st.file_uploader(
        "The class's answers: our template filled in, or a form's export, as CSV or XLSX",
        key="answers",
        on_change=_read_upload,
    )
    st.caption(
        "Each row needs a variant and that student's outputs. Nothing is stored: the answers "
        "are discarded when you close this tab."
    )


def _read_upload() -> None:
    session = current_session()
    if file := st.session_state.get("answers"):
        with session.report_errors():
            session.widget_state["marks.sheet"] = file.name, read_sheet(file.getvalue())


def _discard_sheet() -> None:
    widget_state = current_session().widget_state
    if batch := widget_state.get("marks.batch"):
        batch.stop()
    for key in ("marks.sheet", "marks.columns", "marks.batch"):
        widget_state.pop(key, None)


def _tolerance_input(case: Case) -> float:
    default = marking.default_tolerance(case)
    return bound_number(
        st.number_input,
        "Tolerance (MW)",
        f"exercises.tolerance.{case.scale.power_order}",
        default,
        0.0,
        MAX_MW,
        format="%g",
        step=default / 5,
        width=150,
        help="This is how far each output may be from its optimal value or beyond a limit. It is "
        "also the largest mismatch allowed in the power balance.",
    )


def _column_inputs(sheet: AnswerSheet, case: Case) -> AnswerColumns:
    """Draw the choice of columns, and return the guessed columns with the user's corrections."""
    corrections = current_session().widget_state.setdefault("marks.columns", {})
    guessed = guess_columns(sheet, case)
    columns = guessed._replace(**{field: tuple(indices) for field, indices in corrections.items()})
    is_recognised = bool(guessed.variant and guessed.outputs)
    title = "Columns"
    if is_recognised and len(columns.outputs) > 1:
        sources = [
            f"{unit.name} from “{sheet.headings[k][:24]}”"
            for unit, k in zip(case.units, columns.outputs, strict=False)
        ]
        title = escape_markdown(f"Columns: {list_first_few(sources, 3, 'unit')}")
    options = [f"{k}: {heading[:60]}" for k, heading in enumerate(sheet.headings, 1)]
    with st.expander(title, expanded=not is_recognised, type="compact"):
        slots = st.columns([2, 2, 3, 2])
        for (field, label), slot in zip(_COLUMN_LABELS.items(), slots, strict=True):
            save = partial(corrections.__setitem__, field)
            slot.multiselect(
                label,
                range(len(options)),
                format_func=options.__getitem__,
                max_selections=1 if field in ("variant", "cost") else None,
                **as_default(bind(f"marks.{field}", list(getattr(columns, field)), save)),
            )
    return columns


def _show_summary(marks: list[Mark], recipe: Recipe) -> None:
    """Draw the count of each grade and the common mistakes, and warn if the set seems wrong."""
    grades = Counter(mark.assessment.grade for mark in marks)
    phrases = [f"**{grades[grade]:,}** {grade.lower()}" for grade in Grade if grades[grade]]
    if repeated := sum(mark.repeated for mark in marks):
        phrases.append(f"**{repeated:,}** of these repeated")
    st.markdown(" · ".join(phrases))
    mistakes = Counter(mark.assessment.mistakes[0] for mark in marks if mark.assessment.mistakes)
    common = [f"{mistake} ({times})" for mistake, times in mistakes.most_common(3) if times > 1]
    if common:
        st.caption(f"Most common: {'; '.join(common)}.")
    wrong = grades[Grade.SUBOPTIMAL] + grades[Grade.INFEASIBLE] + grades[Grade.UNREADABLE]
    explained = grades[Grade.RIGHT] + mistakes.total()
    if wrong > 2 and explained < wrong / 4:
        st.warning(
            f"Hardly any answer fits this set. Do the sheets say set {recipe.code}? If not, the "
            "case, the seed or **Equally hard** has changed. Check the columns too."
        )


def _show_table(marks: list[Mark], case: Case) -> None:
    rows = [["Variant", "Name", "Result", f"Gap ({case.currency}/h)", "Likely mistake and remarks"]]
    for mark in marks:
        grade, gap = mark.assessment.grade.value, case.scale.format_cost(mark.assessment.gap)
        rows.append([str(mark.variant or ""), mark.name, grade, gap, _feedback(mark)])
    result_display.text_table(rows, 390 if len(rows) > 12 else None, last_width=800)


def _feedback(mark: Mark) -> str:
    sentences = []
    if mistakes := ", or ".join(mark.assessment.mistakes):
        sentences.append(f"{mistakes[0].upper()}{mistakes[1:]}.")
    if mark.assessment.grade is Grade.UNREADABLE:
        sentences.append(f"Row {mark.row}:")
    return " ".join([*sentences, *mark.assessment.remarks])
