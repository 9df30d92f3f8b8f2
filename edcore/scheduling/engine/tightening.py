"""Bound tightening, for curves that span more orders of magnitude than the solvers can resolve.

Examples are a load-shedding unit at 10⁹ $/MWh and an exponential emission curve. Every unit has a
minimum cost in each hour, and the sum of these is the *floor*. A schedule in which one unit costs a
*margin* more than its minimum costs at least the floor plus that margin. So those outputs can be
removed, and if the best remaining schedule costs less than that sum, it is the optimum.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from edcore.arrays import Array, Mask
from edcore.case import Commitment
from edcore.scheduling.curves import Curves
from edcore.scheduling.problem import OFF, ScheduleProblem

MAX_TERM = 1e6
"""The largest cost that is given to the solvers. A typical unit costs 1/1000 of it in an hour."""
_SMALLEST_MARGIN = 1e4
_BISECTION_STEPS = 80


def largest_term(problem: ScheduleProblem, curves: Curves) -> float:
    """Return the size of the largest number in a tangent of these curves."""
    limits = np.array([problem.low[:, :OFF], problem.high[:, :OFF]])
    by_segment = curves.select(problem.segments)
    terms = np.abs(by_segment.value(limits)) + np.abs(by_segment.slope(limits) * limits)
    return float(terms.max(initial=0, where=problem.usable))


def largest_cost(problem: ScheduleProblem) -> float:
    """Return the size of the largest number in the objective, including the start-up costs."""
    start_up_costs = [
        max(commitment.hot_start, commitment.cold_start)
        for commitment in problem.commitments
        if commitment
    ]
    return max([largest_term(problem, problem.objective), *start_up_costs])


def clip_start_up_costs(problem: ScheduleProblem, ceiling: float) -> ScheduleProblem:
    """Return the problem with no start-up cost above `ceiling`. No schedule's cost can rise."""

    def clip(commitment: Commitment | None) -> Commitment | None:
        if commitment is None:
            return None
        return replace(
            commitment,
            hot_start=min(commitment.hot_start, ceiling),
            cold_start=min(commitment.cold_start, ceiling),
        )

    return replace(problem, commitments=tuple(map(clip, problem.commitments)))


class BoundTightening:
    """The outputs at which a problem's curves, of cost or of emission, are near their minimum."""

    def __init__(self, problem: ScheduleProblem, curves: Curves) -> None:
        self._problem = problem
        self._curves = curves.select(problem.segments)
        self._low = problem.low[:, :OFF]
        self._high = np.maximum(problem.high[:, :OFF], self._low)
        self._minimiser = _bisect(self._low, self._high, self._is_falling)
        self._segment_minimum = self._underestimate(self._minimiser)
        usable_minimum = np.where(problem.usable, self._segment_minimum, np.inf)
        while_on = problem.reduce_by_unit(np.minimum, usable_minimum)
        self._unit_minimum = np.where(problem.must_run, while_on, np.minimum(while_on, 0))
        self.floor = float(self._unit_minimum.sum())
        """A lower bound on the total of the curves in any schedule."""

    def tighten(self, margin: float) -> ScheduleProblem:
        """Return the problem without the outputs at which a unit is `margin` above its minimum."""
        problem = self._problem
        ceiling = self._unit_minimum[:, problem.unit_of_segment] + margin

        def is_allowed(p: Array) -> Mask:
            return self._underestimate(p) <= ceiling

        low, high = problem.low.copy(), problem.high.copy()
        lowest_allowed = _bisect(self._minimiser, self._low, is_allowed)
        highest_allowed = _bisect(self._minimiser, self._high, is_allowed)
        is_kept = problem.usable & (self._segment_minimum <= ceiling)
        # A segment is removed by putting its low above its high.
        low[:, :OFF] = np.where(is_kept, lowest_allowed, self._minimiser + 1)
        high[:, :OFF] = np.where(is_kept, highest_allowed, self._minimiser)
        return replace(problem, low=low, high=high)

    def initial_margin(self) -> float:
        """Return a margin that is usually wide enough.

        It may not be if ramp limits, prohibited zones or minimum times need a more expensive unit.
        """
        margin = _SMALLEST_MARGIN
        largest = largest_term(self._problem, self._curves)
        while margin < largest and not _can_cover_demand(self.tighten(margin)):
            margin *= 10
        return max(margin * self._problem.must_run.size, MAX_TERM)

    def _is_falling(self, p: Array) -> Mask:
        slope, _ = self._curves.linear_underestimator(p, self._low, self._high)
        return slope < 0

    def _underestimate(self, p: Array) -> Array:
        """Evaluate a convex curve that is nowhere above the real one."""
        slope, intercept = self._curves.linear_underestimator(p, self._low, self._high)
        return slope * p + intercept


def _can_cover_demand(problem: ScheduleProblem) -> bool:
    """Tell whether each hour's demand lies between the least and the most that can be delivered."""
    low, high = problem.output_range
    low = np.where(problem.must_run, low, np.minimum(low, 0))
    high = np.where(problem.must_run, high, np.maximum(high, 0))
    if not np.isfinite(low).all():
        return False
    return bool((problem.surplus(low) <= 0).all() and (problem.surplus(high) >= 0).all())


def _bisect(start: Array, end: Array, condition: Callable[[Array], Mask]) -> Array:
    """Find the furthest point from `start` towards `end` at which a condition still holds."""
    inside = np.where(condition(end), end, start)
    outside = end
    for _ in range(_BISECTION_STEPS):
        middle = (inside + outside) / 2
        holds = condition(middle)
        inside, outside = np.where(holds, middle, inside), np.where(holds, outside, middle)
    return inside
