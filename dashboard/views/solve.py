"""Solve: how does this algorithm do on this system?"""

from collections.abc import Callable
from functools import partial
from random import randrange

import streamlit as st

from dashboard.analysis.optimum import optimal_outputs
from dashboard.charts.convergence import convergence, inside
from dashboard.exports.report import report
from dashboard.exports.run import dispatch_csv, python_script
from dashboard.server import background
from dashboard.server.live import LiveRun, frame_interval, in_turn
from dashboard.visitor.state import Visitor, visitor
from dashboard.widgets import findings
from dashboard.widgets.bound import bind, chosen, pick, tabs
from dashboard.widgets.case_picker import case_controls, show_doubts, usable_case
from dashboard.widgets.chart import chart
from dashboard.widgets.layout import controls_and_stage, drawer
from dashboard.widgets.parameter_form import TITLES, explanation, parameter_inputs
from dashboard.widgets.repeating import repeating
from dashboard.widgets.unit_charts import choose_units, unit_chart
from dashboard.words import literal
from edcore.case import Case
from edcore.errors import InputError
from edcore.files import case_file, run_file
from edcore.method import Algorithm
from edcore.method.options import DEFAULT_ITERATIONS
from edcore.method.result import Result
from edcore.report.dispatch_rows import dispatch_rows, lambda_rows
from edcore.run.settings import Setup
from edcore.text import count

_PACES = {20: "20 s", 5: "5 s", 2: "2 s", 0: "Flat out"}
_FIRST = ("population", "iterations", "seed", "constraints")


def show() -> None:
    me = visitor()
    if me.run and me.run.case != me.case:
        me.run.stop()
    controls, stage = controls_and_stage()
    with controls:
        case_controls(me.setup)
        _settings(me)
        _transport(me)
    with stage:
        _stage(me)


def _settings(me: Visitor) -> None:
    setup = me.setup
    st.selectbox(
        "Algorithm",
        list(TITLES),
        format_func=TITLES.__getitem__,
        help="exact proves the optimum and lambda is the textbook method. The rest are searches.",
        **bind("algorithm", me.algorithm, partial(setattr, me, "algorithm"), TITLES),
    )
    searching = isinstance(setup.method, Algorithm)
    if searching:
        parameter_inputs("solve", setup, _FIRST, me.tune)
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        drawer(
            "Tune",
            partial(_tuning, me, setup, searching),
            icon=":material/tune:",
            disabled=not searching and not setup.method.values(),
        )
        drawer("How it works", partial(explanation, me.algorithm), width=680)


def _tuning(me: Visitor, setup: Setup, searching: bool) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        if searching:
            preset = setup.method.preset(len(me.draft.units))
            st.button(
                "Paper's settings",
                help="The population, budget, parameters and constraint handling of the paper.",
                on_click=lambda: me.adopt(
                    Setup.of(me.algorithm, seed=me.setup.options.seed, **preset)
                ),
            )
            st.button("New seed", on_click=lambda: me.tune("seed", randrange(10_000)))
        st.button(
            "Defaults",
            on_click=lambda: me.adopt(Setup.of(me.algorithm, iterations=DEFAULT_ITERATIONS)),
        )
    parameter_inputs("solve", setup, setup.method.values(), me.tune)
    if searching:
        st.caption("Constraints, stopping and restarts. A limit of 0 is no limit.")
        parameter_inputs(
            "solve", setup, [n for n in setup.options.values() if n not in _FIRST], me.tune
        )


def _transport(me: Visitor) -> None:
    run = me.run
    st.button(
        "Run", type="primary", width="stretch", disabled=me.case is None, on_click=_start, key="run"
    )
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        steppable = bool(run and run.steppable)
        paused = bool(run and run.active and not run.playing)
        st.button(
            "Resume" if paused else "Pause",
            key="pause",
            width="stretch",
            disabled=not steppable,
            on_click=run.toggle if run else None,
        )
        can_start = me.case is not None and isinstance(me.setup.method, Algorithm)
        st.button("Step", width="stretch", disabled=not (steppable or can_start), on_click=_step)
        st.button(
            "Stop",
            width="stretch",
            disabled=not (run and run.active),
            on_click=run.stop if run else None,
        )
    pick(
        st.segmented_control,
        "Pace",
        "solve.pace",
        _PACES,
        5,
        required=True,
        width="stretch",
        help="How long a run should take to watch. It does not change the result.",
    )


def _start() -> None:
    me = visitor()
    try:
        if me.case:
            me.show(LiveRun(me.case, me.setup))
    except InputError as error:
        me.notices.append(str(error))


def _step() -> None:
    """With no run going, start one and hold it at its first population."""
    me = visitor()
    if me.run and me.run.steppable:
        me.run.step()
        return
    _start()
    if me.run:
        me.run.playing = False


def _stage(me: Visitor) -> None:
    with st.container(gap="xsmall"):
        case = usable_case()
    if case is None:
        return
    with st.container(horizontal=True, gap="xsmall", horizontal_alignment="distribute"):
        view = tabs(
            "Chart",
            "solve.chart",
            {"cost": "Cost", "gap": "Gap (log scale)", "inside": "Inside the run"},
        )
        against = tabs(
            "Against", "solve.against", {"iteration": "Iterations", "evaluations": "Evaluations"}
        )
        first = choose_units(case, "solve.units")

    run = me.run if me.run and me.run.case == case else None
    playing, interval = bool(run and run.playing), frame_interval()

    draw = partial(_frame, me, case, run, view, against, first)

    def advance() -> None:
        with in_turn():
            if run:
                run.tick(chosen("solve.pace", _PACES, 5))
            if not (run and run.playing and 0.6 < frame_interval() / interval < 1.5):
                st.rerun()
            draw()

    proof = None if playing else findings.awaited_proof(case)
    repeating(draw, interval if playing else None, advance)
    if not playing:
        show_doubts()
        if me.run and me.run.result and not me.run.active:
            _outcome(me.run, proof if run else None)


def _frame(
    me: Visitor, case: Case, run: LiveRun | None, view: str, against: str, first: int
) -> None:
    proof, result = background.proof(case), run.result if run else None
    headline, detail = _status(me, case, run, proof)
    st.markdown(f"### {headline}\n{detail}", anchors=False)
    if view == "inside" and result and result.history[-1].inside:
        chart("inside", inside(case, result, against), 480, "What goes on inside the run")
        return
    if view == "inside":
        st.info(
            "Run a search to see its diversity, its imbalance and its own state as they change."
        )
    else:
        earlier = [other.result for other in me.earlier if other.case == case]
        progress = run.progress if run else 1.0
        drawn = convergence(
            case, result, proof, earlier, against=against, as_gap=view == "gap", progress=progress
        )
        alt = "Best and mean cost against the optimum"
        chart("convergence", drawn, 285, alt, occasion=id(run) if run else 0)
    unit_chart(case, first, 222, result.dispatch if result else None, optimal_outputs(proof))


def _status(me: Visitor, case: Case, run: LiveRun | None, proof: Result | None) -> tuple[str, str]:
    if run is None:
        stale = (
            ":orange[**The last result, below, is out of date**: the case has changed. Run again.]"
        )
        about = case.description or f"{count(len(case.units), 'unit')}."
        return literal(case.name), stale if me.run and me.run.result else literal(about)
    result = run.result
    if result is None:
        return ("Solving…" if run.active else "No result"), literal(
            run.error or run.setup.method.title
        )
    if run.active:
        state = "Running" if run.playing else "Paused"
        how = (
            f"{state}: {result.algorithm} with {result.constraints}, iteration "
            f"{result.iterations:,}, {count(result.evaluations, 'evaluation')}"
        )
    else:
        how = result.summary(case.currency)
    ignored = "".join(f"  \n:orange[{literal(note)}]" for note in result.notes)
    return findings.headline(case, result, proof), literal(
        f"{findings.balance_line(result)} · {how}"
    ) + ignored


def _outcome(run: LiveRun, proof: Result | None) -> None:
    if (saved := run.saved) is None:
        return
    case, _, result = saved
    if case != visitor().case:
        st.warning(literal(f"Out of date. This result is for the case as it was: {case.name}."))
        st.markdown(findings.headline(case, result, None).partition(" · ")[0])
    findings.show_violations(result)
    findings.text_table(dispatch_rows(case, result, optimal_outputs(proof)))
    if result.steps:
        st.caption("Each guess at λ")
        findings.text_table(lambda_rows(case, result.steps))
    files: dict[str, tuple[str, Callable[[], str | bytes]]] = {
        "Dispatch (CSV)": ("dispatch.csv", lambda: dispatch_csv(case, result)),
        "Report (HTML)": ("report.html", lambda: report(saved, proof)),
        "Run with history (JSON)": ("run.json", lambda: run_file.dumps(saved)),
        "Case (JSON)": ("case.json", lambda: case_file.dumps(case)),
    }
    findings.downloads(files)
    if visitor().earlier:
        st.button("Clear earlier runs", on_click=visitor().earlier.clear)
    with st.expander("Repeat it in Python"):
        script = python_script(*saved)
        st.code(script, language="python")
        st.download_button(
            "repeat.py", script, "repeat.py", icon=":material/download:", on_click="ignore"
        )
