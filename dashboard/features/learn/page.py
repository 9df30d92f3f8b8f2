"""The Learn page: guided lessons, and exercise sets for a teacher."""

import streamlit as st

from dashboard.features.exercises.page import show as show_exercises
from dashboard.features.learn import pictures, question_view
from dashboard.features.learn.facts import compute_facts
from dashboard.features.learn.lesson_files import Lesson, load_lessons
from dashboard.features.learn.question_view import LessonProgress
from dashboard.features.learn.try_it_yourself import open_scene
from dashboard.features.learn.typesetting import typeset
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets import jobs
from dashboard.widgets.bound import as_default, bind, bound_select, bound_tabs
from dashboard.widgets.case_picker import share_button
from dashboard.widgets.component import Component
from edcore.errors import InputError

_SECTIONS = {"lessons": "Lessons", "exercises": "Exercise sets"}
_SCROLL_TO_TOP = Component("lesson_step")


def show() -> None:
    """Draw the page."""
    toolbar = st.container(horizontal=True, vertical_alignment="center", gap="small")
    with toolbar:
        section = bound_tabs("Section", "learn.section", _SECTIONS)
    if section == "exercises":
        show_exercises()
        return
    by_name, errors = load_lessons()
    titles = {name: f"{k}. {lesson.title}" for k, (name, lesson) in enumerate(by_name.items(), 1)}
    with toolbar:
        name = bound_select(
            st.selectbox, "Lesson", "learn.lesson", titles, label_visibility="collapsed", width=340
        )
        lesson = by_name[name]
        progress = current_session().widget_state.setdefault(f"lesson.{name}", LessonProgress(name))
        _show_step_picker(lesson, progress)
        st.space("stretch")
        help_text = (
            "Opens this case on the page that has all the controls for this picture. A case that "
            "you have edited stays in the Case list."
        )
        if st.button("Try it yourself", help=help_text):
            open_scene(lesson.questions[progress.step].after)
        share_button(with_case=False)
    try:
        _show_step(lesson, progress)
    except InputError as error:
        errors = [f"This lesson cannot be shown: {error}", *errors]
    for message in errors:
        st.error(escape_markdown(message))


def _show_step_picker(lesson: Lesson, progress: LessonProgress) -> None:
    st.segmented_control(
        "Step",
        range(len(lesson.questions)),
        format_func=lambda k: str(k + 1),
        required=True,
        label_visibility="collapsed",
        **as_default(bind(f"step.{progress.lesson_name}", progress.step, progress.go_to)),
    )


def _show_step(lesson: Lesson, progress: LessonProgress) -> None:
    """Draw the current step's text, picture and question, once the lesson's facts are computed."""
    batch = jobs.start_shared(compute_facts, [(spec,) for spec in lesson.fact_specs.values()])
    jobs.wait_for(batch, "of the lesson's results")
    if not batch.complete:
        return
    facts = dict(zip(lesson.fact_specs, batch.ordered_results(), strict=True))
    question = lesson.questions[progress.step]
    # These are not columns, because on a phone the picture goes between the text and the question.
    # page.css arranges them.
    page = st.container(key="lesson")
    text_area = page.container(gap=None)
    picture_area = page.container(gap="xsmall")
    with text_area:
        _SCROLL_TO_TOP("step", {"step": f"{progress.lesson_name}.{progress.step}"})
    heading = f"## {escape_markdown(question.title)}\n" if question.title else ""
    text_area.markdown(heading + typeset(question.text, facts), anchors=False)
    with page.container(border=True, gap="xsmall"):
        question_view.show(lesson, progress, facts)
    with picture_area:
        pictures.show(question.after if progress.is_answered else question.before, facts)
