"""A study: several setups on one case, each run once for every seed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import mode
from typing import NamedTuple

import numpy as np

from edcore.arrays import Array
from edcore.case import Case, Model, require_feasible_box
from edcore.errors import InputError
from edcore.method import Algorithm, Result, Value
from edcore.run import AlgorithmEntry, Setup, require_runnable, solve_with
from edcore.text import count

DEFAULT_EVALUATIONS = 20_000
MAX_RUNS = 10_000
_CURVE_POINTS = 100


class Task(NamedTuple):
    """One run of a study. It depends on nothing else, so any process gives the same numbers."""

    label: str
    case: Case
    setup: Setup


class Trial(NamedTuple):
    """The outcome of one task, small enough to keep thousands of them."""

    label: str
    result: Result
    """The run's result, without its history or its report on each unit."""
    curve: Array
    """The convergence curve, as rows of evaluations, best cost so far, and iteration. The cost is
    infinite while the best dispatch is infeasible."""


@dataclass(frozen=True)
class Study:
    """Several labelled setups, each to be run on one case with several seeds.

    Creating a study raises InputError for anything that would make a trial fail.
    """

    case: Case
    setups: Mapping[str, Setup]
    trials: int
    """The number of runs of each setup. Their seeds count up from the setup's seed."""

    def __post_init__(self) -> None:
        if not self.setups:
            raise InputError("There is nothing to compare. Choose at least one algorithm.")
        if not 1 <= self.trials <= MAX_RUNS // len(self.setups):
            raise InputError(
                f"With {count(len(self.setups), 'setting')}, the number of trials must be from 1 "
                f"to {MAX_RUNS // len(self.setups):,}, not {self.trials:,}."
            )
        require_feasible_box(Model(self.case))
        for setup in self.setups.values():
            setup.with_settings(seed=setup.options.seed + self.trials - 1)  # Checks the last seed.
            if isinstance(setup.method, Algorithm):
                require_runnable(setup, len(self.case.units))

    @property
    def size(self) -> int:
        """The total number of runs."""
        return self.trials * len(self.setups)

    def tasks(self) -> list[Task]:
        """Return the runs seed by seed, so that a study stopped early treats the setups equally."""
        return [
            Task(label, self.case, setup.with_settings(seed=setup.options.seed + k))
            for k in range(self.trials)
            for label, setup in self.setups.items()
        ]


def run_trial(task: Task) -> Trial:
    return make_trial(task.label, task.setup, solve_with(task.case, task.setup))


def make_trial(label: str, setup: Setup, result: Result) -> Trial:
    """Reduce a run's result to a trial, with its history thinned to a convergence curve."""
    # Early progress is quick, so more of the early records are kept.
    kept = np.unique(np.linspace(0, 1, _CURVE_POINTS) ** 2 * (len(result.history) - 1) // 1)
    records = [result.history[int(k)] for k in kept]
    curve = np.array(
        [(r.evaluations, r.cost if r.feasible else np.inf, r.iteration) for r in records]
    )
    slim = replace(result, seed=setup.options.seed, history=(), units=(), steps=())
    return Trial(label, slim, curve)


def label_setups(entries: Sequence[tuple[str, Setup]]) -> dict[str, Setup]:
    """Return the setups by distinct labels. Each entry is the text that was typed, and its setup.

    A label is the algorithm's name, then the settings that differ between setups of that algorithm,
    and any shared option that differs from its most common value. An entry that only repeats
    another's defaults is labelled with its text. Different files whose algorithms share a name are
    labelled with their paths.
    """
    by_label: dict[str, Setup] = {}
    texts = [text for text, _ in entries]
    setups = [setup for _, setup in entries]
    options = [setup.options.values() for setup in setups]
    usual = {k: mode(values[k] for values in options) for k in options[0]} if options else {}
    for text, setup in entries:
        same_name = [other for other in setups if other.method.name == setup.method.name]
        peers = [other.values() for other in same_name if type(other.method) is type(setup.method)]
        name = (
            setup.method.name
            if len(peers) == len(same_name)
            else AlgorithmEntry.parse(text).algorithm
        )
        differing = {k: v for k, v in setup.values().items() if any(peer[k] != v for peer in peers)}
        differing |= {k: v for k, v in setup.options.values().items() if v != usual[k]}
        label = " ".join([name, *_format_settings(differing)])
        if label in by_label and texts.count(text) == 1:
            label = text.replace(":", " ") + " (the same)"
        if label in by_label:
            raise InputError(f"{label} is listed twice with the same settings. Change or drop one.")
        by_label[label] = setup
    return by_label


def _format_settings(values: Mapping[str, Value]) -> list[str]:
    """Write each setting as NAME=VALUE, for a label."""
    return [
        f"{name}={value:.12g}" if isinstance(value, float) else f"{name}={str(value).lower()}"
        for name, value in values.items()
    ]
