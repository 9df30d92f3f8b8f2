"""A step's question, the feedback on the student's prediction, and the buttons to other steps."""

from dataclasses import dataclass, field

import streamlit as st

from dashboard.features.learn.facts import Facts
from dashboard.features.learn.lesson_files import Lesson, Question, load_lessons
from dashboard.features.learn.typesetting import typeset
from dashboard.text import escape_markdown
from dashboard.widgets.bound import store_choice
from edcore.text import number


@dataclass
class LessonProgress:
    """A student's current step in a lesson, and their predictions so far, by step."""

    lesson_name: str
    step: int = 0
    predictions: dict[int, str | float] = field(default_factory=dict)

    @property
    def is_answered(self) -> bool:
        """Whether the current step has a prediction."""
        return self.step in self.predictions

    def go_to(self, step: int) -> None:
        self.step = step

    def start_again(self) -> None:
        self.step = 0
        self.predictions = {}


def show(lesson: Lesson, progress: LessonProgress, facts: Facts) -> None:
    """Draw the current question, with the form for a prediction or the feedback on it."""
    question, step_count = lesson.questions[progress.step], len(lesson.questions)
    st.markdown(
        f"**Predict ({progress.step + 1} of {step_count}).** {typeset(question.ask, facts)}"
    )
    if progress.is_answered:
        _show_feedback(question, progress.predictions[progress.step], facts)
        _show_navigation(progress, step_count)
    else:
        _show_prediction_form(question, progress)


def _show_prediction_form(question: Question, progress: LessonProgress) -> None:
    step = progress.step
    key = f"predict.{progress.lesson_name}.{step}"

    def submit() -> None:
        prediction = st.session_state[key]
        if prediction is None:
            st.toast("Make a prediction first. You may guess.")
        else:
            progress.predictions[step] = prediction

    label = "Your prediction"
    with (
        st.form(f"form.{key}", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        if question.options:
            st.radio(
                label,
                list(question.options),
                index=None,
                format_func=escape_markdown,
                key=key,
                horizontal=True,
                label_visibility="collapsed",
            )
        else:
            if question.unit:
                label += f" ({escape_markdown(question.unit)})"
            st.number_input(label, value=None, format="%g", step=1.0, key=key, width=200)
        st.form_submit_button("Check", type="primary", on_click=submit)


def _show_feedback(question: Question, prediction: str | float, facts: Facts) -> None:
    if question.options:
        predicted = f"“{prediction}”"
        answer = " or ".join(f"“{option}”" for option in question.right_options(facts))
    else:
        predicted = f"{number(float(prediction))} {question.unit}".strip()
        answer = f"{question.format_answer(facts)} {question.unit}".strip()
    explanation = typeset(question.explain, facts)
    if question.accepts(prediction, facts):
        verdict = "Right" if question.options or predicted == answer else "Close enough"
        st.success(f"**{verdict}: {escape_markdown(answer)}.** {explanation}")
    else:
        st.info(
            f"**You said {escape_markdown(predicted)}; the solver says "
            f"{escape_markdown(answer)}.** {explanation}"
        )


def _show_navigation(progress: LessonProgress, step_count: int) -> None:
    step = progress.step
    names = list(load_lessons().by_name)
    later_lessons = names[names.index(progress.lesson_name) + 1 :]
    with st.container(horizontal=True, gap="xsmall"):
        if step + 1 < step_count:
            st.button("Next question", type="primary", on_click=progress.go_to, args=(step + 1,))
        elif later_lessons:
            choice = ("learn.lesson", later_lessons[0])
            st.button("Next lesson", type="primary", on_click=store_choice, args=choice)
        if step > 0:
            st.button("Back", on_click=progress.go_to, args=(step - 1,))
        st.button("Start again", on_click=progress.start_again)
