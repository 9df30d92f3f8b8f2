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
    Stopped,
    diversity,
)
from edcore.run.settings import Setup

_MIN_IMPROVEMENT = 1e-12
"""A relative gain smaller than this is rounding, and does not end a stall."""


class Search:
    """An algorithm running on an objective, one iteration at a time.

    The initial population is evaluated at once, as iteration 0. `imbalance` measures how far points
    are from feasible. A point within `tolerance` is recorded as feasible, whatever the constraint
    handling accepts. With `watch`, the history also holds the diversity and the algorithm's state,
    which takes time but changes no result.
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
        self._max_iterations = options.iteration_limit or math.inf
        self._max_evaluations = options.evaluations or math.inf
        self._max_seconds = options.seconds or math.inf
        self._last_measured: Population | None = None
        self._last_imbalance = math.nan
        self.history = History()
        self.latest: Step | None = None
        self.iteration = 0
        self.seconds = 0.0
        self.stopped = ""
        """Why the search ended, as a `Stopped` value. It is empty until then."""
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
        """How far the best candidate so far is from feasible."""
        best = self.best
        if self._last_measured is not best:
            self._last_imbalance = float(self._imbalance(best.x)[0])
            self._last_measured = best
        return self._last_imbalance

    @property
    def evaluations(self) -> int:
        return self._space.evaluations

    @property
    def progress(self) -> float:
        """The share of the budget used. Time counts only when it is the sole limit."""
        shares = self.iteration / self._max_iterations, self.evaluations / self._max_evaluations
        return min(1.0, max(shares) or self.seconds / self._max_seconds)

    def step(self) -> None:
        """Make one iteration, unless the search has ended."""
        if self.stopped:
            return
        started = perf_counter()
        if self._is_stalled:
            self._restarts_left -= 1
            self._begin()
        spent = self._progress_at_restart
        self._space.progress = (self.progress - spent) / (1 - spent)
        self.iteration += 1
        self._iterate(started)

    def _begin(self) -> None:
        """Start from a new population. Parameter schedules span the rest of the budget."""
        self._steps = self._algorithm.search(self._space)
        self._progress_at_restart = self.progress if self.iteration else 0.0
        self._best_since_restart, self._improved_at = math.inf, self.iteration

    @property
    def _is_stalled(self) -> bool:
        return self.iteration - self._improved_at >= (self._options.stall or math.inf)

    def _iterate(self, started: float) -> None:
        try:
            self.latest = next(self._steps)
        except BudgetSpentError:
            self.stopped = Stopped.EVALUATION_LIMIT.value
        step = self.latest or Step(self.best)
        if self._options.stall:
            fittest = float(step.population.fitness.min())
            margin = max(_MIN_IMPROVEMENT * abs(fittest), self._options.epsilon)
            if fittest + margin < self._best_since_restart:
                self._best_since_restart, self._improved_at = fittest, self.iteration
        self.history.add(self._record(step))
        self.seconds += perf_counter() - started
        self.stopped = self.stopped or self._reason_to_stop()

    def _reason_to_stop(self) -> str:
        if self.iteration >= self._max_iterations:
            return Stopped.ITERATION_LIMIT.value
        if self.evaluations >= self._max_evaluations:
            return Stopped.EVALUATION_LIMIT.value
        if self.seconds >= self._max_seconds:
            return Stopped.TIME_LIMIT.value
        if self._is_stalled and not self._restarts_left:
            return Stopped.STALL_LIMIT.value
        return ""

    def _record(self, step: Step) -> IterationRecord:
        best, population = self.best, step.population
        imbalance = self.imbalance
        inside = {}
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
    """Return the search algorithm, or raise InputError if these settings cannot be run."""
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
