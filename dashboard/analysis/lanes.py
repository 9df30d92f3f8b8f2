"""Every unit's cost curve at evenly spaced outputs, for the player's lanes: one panel per unit.

A cost curve F(P) looks almost straight. Its term of the Lagrangian, F(P) − λP, is the cost that is
left once the power is paid for at the price λ, and has a local minimum at each valve point. With
losses, a unit is paid only for what it delivers.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from dashboard.analysis.marginal import marginal_cost
from edcore.arrays import Array, Mask
from edcore.case import Case, Model, Unit, check, valve_points

LEVELS = 256
"""The number of outputs at which a curve is sampled, so that a byte can index them."""
_MAX_MAPPED_UNITS = 4


class QuantisedCurve(NamedTuple):
    """A curve's heights, compressed for the browser."""

    low: float
    high: float
    levels: bytes
    """Each height as a byte, from 0 at `low` to 255 at `high`."""


@dataclass(frozen=True)
class Lanes:
    """The sampled curves of a case, with a row for each output and a column for each unit."""

    case: Case
    output: Array
    cost: Array
    allowed: Mask
    price: float
    """The value of λ."""
    unit_prices: Array
    """What each unit is paid for a MWh: λ divided by its penalty factor."""

    @property
    def lagrangian(self) -> Array:
        """Each unit's cost − λP."""
        return self.cost - self.unit_prices * self.output

    def quantise(self) -> dict[str, list[QuantisedCurve]]:
        """Return every unit's curve for each of the player's views, by the view's name."""
        model = Model(self.case)
        slopes = np.array([model.incremental_cost(row) for row in self.output])
        views = {"net": self.lagrangian, "cost": self.cost, "incremental": slopes}
        return {name: [_quantise(curve) for curve in values.T] for name, values in views.items()}

    def units_in_different_basins(self, one: Sequence[float], other: Sequence[float]) -> list[int]:
        """List the units whose outputs in two dispatches belong to different local minima.

        Such outputs have a peak of cost − λP or a prohibited zone between them. The unit whose
        outputs are furthest apart comes first.
        """
        ends = np.sort([one, other], axis=0)
        lower, upper = ends
        tolerance = self.case.scale.tolerance
        between = (lower + tolerance < self.output) & (self.output < upper - tolerance)
        higher_end = (Model(self.case).unit_costs(ends) - self.unit_prices * ends).max(axis=0)
        peak = self.lagrangian > higher_end + 1e-9 * np.abs(self.cost).max(axis=0)
        separated = (between & (peak | ~self.allowed)).any(axis=0)
        return [int(i) for i in (lower - upper).argsort(stable=True) if separated[i]]


@lru_cache(maxsize=8)
def compute_lanes(case: Case, optimum: tuple[float, ...] | None) -> Lanes:
    """Sample every unit's cost curve, and find the λ at which the units meet the demand.

    Losses are linearised at the optimum, or at even loading while the optimum is unknown.
    """
    model = Model(case)
    output = np.column_stack([_sample_outputs(case, unit) for unit in case.units])
    cost = model.unit_costs(output)
    allowed = np.abs(model.nearest_allowed(output) - output) <= case.scale.tolerance
    base_point = model.even_loading() if optimum is None else np.array(optimum)
    delivery_factors = 1 - model.incremental_loss(base_point)
    needed = float(delivery_factors @ base_point - model.mismatch(base_point))
    needed -= case.scale.tolerance
    allowed_cost, delivered = np.where(allowed, cost, np.inf), delivery_factors * output
    price = _clearing_price(allowed_cost, delivered, needed)
    # That is only as precise as the samples. If the optimum's own λ clears too, it is exact.
    if optimum is not None and (exact := marginal_cost(model, check(case, optimum))) is not None:
        at_optimum = model.unit_costs(base_point) - exact * delivery_factors * base_point
        lowest = (allowed_cost - exact * delivered).min(axis=0)
        if (at_optimum <= lowest + case.scale.cost_tolerance).all():
            price = exact
    return Lanes(case, output, cost, allowed, price, price * delivery_factors)


def output_limits(case: Case) -> tuple[Array, Array]:
    """Return the units' minimum outputs and their maximum outputs."""
    low, high = np.array([(unit.pmin, unit.pmax) for unit in case.units], dtype=float).T
    return low, high


def mapped_units(case: Case) -> list[int]:
    """Choose the few units that a contour plot of a run can show.

    They are those with the widest ranges, in the case's order. A unit that cannot move is left out.
    """
    widths = [unit.effective_limits[1] - unit.effective_limits[0] for unit in case.units]
    movable = [i for i, width in enumerate(widths) if width]
    widest_first = sorted(movable, key=lambda i: -widths[i])
    return sorted(widest_first[:_MAX_MAPPED_UNITS])


def identical_units(case: Case) -> list[list[int]]:
    """Return the groups of units that can swap outputs without changing the total cost."""
    if case.losses:
        return []
    groups = defaultdict(list)
    for i, unit in enumerate(case.units):
        groups[replace(unit, name="", c=0.0)].append(i)
    return [group for group in groups.values() if len(group) > 1]


def nearest_equivalent_optimum(
    case: Case, optimum: Sequence[float], dispatch: Sequence[float]
) -> tuple[float, ...]:
    """Swap the optimal outputs of identical units to give the optimum nearest to a dispatch."""
    nearest = list(optimum)
    for group in identical_units(case):
        by_output = sorted(group, key=dispatch.__getitem__)
        for i, output in zip(by_output, sorted(optimum[i] for i in group), strict=True):
            nearest[i] = output
    return tuple(nearest)


def _sample_outputs(case: Case, unit: Unit) -> Array:
    """Return `LEVELS` almost evenly spaced outputs of a unit.

    Each valve point, fuel change and edge of a zone replaces the output nearest to it, so that it
    is drawn in exactly the right place.
    """
    outputs = np.linspace(unit.pmin, unit.pmax, LEVELS)
    if unit.pmin < unit.pmax:
        cusps = (valve_points(curve, case.valve_point_origin(unit, curve)) for curve in unit.curves)
        breakpoints = np.concatenate(
            [*cusps, [curve.pmax for curve in unit.curves], *unit.allowed_ranges]
        )
        positions = (breakpoints - unit.pmin) / (unit.pmax - unit.pmin) * (LEVELS - 1)
        outputs[np.rint(positions).astype(int)] = breakpoints
    return outputs


def _quantise(values: Array) -> QuantisedCurve:
    low, high = float(values.min()), float(values.max())
    # Scaling a flat curve would fill its lane with rounding noise.
    is_flat = high - low <= 1e-9 * max(abs(low), abs(high))
    shares = np.full(len(values), 0.5) if is_flat else (values - low) / (high - low)
    return QuantisedCurve(low, high, np.rint(shares * (LEVELS - 1)).astype("u1").tobytes())


def _clearing_price(cost: Array, delivered: Array, needed: float) -> float:
    """Find the λ at which the units deliver what is needed, if each minimises its cost − λP."""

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
        if supply(middle) < needed:
            low = middle
        else:
            high = middle
    return high
