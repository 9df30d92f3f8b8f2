"""The settings of a run. Changing any of them runs it again."""

from functools import partial
from random import randrange

import streamlit as st

from dashboard.features.solve.downloads import dispatch_csv, python_script
from dashboard.features.solve.report import report
from dashboard.labels import TITLES
from dashboard.server import job_cache
from dashboard.server.plugins import preset_for
from dashboard.session.runs import RunRecord
from dashboard.session.state import Session, current_session, tab_is_open
from dashboard.widgets import findings, jobs
from dashboard.widgets.bound import bind
from dashboard.widgets.case_picker import case_controls
from dashboard.widgets.layout import drawer
from dashboard.widgets.parameter_form import (
    explanation,
    main_inputs,
    more_settings,
    parameter_inputs,
)
from dashboard.widgets.worked_solution import show_worked_solution
from edcore.case import Case
from edcore.classical import LambdaIteration
from edcore.formats import SavedRun, case_file, run_file
from edcore.method import DEFAULT_ITERATIONS, Algorithm, Value
from edcore.report import WorkedSolution
from edcore.run import Setup


def show(session: Session) -> None:
    setup, searching = session.setup, isinstance(session.setup.method, Algorithm)
    tune = partial(_change, session)

    def choose(algorithm: str) -> None:
        session.algorithm = algorithm
        session.start_run()

    case_controls(setup)
    st.selectbox(
        "Algorithm",
        list(TITLES),
        format_func=TITLES.__getitem__,
        help="The first proves the optimum, and the second is the textbook's. The rest search.",
        **bind("algorithm", session.algorithm, choose, TITLES),
    )
    budget = ["population", *["iterations"] * bool(setup.options.iteration_limit)]
    in_view = main_inputs("solve", setup, budget * searching, tune)
    if searching:
        parameter_inputs("solve", setup, ["constraints"], tune)
        _seed_buttons(session)
    if isinstance(setup.method, LambdaIteration) and session.case:
        drawer("Show the working", partial(_working, session.case, setup.method), width=860)
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        drawer("How it works", partial(explanation, session.algorithm), width=680)
        drawer("Save", partial(_downloads, session.current_run), icon=":material/download:")
    rest = [*setup.method.values(), *(setup.options.values() if searching else ())]
    # Iterations are there too, where their limit can be switched off.
    rest = [name for name in rest if name not in {*in_view, "constraints"} - {"iterations"}]
    more_settings(partial(_more, session, rest, searching))


def _working(case: Case, method: LambdaIteration) -> None:
    if worked := jobs.result_of(WorkedSolution, case, method):
        show_worked_solution(worked.sections())


def _change(session: Session, values: dict[str, Value]) -> None:
    with session.reporting():
        session.adopt(session.setup.changed(**values))
        session.start_run()


def _seed_buttons(session: Session) -> None:
    def repeat() -> None:
        if session.current_run is None:
            session.start_run()
        with session.reporting():
            for attempt in session.playing:
                session.runs.repeat(attempt, tab_is_open())

    with st.container(horizontal=True, gap="xsmall", wrap=False):
        st.button(
            "New seed",
            width="stretch",
            on_click=lambda: _change(session, {"seed": randrange(10_000)}),
        )
        st.button("Ten seeds", width="stretch", disabled=session.case is None, on_click=repeat)


def _more(session: Session, names: list[str], searching: bool) -> None:
    def reset(**values: Value) -> None:
        session.adopt(
            Setup.of(session.algorithm, **({"seed": session.setup.options.seed} | values))
        )
        session.start_run()

    def preset() -> None:
        with session.reporting():
            reset(**preset_for(session.setup.method, len(session.draft.units)))

    with st.container(horizontal=True, gap="xsmall"):
        if searching:
            st.button(
                "Paper's settings",
                help="The population, budget, parameters and constraint handling of the paper.",
                on_click=preset,
            )
        st.button("Defaults", on_click=partial(reset, iterations=DEFAULT_ITERATIONS))
    parameter_inputs("solve", session.setup, names, partial(_change, session))


def _downloads(attempt: RunRecord | None) -> None:
    if not (attempt and (result := attempt.result)):
        st.write("A run can be saved once it has been made.")
        return
    case, saved = attempt.case, SavedRun(attempt.case, attempt.setup, result)
    proof, script = job_cache.proof(case), python_script(*saved)
    order = current_session().constant_first
    findings.downloads(
        {
            "Dispatch (CSV)": ("dispatch.csv", lambda: dispatch_csv(case, result)),
            "Report (HTML)": ("report.html", lambda: report(saved, proof, constant_first=order)),
            "Run with history (JSON)": ("run.json", lambda: run_file.dumps(saved)),
            "Case (JSON)": ("case.json", lambda: case_file.dumps(case)),
            "repeat.py": ("repeat.py", lambda: script),
        }
    )
    st.code(script, language="python", wrap_lines=True)
