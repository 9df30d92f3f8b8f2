"""What a search sees: bounds, random numbers, and a way to evaluate a population."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from edcore.arrays import Array, Indices, Mask, Repeated


class Population(NamedTuple):
    """Evaluated candidates, one to a row. Treat the arrays as read-only: they may be shared."""

    x: Array
    """Where the candidates ended up, which is not always where they were put."""
    fitness: Array
    """What a search compares. Lower is better."""
    cost: Array
    violation: Array
    """How far each is from feasible; zero when the constraint handling accepts it."""

    @property
    def leader(self) -> int:
        return int(self.fitness.argmin())

    def take(self, rows: Indices | Mask | slice) -> "Population":
        return Population(self.x[rows], self.fitness[rows], self.cost[rows], self.violation[rows])

    def replaced(self, where: Mask, other: "Population") -> "Population":
        """These candidates, but the other population's in the rows marked."""
        rows = where.nonzero()[0]
        if not len(rows):
            return self
        x = self.x.copy()
        x[rows] = other.x.take(rows, axis=0)
        return Population(
            x,
            np.where(where, other.fitness, self.fitness),
            np.where(where, other.cost, self.cost),
            np.where(where, other.violation, self.violation),
        )

    def updated(self, rows: Indices, other: "Population") -> "Population":
        """These candidates, with the other population's put into the given rows."""
        changed = Population(*(own.copy() for own in self))
        for own, new in zip(changed, other, strict=True):
            own[rows] = new
        return changed

    def joined(self, other: "Population") -> "Population":
        return Population(*(np.concatenate(pair) for pair in zip(self, other, strict=True)))


class Objective(NamedTuple):
    """A problem together with its constraint handling."""

    lower: Array
    upper: Array
    evaluate: Callable[[Array, Generator], Population]
    price: Callable[[Array], Array]
    """The cost of points just as they are."""
    evaluations_each: int = 1


@dataclass(frozen=True)
class Step:
    """What a search yields: first its starting population, then once an iteration."""

    population: Population
    velocity: Array | None = None
    state: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    """The method's own quantities, as {chart title: {curve: value}}."""
    pulls: Mapping[str, Array] = field(default_factory=dict)
    """By name, the terms that added up to the velocity of the move just made, before any limit."""
    groups: Indices | None = None
    """Each member's empire or sub-swarm, counted from 0."""


class BudgetSpentError(Exception):
    """Unwinds a search that asks for more evaluations than are left."""


class Space:
    """Counts evaluations and remembers the best candidate, so that no search has to."""

    def __init__(
        self, objective: Objective, size: int, rng: Generator, budget: int | None = None
    ) -> None:
        self.lower, self.upper = objective.lower, objective.upper
        self.span = self.upper - self.lower
        self.size = size
        """The population asked for."""
        self.rng = rng
        self.progress = 0.0
        """The share of the budget used, from 0 to 1: the k/k_max of the papers' schedules."""
        self.evaluations = 0
        self.best: Population | None = None
        self.price = objective.price
        """Uncounted, so it is for checking a search and not for searching."""
        self._objective = objective
        self._budget = budget
        self._walls = Repeated(self.lower, self.upper)

    def random(self, count: int) -> Array:
        """Points drawn evenly from within the bounds."""
        return self.lower + self.span * self.rng.random((count, len(self.span)))

    def beyond(self, x: Array) -> Mask:
        """Which coordinates are outside the bounds."""
        lower, upper = self._walls.like(x)
        return (x < lower) | (x > upper)

    def evaluate(self, x: Array) -> Population:
        """Bring at least one point within the constraints, and rank it."""
        each = self._objective.evaluations_each
        affordable = len(x) if self._budget is None else (self._budget - self.evaluations) // each
        if affordable == 0:
            raise BudgetSpentError
        found = self._objective.evaluate(x[:affordable], self.rng)
        self.evaluations += each * len(found.x)
        leader = found.leader
        if self.best is None or found.fitness[leader] < self.best.fitness[0]:
            self.best = found.take(slice(leader, leader + 1))
        if affordable < len(x):
            raise BudgetSpentError
        return found
