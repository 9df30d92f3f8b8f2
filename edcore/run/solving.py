"""Solving a case: all at once, or a step at a time."""

import math
from dataclasses import replace
from time import perf_counter

import numpy as np

from edcore.arguments import is_within
from edcore.case import Case, Model, check, require_case
from edcore.constraints import dispatch_objective, resolve_handling
from edcore.errors import InputError
from edcore.method import DirectMethod, IterationRecord, Result, Stopped
from edcore.run.algorithm_argument import AlgorithmArgument, setup_from_argument
from edcore.run.search import Search
from edcore.run.settings import Setup
from edcore.text import join_words, number


class Run:
    """A search that you advance one iteration at a time. Stepping never changes the result.

    Args:
        case: The case to solve.
        algorithm: A search, given as for `solve`. "exact" and "lambda" cannot be stepped.
        watch: Whether each record of `history` also holds, as `inside`, the population's
            diversity and the algorithm's own state.
        **settings: The algorithm's parameters and the shared options, as for `solve`.

    Raises:
        InputError: The algorithm or a setting is invalid.
        DemandError: The demand cannot be met.

    Example:
        >>> import edcore
        >>> run = edcore.Run(edcore.load("six"), "pso", iterations=50)
        >>> while not run.done:
        ...     run.step()
        >>> run.result().iterations
        50
    """

    def __init__(
        self, case: Case, algorithm: AlgorithmArgument, *, watch: bool = False, **settings: object
    ) -> None:
        require_case(case)
        self._case = case
        self._search = start_search(case, setup_from_argument(algorithm, **settings), watch=watch)

    @property
    def done(self) -> bool:
        """Whether the search has reached one of its limits."""
        return bool(self._search.stopped)

    @property
    def progress(self) -> float:
        """The share of the budget used, from 0 to 1."""
        return self._search.progress

    @property
    def history(self) -> tuple[IterationRecord, ...]:
        """Up to 1,000 evenly spaced records of the iterations so far."""
        return self._search.history.records

    def step(self) -> None:
        """Make one iteration, unless the run is done."""
        self._search.step()

    def advance(self, *, progress: float = math.inf, seconds: float = math.inf) -> None:
        """Step until the run is done, reaches `progress` (0 to 1), or has taken `seconds` more."""
        for name, value in (("progress", progress), ("seconds", seconds)):
            if not is_within(value, -math.inf):
                raise InputError(f"{name} is {value!r:.40}. Give a number.")
        deadline = perf_counter() + seconds
        while not self.done and self.progress < progress and perf_counter() < deadline:
            self._search.step()

    def result(self) -> Result:
        """Return the best dispatch so far, checked against the case."""
        return make_result(self._case, self._search)


def start_search(case: Case, setup: Setup, *, watch: bool) -> Search:
    """Start a search on a case. Raises DemandError when the demand cannot be met."""
    model = Model(case)
    objective = dispatch_objective(model, setup.options)
    return Search(
        objective,
        setup,
        lambda p: np.abs(model.mismatch(p)),
        tolerance=case.scale.tolerance,
        watch=watch,
    )


def make_result(case: Case, search: Search) -> Result:
    """Return a search's best dispatch so far, checked against the case."""
    method, options = search.setup.method, search.setup.options
    return Result(
        **vars(check(case, search.best.x[0])),
        algorithm=method.name,
        seconds=search.seconds,
        stopped=search.stopped or Stopped.EARLY.value,
        seed=options.seed,
        constraints=resolve_handling(case, options.constraints),
        iterations=search.iteration,
        evaluations=search.evaluations,
        notes=_unused_data_notes(case),
        history=search.history.records,
    )


def _unused_data_notes(case: Case) -> tuple[str, ...]:
    """Return a note if the case has data that only a schedule uses."""
    if not case.schedule_features:
        return ()
    return (
        f"This is one hour at {number(case.demand)} MW with every unit running. The case also "
        f"has {join_words(case.schedule_features)}, which only a schedule uses.",
    )


def solve_with(case: Case, setup: Setup) -> Result:
    """Solve a case with a Setup. Unlike `solve`, this never opens a file."""
    if isinstance(setup.method, DirectMethod):
        result = setup.method.solve(case)
        return replace(result, notes=(*result.notes, *_unused_data_notes(case)))
    search = start_search(case, setup, watch=False)
    while not search.stopped:
        search.step()
    return make_result(case, search)


def solve(case: Case, algorithm: AlgorithmArgument = "exact", **settings: object) -> Result:
    """Find the cheapest dispatch of a case for one hour, or search for it.

    Args:
        case: The case to solve.
        algorithm: "exact" (branch and bound), "lambda" (lambda iteration), or a search such as
            "pso", "de" or "ga". It can also be an `Algorithm` subclass, or the path of a .py
            file that holds one. That file is run as a program, so use only one that you trust.
        **settings: The algorithm's parameters by name, such as `time_limit` in seconds for
            "exact" or `c1` for "pso". Every search also takes `population`, `seed`,
            `constraints`, `penalty` and `tolerance` (MW), and is stopped by `iterations`,
            `evaluations`, `seconds`, or `stall` with `epsilon` ($/h) and `restarts`.
            docs/algorithms.md lists them all.

    Returns:
        A `Result`. Some methods can end on an infeasible dispatch, so look at `feasible`.

    Raises:
        InputError: The algorithm or a setting is invalid, or a plugin has a mistake.
        DemandError: The demand cannot be met.

    Example:
        >>> import edcore
        >>> best = edcore.solve(edcore.load("six"))
        >>> round(best.cost, 2), best.proven
        (15449.9, True)
        >>> edcore.solve(edcore.load("six"), "de", seed=3, iterations=20, cr=0.3).feasible
        True
    """
    require_case(case)
    return solve_with(case, setup_from_argument(algorithm, **settings))
