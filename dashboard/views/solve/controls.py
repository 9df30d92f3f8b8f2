"""The settings of a run. Changing any of them runs it again."""

from functools import partial
from random import randrange

import streamlit as st

from dashboard.exports.report import report
from dashboard.exports.run import dispatch_csv, python_script
from dashboard.names import TITLES
from dashboard.server import background
from dashboard.server.own_algorithms import preset_for
from dashboard.visitor.runs import Attempt
from dashboard.visitor.state import Visitor, tab_is_open, visitor
from dashboard.widgets import findings
from dashboard.widgets.bound import bind
from dashboard.widgets.case_picker import case_controls
from dashboard.widgets.layout import drawer
from dashboard.widgets.parameter_form import (
    explanation,
    main_inputs,
    more_settings,
    parameter_inputs,
)
from dashboard.widgets.working import show_working
from edcore.case import Case
from edcore.classical import Lambda
from edcore.files import case_file, run_file
from edcore.files.run_file import SavedRun
from edcore.method import Algorithm
from edcore.method.options import DEFAULT_ITERATIONS
from edcore.method.parameters import Value
from edcore.report.working import Working
from edcore.run.settings import Setup


def show(me: Visitor) -> None:
    setup, searching = me.setup, isinstance(me.setup.method, Algorithm)
    tune = partial(_change, me)

    def choose(algorithm: str) -> None:
        me.algorithm = algorithm
        me.run()

    case_controls(setup)
    st.selectbox(
        "Algorithm",
        list(TITLES),
        format_func=TITLES.__getitem__,
        help="The first proves the optimum, and the second is the textbook's. The rest search.",
        **bind("algorithm", me.algorithm, choose, TITLES),
    )
    budget = ["population", *["iterations"] * bool(setup.options.iteration_limit)]
    in_view = main_inputs("solve", setup, budget * searching, tune)
    if searching:
        parameter_inputs("solve", setup, ["constraints"], tune)
        _seed_buttons(me)
    if isinstance(setup.method, Lambda) and me.case:
        drawer("Show the working", partial(_working, me.case, setup.method), width=860)
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        drawer("How it works", partial(explanation, me.algorithm), width=680)
        drawer("Save", partial(_downloads, me.attempt), icon=":material/download:")
    rest = [*setup.method.values(), *(setup.options.values() if searching else ())]
    # Iterations are there too, where their limit can be switched off.
    rest = [name for name in rest if name not in {*in_view, "constraints"} - {"iterations"}]
    more_settings(partial(_more, me, rest, searching))


def _working(case: Case, method: Lambda) -> None:
    if worked := findings.awaited(Working, case, method):
        show_working(worked.passages())


def _change(me: Visitor, values: dict[str, Value]) -> None:
    with me.reporting():
        me.adopt(me.setup.changed(**values))
        me.run()


def _seed_buttons(me: Visitor) -> None:
    def repeat() -> None:
        if me.attempt is None:
            me.run()
        with me.reporting():
            for attempt in me.playing:
                me.runs.repeat(attempt, tab_is_open())

    with st.container(horizontal=True, gap="xsmall", wrap=False):
        st.button(
            "New seed", width="stretch", on_click=lambda: _change(me, {"seed": randrange(10_000)})
        )
        st.button("Ten seeds", width="stretch", disabled=me.case is None, on_click=repeat)


def _more(me: Visitor, names: list[str], searching: bool) -> None:
    def reset(**values: Value) -> None:
        me.adopt(Setup.of(me.algorithm, **({"seed": me.setup.options.seed} | values)))
        me.run()

    def preset() -> None:
        with me.reporting():
            reset(**preset_for(me.setup.method, len(me.draft.units)))

    with st.container(horizontal=True, gap="xsmall"):
        if searching:
            st.button(
                "Paper's settings",
                help="The population, budget, parameters and constraint handling of the paper.",
                on_click=preset,
            )
        st.button("Defaults", on_click=partial(reset, iterations=DEFAULT_ITERATIONS))
    parameter_inputs("solve", me.setup, names, partial(_change, me))


def _downloads(attempt: Attempt | None) -> None:
    if not (attempt and (result := attempt.result)):
        st.write("A run can be saved once it has been made.")
        return
    case, saved = attempt.case, SavedRun(attempt.case, attempt.setup, result)
    proof, script = background.proof(case), python_script(*saved)
    order = visitor().constant_first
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
