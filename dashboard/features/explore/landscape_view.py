"""The landscape: cost over two units or a test problem, and a search played on it."""

from uuid import uuid4

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.analysis.landscape import (
    of_two_units,
    recorder_for_function,
    recorder_for_units,
    telling_units,
)
from dashboard.charts.landscape import function_map, two_units, units_map
from dashboard.charts.style import algorithm_colour
from dashboard.labels import SEARCH_TITLES, described
from dashboard.papers.functions import FUNCTIONS
from dashboard.server.recorders import Recording
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets import jobs
from dashboard.widgets.bound import pick, switch
from dashboard.widgets.chart import chart
from dashboard.widgets.parameter_form import (
    main_inputs,
    more_settings,
    parameter_inputs,
    stored_setup,
    storing,
)
from dashboard.widgets.player import (
    Map,
    Measure,
    Shown,
    measure_of,
    player,
    recorded,
    run_entry,
    standard_of,
)
from edcore.case import Case
from edcore.method import Result, Value
from edcore.run import Setup

# Valve repair would drop every particle into a dip at once, leaving little to watch.
REPLAY: dict[str, Value] = {"population": 25, "iterations": 60, "constraints": "repair"}
TESTING: dict[str, Value] = REPLAY | {"constraints": "penalty", "penalty": 100.0, "tolerance": 0.1}
_DECIMALS = 6
"""Of a test problem's values."""


def show(case: Case, controls: DeltaGenerator) -> None:
    problems = {"": "This system"} | {
        name: f"Test problem: {f.title}" for name, f in FUNCTIONS.items()
    }
    with controls:
        problem = pick(st.selectbox, "Landscape of", "explore.problem", problems)
        choosing = st.container(gap="xsmall")
        if problem or len(case.units) >= 3:
            setup, surface = _search_controls(TESTING if problem else REPLAY)
    if problem:
        function = FUNCTIONS[problem]
        choosing.markdown(f"Minimise $f = {function.latex}$")
        if function.breach and setup.options.constraints not in ("penalty", "feasibility"):
            choosing.caption("There is no balance to repair here, so a penalty is used.")
        _test_problem(problem, setup, surface)
    elif len(case.units) == 1:
        st.info(
            "One unit must supply it all, so there is no landscape. Choose a larger system, or "
            "a test problem."
        )
    elif (proof := jobs.proof_of(case)) is None:
        st.markdown(jobs.while_waiting("Finding the optimum…"))
    elif len(case.units) == 2:
        st.markdown(
            escape_markdown(
                f"With {case.units[1].name} keeping the balance, the whole problem is this curve."
            )
        )
        chart(
            "landscape",
            lambda: two_units(case, *of_two_units(case), proof),
            480,
            "Cost against the first unit's output",
        )
    else:
        with choosing:
            chosen = _choose_units(case, proof)
        picture(case, proof, setup, chosen, surface=surface)


def picture(
    case: Case,
    proof: Result,
    setup: Setup,
    chosen: tuple[int, ...],
    *,
    surface: bool = False,
    above: float = 8.5,
) -> None:
    x, y, slack = (case.units[i] for i in chosen)
    rest = (
        "This is the whole problem."
        if len(case.units) == 3
        else "The other units are held at the optimum, and the search moves only these three."
    )
    unproven = "" if proof.proven else " The optimum marked is only the best found."
    _play(
        recorded(recorder_for_units, case, proof.dispatch, chosen, setup),
        setup,
        measure_of(case, proof),
        current_session().resources.offer_picture(units_map, case, proof.dispatch, chosen, surface),
        f"{slack.name} keeps the balance. {rest}{unproven}",
        [(x.pmin, x.pmax), (y.pmin, y.pmax)],
        above,
    )


def _test_problem(name: str, setup: Setup, surface: bool) -> None:
    function = FUNCTIONS[name]
    standard = standard_of(function.optimum, 10**-_DECIMALS / 2, name="the optimum")
    low, high = function.bounds
    _play(
        recorded(recorder_for_function, name, setup),
        setup,
        Measure(standard=standard, currency="", unit="", powerUnit="", decimals=_DECIMALS),
        current_session().resources.offer_picture(function_map, name, surface),
        f"The search ranges from {low:g} to {high:g}. Members beyond the picture are hollow, on "
        "its edge." * (function.zoomed != function.bounds),
        [function.bounds] * 2,
        8.5,
    )


def _play(
    recording: Recording,
    setup: Setup,
    measure: Measure,
    ground: str,
    about: str,
    limits: list[tuple[float, float]],
    above: float,
) -> None:
    def act(action: str, name: str) -> None:
        if action == "stop":
            recording.stop()

    jobs.wait_for(recording)
    said = Shown(label="", about=described(setup, ["seed"]), plays=True, replays=True)
    run = run_entry(recording, algorithm_colour(setup.method.name), said)
    only = Map(picture=ground, label="", about=about, units=(0, 1), columns=(0, 1), limits=limits)
    cue = current_session().widget_state.get("explore.cue", "")
    player([run], [recording.id], measure, [only], act, above=above, cue=cue)


def _choose_units(case: Case, proof: Result) -> tuple[int, ...]:
    telling, chosen = telling_units(case, proof.dispatch), list[int]()
    with st.container(horizontal=True, gap="xxsmall", wrap=False):
        for label in ("Across", "Up", "Balance"):
            options = {i: unit.name for i, unit in enumerate(case.units) if i not in chosen}
            default = next(i for i in telling if i in options)
            name = f"explore.{label.lower()}"
            chosen.append(pick(st.selectbox, label, name, options, default, width=100))
    return tuple(chosen)


def _search_controls(defaults: dict[str, Value]) -> tuple[Setup, bool]:
    """And whether to show a surface."""
    name = pick(st.selectbox, "Algorithm", "explore.algorithm", SEARCH_TITLES, "pso")
    key = f"explore.settings.{name}"
    setup = stored_setup(key, name, **defaults)

    def save(values: dict[str, Value]) -> None:
        storing(key)(values)
        current_session().widget_state["explore.cue"] = uuid4().hex

    in_view = main_inputs(key, setup, [], save)
    parameter_inputs(key, setup, ["constraints"], save)
    surface = switch("Show as a surface", "explore.surface", False)
    rest = [*setup.method.values(), "seed", "population", "iterations", "penalty", "tolerance"]
    more_settings(lambda: parameter_inputs(key, setup, [n for n in rest if n not in in_view], save))
    return setup, surface
