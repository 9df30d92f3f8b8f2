"""A second bound, by dynamic programming over the total output.

Where units share a ripple, their valve points add up to a few totals, and the remainder sits on an
arch whichever unit takes it. A price cannot see that, and branching only passes it on. Here the
totals that the corners of `arches.py` can make are listed, with the cheapest way to each, and each
unit in turn takes the remainder.

Costs are counted above each unit's best at the price λ, so that dear corners can be dropped. An
imbalance is allowed at a charge for each MW, which keeps the bound valid, and lets a total be
dropped where a cheaper one is near. Losses are replaced by their tangent, which is below them.
"""

from collections.abc import Generator, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from edcore.arrays import Array, Indices
from edcore.case import Model
from edcore.exact.arches import Spans, arches_of, cut
from edcore.exact.pieces import Pieces, cost

_MOST_SUMS = 2_000_000
"""In one addition. Beyond it, the method gives up."""
_CUTS = np.array([0.25, 0.5, 0.75])


class TooManyTotalsError(Exception):
    pass


class Found(NamedTuple):
    bound: float
    p: Array | None
    """Nearly in balance; None where nothing is cheaper than the cost to beat."""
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
        sums, found = self, []
        while sums.before is not None:
            found.append(int(sums.corner[k]))
            sums, k = sums.before, int(sums.parent[k])
        return found


class Totals:
    """Each round gives a bound, and mends the estimate where that round's answer leant on it."""

    def __init__(self, model: Model, pieces: Pieces, price: float) -> None:
        self._model, self._price = model, price
        arches, (p, values) = arches_of(pieces), pieces.minimise(price, 0.0)
        best = p[pieces.least_rows(values)][arches.unit]
        rows = np.flatnonzero((arches.low < best) & (best < arches.high))
        self._arches = cut(arches, rows, best[rows])
        self._steepness = 1.5

    @staticmethod
    def suits(model: Model, price: float) -> bool:
        if not model.lossy:
            return True
        return bool(price > 0 and np.linalg.eigvalsh(model.B)[0] >= -1e-14 * model.B.max())

    def round(self, anchor: Array, to_beat: float, enough: float) -> Generator[None, None, Found]:
        """Pauses after each unit. `enough` is an error in the bound that is not worth mending."""
        spans = Spans.of(self._arches)
        table = _Table(self._model, spans, self._price, anchor, to_beat, self._steepness)
        for unit, others in table.all_but_one(table.nothing, range(self._model.size)):
            table.complete(unit, others)
            yield
        if table.answer is None:
            return Found(table.bound, None, refined=False)
        rows, p, imbalance = table.answer
        errors = cost(spans.coefficients[:, rows], p) - spans.estimate(rows, p)
        loose = spans.arch[rows[errors > enough / len(p)]] if errors.sum() > enough else rows[:0]
        low, high = self._arches.low[loose, None], self._arches.high[loose, None]
        at = low + _CUTS * (high - low)
        self._arches = cut(self._arches, loose.repeat(len(_CUTS)), at.ravel())
        # A surplus over the losses' tangent may be real, so its charge cannot be raised.
        unpaid = abs(imbalance) if imbalance < 0 or not self._model.lossy else 0.0
        cheated = unpaid > self._model.case.scale.slack
        self._steepness *= 4 if cheated else 1
        return Found(table.bound, p, refined=cheated or bool(len(loose)))


class _Table:
    """One round's corners, and the cheapest dispatch that they have made so far."""

    nothing = _Sums(np.zeros(1), np.zeros(1), np.zeros(1, np.intp), np.zeros(1, np.intp), None)

    def __init__(
        self,
        model: Model,
        spans: Spans,
        price: float,
        anchor: Array,
        to_beat: float,
        steepness: float,
    ) -> None:
        self._spans, self._price = spans, price
        self._worth = 1 - model.incremental_loss(anchor)
        self._needed = float(self._worth @ anchor - model.mismatch(anchor))
        # Corner k is the low end of span k, and the high ends follow.
        self._span = np.tile(np.arange(len(spans.unit)), 2)
        self._p, unit = spans.ends.ravel(), spans.unit[self._span]
        self._delivered = self._worth[unit] * self._p
        net = spans.estimate(self._span, self._p) - price * self._delivered
        self._least = np.full(model.size, np.inf)
        np.minimum.at(self._least, unit, net)
        self._extra = net - self._least[unit]
        self._base = float(self._least.sum()) + price * self._needed
        self._rounding = 1e-13 * (float(np.abs(self._least).sum()) + abs(price * self._needed))
        self._budget = max(to_beat - self._base, 0.0)

        cheap = np.flatnonzero(self._extra <= self._budget)
        self._short = steepness * self._typical_slope(cheap) + 1e-9 * model.case.scale.price_unit
        self._over = min(self._short, price) if model.lossy else self._short
        by_unit = cheap[unit[cheap].argsort(stable=True)]
        groups = np.split(by_unit, unit[by_unit].searchsorted(np.arange(1, model.size)))
        self._taking = [np.unique(self._span[own]) for own in groups]
        self._corners = [
            own[self._needful(self._delivered[own], self._extra[own])] for own in groups
        ]
        self.answer: tuple[Indices, Array, float] | None = None
        """Each unit's span and output, and the imbalance."""

    @property
    def bound(self) -> float:
        """Valid once every unit has taken the remainder."""
        return self._base + self._budget - self._rounding

    def all_but_one(self, sums: _Sums, units: Sequence[int]) -> Iterator[tuple[int, _Sums]]:
        """For each of the units, the sums with all the others added. Halves share their work."""
        if len(units) == 1:
            yield units[0], sums
            return
        halves = units[: len(units) // 2], units[len(units) // 2 :]
        for own, others in (halves, halves[::-1]):
            added = sums
            for unit in others:
                added = self._added(added, unit)
            yield from self.all_but_one(added, own)

    def complete(self, unit: int, others: _Sums) -> None:
        """Let the unit take the remainder, or stand at a corner and leave an imbalance."""
        spans, rows = self._spans, self._taking[unit]
        _require_few(len(rows), others)
        p = (self._needed - others.total) / self._worth[unit]
        low, high = spans.ends[:, rows, None]
        row, k = np.nonzero((low <= p) & (p <= high))
        net = spans.estimate(rows[row], p[k]) - self._price * self._worth[unit] * p[k]
        costs = others.cost[k] + net - self._least[unit]
        if costs.min(initial=np.inf) < self._budget:
            best = costs.argmin()
            corners = others.corners(k[best])
            chosen = np.append(self._span[corners], rows[row[best]])
            self._keep(costs[best], chosen, np.append(self._p[corners], p[k[best]]), 0.0)
        everyone = self._added(others, unit)
        surplus = everyone.total - self._needed
        costs = everyone.cost + np.maximum(self._over * surplus, -self._short * surplus)
        if costs.min(initial=np.inf) < self._budget:
            best = costs.argmin()
            corners = everyone.corners(int(best))
            self._keep(costs[best], self._span[corners], self._p[corners], surplus[best])

    def _keep(self, extra: float, rows: Indices, p: Array, imbalance: float) -> None:
        order = self._spans.unit[rows].argsort()
        self._budget, self.answer = float(extra), (rows[order], p[order], float(imbalance))

    def _added(self, sums: _Sums, unit: int) -> _Sums:
        own = self._corners[unit]
        _require_few(len(own), sums)
        costs = self._extra[own, None] + sums.cost
        corner, parent = np.nonzero(costs <= self._budget)
        total, costs = self._delivered[own[corner]] + sums.total[parent], costs[corner, parent]
        kept = self._needful(total, costs)
        return _Sums(total[kept], costs[kept], own[corner[kept]], parent[kept], sums)

    def _needful(self, total: Array, costs: Array) -> Indices:
        """In rising order, the totals that no other matches by paying for the difference."""
        kept = total.argsort(stable=True)
        for slope in (-self._short, self._over):
            level = costs[kept] + slope * total[kept]
            kept = kept[level < np.append(np.inf, np.minimum.accumulate(level))[:-1]][::-1]
        return kept

    def _typical_slope(self, corners: Indices) -> float:
        """Of the net cost, going from those corners into their spans."""
        rows = self._span[corners]
        step = 1e-3 * (self._spans.ends[:, rows].mean(axis=0) - self._p[corners])
        rows, p, step = rows[step != 0], self._p[corners][step != 0], step[step != 0]
        rise = self._spans.estimate(rows, p + step) - self._spans.estimate(rows, p)
        slopes = np.abs(rise / step - self._price)
        return float(np.median(slopes)) if len(slopes) else abs(self._price)


def _require_few(options: int, sums: _Sums) -> None:
    if options * len(sums.total) > _MOST_SUMS:
        raise TooManyTotalsError
