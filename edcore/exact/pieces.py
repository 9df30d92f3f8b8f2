"""Each unit's allowed outputs, cut into pieces on which its cost can be minimised exactly.

The cuts are at zone edges, fuel changes, valve points and the peaks between them. On such a piece
the cost is smooth, and its curvature is monotonic: it is greatest at the valve-point end.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from edcore.arrays import Array, Indices, Mask, clip
from edcore.case import Case, valve_points

_NEWTON_STEPS = 60


@dataclass(frozen=True)
class Pieces:
    """Pieces in order of unit, then of output. Every unit has at least one.

    On a piece the cost is a·P² + b·P + c + e·sin(f·(P − origin)), with no absolute value left.
    """

    unit: Indices
    rank: Indices
    """Each piece's index among its unit's pieces, as they were first cut."""
    stretch: Indices
    """A number that rises at each fuel change and zone. In one stretch the cost is continuous."""
    low: Array
    high: Array
    coefficients: Array
    """Rows a, b, c, e, f and origin."""

    @classmethod
    def of(cls, case: Case) -> "Pieces":
        rows = np.array(
            [row for i in range(len(case.units)) for row in _cut_unit(case, i)]
        ).T.copy()
        unit, stretch = rows[:2].astype(np.intp)
        rank = np.arange(len(unit)) - np.searchsorted(unit, unit)
        return cls(unit, rank, stretch, rows[2], rows[3], rows[4:])

    def take(self, rows: Indices | Mask) -> "Pieces":
        return Pieces(
            self.unit[rows],
            self.rank[rows],
            self.stretch[rows],
            self.low[rows],
            self.high[rows],
            self.coefficients[:, rows],
        )

    def within(self, low: Array, high: Array) -> "Pieces":
        """Trim the pieces to limits for each unit. Every piece must overlap those limits."""
        return replace(
            self,
            low=np.maximum(self.low, low[self.unit]),
            high=np.minimum(self.high, high[self.unit]),
        )

    @cached_property
    def first_rows(self) -> Indices:
        """The row of each unit's first piece."""
        return np.flatnonzero(np.diff(self.unit, prepend=-1))

    @property
    def box(self) -> tuple[Array, Array]:
        """Each unit's lowest and highest output."""
        return self.low[self.first_rows], np.maximum.reduceat(self.high, self.first_rows)

    def argmin_by_unit(self, values: Array) -> Indices:
        """Return the row of each unit's piece with the least value."""
        least = np.minimum.reduceat(values, self.first_rows)
        rows = np.flatnonzero(values == least[self.unit])
        return rows[rows.searchsorted(self.first_rows)]

    def nearest_to(self, p: Array) -> "Pieces":
        """Return each unit's piece nearest to its output. Of two that meet there, the cheaper."""
        at = np.clip(p[self.unit], self.low, self.high)
        distance = np.abs(at - p[self.unit])
        nearest = distance == np.minimum.reduceat(distance, self.first_rows)[self.unit]
        return self.take(
            self.argmin_by_unit(np.where(nearest, cost(self.coefficients, at), np.inf))
        )

    @cached_property
    def _ends(self) -> tuple[Array, ...]:
        """The cost at each end, and the convex end's output, inward sign, slope and curvature."""
        slope_low, curvature_low = derivatives(self.coefficients, self.low)
        slope_high, curvature_high = derivatives(self.coefficients, self.high)
        from_low = curvature_low >= curvature_high
        return (
            cost(self.coefficients, self.low),
            cost(self.coefficients, self.high),
            np.where(from_low, self.low, self.high),
            np.where(from_low, 1.0, -1.0),
            np.where(from_low, slope_low, slope_high),
            np.maximum(curvature_low, curvature_high),
        )

    def minimise(self, price: Array | float, extra: Array | float) -> tuple[Array, Array]:
        """Minimise cost − price·P + extra·P² on each piece. Return the outputs and the values."""
        cost_low, cost_high, start, inward, slope, curvature = self._ends
        at_low = cost_low + (extra * self.low - price) * self.low
        at_high = cost_high + (extra * self.high - price) * self.high
        p = np.where(at_low <= at_high, self.low, self.high)
        value = np.minimum(at_low, at_high)

        # A minimum inside needs the first Newton step from the convex end to land inside: the
        # curvature only falls from there, so Newton's method never overshoots.
        descent = (price - 2 * extra * start - slope) * inward
        curvature = curvature + 2 * extra
        rows = np.flatnonzero((descent > 0) & (descent < curvature * (self.high - self.low)))
        if len(rows):
            shifted = self.coefficients[:, rows]
            shifted[0] += extra[rows] if isinstance(extra, np.ndarray) else extra
            shifted[1] -= price[rows] if isinstance(price, np.ndarray) else price
            inner = start[rows] + inward[rows] * descent[rows] / curvature[rows]
            if shifted[3].any():
                inner = _descend(shifted, inner, inward[rows], self.low[rows], self.high[rows])
            inner_value = cost(shifted, inner)
            better = inner_value < value[rows]
            p[rows[better]], value[rows[better]] = inner[better], inner_value[better]
        return p, value


def cost(coefficients: Array, p: Array) -> Array:
    a, b, c, e, f, origin = coefficients
    value: Array = (a * p + b) * p + c + e * np.sin(f * (p - origin))
    return value


def derivatives(coefficients: Array, p: Array) -> tuple[Array, Array]:
    """Return the first and second derivatives of the cost."""
    a, b, _, e, f, origin = coefficients
    angle = f * (p - origin)
    return 2 * a * p + b + e * f * np.cos(angle), 2 * a - e * f * f * np.sin(angle)


def _descend(coefficients: Array, p: Array, inward: Array, low: Array, high: Array) -> Array:
    """Run Newton's method, stopping where the curve turns concave: there is no minimum beyond."""
    tolerance = 1e-13 * np.abs(coefficients[3]).max()
    for _ in range(_NEWTON_STEPS):
        slope, curvature = derivatives(coefficients, p)
        step = np.maximum(-slope * inward, 0) / np.where(curvature > 1e-100, curvature, np.inf)
        moved = clip(p + inward * step, low, high)
        if np.abs((moved - p) * slope).max() <= tolerance:
            return moved
        p = moved
    return p


def _cut_unit(case: Case, i: int) -> list[tuple[float, ...]]:
    """Return a row (unit, stretch, low, high, a, b, c, e, f, origin) for each piece of unit i."""
    unit = case.units[i]
    stretch = 0
    rows: list[tuple[float, ...]] = []
    for start, end in unit.allowed_ranges:
        for curve in unit.curves:
            low, high = max(start, curve.pmin), min(end, curve.pmax)
            if low > high:
                continue
            stretch += 1
            origin, f = case.valve_point_origin(unit, curve), abs(curve.f)
            # A sine of twice the frequency is zero at this one's valve points and peaks.
            cuts = valve_points(replace(curve, f=2 * f), origin)
            edges = [low, *cuts[(low < cuts) & (cuts < high)].tolist(), high]
            for left, right in pairwise(edges):
                e = math.copysign(curve.e, math.sin(f * ((left + right) / 2 - origin))) if f else 0
                rows.append((i, stretch, left, right, curve.a, curve.b, curve.c, e, f, origin))
    return rows
