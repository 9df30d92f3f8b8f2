"""A case as arrays. Every method takes one dispatch or a population: units are the last axis."""

import math
from collections.abc import Sequence

import numpy as np

from edcore.arrays import Array, TiledRows, clip
from edcore.case.case import Case
from edcore.case.equipment import Fuel


class Model:
    """A case's costs, losses and allowed outputs, computed with NumPy."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.demand = float(case.demand)
        self.size = len(case.units)

        # One row per segment, one column per unit.
        curves = _pad_to_array(
            [
                [
                    (k.pmin, k.pmax, k.a, k.b, k.c, k.e, k.f, case.valve_point_origin(unit, k))
                    for k in unit.curves
                ]
                for unit in case.units
            ]
        )
        starts, ends, a, b, c, e, f, origin = curves
        self._segments = list(map(TiledRows, a, b, c, np.abs(e), f / np.pi, origin))
        self._has_valve_points = bool((e * f).any())
        # The outer segments are extended, so that an output beyond the limits has a cost.
        overlap = 2 * case.scale.solver_tolerance
        self._starts = np.where(starts == starts[0], -np.inf, starts - overlap)
        self._ends = np.where(ends == ends[-1], np.inf, ends + overlap)

        self._range_low, self._range_high = _pad_to_array(
            [unit.allowed_ranges for unit in case.units]
        )
        self._zone_middles = list((self._range_high[:-1] + self._range_low[1:]) / 2)
        self.lower: Array = self._range_low[0]
        self.upper: Array = self._range_high[-1]
        self._first_range = TiledRows(self.lower, self._range_high[0])
        self.has_zones = len(self._range_low) > 1

        # In MW, and symmetric: only the symmetric part of B affects the loss.
        self.has_losses = case.losses is not None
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
        """Return each unit's cost in $/h. Where two fuels meet, the cheaper one counts."""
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
        """Return the curve that gives each unit's cost, for one dispatch only."""
        costs = [self._segment_cost(k, p) for k in range(len(self._segments))]
        cheapest = np.argmin(costs, axis=0)
        return [unit.curves[k] for unit, k in zip(self.case.units, cheapest, strict=True)]

    def incremental_cost(self, p: Array) -> Array:
        """Return each unit's dF/dP, for one dispatch only. At a valve point it is one-sided."""
        curves = self.curves_used(p)
        slopes = []
        for unit, curve, output in zip(self.case.units, curves, p.tolist(), strict=True):
            angle = curve.f * (output - self.case.valve_point_origin(unit, curve))
            valve_slope = math.copysign(curve.e, math.sin(angle)) * curve.f * math.cos(angle)
            slopes.append(2 * curve.a * output + curve.b + valve_slope)
        return np.array(slopes)

    def even_loading(self) -> Array:
        """Return the dispatch with all units equally far along their ranges, near the demand."""
        span = self.upper - self.lower
        share = (self.demand - self.lower.sum()) / (span.sum() or 1)
        loaded: Array = self.lower + min(max(share, 0), 1) * span
        return loaded

    def loss(self, p: Array) -> Array:
        if not self.has_losses:
            return np.zeros(p.shape[:-1])
        total: Array = ((p @ self.B + self.B0) * p).sum(axis=-1) + self.B00
        return total

    def incremental_loss(self, p: Array) -> Array:
        """Return each unit's ∂loss/∂P. Validation keeps it below 1 within the limits."""
        return 2 * (p @ self.B) + self.B0 if self.has_losses else np.zeros_like(p)

    def delivered(self, p: Array) -> Array:
        """Return generation minus loss, in MW."""
        total: Array = np.add.reduce(p, axis=-1)
        return total - self.loss(p) if self.has_losses else total

    def mismatch(self, p: Array) -> Array:
        """Return generation minus loss and demand, in MW. It is positive for a surplus."""
        return self.delivered(p) - self.demand

    def nearest_range(self, p: Array) -> tuple[Array, Array]:
        """Return the ends of the allowed range nearest each output, in a shape that broadcasts."""
        low, high = self._first_range.like(p)
        for k, middle in enumerate(self._zone_middles, 1):
            beyond = p > middle
            low = np.where(beyond, self._range_low[k], low)
            high = np.where(beyond, self._range_high[k], high)
        return low, high

    def nearest_allowed(self, p: Array) -> Array:
        """Clip to the limits and ramp limits, and leave a zone by its nearer edge."""
        return clip(p, *self.nearest_range(p))

    def _curve_cost(self, segment: int, p: Array) -> Array:
        a, b, c, amplitude, points_per_mw, origin = self._segments[segment].like(p)
        costs: Array = (a * p + b) * p + c
        if self._has_valve_points:
            # The phase is counted from the nearest valve point, which makes the sine twice as fast.
            phase = (p - origin) * points_per_mw
            phase -= np.rint(phase)
            costs += amplitude * np.sin(np.pi * np.abs(phase))
        return costs

    def _segment_cost(self, segment: int, p: Array) -> Array:
        inside = (self._starts[segment] <= p) & (p <= self._ends[segment])
        return np.where(inside, self._curve_cost(segment, p), np.inf)


def valve_points(curve: Fuel, origin: float) -> Array:
    """Return the outputs in a curve's range at which its sine term, from `origin`, is zero."""
    per_mw = abs(curve.f) / math.pi
    if not (curve.e and per_mw):
        return np.empty(0)
    first, last = (curve.pmin - origin) * per_mw, (curve.pmax - origin) * per_mw
    return origin + np.arange(math.ceil(first), math.floor(last) + 1, dtype=float) / per_mw


def has_strong_valve_points(curve: Fuel) -> bool:
    """Tell whether the valve-point effect makes the curve concave between valve points."""
    return curve.has_valve_points and abs(curve.e) * curve.f**2 > 2 * curve.a


def _pad_to_array(rows: Sequence[Sequence[Sequence[float]]]) -> Array:
    """Stack the units' records as [field, record, unit]. A short list repeats its last record."""
    depth = max(map(len, rows))
    table = [[*row, *[row[-1]] * (depth - len(row))] for row in rows]
    return np.ascontiguousarray(np.array(table, dtype=float).T)
