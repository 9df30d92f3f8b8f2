"""The convergence history of a run, kept in bounded memory."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from edcore.arrays import Array
from edcore.method.space import Step

MAX_RECORDS = 1_000


class IterationRecord(NamedTuple):
    """The state of a run at the end of one iteration."""

    iteration: int
    evaluations: int
    fitness: float
    """The best fitness so far. It never rises, though with a penalty function the cost can."""
    cost: float
    """The cost of the best candidate so far."""
    feasible: bool
    """Whether that candidate is strictly feasible."""
    mean_cost: float | None = None
    """The mean cost of a search's population."""
    bound: float | None = None
    """The lower bound of branch and bound."""
    inside: Mapping[str, Mapping[str, float]] = {}
    """For a watched run, {chart title: {curve: value}}."""


class History:
    """Evenly spaced records, and always the latest. The spacing doubles as a run grows."""

    def __init__(self) -> None:
        self._kept: list[IterationRecord] = []
        self.latest: IterationRecord | None = None
        self._added, self._spacing = 0, 1

    def add(self, record: IterationRecord) -> None:
        self.latest = record
        if self._added % self._spacing == 0:
            self._kept.append(record)
        self._added += 1
        if len(self._kept) >= MAX_RECORDS:
            self._spacing *= 2
            self._kept = self._kept[::2]

    @property
    def records(self) -> tuple[IterationRecord, ...]:
        if self.latest is None or self.latest is self._kept[-1]:
            return tuple(self._kept)
        return (*self._kept, self.latest)


def diversity(step: Step, span: Array) -> dict[str, dict[str, float]]:
    """Return the standard deviations of position and velocity, in % of range, and of fitness."""
    scale = 100 / np.where(span > 0, span, math.inf)
    spread = {"Position": float((step.population.x.std(axis=0) * scale).mean())}
    if step.velocity is not None:
        spread["Velocity"] = float((step.velocity.std(axis=0) * scale).mean())
    return {
        "Diversity of position (% of range)": spread,
        "Diversity of fitness ($/h)": {"Fitness": float(step.population.fitness.std())},
    }
