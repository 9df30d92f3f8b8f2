"""Repair to valve points, which are the local minima of the valve-point term."""

import numpy as np
from numpy.random import Generator

from edcore.arrays import Array, Mask, TiledRows, clip
from edcore.case import Case, Model, Unit, has_strong_valve_points, valve_points
from edcore.constraints.repair import Repair, step_to_deliver


class ValveRepair:
    """A repair that moves each unit to its nearest valve point or limit.

    The one unit that can do so most cheaply then takes up the mismatch. An output on a curve with a
    weak valve-point effect, or none, is not moved to a valve point.
    """

    evaluations = 2
    """Each unit's cost is computed twice for a candidate: without the mismatch, and with it."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._repair = Repair(model)
        # All units' intervals go on one axis, shifted apart, so that one search serves them all.
        intervals = [_snap_intervals(model.case, unit) for unit in model.case.units]
        spacing = model.case.scale.power_unit
        widths = model.upper - model.lower + 2 * spacing
        shifts = widths.cumsum() - widths - model.lower
        self._limits_and_shifts = TiledRows(model.lower, model.upper, shifts)
        self._low, self._high = np.concatenate(intervals).T.copy()
        self._borders = np.concatenate(
            [
                np.append((ends[:-1, 1] + ends[1:, 0]) / 2, top + spacing) + shift
                for ends, top, shift in zip(intervals, model.upper, shifts, strict=True)
            ]
        )

    def snap(self, points: Array) -> Array:
        """Move each output to the nearest point of its `_snap_intervals`."""
        lower, upper, shift = self._limits_and_shifts.like(points)
        p = clip(points, lower, upper)
        interval = self._borders.searchsorted(p + shift)
        return clip(p, self._low.take(interval), self._high.take(interval))

    def __call__(self, points: Array, rng: Generator) -> tuple[Array, Array]:
        """Return feasible dispatches and their costs."""
        model = self._model
        p = self.snap(points)
        balancing = balancing_outputs(model, p)
        allowed = model.nearest_allowed(balancing) == balancing
        stuck = ~allowed.any(axis=1)
        if stuck.any():
            # No unit can take it all, so they share it as in plain repair.
            balancing[stuck] = p[stuck] = self._repair(p[stuck], rng)
            allowed[stuck] = True
        return balance_with_cheapest_unit(model, p, balancing, allowed)


def balancing_outputs(model: Model, p: Array) -> Array:
    """Return the output at which each unit alone would restore the balance, or NaN if none."""
    shortfall = -model.mismatch(p)[:, None]
    if not model.has_losses:
        return p + shortfall
    return p + step_to_deliver(shortfall, 1 - model.incremental_loss(p), model.B.diagonal())


def balance_with_cheapest_unit(
    model: Model, p: Array, balancing: Array, allowed: Mask
) -> tuple[Array, Array]:
    """Move the allowed unit that adds least cost to its balancing output, in each row of `p`.

    Returns `p`, changed in place, and its costs. A cost is infinite where no unit is allowed.
    """
    costs = model.unit_costs(p)
    added_cost = np.where(allowed, model.unit_costs(balancing) - costs, np.inf)
    chosen = np.arange(len(p)), added_cost.argmin(axis=1)
    p[chosen] = balancing[chosen]
    return p, costs.sum(axis=1) + added_cost[chosen]


def _snap_intervals(case: Case, unit: Unit) -> Array:
    """Return sorted (low, high) rows of the outputs that a unit may be moved to.

    With a strong valve-point effect these are single points: valve points, limits, zone edges and
    fuel changes. Otherwise they are whole allowed ranges.
    """
    intervals = []
    for curve in unit.curves:
        points = valve_points(curve, case.valve_point_origin(unit, curve)).tolist()
        for start, end in unit.allowed_ranges:
            low, high = max(start, curve.pmin), min(end, curve.pmax)
            if low <= high and has_strong_valve_points(curve):
                intervals += [(p, p) for p in (low, *points, high) if low <= p <= high]
            elif low <= high:
                intervals.append((low, high))
    return np.array(sorted(set(intervals)), dtype=float)
