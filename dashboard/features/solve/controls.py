"""The controls column of the Solve page. Changing any setting starts a new run."""

from functools import partial
from random import randrange

import streamlit as st

from dashboard.features.solve.algorithm_list import algorithm_selector
from dashboard.features.solve.downloads import dispatch_csv, python_script
from dashboard.features.solve.report import html_report
from dashboard.server import job_cache
from dashboard.server.plugins import preset_for
from dashboard.session.runs import REPEAT_TRIALS, RunRecord
from dashboard.session.state import Session, current_session, make_tab_open_check
from dashboard.widgets import jobs, result_display
from dashboard.widgets.case_picker import case_controls
from dashboard.widgets.layout import drawer
from dashboard.widgets.parameter_form import (
    main_inputs,
    more_settings,
    parameter_inputs,
    show_explanation,
)
from dashboard.widgets.worked_solution import show_worked_solution
from edcore.case import Case
from edcore.classical import LambdaIteration
from edcore.formats import SavedRun, case_file, run_file
from edcore.method import DEFAULT_ITERATIONS, Algorithm, Value
from edcore.report import WorkedSolution
from edcore.run import Setup


def show(session: Session) -> None:
    """Draw the choice of case and algorithm, the algorithm's settings, and the buttons."""
    setup = session.setup
    is_search = isinstance(setup.method, Algorithm)
    on_change = partial(_change_settings, session)
    case_controls(setup)
    algorithm_selector(session)
    visible = main_inputs("solve", setup, _budget_settings(setup) if is_search else [], on_change)
    if is_search:
        parameter_inputs("solve", setup, ["constraints"], on_change)
        _seed_buttons(session)
    if isinstance(setup.method, LambdaIteration) and session.case:
        drawer("Worked solution", partial(_worked_solution, session.case, setup.method), width=860)
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        drawer("How it works", partial(show_explanation, session.algorithm), width=680)
        if record := session.current_run:
            drawer("Save", partial(_show_downloads, record), icon=":material/download:")
    names = list(setup.method.values())
    if is_search:
        names += setup.options.values()
    # The iterations appear in both places, because their limit can be switched off only there.
    not_repeated = {*visible, "constraints"} - {"iterations"}
    remaining = [name for name in names if name not in not_repeated]
    more_settings(partial(_show_more_settings, session, remaining, is_search))


def _budget_settings(setup: Setup) -> list[str]:
    return ["population", "iterations"] if setup.options.iteration_limit else ["population"]


def _worked_solution(case: Case, method: LambdaIteration) -> None:
    if worked := jobs.result_of(WorkedSolution, case, method):
        show_worked_solution(worked.sections())


def _change_settings(session: Session, values: dict[str, Value]) -> None:
    with session.report_errors():
        session.apply_setup(session.setup.with_settings(**values))
        session.start_run()


def _seed_buttons(session: Session) -> None:
    """Draw the buttons that run again with one new seed, and with several."""

    def run_trials() -> None:
        if session.current_run is None:
            session.start_run()
        with session.report_errors():
            for record in session.playing_runs:
                session.runs.start_trials(record, make_tab_open_check())

    with st.container(horizontal=True, gap="xsmall", wrap=False):
        st.button(
            "New seed",
            width="stretch",
            on_click=lambda: _change_settings(session, {"seed": randrange(10_000)}),
        )
        st.button(
            f"Run {REPEAT_TRIALS} trials",
            width="stretch",
            disabled=session.case is None,
            on_click=run_trials,
        )


def _show_more_settings(session: Session, names: list[str], is_search: bool) -> None:
    """Draw the named settings, below the buttons that reset all the settings but the seed."""

    def reset(**values: Value) -> None:
        settings = {"seed": session.setup.options.seed} | values
        session.apply_setup(Setup.of(session.algorithm, **settings))
        session.start_run()

    def use_papers_settings() -> None:
        with session.report_errors():
            reset(**preset_for(session.setup.method, len(session.draft.units)))

    with st.container(horizontal=True, gap="xsmall"):
        if is_search:
            st.button(
                "Paper's settings",
                help="The population, budget, parameters and constraint handling of the paper.",
                on_click=use_papers_settings,
            )
        st.button("Defaults", on_click=partial(reset, iterations=DEFAULT_ITERATIONS))
    parameter_inputs("solve", session.setup, names, partial(_change_settings, session))


def _show_downloads(record: RunRecord) -> None:
    result = record.result
    if result is None:
        st.write("A run can be saved once it has finished.")
        return
    case = record.case
    run = SavedRun(case, record.setup, result)
    script = python_script(*run)
    make_report = partial(
        html_report,
        run,
        job_cache.cached_proof(case),
        constant_first=current_session().constant_first,
    )
    result_display.download_buttons(
        {
            "Dispatch (CSV)": ("dispatch.csv", lambda: dispatch_csv(case, result)),
            "Report (HTML)": ("report.html", make_report),
            "Run with history (JSON)": ("run.json", lambda: run_file.dumps(run)),
            "Case (JSON)": ("case.json", lambda: case_file.dumps(case)),
            "repeat.py": ("repeat.py", lambda: script),
        }
    )
    st.code(script, language="python", wrap_lines=True)
