"""A step's question, how the prediction fared, and the way on."""

from dataclasses import dataclass, field

import streamlit as st

from dashboard.features.learn.facts import Facts
from dashboard.features.learn.lesson_files import Lesson, Question, lessons
from dashboard.features.learn.typesetting import typeset
from dashboard.text import escape_markdown
from dashboard.widgets.bound import remember
from edcore.text import number


@dataclass
class Place:
    """How far a visitor has come in a lesson."""

    lesson: str
    at: int = 0
    predictions: dict[int, str | float] = field(default_factory=dict)

    def go(self, step: int) -> None:
        self.at = step

    def start_again(self) -> None:
        self.at, self.predictions = 0, {}


def show(lesson: Lesson, place: Place, facts: Facts) -> None:
    question, total = lesson.questions[place.at], len(lesson.questions)
    st.markdown(f"**Predict ({place.at + 1} of {total}).** {typeset(question.ask, facts)}")
    if place.at in place.predictions:
        _mark(question, place.predictions[place.at], facts)
        _onwards(place, total)
    else:
        _ask(question, place)


def _ask(question: Question, place: Place) -> None:
    at, key = place.at, f"predict.{place.lesson}.{place.at}"

    def submit() -> None:
        if (prediction := st.session_state[key]) is None:
            st.toast("Make a prediction first. A guess will do.")
        else:
            place.predictions[at] = prediction

    with (
        st.form(f"form.{key}", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        if question.options:
            st.radio(
                "Your prediction",
                list(question.options),
                index=None,
                format_func=escape_markdown,
                key=key,
                horizontal=True,
                label_visibility="collapsed",
            )
        else:
            label = "Your prediction" + f" ({escape_markdown(question.unit)})" * bool(question.unit)
            st.number_input(label, value=None, format="%g", step=1.0, key=key, width=200)
        st.form_submit_button("Check", type="primary", on_click=submit)


def _mark(question: Question, prediction: str | float, facts: Facts) -> None:
    if question.options:
        said = f"“{prediction}”"
        right = " or ".join(f"“{option}”" for option in question.right_options(facts))
    else:
        said = f"{number(float(prediction))} {question.unit}".strip()
        right = f"{question.right_figure(facts)} {question.unit}".strip()
    why = typeset(question.explain, facts)
    if not question.accepts(prediction, facts):
        st.info(
            f"**You said {escape_markdown(said)}; the solver says {escape_markdown(right)}.** {why}"
        )
    else:
        praise = "Right" if question.options or said == right else "Close enough"
        st.success(f"**{praise}: {escape_markdown(right)}.** {why}")


def _onwards(place: Place, total: int) -> None:
    names, at = list(lessons()[0]), place.at
    following = names[names.index(place.lesson) + 1 :]
    with st.container(horizontal=True, gap="xsmall"):
        if at + 1 < total:
            st.button("Next question", type="primary", on_click=place.go, args=(at + 1,))
        elif following:
            onwards = ("learn.lesson", following[0])
            st.button("Next lesson", type="primary", on_click=remember, args=onwards)
        if at:
            st.button("Back", on_click=place.go, args=(at - 1,))
        st.button("Start again", on_click=place.start_again)
