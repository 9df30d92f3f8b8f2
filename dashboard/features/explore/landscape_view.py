"""The view "Landscape", which plays a search on the cost of two units or on a test problem."""

from uuid import uuid4

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.analysis.landscape import (
    recorder_for_function,
    recorder_for_units,
    suggest_landscape_units,
    two_unit_costs,
)
from dashboard.charts.landscape import function_chart, two_unit_chart, units_chart
from dashboard.charts.style import algorithm_colour
from dashboard.labels import SEARCH_TITLES, describe_setup
from dashboard.papers.functions import BENCHMARK_FUNCTIONS
from dashboard.server.recorders import Recording
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets import jobs
from dashboard.widgets.bound import bound_select, bound_toggle
from dashboard.widgets.chart import chart
from dashboard.widgets.parameter_form import (
    main_inputs,
    more_settings,
    parameter_inputs,
    settings_saver,
    stored_setup,
)
from dashboard.widgets.player import (
    ContourSpec,
    CostFormat,
    RunDisplay,
    cost_format_for,
    cost_reference,
    player,
    run_entry,
    start_recording,
)
from edcore.case import Case
from edcore.method import Result, Value
from edcore.run import Setup

# Repair to valve points would move every particle to a local minimum at once, leaving little to
# watch.
_CASE_DEFAULTS: dict[str, Value] = {"population": 25, "iterations": 60, "constraints": "repair"}
_TEST_PROBLEM_DEFAULTS: dict[str, Value] = _CASE_DEFAULTS | {
    "constraints": "penalty",
    "penalty": 100.0,
    "tolerance": 0.1,
}
_TEST_PROBLEM_DECIMALS = 6
_REM_ABOVE_PLAYER = 8.5
_UNIT_CHOICES = {
    "explore.across": "x axis",
    "explore.up": "y axis",
    "explore.balance": "Slack unit",
}


def show(case: Case, controls: DeltaGenerator) -> None:
    """Draw the landscape of the case or of a test problem, as the user chooses."""
    options = {"": "This case"} | {
        name: f"Test problem: {function.title}" for name, function in BENCHMARK_FUNCTIONS.items()
    }
    with controls:
        test_problem = bound_select(st.selectbox, "Landscape of", "explore.problem", options)
        details = st.container(gap="xsmall")
        if test_problem or len(case.units) >= 3:
            defaults = _TEST_PROBLEM_DEFAULTS if test_problem else _CASE_DEFAULTS
            setup, surface = _search_controls(defaults)
    if test_problem:
        function = BENCHMARK_FUNCTIONS[test_problem]
        details.markdown(f"Minimise $f = {function.latex}$")
        if function.violation_formula and setup.options.constraints not in (
            "penalty",
            "feasibility",
        ):
            details.caption("There is no balance to repair here, so a penalty function is used.")
        _show_test_problem(test_problem, setup, surface)
    elif len(case.units) == 1:
        st.info(
            "One unit must supply all the demand, so there is no landscape. Choose a larger case, "
            "or a test problem."
        )
    elif (proof := jobs.proof_of(case)) is None:
        st.markdown(jobs.waiting_text("Finding the optimum…"))
    elif len(case.units) == 2:
        _show_two_units(case, proof)
    else:
        with details:
            chosen = _choose_units(case, proof)
        show_chart(case, proof, setup, chosen, surface=surface)


def show_chart(
    case: Case,
    proof: Result,
    setup: Setup,
    chosen: tuple[int, ...],
    *,
    surface: bool = False,
    above: float = _REM_ABOVE_PLAYER,
) -> None:
    """Play a search on the landscape of three units: the x axis, the y axis and the slack unit.

    `above` is the height of the page above the player, in rem.
    """
    x, y, slack = (case.units[i] for i in chosen)
    caption = f"{slack.name} is the slack unit. "
    if len(case.units) == 3:
        caption += "This is the whole problem."
    else:
        caption += "The other units are fixed at the optimum, and only these three move."
    if not proof.proven:
        caption += " The optimum marked is only the best found."
    resources = current_session().resources
    _play(
        start_recording(recorder_for_units, case, proof.dispatch, chosen, setup),
        setup,
        cost_format_for(case, proof),
        resources.offer_picture(units_chart, case, proof.dispatch, chosen, surface),
        caption,
        [(x.pmin, x.pmax), (y.pmin, y.pmax)],
        above,
    )


def _show_two_units(case: Case, proof: Result) -> None:
    slack = case.units[1]
    st.markdown(
        escape_markdown(f"With {slack.name} as the slack unit, the whole problem is this curve.")
    )
    chart(
        "landscape",
        lambda: two_unit_chart(case, *two_unit_costs(case), proof),
        480,
        "Cost against the first unit's output",
    )


def _show_test_problem(name: str, setup: Setup, surface: bool) -> None:
    function = BENCHMARK_FUNCTIONS[name]
    decimals = _TEST_PROBLEM_DECIMALS
    reference = cost_reference(function.optimum, 10**-decimals / 2, name="the optimum")
    caption = ""
    if function.plot_bounds != function.bounds:
        low, high = function.bounds
        caption = (
            f"The search ranges from {low:g} to {high:g}. Individuals outside the chart are drawn "
            "hollow, on its edge."
        )
    _play(
        start_recording(recorder_for_function, name, setup),
        setup,
        CostFormat(standard=reference, currency="", unit="", powerUnit="", decimals=decimals),
        current_session().resources.offer_picture(function_chart, name, surface),
        caption,
        [function.bounds] * 2,
        _REM_ABOVE_PLAYER,
    )


def _play(
    recording: Recording,
    setup: Setup,
    measure: CostFormat,
    picture_id: str,
    caption: str,
    limits: list[tuple[float, float]],
    above: float,
) -> None:
    """Draw the player with one recording on one landscape."""

    def on_action(action: str, run_id: str) -> None:
        if action == "stop":
            recording.stop()

    jobs.wait_for(recording)
    description = RunDisplay(
        label="", about=describe_setup(setup, ["seed"]), plays=True, replays=True
    )
    run = run_entry(recording, algorithm_colour(setup.method.name), description)
    plot = ContourSpec(
        picture=picture_id, label="", about=caption, units=(0, 1), columns=(0, 1), limits=limits
    )
    cue = current_session().widget_state.get("explore.cue", "")
    player([run], [recording.id], measure, [plot], on_action, above=above, cue=cue)


def _choose_units(case: Case, proof: Result) -> tuple[int, ...]:
    """Let the user choose three different units: the x axis, the y axis and the slack unit."""
    suggested = suggest_landscape_units(case, proof.dispatch)
    chosen: list[int] = []
    with st.container(horizontal=True, gap="xxsmall", wrap=False):
        for key, label in _UNIT_CHOICES.items():
            options = {i: unit.name for i, unit in enumerate(case.units) if i not in chosen}
            default = next(i for i in suggested if i in options)
            chosen.append(bound_select(st.selectbox, label, key, options, default, width=100))
    return tuple(chosen)


def _search_controls(defaults: dict[str, Value]) -> tuple[Setup, bool]:
    """Draw the search's settings, and return its setup and whether to show a surface."""
    algorithm = bound_select(st.selectbox, "Algorithm", "explore.algorithm", SEARCH_TITLES, "pso")
    key = f"explore.settings.{algorithm}"
    setup = stored_setup(key, algorithm, **defaults)

    def save(values: dict[str, Value]) -> None:
        settings_saver(key)(values)
        current_session().widget_state["explore.cue"] = uuid4().hex  # A new cue starts the player.

    visible = main_inputs(key, setup, [], save)
    parameter_inputs(key, setup, ["constraints"], save)
    surface = bound_toggle("Show as a surface", "explore.surface", False)
    names = [*setup.method.values(), "seed", "population", "iterations", "penalty", "tolerance"]
    remaining = [name for name in names if name not in visible]
    more_settings(lambda: parameter_inputs(key, setup, remaining, save))
    return setup, surface
