"""The least of a day's aim, by outer approximation (Duran and Grossmann 1986).

HiGHS chooses the pieces and gives a lower bound; Clarabel finds the best outputs on them; their
tangents go back to HiGHS; and so on until the two meet.
"""

import math
from dataclasses import dataclass
from itertools import pairwise
from time import perf_counter

import numpy as np

from edcore.arrays import Array, Indices, Mask
from edcore.scheduling.engine.bounds import bound_on_choice, rough_bound
from edcore.scheduling.engine.master_problem import MasterProblem
from edcore.scheduling.engine.subproblem import Subproblem, solve_subproblem
from edcore.scheduling.engine.tightening import (
    LARGEST_TERM,
    Tightening,
    largest_cost,
    largest_term,
    with_starts_up_to,
)
from edcore.scheduling.priority import priority_list
from edcore.scheduling.problem import OFF, TOLERANCE, ScheduleProblem
from edcore.scheduling.switching import switches

RELATIVE_GAP = 1e-7
_SOLVERS_GAP = 1e-5
"""The solvers' tolerances are absolute, so they prove nothing finer than this."""
_FIRST_GAP = 1e-3
_MOST_EXCLUDED = 20


@dataclass
class Optimisation:
    share: float = 1.0
    """Of the whole day, when this is about some of its hours."""
    best: Subproblem | None = None
    bound: float = -math.inf
    """Infinite when it is proven that there is no schedule."""
    timed_out: bool = False
    failed: bool = False
    """Whether a solver broke down, or gave a bound that a schedule disproves."""

    @property
    def allowance(self) -> float:
        """A bound this close is a proof: a usual case's cent, or one part in ten million."""
        if self.best is None:
            return 0.0
        tie = max(self.best.day.tie, _SOLVERS_GAP)
        return max(tie * self.share, RELATIVE_GAP * abs(self.best.value))

    @property
    def proven(self) -> bool:
        return self.within(self.allowance)

    @property
    def settled(self) -> bool:
        """Proven with enough to spare that the parts of a day add up to a proof."""
        return self.within(self.allowance / 3)

    def within(self, gap: float) -> bool:
        return self.bound >= (self.best.value - gap if self.best else math.inf)

    def offer(self, point: Subproblem) -> None:
        if point.feasible and (self.best is None or point.value < self.best.value):
            self.best = point
            self._check_bound()

    def raise_bound(self, bound: float) -> None:
        self.bound = max(self.bound, bound)
        self._check_bound()

    def _check_bound(self) -> None:
        if self.best and self.bound > self.best.value + self.allowance:
            self.bound, self.failed = -math.inf, True


def optimise(day: ScheduleProblem, deadline: float) -> Optimisation:
    """Find the least of the aim. A first guess is always finished, however near the deadline."""
    capped = day
    if day.cap is not None and largest_term(day, day.emission) > LARGEST_TERM:
        emissions = Tightening(day, day.emission)
        capped = emissions.within(max(day.cap - emissions.floor, LARGEST_TERM))
    if largest_cost(capped) > LARGEST_TERM:
        outcome = _optimise_tightened(capped, deadline)
    else:
        outcome = _optimise(capped, deadline)
    if outcome.best:
        outcome.best = outcome.best.on_day(day)
        if outcome.bound == -math.inf:
            outcome.raise_bound(rough_bound(day, outcome.best))
        if outcome.bound == -math.inf:
            outcome.bound = Tightening(day, day.objective).floor
    return outcome


def _optimise_tightened(day: ScheduleProblem, deadline: float) -> Optimisation:
    """Leave out the dearest outputs and starts, and let in more until that cannot matter."""
    costs, outcome = Tightening(day, day.objective), Optimisation()
    margin = costs.first_margin()
    while True:
        tight = with_starts_up_to(costs.within(margin), 2 * margin)
        factor = max(largest_cost(tight) / LARGEST_TERM, 1)
        found = _optimise(tight.rescaled(factor), deadline)
        if found.best:
            outcome.offer(found.best.on_day(day))
        is_whole = margin >= 2 * largest_cost(day)
        left_out = math.inf if is_whole else costs.floor + margin
        outcome.raise_bound(min(found.bound * factor - _SOLVERS_GAP * (factor - 1), left_out))
        outcome.timed_out, outcome.failed = found.timed_out, outcome.failed or found.failed
        if is_whole or found.timed_out or (outcome.best and outcome.best.value <= left_out):
            return outcome
        margin *= 1000
        if outcome.best:
            margin = min(margin, 2 * (outcome.best.value - costs.floor))


def _optimise(day: ScheduleProblem, deadline: float) -> Optimisation:
    outcome = Optimisation()
    in_parts = day.cap is None and not any(day.rules) and len(day.demand) > 1
    guess = _begin(day, outcome)
    if in_parts and not outcome.settled and len(day.owner) > len(day.rules):
        _in_parts(day, outcome, deadline)
    else:
        _alternate(day, guess, outcome, deadline)
    return outcome


def _begin(day: ScheduleProblem, outcome: Optimisation) -> Subproblem | None:
    options = day.by_unit(np.add, day.usable.astype(float))
    if (day.must_run & (options == 0)).any():
        outcome.bound = math.inf
        return None
    if guess := _first_guess(day):
        outcome.offer(guess)
        if (options == day.must_run).all():
            outcome.raise_bound(bound_on_choice(guess, day))
        if guess.day is day and not outcome.settled:
            outcome.raise_bound(rough_bound(day, guess))
    return guess


def _in_parts(day: ScheduleProblem, outcome: Optimisation, deadline: float) -> None:
    """Only ramps link these hours, so each is solved alone, and joined to the next if one breaks.

    A single search would try each hour's pieces with each of every other hour's.
    """
    hours = len(day.demand)
    known: dict[tuple[bool, bytes], Optimisation] = {}

    def solved(start: int, end: int) -> Optimisation:
        if (key := (start == 0, day.demand[start:end].tobytes())) not in known:
            part, known[key] = day.during(slice(start, end)), Optimisation((end - start) / hours)
            _alternate(part, _begin(part, known[key]), known[key], deadline)
        return known[key]

    edges = list(range(hours + 1))
    while True:
        parts = [solved(*ends) for ends in pairwise(edges)]
        outcome.timed_out = any(part.timed_out for part in parts)
        bounds = [part.bound for part in parts]
        outcome.failed |= any(part.failed for part in parts)
        outcome.raise_bound(math.inf if math.inf in bounds else sum(bounds))
        if len(found := [part.best for part in parts if part.best]) < len(parts):
            return
        choice, p = np.vstack([x.choice for x in found]), np.vstack([x.p for x in found])
        outcome.offer(solve_subproblem(day, choice, p))
        steps = np.diff(p, axis=0, prepend=p[:1], append=p[-1:])
        kept = np.maximum(steps - day.rise, -steps - day.fall).max(axis=1) <= TOLERANCE
        if kept[edges].all() or outcome.timed_out:
            return
        edges = [edge for edge in edges if kept[edge]]


def _alternate(
    day: ScheduleProblem, guess: Subproblem | None, outcome: Optimisation, deadline: float
) -> None:
    if outcome.settled:
        return
    choices = MasterProblem(day)
    if guess:
        choices.learn(guess.choice, guess.p)
    tried: dict[bytes, float] = {}
    excluded: list[float] = []
    while not outcome.settled and (outcome.best is None or len(excluded) < _MOST_EXCLUDED):
        if (seconds := deadline - perf_counter()) <= 0:
            outcome.timed_out = True
            return
        gap = _FIRST_GAP
        if tried and outcome.best:
            gap = outcome.allowance / 6 / max(abs(outcome.best.value), 1)
        found = choices.solve(seconds, gap)
        outcome.failed |= found.failed
        if not outcome.failed:  # After one false bound, HiGHS only suggests choices.
            outcome.raise_bound(min([found.bound, *excluded]))
        if found.x is None:
            outcome.timed_out = found.timed_out
            return
        if outcome.settled:
            return
        choice, p = choices.read(found.x)
        if (key := choice.tobytes()) in tried:
            # Tangents cannot price this choice better, so it keeps the bound that it has.
            choices.exclude(choice)
            excluded.append(max(tried[key], found.bound))
            continue
        point = solve_subproblem(day, choice, p)
        outcome.offer(point)
        tried[key] = bound_on_choice(point, day)
        choices.learn(choice, point.p)
        if not point.feasible or day.lossy:
            choices.learn(choice, p)


def _first_guess(day: ScheduleProblem) -> Subproblem | None:
    """The priority list's units, on the pieces nearest to an even loading."""
    on = priority_list(day)
    broken = any(
        switch.early
        for rules, own in zip(day.rules, on.T, strict=True)
        if rules
        for switch in switches(rules, own)
    )
    low, high = day.reach
    if broken or (on & (low > high)).any() or (on @ day.capacity < day.needed - TOLERANCE).any():
        return None
    low, high = np.where(on, low, 0), np.where(on, high, 0)
    share = (day.demand - low.sum(axis=1)) / np.maximum((high - low).sum(axis=1), TOLERANCE)
    p = low + np.clip(share, 0, 1)[:, None] * (high - low)
    return solve_subproblem(day, _nearest(day, on, p), p)


def _nearest(day: ScheduleProblem, on: Mask, p: Array) -> Indices:
    at = p[:, day.owner]
    away = np.where(day.usable, np.maximum(day.low[:, :OFF] - at, at - day.high[:, :OFF]), np.inf)
    nearest = away == day.by_unit(np.minimum, away)[:, day.owner]
    pieces = day.by_unit(np.maximum, np.where(nearest, np.arange(len(day.owner)), 0.0))
    return np.where(on, pieces.astype(np.intp), OFF)
