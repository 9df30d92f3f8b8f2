"""A study: several setups on one case, each run once for every seed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import mode
from typing import NamedTuple

import numpy as np

from edcore.arrays import Array
from edcore.case import Case, Model, feasible_box
from edcore.errors import InputError
from edcore.method import Algorithm, Result, Value
from edcore.run import Entry, Setup, require_runnable, solve_with
from edcore.text import count

DEFAULT_EVALUATIONS = 20_000
MAX_RUNS = 10_000
_CURVE_POINTS = 100


class Task(NamedTuple):
    """One run. It depends on nothing else, so it gives the same numbers in any process."""

    label: str
    case: Case
    setup: Setup


class Trial(NamedTuple):
    label: str
    result: Result
    """Without its history or its report on each unit."""
    curve: Array
    """Rows of evaluations, the best cost by then, and the iteration. The cost is infinite while
    the best was infeasible."""


@dataclass(frozen=True)
class Study:
    """Raises InputError at once for whatever would make a trial fail."""

    case: Case
    setups: Mapping[str, Setup]
    trials: int
    """Each setup's seeds count up from its own."""

    def __post_init__(self) -> None:
        if not self.setups:
            raise InputError("There is nothing to compare. Choose at least one algorithm.")
        if not 1 <= self.trials <= MAX_RUNS // len(self.setups):
            raise InputError(
                f"With {count(len(self.setups), 'setting')}, the number of trials must be from 1 "
                f"to {MAX_RUNS // len(self.setups):,}, not {self.trials:,}."
            )
        feasible_box(Model(self.case))
        for setup in self.setups.values():
            setup.changed(seed=setup.options.seed + self.trials - 1)
            if isinstance(setup.method, Algorithm):
                require_runnable(setup, len(self.case.units))

    @property
    def size(self) -> int:
        return self.trials * len(self.setups)

    def tasks(self) -> list[Task]:
        """Seed by seed, so that a study cut short is still even."""
        return [
            Task(label, self.case, setup.changed(seed=setup.options.seed + k))
            for k in range(self.trials)
            for label, setup in self.setups.items()
        ]


def run_trial(task: Task) -> Trial:
    return trial_of(task.label, task.setup, solve_with(task.case, task.setup))


def trial_of(label: str, setup: Setup, result: Result) -> Trial:
    # Early progress is quick, so more of the early records are kept.
    kept = np.unique(np.linspace(0, 1, _CURVE_POINTS) ** 2 * (len(result.history) - 1) // 1)
    records = [result.history[int(k)] for k in kept]
    curve = np.array(
        [(r.evaluations, r.cost if r.feasible else np.inf, r.iteration) for r in records]
    )
    slim = replace(result, seed=setup.options.seed, history=(), units=(), steps=())
    return Trial(label, slim, curve)


def labelled(entries: Sequence[tuple[str, Setup]]) -> dict[str, Setup]:
    """Each by its algorithm's name, with the settings that tell it from others of that name, and
    any shared option in which it departs from most of the rest. One that only spells out the
    defaults of another goes by the text that it was asked for with, and different files
    whose algorithms share a name go by their paths."""
    named: dict[str, Setup] = {}
    texts, setups = [text for text, _ in entries], [setup for _, setup in entries]
    shared = [setup.options.values() for setup in setups]
    usual = {k: mode(own[k] for own in shared) for k in shared[0]} if shared else {}
    for text, setup in entries:
        namesakes = [other for other in setups if other.method.name == setup.method.name]
        alike = [other.values() for other in namesakes if type(other.method) is type(setup.method)]
        name = setup.method.name if len(alike) == len(namesakes) else Entry.parse(text).algorithm
        differing = {k: v for k, v in setup.values().items() if any(o[k] != v for o in alike)}
        differing |= {k: v for k, v in setup.options.values().items() if v != usual[k]}
        label = " ".join([name, *written(differing)])
        if label in named and texts.count(text) == 1:
            label = text.replace(":", " ") + " (the same)"
        if label in named:
            raise InputError(f"{label} is listed twice with the same settings. Change or drop one.")
        named[label] = setup
    return named


def written(values: Mapping[str, Value]) -> list[str]:
    """Each setting as NAME=VALUE, for a label."""
    return [
        f"{name}={value:.12g}" if isinstance(value, float) else f"{name}={str(value).lower()}"
        for name, value in values.items()
    ]
