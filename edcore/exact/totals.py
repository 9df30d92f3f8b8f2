"""A second lower bound, by dynamic programming over the total output.

When units have the same valve-point spacing, their valve points add up to only a few totals. The
rest of the demand then puts one unit between two valve points, whichever unit it is. The Lagrangian
bound misses that cost, and branching only moves it to another unit. This module lists the totals
that the corners of `arches.py` can make, each at its least cost, and lets each unit in turn take
the remainder.

Costs are counted above each unit's minimum at the price λ, so that expensive corners can be
dropped. A mismatch is allowed at a penalty per MW, which keeps the bound valid, and lets a total be
dropped when a cheaper one is near. Losses are replaced by their tangent, which is below them.
"""

from collections.abc import Generator, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from edcore.arrays import Array, Indices
from edcore.case import Model
from edcore.exact.arches import Underestimate, cut_arches, join_into_arches
from edcore.exact.pieces import Pieces, cost

_MAX_SUMS = 2_000_000
"""The most sums that adding one unit may make. Beyond it, this bound is abandoned."""
_CUT_FRACTIONS = np.array([0.25, 0.5, 0.75])


class TooManyTotalsError(Exception):
    """The signal that the table of totals has grown too large to be useful."""


class TotalsRound(NamedTuple):
    """The outcome of one round of the bound."""

    bound: float
    p: Array | None
    """A dispatch that is nearly in balance, or None if none is cheaper than the cost to beat."""
    refined: bool
    """Whether another round could raise the bound."""


class _Sums(NamedTuple):
    """Totals of delivered power, each with its cost and the last corner that went into it."""

    total: Array
    cost: Array
    corner: Indices
    parent: Indices
    before: "_Sums | None"

    def corners(self, k: int) -> list[int]:
        """Return the corners that add up to total k."""
        sums = self
        corners = []
        while sums.before is not None:
            corners.append(int(sums.corner[k]))
            sums, k = sums.before, int(sums.parent[k])
        return corners


class TotalsBound:
    """The bound, in rounds. Each tightens the underestimate where its own answer was too low."""

    def __init__(self, model: Model, pieces: Pieces, price: float) -> None:
        self._model, self._price = model, price
        arches = join_into_arches(pieces)
        p, values = pieces.minimise(price, 0.0)
        best = p[pieces.argmin_by_unit(values)][arches.unit]
        rows = np.flatnonzero((arches.low < best) & (best < arches.high))
        self._arches = cut_arches(arches, rows, best[rows])
        self._penalty_multiple = 1.5

    @staticmethod
    def is_valid_for(model: Model, price: float) -> bool:
        """Tell whether the losses' tangent gives a valid bound: B is semidefinite, and λ > 0."""
        if not model.has_losses:
            return True
        return bool(price > 0 and np.linalg.eigvalsh(model.B)[0] >= -1e-14 * model.B.max())

    def round(
        self, anchor: Array, to_beat: float, tolerance: float
    ) -> Generator[None, None, TotalsRound]:
        """Compute one bound, yielding after each unit. Errors below `tolerance` are accepted."""
        spans = Underestimate.of(self._arches)
        table = _Table(self._model, spans, self._price, anchor, to_beat, self._penalty_multiple)
        for unit, others in table.leave_one_out(table.empty, range(self._model.size)):
            table.try_remainder(unit, others)
            yield
        if table.answer is None:
            return TotalsRound(table.bound, None, refined=False)
        rows, p, imbalance = table.answer
        errors = cost(spans.coefficients[:, rows], p) - spans.estimate(rows, p)
        loose = rows[:0]
        if errors.sum() > tolerance:
            loose = spans.arch[rows[errors > tolerance / len(p)]]
        low, high = self._arches.low[loose, None], self._arches.high[loose, None]
        at = low + _CUT_FRACTIONS * (high - low)
        self._arches = cut_arches(self._arches, loose.repeat(len(_CUT_FRACTIONS)), at.ravel())
        # A surplus over the losses' tangent may be real, so its penalty cannot be raised.
        mismatch = abs(imbalance) if imbalance < 0 or not self._model.has_losses else 0.0
        is_unbalanced = mismatch > self._model.case.scale.solver_tolerance
        if is_unbalanced:
            self._penalty_multiple *= 4
        return TotalsRound(table.bound, p, refined=is_unbalanced or bool(len(loose)))


class _Table:
    """One round's corners, and the cheapest dispatch that they have made so far."""

    empty = _Sums(np.zeros(1), np.zeros(1), np.zeros(1, np.intp), np.zeros(1, np.intp), None)

    def __init__(
        self,
        model: Model,
        spans: Underestimate,
        price: float,
        anchor: Array,
        to_beat: float,
        penalty_multiple: float,
    ) -> None:
        self._spans, self._price = spans, price
        self._delivery = 1 - model.incremental_loss(anchor)
        self._needed = float(self._delivery @ anchor - model.mismatch(anchor))
        # Corner k is the low end of span k, and the high ends follow.
        self._span = np.tile(np.arange(len(spans.unit)), 2)
        self._p = spans.ends.ravel()
        unit = spans.unit[self._span]
        self._delivered = self._delivery[unit] * self._p
        net = spans.estimate(self._span, self._p) - price * self._delivered
        self._least = np.full(model.size, np.inf)
        np.minimum.at(self._least, unit, net)
        self._extra = net - self._least[unit]
        self._base = float(self._least.sum()) + price * self._needed
        self._rounding = 1e-13 * (float(np.abs(self._least).sum()) + abs(price * self._needed))
        self._max_extra = max(to_beat - self._base, 0.0)

        cheap = np.flatnonzero(self._extra <= self._max_extra)
        self._short_penalty = (
            penalty_multiple * self._typical_slope(cheap) + 1e-9 * model.case.scale.price_unit
        )
        self._over_penalty = (
            min(self._short_penalty, price) if model.has_losses else self._short_penalty
        )
        by_unit = cheap[unit[cheap].argsort(stable=True)]
        groups = np.split(by_unit, unit[by_unit].searchsorted(np.arange(1, model.size)))
        self._spans_by_unit = [np.unique(self._span[group]) for group in groups]
        self._corners = [
            group[self._undominated(self._delivered[group], self._extra[group])] for group in groups
        ]
        self.answer: tuple[Indices, Array, float] | None = None
        """Each unit's span and output, and the imbalance."""

    @property
    def bound(self) -> float:
        """The lower bound, which is valid once every unit has taken the remainder."""
        return self._base + self._max_extra - self._rounding

    def leave_one_out(self, sums: _Sums, units: Sequence[int]) -> Iterator[tuple[int, _Sums]]:
        """Yield each unit with the sums of all the others. Halving the list shares the work."""
        if len(units) == 1:
            yield units[0], sums
            return
        halves = units[: len(units) // 2], units[len(units) // 2 :]
        for half, others in (halves, halves[::-1]):
            added = sums
            for unit in others:
                added = self._add_unit(added, unit)
            yield from self.leave_one_out(added, half)

    def try_remainder(self, unit: int, others: _Sums) -> None:
        """Let the unit take the remainder, or stay at a corner and leave a mismatch."""
        spans, rows = self._spans, self._spans_by_unit[unit]
        _require_within_limit(len(rows), others)
        p = (self._needed - others.total) / self._delivery[unit]
        low, high = spans.ends[:, rows, None]
        row, k = np.nonzero((low <= p) & (p <= high))
        net = spans.estimate(rows[row], p[k]) - self._price * self._delivery[unit] * p[k]
        costs = others.cost[k] + net - self._least[unit]
        if costs.min(initial=np.inf) < self._max_extra:
            best = costs.argmin()
            corners = others.corners(k[best])
            chosen = np.append(self._span[corners], rows[row[best]])
            self._keep(costs[best], chosen, np.append(self._p[corners], p[k[best]]), 0.0)
        all_units = self._add_unit(others, unit)
        surplus = all_units.total - self._needed
        costs = all_units.cost + np.maximum(
            self._over_penalty * surplus, -self._short_penalty * surplus
        )
        if costs.min(initial=np.inf) < self._max_extra:
            best = costs.argmin()
            corners = all_units.corners(int(best))
            self._keep(costs[best], self._span[corners], self._p[corners], surplus[best])

    def _keep(self, extra: float, rows: Indices, p: Array, imbalance: float) -> None:
        order = self._spans.unit[rows].argsort()
        self._max_extra, self.answer = float(extra), (rows[order], p[order], float(imbalance))

    def _add_unit(self, sums: _Sums, unit: int) -> _Sums:
        """Add each of a unit's corners to each total, and keep the sums that could be optimal."""
        corners = self._corners[unit]
        _require_within_limit(len(corners), sums)
        costs = self._extra[corners, None] + sums.cost
        corner, parent = np.nonzero(costs <= self._max_extra)
        total, costs = self._delivered[corners[corner]] + sums.total[parent], costs[corner, parent]
        kept = self._undominated(total, costs)
        return _Sums(total[kept], costs[kept], corners[corner[kept]], parent[kept], sums)

    def _undominated(self, total: Array, costs: Array) -> Indices:
        """Return, in order, the totals that are cheaper than any other plus its penalty."""
        kept = total.argsort(stable=True)
        for slope in (-self._short_penalty, self._over_penalty):
            level = costs[kept] + slope * total[kept]
            kept = kept[level < np.append(np.inf, np.minimum.accumulate(level))[:-1]][::-1]
        return kept

    def _typical_slope(self, corners: Indices) -> float:
        """Return the median slope of cost − λP, going from those corners into their spans."""
        rows = self._span[corners]
        step = 1e-3 * (self._spans.ends[:, rows].mean(axis=0) - self._p[corners])
        rows, p, step = rows[step != 0], self._p[corners][step != 0], step[step != 0]
        rise = self._spans.estimate(rows, p + step) - self._spans.estimate(rows, p)
        slopes = np.abs(rise / step - self._price)
        return float(np.median(slopes)) if len(slopes) else abs(self._price)


def _require_within_limit(options: int, sums: _Sums) -> None:
    if options * len(sums.total) > _MAX_SUMS:
        raise TooManyTotalsError
