"""Every unit's curve at evenly spaced outputs, and the valleys that a price brings out in it.

A cost curve looks straight. Its net cost, F(P) − λP, is what is left once the power is paid for at
the price λ, and has a valley at each valve point. With losses, a unit is paid for what it delivers.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from edcore.arrays import Array, Mask
from edcore.case import Case, Model, Unit, valve_points

LEVELS = 256
MOST_MAPPED = 4


class Heights(NamedTuple):
    low: float
    high: float
    levels: bytes
    """Each height between those two, in a byte."""


@dataclass(frozen=True)
class Lanes:
    """Arrays have a row for each level and a column for each unit."""

    case: Case
    output: Array
    cost: Array
    allowed: Mask
    price: float
    paid: Array
    """The price, less each unit's share of it that goes in losses."""

    @property
    def net(self) -> Array:
        return self.cost - self.paid * self.output

    def heights(self) -> dict[str, list[Heights]]:
        """By the name of each view, and then by unit."""
        model = Model(self.case)
        slopes = np.array([model.incremental_cost(row) for row in self.output])
        views = {"net": self.net, "cost": self.cost, "incremental": slopes}
        return {name: [_heights(own) for own in values.T] for name, values in views.items()}

    def apart(self, one: Sequence[float], other: Sequence[float]) -> list[int]:
        """The units whose outputs have a ridge or a zone between them, the furthest apart first."""
        ends = np.sort([one, other], axis=0)
        tolerance = self.case.scale.tolerance
        between = (ends[0] + tolerance < self.output) & (self.output < ends[1] - tolerance)
        brim = (Model(self.case).unit_costs(ends) - self.paid * ends).max(axis=0)
        ridge = self.net > brim + 1e-9 * np.abs(self.cost).max(axis=0)
        parted = (between & (ridge | ~self.allowed)).any(axis=0)
        return [int(i) for i in (ends[0] - ends[1]).argsort(stable=True) if parted[i]]


@lru_cache(maxsize=8)
def lanes(case: Case, optimum: tuple[float, ...] | None) -> Lanes:
    """Losses are taken as they are at the optimum, or at even loading while that is unknown."""
    model = Model(case)
    output = np.column_stack([_levels(case, unit) for unit in case.units])
    cost = model.unit_costs(output)
    allowed = np.abs(model.nearest_allowed(output) - output) <= case.scale.tolerance
    near = model.even_loading() if optimum is None else np.array(optimum)
    worth = 1 - model.incremental_loss(near)
    needed = float(worth @ near - model.mismatch(near)) - case.scale.tolerance
    price = _price(np.where(allowed, cost, np.inf), worth * output, needed)
    return Lanes(case, output, cost, allowed, price, price * worth)


def limits(case: Case) -> tuple[Array, Array]:
    low, high = np.array([(unit.pmin, unit.pmax) for unit in case.units], dtype=float).T
    return low, high


def mapped_units(case: Case) -> list[int]:
    """The few that a map of a run can show: those with most room to move, in the case's order."""
    room = {i: unit.window[1] - unit.window[0] for i, unit in enumerate(case.units)}
    return sorted(sorted(filter(room.get, room), key=lambda i: -room[i])[:MOST_MAPPED])


def twins(case: Case) -> list[list[int]]:
    """Groups of units that can swap outputs for nothing."""
    alike = defaultdict(list)
    for i, unit in enumerate(case.units):
        alike[replace(unit, name="", c=0.0)].append(i)
    return [] if case.losses else [own for own in alike.values() if len(own) > 1]


def matched(case: Case, optimum: Sequence[float], dispatch: Sequence[float]) -> tuple[float, ...]:
    """Of the optima that swapping twins' outputs makes, the nearest to this dispatch."""
    nearest = list(optimum)
    for own in twins(case):
        in_order = sorted(own, key=dispatch.__getitem__)
        for i, output in zip(in_order, sorted(optimum[i] for i in own), strict=True):
            nearest[i] = output
    return tuple(nearest)


def _levels(case: Case, unit: Unit) -> Array:
    """Each valve point and edge takes the place of the level nearest to it, to be drawn true."""
    levels = np.linspace(unit.pmin, unit.pmax, LEVELS)
    if unit.pmin < unit.pmax:
        dips = (valve_points(curve, case.ripple_start(unit, curve)) for curve in unit.curves)
        marks = np.concatenate([*dips, [curve.pmax for curve in unit.curves], *unit.ranges])
        places = (marks - unit.pmin) / (unit.pmax - unit.pmin) * (LEVELS - 1)
        levels[np.rint(places).astype(int)] = marks
    return levels


def _heights(values: Array) -> Heights:
    low, high = float(values.min()), float(values.max())
    flat = high - low <= 1e-9 * max(abs(low), abs(high))  # Or rounding noise would fill the lane.
    shares = np.full(len(values), 0.5) if flat else (values - low) / (high - low)
    return Heights(low, high, np.rint(shares * (LEVELS - 1)).astype("u1").tobytes())


def _price(cost: Array, delivered: Array, needed: float) -> float:
    """That at which the units, each running where its net cost is least, deliver what is needed."""

    def supply(price: float) -> float:
        chosen = (cost - price * delivered).argmin(axis=0)
        return float(np.take_along_axis(delivered, chosen[None], axis=0).sum())

    steps = np.diff(delivered, axis=0)
    rises = np.diff(np.where(np.isfinite(cost), cost, np.nan), axis=0)
    slopes = (rises / np.where(steps > 0, steps, np.nan)).ravel()
    slopes = slopes[np.isfinite(slopes)]
    low, high = (float(slopes.min()), float(slopes.max())) if len(slopes) else (0.0, 0.0)
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if supply(middle) < needed else (low, middle)
    return high
