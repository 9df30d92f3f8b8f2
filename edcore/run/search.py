"""The one loop behind every search: seed, budget, stopping, restarts and history."""

import math
from collections.abc import Callable
from time import perf_counter

import numpy as np

from edcore.arrays import Array
from edcore.errors import InputError
from edcore.limits import MAX_POPULATION_CELLS
from edcore.method import (
    Algorithm,
    BudgetSpentError,
    History,
    IterationRecord,
    Objective,
    Population,
    Space,
    Step,
    diversity,
)
from edcore.run.settings import Setup

_IMPROVEMENT = 1e-12
"""A relative gain smaller than this is rounding, and does not end a stall."""


class Search:
    """An algorithm at work on an objective, stepped by its caller.

    The starting population is evaluated at once, as iteration 0. `imbalance` measures how far
    points are from feasible, and `tolerance` is the most that is, whatever the constraint handling
    accepts. A watched search also records its diversity and the method's own state, which takes
    time but changes no result.
    """

    def __init__(
        self,
        objective: Objective,
        setup: Setup,
        imbalance: Callable[[Array], Array],
        *,
        tolerance: float,
        watch: bool = False,
    ) -> None:
        started = perf_counter()
        self._algorithm = require_runnable(setup, len(objective.lower))
        self.setup = setup
        self._options = options = setup.options
        self._imbalance, self._tolerance, self._watch = imbalance, tolerance, watch
        rng = np.random.default_rng(options.seed)
        self._space = Space(objective, options.population, rng, options.evaluations)
        self._restarts_left = options.restarts
        self._most_iterations = options.iteration_limit or math.inf
        self._most_evaluations = options.evaluations or math.inf
        self._most_seconds = options.seconds or math.inf
        self._measured: tuple[Population | None, float] = (None, math.nan)
        self.history = History()
        self.latest: Step | None = None
        self.iteration = 0
        self.seconds = 0.0
        self.stopped = ""
        """Why the search ended; empty while it can go on."""
        self._begin()
        self._iterate(started)

    @property
    def best(self) -> Population:
        """The best candidate so far, as a population of one."""
        if self._space.best is None:
            raise RuntimeError(f"{self._algorithm.name} yielded before evaluating anything")
        return self._space.best

    @property
    def imbalance(self) -> float:
        """Of the best candidate so far."""
        best = self.best
        if self._measured[0] is not best:
            self._measured = best, float(self._imbalance(best.x)[0])
        return self._measured[1]

    @property
    def evaluations(self) -> int:
        return self._space.evaluations

    @property
    def progress(self) -> float:
        """The share of the budget used. Time counts only when it is the sole limit."""
        shares = self.iteration / self._most_iterations, self.evaluations / self._most_evaluations
        return min(1.0, max(shares) or self.seconds / self._most_seconds)

    def step(self) -> None:
        """Make one iteration, unless the search has ended."""
        if self.stopped:
            return
        started = perf_counter()
        if self._stalled:
            self._restarts_left -= 1
            self._begin()
        self._space.progress = (self.progress - self._began_at) / (1 - self._began_at)
        self.iteration += 1
        self._iterate(started)

    def _begin(self) -> None:
        """Start from a new population, with schedules spread over what is left of the budget."""
        self._steps = self._algorithm.search(self._space)
        self._began_at = self.progress if self.iteration else 0.0
        self._own_best, self._improved_at = math.inf, self.iteration

    @property
    def _stalled(self) -> bool:
        return self.iteration - self._improved_at >= (self._options.stall or math.inf)

    def _iterate(self, started: float) -> None:
        try:
            self.latest = next(self._steps)
        except BudgetSpentError:
            self.stopped = "evaluation limit"
        step = self.latest or Step(self.best)
        if self._options.stall:
            fittest = float(step.population.fitness.min())
            if fittest + max(_IMPROVEMENT * abs(fittest), self._options.epsilon) < self._own_best:
                self._own_best, self._improved_at = fittest, self.iteration
        self.history.add(self._record(step))
        self.seconds += perf_counter() - started
        self.stopped = self.stopped or self._reason_to_stop()

    def _reason_to_stop(self) -> str:
        if self.iteration >= self._most_iterations:
            return "iteration limit"
        if self.evaluations >= self._most_evaluations:
            return "evaluation limit"
        if self.seconds >= self._most_seconds:
            return "time limit"
        return "stall limit" if self._stalled and not self._restarts_left else ""

    def _record(self, step: Step) -> IterationRecord:
        best, population = self.best, step.population
        imbalance, inside = self.imbalance, {}
        if self._watch:
            mean = float(self._imbalance(population.x).mean())
            inside = {
                **step.state,
                **diversity(step, self._space.span),
                "Imbalance (MW)": {"Best": imbalance, "Mean": mean},
            }
        return IterationRecord(
            iteration=self.iteration,
            evaluations=self.evaluations,
            fitness=float(best.fitness[0]),
            cost=float(best.cost[0]),
            feasible=imbalance <= self._tolerance,
            mean_cost=float(np.add.reduce(population.cost)) / len(population.cost),
            inside=inside,
        )


def require_runnable(setup: Setup, dimensions: int) -> Algorithm:
    options = setup.options
    if not isinstance(setup.method, Algorithm):
        raise InputError(f"{setup.method.name} is not a search, so it cannot be stepped.")
    if options.population * dimensions > MAX_POPULATION_CELLS:
        raise InputError(
            f"A population of {options.population:,} is too large for {dimensions:,} units. "
            f"Use at most {MAX_POPULATION_CELLS // dimensions:,}."
        )
    if options.restarts and not options.stall:
        raise InputError("A restart follows a stall. Give a stall limit, or set restarts to 0.")
    if options.epsilon and not options.stall:
        raise InputError("ε says what counts as a stall. Give a stall limit, or set epsilon to 0.")
    return setup.method
