"""A case as arrays. Every method takes one dispatch or a population: units are the last axis."""

import math
from collections.abc import Sequence

import numpy as np

from edcore.arrays import Array, Repeated, clip
from edcore.case.case import Case
from edcore.case.equipment import Fuel


class Model:
    """Cost, loss and allowed outputs."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.demand = float(case.demand)
        self.size = len(case.units)

        # One row per segment, one column per unit.
        curves = _padded(
            [
                [
                    (k.pmin, k.pmax, k.a, k.b, k.c, k.e, k.f, case.ripple_start(unit, k))
                    for k in unit.curves
                ]
                for unit in case.units
            ]
        )
        starts, ends, a, b, c, e, f, origin = curves
        self._segments = list(map(Repeated, a, b, c, np.abs(e), f / np.pi, origin))
        self._rippled = bool((e * f).any())
        # The outer segments run on, so that an output beyond the limits still has a price.
        overlap = 2 * case.scale.slack
        self._starts = np.where(starts == starts[0], -np.inf, starts - overlap)
        self._ends = np.where(ends == ends[-1], np.inf, ends + overlap)

        self._range_low, self._range_high = _padded([unit.ranges for unit in case.units])
        self._zone_middles = list((self._range_high[:-1] + self._range_low[1:]) / 2)
        self.lower: Array = self._range_low[0]
        self.upper: Array = self._range_high[-1]
        self._first_range = Repeated(self.lower, self._range_high[0])
        self.has_holes = len(self._range_low) > 1

        # In MW, and symmetric: only the symmetric part of B affects the loss.
        self.lossy = case.losses is not None
        self.B: Array = np.zeros((0, 0))
        self.B0: Array = np.zeros(self.size)
        self.B00 = 0.0
        if case.losses is not None:
            base = case.losses.base_mva or 1.0
            matrix = np.array(case.losses.B, dtype=float)
            self.B = (matrix + matrix.T) / (2 * base)
            self.B0 += case.losses.B0 or 0.0
            self.B00 = case.losses.B00 * base

    def unit_costs(self, p: Array) -> Array:
        """Each unit's cost. Where two fuels meet, the cheaper counts."""
        if len(self._segments) == 1:
            return self._curve_cost(0, p)
        costs = self._segment_cost(0, p)
        for segment in range(1, len(self._segments)):
            np.minimum(costs, self._segment_cost(segment, p), out=costs)
        return costs

    def cost(self, p: Array) -> Array:
        total: Array = np.add.reduce(self.unit_costs(p), axis=-1)
        return total

    def curves_used(self, p: Array) -> list[Fuel]:
        """The curve that prices each unit in one dispatch."""
        costs = [self._segment_cost(k, p) for k in range(len(self._segments))]
        cheapest = np.argmin(costs, axis=0)
        return [unit.curves[k] for unit, k in zip(self.case.units, cheapest, strict=True)]

    def incremental_cost(self, p: Array) -> Array:
        """Each unit's dF/dP in one dispatch. At a valve point the two sides differ; this is one."""
        slopes = []
        for unit, k, output in zip(self.case.units, self.curves_used(p), p.tolist(), strict=True):
            angle = k.f * (output - self.case.ripple_start(unit, k))
            ripple = math.copysign(k.e, math.sin(angle)) * k.f * math.cos(angle)
            slopes.append(2 * k.a * output + k.b + ripple)
        return np.array(slopes)

    def even_loading(self) -> Array:
        """Every unit equally far along its range, together generating about the demand."""
        span = self.upper - self.lower
        share = (self.demand - self.lower.sum()) / (span.sum() or 1)
        loaded: Array = self.lower + min(max(share, 0), 1) * span
        return loaded

    def loss(self, p: Array) -> Array:
        if not self.lossy:
            return np.zeros(p.shape[:-1])
        total: Array = ((p @ self.B + self.B0) * p).sum(axis=-1) + self.B00
        return total

    def incremental_loss(self, p: Array) -> Array:
        """∂loss/∂P. Validation keeps it below 1 within the limits."""
        return 2 * (p @ self.B) + self.B0 if self.lossy else np.zeros_like(p)

    def delivered(self, p: Array) -> Array:
        """Generation less loss."""
        total: Array = np.add.reduce(p, axis=-1)
        return total - self.loss(p) if self.lossy else total

    def mismatch(self, p: Array) -> Array:
        """Generation less loss and demand: positive for a surplus."""
        return self.delivered(p) - self.demand

    def nearest_range(self, p: Array) -> tuple[Array, Array]:
        """The ends of the allowed range nearest to each output, in a shape that broadcasts."""
        low, high = self._first_range.like(p)
        for k, middle in enumerate(self._zone_middles, 1):
            beyond = p > middle
            low = np.where(beyond, self._range_low[k], low)
            high = np.where(beyond, self._range_high[k], high)
        return low, high

    def nearest_allowed(self, p: Array) -> Array:
        """Clip to the limits and ramp limits, and leave a zone by its nearer edge."""
        return clip(p, *self.nearest_range(p))

    def _curve_cost(self, k: int, p: Array) -> Array:
        a, b, c, height, turns, origin = self._segments[k].like(p)
        costs: Array = (a * p + b) * p + c
        if self._rippled:
            # Counted from the nearest valve point, which halves the time that the sine takes.
            arches = (p - origin) * turns
            arches -= np.rint(arches)
            costs += height * np.sin(np.pi * np.abs(arches))
        return costs

    def _segment_cost(self, k: int, p: Array) -> Array:
        inside = (self._starts[k] <= p) & (p <= self._ends[k])
        return np.where(inside, self._curve_cost(k, p), np.inf)


def valve_points(curve: Fuel, origin: float) -> Array:
    """The outputs within a curve's stretch at which a ripple that starts at `origin` is zero."""
    turns = abs(curve.f) / math.pi
    if not (curve.e and turns):
        return np.empty(0)
    first, last = (curve.pmin - origin) * turns, (curve.pmax - origin) * turns
    return origin + np.arange(math.ceil(first), math.floor(last) + 1, dtype=float) / turns


def has_strong_ripple(curve: Fuel) -> bool:
    """Whether the ripple bends the curve the wrong way between valve points."""
    return curve.has_ripple and abs(curve.e) * curve.f**2 > 2 * curve.a


def _padded(rows: Sequence[Sequence[Sequence[float]]]) -> Array:
    """Each unit's records as [field, record, unit], short lists repeating their last."""
    depth = max(map(len, rows))
    table = [[*row, *[row[-1]] * (depth - len(row))] for row in rows]
    return np.ascontiguousarray(np.array(table, dtype=float).T)
