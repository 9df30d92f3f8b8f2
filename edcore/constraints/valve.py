"""Repair that knows where rippled cost curves have their dips."""

import numpy as np
from numpy.random import Generator

from edcore.arrays import Array, Mask, Repeated, clip
from edcore.case import Case, Model, Unit, has_strong_ripple, valve_points
from edcore.constraints.repair import Repair, step_to_deliver


class ValveRepair:
    """Move each unit to its nearest valve point or limit, then give the remainder to the one
    unit that takes it most cheaply. Curves with no ripple, or a weak one, stay free."""

    evaluations = 2
    """Every unit is priced twice for a candidate: where it stands, and with the remainder."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._repair = Repair(model)
        # All units' resting stretches on one axis, each unit shifted clear of the one before.
        stretches = [_resting_stretches(model.case, unit) for unit in model.case.units]
        clear = model.case.scale.power_unit
        widths = model.upper - model.lower + 2 * clear
        shifts = widths.cumsum() - widths - model.lower
        self._places = Repeated(model.lower, model.upper, shifts)
        self._low, self._high = np.concatenate(stretches).T.copy()
        self._borders = np.concatenate(
            [
                np.append((own[:-1, 1] + own[1:, 0]) / 2, top + clear) + shift
                for own, top, shift in zip(stretches, model.upper, shifts, strict=True)
            ]
        )

    def snap(self, points: Array) -> Array:
        """Each output at its nearest valve point, limit, zone edge or fuel change, or left free."""
        lower, upper, shift = self._places.like(points)
        p = clip(points, lower, upper)
        stretch = self._borders.searchsorted(p + shift)
        return clip(p, self._low.take(stretch), self._high.take(stretch))

    def __call__(self, points: Array, rng: Generator) -> tuple[Array, Array]:
        """Feasible dispatches and their costs."""
        model = self._model
        p = self.snap(points)
        taking = taking_remainder(model, p)
        able = model.nearest_allowed(taking) == taking
        if (stuck := ~able.any(axis=1)).any():
            # No unit can take it all, so they share it as in plain repair.
            taking[stuck] = p[stuck] = self._repair(p[stuck], rng)
            able[stuck] = True
        return cheapest_taker(model, p, taking, able)


def taking_remainder(model: Model, p: Array) -> Array:
    """Each unit's output if it alone restored the balance; NaN where none would."""
    shortfall = -model.mismatch(p)[:, None]
    if not model.lossy:
        return p + shortfall
    return p + step_to_deliver(shortfall, 1 - model.incremental_loss(p), model.B.diagonal())


def cheapest_taker(model: Model, p: Array, taking: Array, able: Mask) -> tuple[Array, Array]:
    """Move, in place, the able unit of each row that adds least cost. Infinite where none is."""
    costs = model.unit_costs(p)
    extra = np.where(able, model.unit_costs(taking) - costs, np.inf)
    chosen = np.arange(len(p)), extra.argmin(axis=1)
    p[chosen] = taking[chosen]
    return p, costs.sum(axis=1) + extra[chosen]


def _resting_stretches(case: Case, unit: Unit) -> Array:
    """Rows of (low, high) in rising order: single points, and whole stretches of free curves."""
    stretches = []
    for curve in unit.curves:
        dips = valve_points(curve, case.ripple_start(unit, curve)).tolist()
        for start, end in unit.ranges:
            low, high = max(start, curve.pmin), min(end, curve.pmax)
            if low <= high and has_strong_ripple(curve):
                stretches += [(p, p) for p in (low, *dips, high) if low <= p <= high]
            elif low <= high:
                stretches.append((low, high))
    return np.array(sorted(set(stretches)), dtype=float)
