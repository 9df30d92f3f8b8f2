"""Bound tightening, for days whose curves span more orders of magnitude than the solvers can.

A load-shedding unit at 10⁹ $/MWh, or an exponential emission curve, is such a case. Every unit has
a least cost in each hour, and their sum is the day's *floor*. A schedule in which one unit costs a
*margin* more than its least costs at least the floor plus that margin. So those outputs can be
left out, and if the best of the rest is below that sum, it is the best of all.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from edcore.arrays import Array, Mask
from edcore.scheduling.curves import Curves
from edcore.scheduling.problem import OFF, ScheduleProblem

LARGEST_TERM = 1e6
"""The solvers are given no larger cost. A usual unit costs a thousandth of this in an hour."""
_USUAL_MARGIN = 1e4
_BISECTIONS = 80


def largest_term(day: ScheduleProblem, curves: Curves) -> float:
    """Give the size of the largest number in a tangent of these curves."""
    ends = np.array([day.low[:, :OFF], day.high[:, :OFF]])
    pieces = curves.of(np.arange(len(day.owner)))
    terms = np.abs(pieces.value(ends)) + np.abs(pieces.slope(ends) * ends)
    return float(terms.max(initial=0, where=day.usable))


def largest_cost(day: ScheduleProblem) -> float:
    """Give the size of the largest number in the objective, with the costs of starting."""
    starts = [max(rules.hot_start, rules.cold_start) for rules in day.rules if rules]
    return max([largest_term(day, day.objective), *starts])


def with_starts_up_to(day: ScheduleProblem, most: float) -> ScheduleProblem:
    """Give the day with no start dearer than this. That can only lower a schedule's cost."""
    rules = (
        rule
        and replace(
            rule, hot_start=min(rule.hot_start, most), cold_start=min(rule.cold_start, most)
        )
        for rule in day.rules
    )
    return replace(day, rules=tuple(rules))


class Tightening:
    """The outputs at which a day's curves, of cost or of emission, are near their least."""

    def __init__(self, day: ScheduleProblem, curves: Curves) -> None:
        self._day, self._curves = day, curves.of(np.arange(len(day.owner)))
        self._low = day.low[:, :OFF]
        self._high = np.maximum(day.high[:, :OFF], self._low)
        self._lowest = _boundary(self._low, self._high, lambda p: self._line(p)[0] < 0)
        self._least_of_piece = self._value(self._lowest)
        least = day.by_unit(np.minimum, np.where(day.usable, self._least_of_piece, np.inf))
        self._least = np.where(day.must_run, least, np.minimum(least, 0))
        self.floor = float(self._least.sum())
        """No schedule's total is lower."""

    def within(self, margin: float) -> ScheduleProblem:
        """Give the day without the outputs at which a unit is this far above its least."""
        day = self._day
        ceiling = self._least[:, day.owner] + margin

        def is_allowed(p: Array) -> Mask:
            return self._value(p) <= ceiling

        low, high = day.low.copy(), day.high.copy()
        lowest_allowed = _boundary(self._lowest, self._low, is_allowed)
        highest_allowed = _boundary(self._lowest, self._high, is_allowed)
        kept = day.usable & (self._least_of_piece <= ceiling)
        low[:, :OFF] = np.where(kept, lowest_allowed, self._lowest + 1)
        high[:, :OFF] = np.where(kept, highest_allowed, self._lowest)
        return replace(day, low=low, high=high)

    def first_margin(self) -> float:
        """Give a margin that is ample, unless ramps, zones or minimum times need a dearer unit."""
        margin, largest = _USUAL_MARGIN, largest_term(self._day, self._curves)
        while margin < largest and not _spans_demand(self.within(margin)):
            margin *= 10
        return max(margin * self._day.must_run.size, LARGEST_TERM)

    def _line(self, p: Array) -> tuple[Array, Array]:
        """The tangent of a convex curve that is nowhere above the real one."""
        return self._curves.line_under(p, self._low, self._high)

    def _value(self, p: Array) -> Array:
        slope, intercept = self._line(p)
        return slope * p + intercept


def _spans_demand(day: ScheduleProblem) -> bool:
    """Tell whether each hour's demand lies between the least and the most that can be delivered."""
    low, high = day.reach
    low = np.where(day.must_run, low, np.minimum(low, 0))
    high = np.where(day.must_run, high, np.maximum(high, 0))
    if not np.isfinite(low).all():
        return False
    return bool((day.surplus(low) <= 0).all() and (day.surplus(high) >= 0).all())


def _boundary(start: Array, end: Array, holds: Callable[[Array], Mask]) -> Array:
    """Find by bisection how far from `start` towards `end` a condition goes on holding."""
    inside, outside = np.where(holds(end), end, start), end
    for _ in range(_BISECTIONS):
        middle = (inside + outside) / 2
        held = holds(middle)
        inside, outside = np.where(held, middle, inside), np.where(held, outside, middle)
    return inside
