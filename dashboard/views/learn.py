"""Learn: guided lessons, and exercise sets for a teacher."""

from collections.abc import Sequence

import streamlit as st

from dashboard import navigation
from dashboard.analysis import equal_lambda as equal_lambda_figures
from dashboard.analysis.landscape import telling_units
from dashboard.analysis.optimum import optimal_outputs
from dashboard.charts.trials import gap_boxes
from dashboard.course.facts import Facts, evaluate, work_out
from dashboard.course.lessons import Lesson, Question, filled, lessons
from dashboard.server.background import computed
from dashboard.views import exercises
from dashboard.views.explore import constraints, equal_lambda, landscape, sweep
from dashboard.visitor.entries import entry_of
from dashboard.visitor.state import visitor
from dashboard.widgets import findings
from dashboard.widgets.bound import pick, remember, tabs
from dashboard.widgets.case_picker import share_button
from dashboard.widgets.chart import chart
from dashboard.widgets.layout import controls_and_stage
from dashboard.widgets.unit_charts import unit_chart
from dashboard.words import literal
from edcore.case import Case
from edcore.errors import InputError
from edcore.text import fixed, number


def show() -> None:
    bar = st.container(horizontal=True, vertical_alignment="center", gap="small")
    with bar:
        sections = {"lessons": "Lessons", "exercises": "Exercise sets"}
        section = tabs("Section", "learn.section", sections)
    if section == "exercises":
        exercises.show()
        return
    found, problems = lessons()
    titles = {name: f"{k}. {own.title}" for k, (name, own) in enumerate(found.items(), 1)}
    with bar:
        name = pick(
            st.selectbox, "Lesson", "learn.lesson", titles, label_visibility="collapsed", width=340
        )
        lesson, at = found[name], visitor().scratch.get(f"question.{name}", 0)
        st.space("stretch")
        meaning = "Opens this case and view in full. A case of your own is kept in the System list."
        if st.button("Try it yourself", help=meaning):
            _set_up(lesson, at)
        share_button(with_case=False)
    try:
        _lesson(name, lesson, at)
    except InputError as error:
        problems = [f"This lesson cannot be shown: {error}", *problems]
    for problem in problems:
        st.error(literal(problem))


def _lesson(name: str, lesson: Lesson, at: int) -> None:
    calls = [(enquiry,) for enquiry in lesson.enquiries.values()]
    batch = findings.follow(computed(work_out, calls), "of the lesson's figures")
    if not batch.complete:
        return
    facts = dict(zip(lesson.enquiries, batch.finished(), strict=True))
    predictions: list[str | float] = visitor().scratch.setdefault(f"lesson.{name}", [])
    words, stage = controls_and_stage(42)
    with words:
        st.markdown(_markdown(lesson.text, facts))
        with st.container(border=True, gap="xsmall"):
            _question(name, lesson, at, facts, predictions)
    scene = lesson.questions[at].scene
    about = literal(f"{scene.case.name}, at {number(scene.case.demand)} MW.")
    with stage:
        if at < len(predictions):
            st.caption(about)
            _picture(lesson, at, facts)
        else:
            st.caption(f"{about} Make your prediction to see what the solver finds.")
            _curves(scene.case)


def _question(
    name: str, lesson: Lesson, at: int, facts: Facts, predictions: list[str | float]
) -> None:
    question, total, scratch = lesson.questions[at], len(lesson.questions), visitor().scratch
    st.markdown(f"**Predict ({at + 1} of {total}).** {_markdown(question.ask, facts)}")
    if at >= len(predictions):
        _ask(f"{name}.{at}", question, predictions)
        return
    _mark(question, predictions[at], facts)
    following = list(lessons()[0])[list(lessons()[0]).index(name) + 1 :]
    with st.container(horizontal=True, gap="xsmall"):
        if at + 1 < total:
            st.button(
                "Next question",
                type="primary",
                on_click=scratch.update,
                args=({f"question.{name}": at + 1},),
            )
        elif following:
            st.button(
                "Next lesson",
                type="primary",
                on_click=remember,
                args=("learn.lesson", following[0]),
            )
        st.button(
            "Start again",
            on_click=scratch.update,
            args=({f"question.{name}": 0, f"lesson.{name}": []},),
        )


def _ask(key: str, question: Question, predictions: list[str | float]) -> None:
    def submit() -> None:
        if (prediction := st.session_state[f"predict.{key}"]) is not None:
            predictions.append(prediction)

    with (
        st.form(f"form.{key}", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        if question.options:
            st.radio(
                "Your prediction",
                list(question.options),
                index=None,
                format_func=literal,
                key=f"predict.{key}",
                horizontal=True,
                label_visibility="collapsed",
            )
        else:
            st.number_input(
                f"Your prediction ({question.unit})",
                value=None,
                format="%g",
                step=1.0,
                key=f"predict.{key}",
                width=200,
            )
        st.form_submit_button("Check", type="primary", on_click=submit)


def _mark(question: Question, prediction: str | float, facts: Facts) -> None:
    if question.options:
        said = f"“{prediction}”"
        right = " or ".join(f"“{option}”" for option in question.right_options(facts))
    else:
        decimals = 2 if 0 < question.within < 0.5 else 0
        said = f"{number(float(prediction))} {question.unit}"
        right = f"{fixed(evaluate(question.answer, facts), decimals)} {question.unit}"
    why = _markdown(question.explain, facts)
    if not question.accepts(prediction, facts):
        st.info(f"**You said {literal(said)}; the solver says {literal(right)}.** {why}")
    else:
        praise = "Right" if question.options or said == right else "Close enough"
        st.success(f"**{praise}: {literal(right)}.** {why}")


def _picture(lesson: Lesson, at: int, facts: Facts) -> None:
    case, view = lesson.questions[at].scene
    if view == "sweep":
        sweep.picture(case, 460)
    elif view == "constraints":
        constraints.picture(case)
    elif view == "lambda":
        if found := findings.awaited(equal_lambda_figures.equal_lambda, case):
            equal_lambda.picture(case, found, 450)
    elif (proof := findings.awaited_proof(case)) is None:
        return
    elif view == "landscape":
        chosen = telling_units(case, proof.dispatch)[:3]
        landscape.picture(case, proof, lesson.search, chosen, above=10.5)
    elif view == "trials" and (tried := lesson.trials_at(at)):
        groups = {e.label or k: facts[k]["all"] for k, e in tried.items()}
        chart("trials", gap_boxes(case, groups, proof), 460, "The gap of each trial")
    else:
        _curves(case, optimal_outputs(proof))


def _curves(case: Case, optimum: Sequence[float] | None = None) -> None:
    unit_chart(case, 0, 420 if len(case.units) > 3 else 320, None, optimum, columns=3)


def _set_up(lesson: Lesson, at: int) -> None:
    """The question's case, on the page and view that it is about."""
    me, search, scene = visitor(), lesson.search, lesson.questions[at].scene
    me.open_case(scene.case)
    if scene.view == "trials" and (tried := list(lesson.trials_at(at).values())):
        entries = [entry_of(e.setup.changed(evaluations=None)) for e in tried]
        me.choices |= {
            "compare.mode": "Algorithms",
            "compare.entries": entries,
            "compare.trials": tried[0].trials,
            "compare.shared": {"evaluations": tried[0].setup.options.evaluations},
        }
        st.switch_page(navigation.page("compare"))
    me.choices |= {
        "explore.view": "dispatcher" if scene.view == "curves" else scene.view,
        "explore.part": "move",
        "explore.problem": "",
        "explore.algorithm": search.method.name,
        f"explore.settings.{search.method.name}": search.departures(),
    }
    st.switch_page(navigation.page("explore"))


def _markdown(text: str, facts: Facts) -> str:
    """In a lesson a dollar sign is money, never the start of a formula."""
    return filled(text.strip(), facts).replace("$", "\\$")
