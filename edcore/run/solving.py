"""Solving a case: all at once, or a step at a time."""

import math
from dataclasses import replace
from time import perf_counter

import numpy as np

from edcore.arguments import is_within
from edcore.case import Case, Model, check, require_case
from edcore.constraints import dispatch_objective, resolve_handling
from edcore.errors import InputError
from edcore.method import Direct, IterationRecord, Result
from edcore.run.algorithm_argument import AlgorithmArgument, setup_from_argument
from edcore.run.search import Search
from edcore.run.settings import Setup
from edcore.text import listed, number


class Run:
    """A search on a case, stepped by its caller. How it is stepped never changes the result.

    `settings` are the algorithm's parameters and the shared options, by name. With `watch`,
    the history also holds the population's diversity and the method's own state.
    """

    def __init__(
        self, case: Case, algorithm: AlgorithmArgument, *, watch: bool = False, **settings: object
    ) -> None:
        require_case(case)
        self._case = case
        self._search = search_of(case, setup_from_argument(algorithm, **settings), watch=watch)

    @property
    def done(self) -> bool:
        return bool(self._search.stopped)

    @property
    def progress(self) -> float:
        """The share of the budget used, from 0 to 1."""
        return self._search.progress

    @property
    def history(self) -> tuple[IterationRecord, ...]:
        return self._search.history.records

    def step(self) -> None:
        """Make one iteration, unless the run is done."""
        self._search.step()

    def advance(self, *, progress: float = math.inf, seconds: float = math.inf) -> None:
        """Step until done, or until that progress is reached, or for about that long."""
        for name, given in (("progress", progress), ("seconds", seconds)):
            if not is_within(given, -math.inf):
                raise InputError(f"{name} is {given!r:.40}. Give a number.")
        deadline = perf_counter() + seconds
        while not self.done and self.progress < progress and perf_counter() < deadline:
            self._search.step()

    def result(self) -> Result:
        """The best dispatch so far, priced and checked afresh."""
        return result_of(self._case, self._search)


def search_of(case: Case, setup: Setup, *, watch: bool) -> Search:
    model = Model(case)
    objective = dispatch_objective(model, setup.options)
    return Search(
        objective,
        setup,
        lambda p: np.abs(model.mismatch(p)),
        tolerance=case.scale.tolerance,
        watch=watch,
    )


def result_of(case: Case, search: Search) -> Result:
    method, options = search.setup.method, search.setup.options
    return Result(
        **vars(check(case, search.best.x[0])),
        algorithm=method.name,
        seconds=search.seconds,
        stopped=search.stopped or "stopped early",
        seed=options.seed,
        constraints=resolve_handling(case, options.constraints),
        iterations=search.iteration,
        evaluations=search.evaluations,
        notes=unused(case),
        history=search.history.records,
    )


def unused(case: Case) -> tuple[str, ...]:
    """A note of what the case holds beyond one hour's costs, if it holds anything."""
    if not case.extras:
        return ()
    return (
        f"This is one hour at {number(case.demand)} MW with every unit running. The case also "
        f"holds {listed(case.extras)}, which only a schedule uses.",
    )


def solve_with(case: Case, setup: Setup) -> Result:
    if isinstance(setup.method, Direct):
        result = setup.method.solve(case)
        return replace(result, notes=(*result.notes, *unused(case)))
    search = search_of(case, setup, watch=False)
    while not search.stopped:
        search.step()
    return result_of(case, search)


def solve(case: Case, algorithm: AlgorithmArgument = "exact", **settings: object) -> Result:
    """Solve a case. `settings` are the algorithm's parameters and the shared options, by name.

    The algorithm is a name, a class, or the path of a .py file that holds one, which is run.
    Raises InputError for a bad name or value, or for a mistake in such a class, and DemandError
    when the demand cannot be met.
    """
    require_case(case)
    return solve_with(case, setup_from_argument(algorithm, **settings))
