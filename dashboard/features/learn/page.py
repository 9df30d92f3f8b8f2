"""Learn: guided lessons, and exercise sets for a teacher."""

import streamlit as st

from dashboard.features.exercises.page import show as show_exercises
from dashboard.features.learn import pictures, question
from dashboard.features.learn.facts import work_out
from dashboard.features.learn.lesson_files import Lesson, lessons
from dashboard.features.learn.open_page import open_in_full
from dashboard.features.learn.question import Place
from dashboard.features.learn.typesetting import typeset
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets import jobs
from dashboard.widgets.bound import as_default, bind, pick, tabs
from dashboard.widgets.case_picker import share_button
from dashboard.widgets.component import Component
from edcore.errors import InputError

_STEP = Component("step")


def show() -> None:
    bar = st.container(horizontal=True, vertical_alignment="center", gap="small")
    with bar:
        sections = {"lessons": "Lessons", "exercises": "Exercise sets"}
        section = tabs("Section", "learn.section", sections)
    if section == "exercises":
        show_exercises()
        return
    found, problems = lessons()
    titles = {name: f"{k}. {own.title}" for k, (name, own) in enumerate(found.items(), 1)}
    with bar:
        name = pick(
            st.selectbox, "Lesson", "learn.lesson", titles, label_visibility="collapsed", width=340
        )
        lesson, place = (
            found[name],
            current_session().widget_state.setdefault(f"lesson.{name}", Place(name)),
        )
        _steps(lesson, place)
        st.space("stretch")
        meaning = "Opens this case and view in full. A case of your own is kept in the System list."
        if st.button("Try it yourself", help=meaning):
            open_in_full(lesson.questions[place.at].scene)
        share_button(with_case=False)
    try:
        _lesson(lesson, place)
    except InputError as error:
        problems = [f"This lesson cannot be shown: {error}", *problems]
    for problem in problems:
        st.error(escape_markdown(problem))


def _steps(lesson: Lesson, place: Place) -> None:
    st.segmented_control(
        "Step",
        range(len(lesson.questions)),
        format_func=lambda k: str(k + 1),
        required=True,
        label_visibility="collapsed",
        **as_default(bind(f"step.{place.lesson}", place.at, place.go)),
    )


def _lesson(lesson: Lesson, place: Place) -> None:
    calls = [(enquiry,) for enquiry in lesson.enquiries.values()]
    batch = jobs.shared(work_out, calls)
    jobs.wait_for(batch, "of the lesson's figures")
    if not batch.complete:
        return
    facts = dict(zip(lesson.enquiries, batch.finished(), strict=True))
    own, answered = lesson.questions[place.at], place.at in place.predictions
    # Not columns, because on a phone the picture goes between the other two. See page.css.
    page = st.container(key="lesson")
    words, stage = page.container(gap=None), page.container(gap="xsmall")
    with words:
        _STEP("step", {"step": f"{place.lesson}.{place.at}"})
    heading = f"#### {escape_markdown(own.title)}\n" * bool(own.title)
    words.markdown(heading + typeset(own.text, facts), anchors=False)
    with page.container(border=True, gap="xsmall"):
        question.show(lesson, place, facts)
    with stage:
        pictures.show(own.scene if answered else own.before, facts)
