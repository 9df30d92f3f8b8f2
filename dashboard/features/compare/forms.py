"""The three ways to set up a comparison. Each form returns what makes its study."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from dashboard.features.compare.entries import entry_in_words, entry_of, read_entry, valid_entries
from dashboard.features.compare.parameter_sweep import spaced, swept
from dashboard.labels import SEARCH_TITLES
from dashboard.papers.experiments import experiments
from dashboard.papers.verdicts import CLOSE_PERCENT
from dashboard.session.comparison import PaperPlan, StudyPlan
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets.bound import amount, as_default, pick, remember, remembered
from dashboard.widgets.case_picker import case_controls, share_button
from dashboard.widgets.layout import close_drawer, drawer
from dashboard.widgets.parameter_form import parameter_inputs, stored_setup, storing
from edcore.errors import InputError
from edcore.method import Parameter, Value
from edcore.run import Setup
from edcore.trials import DEFAULT_EVALUATIONS, Study

_SHARED = ("evaluations", "population", "seed", "constraints")


Planner = Callable[[], StudyPlan | PaperPlan]
"""Raises InputError."""


def algorithms_form() -> Planner:
    case_controls()
    stored = current_session().choices.get("compare.entries")
    entries = valid_entries(["napso", "pso", "ica", "de", "random"] if stored is None else stored)
    st.multiselect(
        "Algorithms",
        list(dict.fromkeys([*SEARCH_TITLES, *entries])),
        format_func=entry_in_words,
        help="Each with its default parameters. Add a variant to compare settings of one.",
        **as_default(remembered("compare.entries", entries)),
    )
    drawer("Add a variant", lambda: _variant_form(entries), icon=":material/tune:")
    trials, shared = _budget()
    return lambda: StudyPlan(_study(_named(entries, shared), trials))


def sweep_form() -> Planner:
    case_controls()
    name = pick(st.selectbox, "Algorithm", "compare.swept", SEARCH_TITLES, "pso")
    sweepable = {
        p.name: p
        for p in Setup.of(name).parameters()
        if p.name
        not in ("evaluations", "iterations", "seed", "seconds", "restarts", "stall", "epsilon")
    }
    grid: dict[str, list[Value]] = {}
    for k, column in enumerate(st.columns(2, gap="xsmall", wrap=False)):
        options = {key: p.label for key, p in sweepable.items() if key not in grid}
        with column, st.container(gap="xsmall"):
            if k == 0:
                usual = next(p for p in sweepable.values() if p.limits and not p.needs)
                chosen = pick(st.selectbox, "Vary", "compare.vary0", options, usual.name)
            else:
                chosen = pick(st.selectbox, "and", "compare.vary1", {"": "nothing else"} | options)
            if chosen:
                grid[chosen] = _values(name, sweepable[chosen])
    key = f"compare.base.{name}"
    base = stored_setup(key, name)
    rest = [own for own in base.method.values() if own not in grid]
    if rest:
        changed = sum(own in base.non_defaults() for own in rest)
        drawer(
            "Its other settings" + f" ({changed} changed)" * bool(changed),
            lambda: parameter_inputs(key, base, rest, storing(key), 2),
            icon=":material/tune:",
        )
    trials, shared = _budget()
    return lambda: StudyPlan(_study(swept(base.changed(**shared), grid), trials), sweep=grid)


def experiment_form() -> Planner:
    papers = list(dict.fromkeys(experiment.paper for experiment in experiments().values()))
    paper = pick(st.selectbox, "Paper", "compare.paper", papers)
    own = {key: e.title for key, e in experiments().items() if e.paper == paper}
    experiment = experiments()[pick(st.selectbox, "Experiment", "compare.experiment", own)]
    trials = _trials()
    made = (
        f"The paper made {experiment.trials} trials."
        if experiment.trials
        else "The paper gives no number of trials."
    )
    if experiment.sample:
        st.markdown(
            "Each row is run twice. **Its terms** are the paper's own objective, data and handling "
            "of the balance. **Ours** are the sample's data, a strict balance, and whichever "
            "handling suits the case. Costs are in $/h."
        )
    st.caption(
        f"This uses the paper's settings, and leaves your own case alone. {made} A figure is "
        f"reproduced if ours is at most {CLOSE_PERCENT}% above it."
    )
    share_button(with_case=False)
    return lambda: PaperPlan(experiment, trials)


def _named(entries: list[str], shared: dict[str, Any]) -> dict[str, Setup]:
    setups: dict[str, Setup] = {}
    for text in entries:
        label, setup = entry_in_words(text), read_entry(text, shared)
        if label in setups or setup in setups.values():
            raise InputError(f"{label} is listed twice with the same settings. Change or drop one.")
        setups[label] = setup
    return setups


def _study(setups: dict[str, Setup], trials: int) -> Study:
    if (case := current_session().case) is None:
        raise InputError("The case has problems to put right first.")
    return Study(case, setups, trials)


def _trials() -> int:
    meaning = "Runs of each, with different seeds. More trials can show smaller differences."
    return amount(st.number_input, "Trials", "compare.trials", 10, 1, 100, help=meaning)


def _budget() -> tuple[int, dict[str, Any]]:
    """The number of trials, and the options that all of them share."""
    setup = stored_setup("compare.shared", "pso", evaluations=DEFAULT_EVALUATIONS)
    save = storing("compare.shared")
    parameter_inputs("compare.shared", setup, ["constraints"], save)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        trials = _trials()
        evaluations = setup.options.evaluations or DEFAULT_EVALUATIONS
        with st.popover(f"{evaluations:,} evaluations"), st.container(width=360, gap="xsmall"):
            st.caption("The same for every trial. Seeds count up from this one.")
            parameter_inputs("compare.shared", setup, _SHARED[:-1], save, 2)
    return trials, {name: setup.values()[name] for name in _SHARED} | {"evaluations": evaluations}


def _values(algorithm: str, parameter: Parameter) -> list[Value]:
    if parameter.limits is None:
        return list(parameter.choices or (False, True))
    low, high = parameter.limits
    centre = float(
        Setup.of(algorithm).suited_to(current_session().scale).values()[parameter.name] or 0
    )
    wide = high - low > 5 and centre
    start, end = (max(low, centre / 5), min(high, 3 * centre)) if wide else (low, high)
    key = f"compare.{algorithm}.{parameter.name}"
    with st.popover("Values", width="stretch", key=f"{key}.values"):
        first = amount(
            st.number_input,
            "From",
            f"{key}.from",
            float(start),
            float(low),
            float(high),
            format="%g",
        )
        last = amount(
            st.number_input, "To", f"{key}.to", float(end), float(low), float(high), format="%g"
        )
        steps = amount(st.number_input, "Steps", f"{key}.steps", 5, 2, 10)
    return spaced(first, last, steps, whole=parameter.whole)


def _variant_form(entries: list[str]) -> None:
    name = pick(st.selectbox, "Variant of", "compare.variant", SEARCH_TITLES, "pso")
    key = f"compare.variant.{name}"
    setup = stored_setup(key, name)
    parameter_inputs(
        key, setup, [*setup.method.values(), "population", "constraints"], storing(key), 2
    )
    entry = entry_of(setup)

    def add() -> None:
        remember("compare.entries", [*entries, entry])
        close_drawer()

    label = escape_markdown(f"Add {entry_in_words(entry)}")
    st.button(label, type="primary", disabled=entry in entries, on_click=add, wrap=True)
