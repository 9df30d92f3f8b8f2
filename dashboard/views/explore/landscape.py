"""The landscape: cost over two units or a test problem, and a search replayed on it."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.analysis.benchmark_functions import FUNCTIONS
from dashboard.analysis.landscape import of_function, of_two_units, of_units, telling_units
from dashboard.charts.landscape import landscape, two_units
from dashboard.widgets import findings
from dashboard.widgets.bound import pick, switch
from dashboard.widgets.chart import chart
from dashboard.widgets.layout import drawer
from dashboard.widgets.parameter_form import SEARCH_TITLES, stored_inputs, stored_setup
from dashboard.words import literal
from edcore.case import Case
from edcore.method.parameters import Value
from edcore.method.result import Result
from edcore.run.settings import Setup

# Valve repair would drop every particle into a dip at once, leaving little to watch.
REPLAY: dict[str, Value] = {"population": 25, "iterations": 60, "constraints": "repair"}
TESTING = REPLAY | {"constraints": "penalty"}


def show(case: Case, controls: DeltaGenerator) -> None:
    problems = {"": "This system"} | {
        name: f"Test problem: {f.title}" for name, f in FUNCTIONS.items()
    }
    with controls:
        problem = pick(st.selectbox, "Landscape of", "explore.problem", problems)
        choosing = st.container(gap="xsmall")
        if problem or len(case.units) >= 3:
            setup = _search_controls(TESTING if problem else REPLAY)
            surface = switch("Show as a surface", "explore.surface", False)
    if problem:
        function = FUNCTIONS[problem]
        st.markdown(f"Minimise $f = {function.latex}$")
        if function.breach and setup.options.constraints not in ("penalty", "feasibility"):
            choosing.caption("There is no balance to repair here, so a penalty is used.")
        if found := findings.awaited(of_function, problem, setup):
            drawn = landscape(found, ("x", "y"), "", surface=surface, subject=(problem, setup))
            chart("landscape", drawn, 470, "A test problem's landscape")
    elif len(case.units) == 1:
        st.info(
            "One unit must supply it all, so there is no landscape. Choose a larger system, or "
            "a test problem."
        )
    elif (proof := findings.awaited_proof(case)) is None:
        st.markdown("Finding the optimum…")
    elif len(case.units) == 2:
        st.markdown(
            literal(
                f"With {case.units[1].name} keeping the balance, the whole problem is this curve."
            )
        )
        chart(
            "landscape",
            two_units(case, *of_two_units(case), proof),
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
    chosen: tuple[int, int, int],
    *,
    surface: bool = False,
    height: int = 500,
) -> None:
    if found := findings.awaited(of_units, case, proof.dispatch, chosen, setup):
        x, y, slack = (case.units[i].name for i in chosen)
        subject = hash((case, chosen, setup))
        drawn = landscape(
            found,
            (f"{x} (MW)", f"{y} (MW)"),
            f"{case.currency}/h",
            surface=surface,
            subject=subject,
        )
        chart("landscape", drawn, height, "Cost over two units' outputs")
        rest = (
            "This is the whole problem."
            if len(case.units) == 3
            else "The other units are held at the optimum, and the search moves only these three."
        )
        unproven = "" if proof.proven else " The optimum marked is only the best found."
        st.caption(literal(f"{slack} keeps the balance. {rest}{unproven}"))


def _choose_units(case: Case, proof: Result) -> tuple[int, int, int]:
    telling, chosen = telling_units(case, proof.dispatch), list[int]()
    with st.container(horizontal=True, gap="xxsmall"):
        for label in ("Across", "Up", "Balance"):
            options = {i: unit.name for i, unit in enumerate(case.units) if i not in chosen}
            default = next(i for i in telling if i in options)
            chosen.append(
                pick(st.selectbox, label, f"explore.{label.lower()}", options, default, width=92)
            )
    return chosen[0], chosen[1], chosen[2]


def _search_controls(defaults: dict[str, Value]) -> Setup:
    name = pick(st.selectbox, "Algorithm", "explore.algorithm", SEARCH_TITLES, "pso")
    key = f"explore.settings.{name}"
    setup = stored_setup(key, name, **defaults)
    stored_inputs(key, name, ("seed", "constraints"), **defaults)
    rest = ["population", "iterations", *setup.method.values(), "penalty", "tolerance"]
    drawer("Tune", lambda: stored_inputs(key, name, rest, **defaults), icon=":material/tune:")
    return setup
