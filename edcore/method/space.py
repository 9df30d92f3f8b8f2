"""What a search sees: bounds, random numbers, and a way to evaluate a population."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from edcore.arrays import Array, Indices, Mask, TiledRows


class Population(NamedTuple):
    """Evaluated candidates, one to a row. Treat the arrays as read-only: they may be shared."""

    x: Array
    """The positions after constraint handling, which may have moved the points given."""
    fitness: Array
    """What a search compares. Lower is better."""
    cost: Array
    violation: Array
    """How far each is from feasible; zero when the constraint handling accepts it."""

    @property
    def leader(self) -> int:
        """The row of the candidate with the best fitness."""
        return int(self.fitness.argmin())

    def take(self, rows: Indices | Mask | slice) -> "Population":
        """Return the candidates in those rows."""
        return Population(self.x[rows], self.fitness[rows], self.cost[rows], self.violation[rows])

    def replaced(self, where: Mask, other: "Population") -> "Population":
        """Return these candidates, with those of `other` in the rows that `where` marks."""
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
        """Return these candidates, with all of the other population's put into `rows`."""
        changed = Population(*(array.copy() for array in self))
        for array, new in zip(changed, other, strict=True):
            array[rows] = new
        return changed

    def joined(self, other: "Population") -> "Population":
        """Return these candidates followed by the other population's."""
        return Population(*(np.concatenate(pair) for pair in zip(self, other, strict=True)))


class Objective(NamedTuple):
    """A problem together with its constraint handling."""

    lower: Array
    upper: Array
    evaluate: Callable[[Array, Generator], Population]
    price: Callable[[Array], Array]
    """Computes the cost of points as they are, with no constraint handling."""
    evaluations_per_point: int = 1


@dataclass(frozen=True)
class Step:
    """What `Algorithm.search` yields: first its initial population, then one for each iteration.

    Args:
        population: The individuals, as `space.evaluate` returned them or as chosen from those
            with `replaced`, `take`, `updated` or `joined`.
        velocity: Each particle's velocity in MW per iteration, with a row for each.
        state: The algorithm's own quantities to plot, as {chart title: {curve: value}}.
        pulls: The velocity components of the move just made, by name, before any limit.
        groups: Each individual's empire or sub-swarm, counted from 0.

    Example:
        >>> import edcore
        >>> def search(self, space):
        ...     while True:
        ...         population = space.evaluate(space.random(space.size))
        ...         yield edcore.Step(population, state={"Progress": {"Used": space.progress}})
    """

    population: Population
    velocity: Array | None = None
    state: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    pulls: Mapping[str, Array] = field(default_factory=dict)
    groups: Indices | None = None


class BudgetSpentError(Exception):
    """The signal that ends a search when it asks for more evaluations than are left."""


class Space:
    """The search space, which counts evaluations and remembers the best candidate for a search."""

    def __init__(
        self, objective: Objective, size: int, rng: Generator, budget: int | None = None
    ) -> None:
        self.lower, self.upper = objective.lower, objective.upper
        self.span = self.upper - self.lower
        self.size = size
        """The population size."""
        self.rng = rng
        self.progress = 0.0
        """The share of the budget used, from 0 to 1: the k/k_max of the papers' schedules."""
        self.evaluations = 0
        self.best: Population | None = None
        self.price = objective.price
        """A cost function that is not counted: for checking a search, not for searching."""
        self._objective = objective
        self._budget = budget
        self._bounds = TiledRows(self.lower, self.upper)

    def random(self, count: int) -> Array:
        """Return points drawn uniformly from within the bounds, one to a row."""
        return self.lower + self.span * self.rng.random((count, len(self.span)))

    def beyond(self, x: Array) -> Mask:
        """Return a mask of the coordinates that are outside the bounds."""
        lower, upper = self._bounds.like(x)
        return (x < lower) | (x > upper)

    def evaluate(self, x: Array) -> Population:
        """Apply the constraint handling to one or more points, and compute their fitness."""
        per_point = self._objective.evaluations_per_point
        affordable = len(x)
        if self._budget is not None:
            affordable = (self._budget - self.evaluations) // per_point
        if affordable == 0:
            raise BudgetSpentError
        population = self._objective.evaluate(x[:affordable], self.rng)
        self.evaluations += per_point * len(population.x)
        leader = population.leader
        if self.best is None or population.fitness[leader] < self.best.fitness[0]:
            self.best = population.take(slice(leader, leader + 1))
        if affordable < len(x):
            raise BudgetSpentError
        return population
