"""The three forms that set up a comparison: of algorithms, of parameter values, or with a paper."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from dashboard.features.compare.entries import entry_label, format_entry, read_entry, valid_entries
from dashboard.features.compare.parameter_sweep import evenly_spaced, sweep_setups
from dashboard.labels import SEARCH_TITLES
from dashboard.papers.experiments import experiments
from dashboard.papers.verdicts import CLOSE_PERCENT
from dashboard.session.comparison import PaperPlan, StudyPlan
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets.bound import (
    as_default,
    bind_choice,
    bound_number,
    bound_select,
    store_choice,
)
from dashboard.widgets.case_picker import case_controls, share_button
from dashboard.widgets.layout import close_drawer, drawer
from dashboard.widgets.parameter_form import parameter_inputs, settings_saver, stored_setup
from edcore.errors import InputError
from edcore.method import Parameter, Value
from edcore.run import Setup
from edcore.trials import DEFAULT_EVALUATIONS, Study

_DEFAULT_ENTRIES = ["napso", "pso", "ica", "de", "random"]
_BUDGET_OPTIONS = ("evaluations", "population", "seed")
_SHARED_OPTIONS = (*_BUDGET_OPTIONS, "constraints")
_NOT_SWEEPABLE = ("evaluations", "iterations", "seed", "seconds", "restarts", "stall", "epsilon")

Planner = Callable[[], StudyPlan | PaperPlan]
"""A function that makes the plan that a form describes, or raises InputError."""


def algorithms_form() -> Planner:
    """Draw the form that compares algorithms on the current case."""
    case_controls()
    stored = current_session().choices.get("compare.entries")
    entries = valid_entries(_DEFAULT_ENTRIES if stored is None else stored)
    full_names = "".join(f"\n- {escape_markdown(title)}" for title in SEARCH_TITLES.values())
    st.multiselect(
        "Algorithms",
        list(dict.fromkeys([*SEARCH_TITLES, *entries])),
        format_func=entry_label,
        help="Each algorithm uses its default parameters. Add a variant to compare other "
        f"settings.\n{full_names}",
        **as_default(bind_choice("compare.entries", entries)),
    )
    drawer("Add a variant", lambda: _variant_form(entries), icon=":material/tune:")
    trials, shared = _budget_inputs()
    return lambda: StudyPlan(_make_study(_setups_by_label(entries, shared), trials))


def sweep_form() -> Planner:
    """Draw the form that varies one or two parameters of an algorithm."""
    case_controls()
    algorithm = bound_select(st.selectbox, "Algorithm", "compare.swept", SEARCH_TITLES, "pso")
    grid = _grid_inputs(algorithm)
    key = f"compare.base.{algorithm}"
    base = stored_setup(key, algorithm)
    other_names = [name for name in base.method.values() if name not in grid]
    if other_names:
        changed = sum(name in base.non_defaults() for name in other_names)
        drawer(
            f"Other settings ({changed} changed)" if changed else "Other settings",
            lambda: parameter_inputs(key, base, other_names, settings_saver(key), 2),
            icon=":material/tune:",
        )
    trials, shared = _budget_inputs()
    return lambda: StudyPlan(
        _make_study(sweep_setups(base.with_settings(**shared), grid), trials), sweep=grid
    )


def experiment_form() -> Planner:
    """Draw the form that repeats an experiment from a paper."""
    papers = list(dict.fromkeys(experiment.paper for experiment in experiments().values()))
    paper = bound_select(st.selectbox, "Paper", "compare.paper", papers)
    titles = {
        key: experiment.title
        for key, experiment in experiments().items()
        if experiment.paper == paper
    }
    experiment = experiments()[
        bound_select(st.selectbox, "Experiment", "compare.experiment", titles)
    ]
    trials = _trials_input()
    if experiment.trials:
        about_trials = f"The paper made {experiment.trials} trials."
    else:
        about_trials = "The paper gives no number of trials."
    if experiment.sample:
        st.markdown(
            "Each row is run twice. **The paper's model** has its objective, data and constraint "
            "handling. **Our model** has the sample case's data, a strict power balance and "
            "automatic constraint handling. Costs are in $/h."
        )
    st.caption(
        f"This uses the paper's settings, and does not change your case. {about_trials} A "
        f"reported result is reproduced if ours is at most {CLOSE_PERCENT}% above it."
    )
    share_button(with_case=False)
    return lambda: PaperPlan(experiment, trials)


def _setups_by_label(entries: list[str], shared: dict[str, Any]) -> dict[str, Setup]:
    setups: dict[str, Setup] = {}
    for text in entries:
        label, setup = entry_label(text), read_entry(text, shared)
        if label in setups or setup in setups.values():
            raise InputError(
                f"{label} is listed twice with the same settings. Change or remove one."
            )
        setups[label] = setup
    return setups


def _make_study(setups: dict[str, Setup], trials: int) -> Study:
    case = current_session().case
    if case is None:
        raise InputError("The case has errors. Correct them first.")
    return Study(case, setups, trials)


def _trials_input() -> int:
    help_text = "Each trial is one run with a new seed. More trials can detect smaller differences."
    return bound_number(st.number_input, "Trials", "compare.trials", 10, 1, 100, help=help_text)


def _budget_inputs() -> tuple[int, dict[str, Any]]:
    """Draw the inputs common to all trials, and return the trial count and the shared options."""
    setup = stored_setup("compare.shared", "pso", evaluations=DEFAULT_EVALUATIONS)
    save = settings_saver("compare.shared")
    parameter_inputs("compare.shared", setup, ["constraints"], save)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        trials = _trials_input()
        evaluations = setup.options.evaluations or DEFAULT_EVALUATIONS
        with st.popover(f"{evaluations:,} evaluations"), st.container(width=360, gap="xsmall"):
            st.caption("These apply to every trial. The trials' seeds count up from this seed.")
            parameter_inputs("compare.shared", setup, _BUDGET_OPTIONS, save, 2)
    shared = {name: setup.values()[name] for name in _SHARED_OPTIONS}
    return trials, shared | {"evaluations": evaluations}


def _grid_inputs(algorithm: str) -> dict[str, list[Value]]:
    """Draw the choice of one or two parameters, and return the values to try for each."""
    sweepable = {
        parameter.name: parameter
        for parameter in Setup.of(algorithm).parameters()
        if parameter.name not in _NOT_SWEEPABLE
    }
    grid: dict[str, list[Value]] = {}
    for k, column in enumerate(st.columns(2, gap="xsmall", wrap=False)):
        options = {name: p.label for name, p in sweepable.items() if name not in grid}
        with column, st.container(gap="xsmall"):
            if k == 0:
                default = next(p for p in sweepable.values() if p.limits and not p.needs)
                chosen = bound_select(st.selectbox, "Vary", "compare.vary0", options, default.name)
            else:
                chosen = bound_select(
                    st.selectbox, "and", "compare.vary1", {"": "nothing else"} | options
                )
            if chosen:
                grid[chosen] = _range_inputs(algorithm, sweepable[chosen])
    return grid


def _range_inputs(algorithm: str, parameter: Parameter) -> list[Value]:
    """Draw the range of a numeric parameter, and return the values to try.

    A parameter that is a choice or a switch needs no inputs, since all its values are tried.
    """
    if parameter.limits is None:
        return list(parameter.choices or (False, True))
    low, high = map(float, parameter.limits)
    defaults = Setup.of(algorithm).with_defaults_for(current_session().scale).values()
    default = float(defaults[parameter.name] or 0)
    if high - low > 5 and default:  # Wide limits are narrowed to the values near the default.
        start, end = max(low, default / 5), min(high, 3 * default)
    else:
        start, end = low, high
    key = f"compare.{algorithm}.{parameter.name}"
    with st.popover("Values", width="stretch", key=f"{key}.values"):
        first = bound_number(st.number_input, "From", f"{key}.from", start, low, high, format="%g")
        last = bound_number(st.number_input, "To", f"{key}.to", end, low, high, format="%g")
        steps = bound_number(st.number_input, "Steps", f"{key}.steps", 5, 2, 10)
    return evenly_spaced(first, last, steps, is_integer=parameter.is_integer)


def _variant_form(entries: list[str]) -> None:
    """Draw the form that adds an algorithm with changed settings to the list of entries."""
    algorithm = bound_select(st.selectbox, "Variant of", "compare.variant", SEARCH_TITLES, "pso")
    key = f"compare.variant.{algorithm}"
    setup = stored_setup(key, algorithm)
    parameter_inputs(
        key, setup, [*setup.method.values(), "population", "constraints"], settings_saver(key), 2
    )
    entry = format_entry(setup)

    def add() -> None:
        store_choice("compare.entries", [*entries, entry])
        close_drawer()

    label = escape_markdown(f"Add {entry_label(entry)}")
    st.button(label, type="primary", disabled=entry in entries, on_click=add, wrap=True)
