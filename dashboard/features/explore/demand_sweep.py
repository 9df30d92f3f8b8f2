"""The optimum across the whole range of demands."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dashboard.analysis.marginal import marginal_cost
from edcore.case import Case, Interval, Model, find_feasible_box, servable_range
from edcore.errors import DemandError
from edcore.limits import MAX_MW
from edcore.run import solve

POINTS = 50
"""The number of evenly spaced demands in a sweep."""

_MAX_INTERVALS = 2_000
_SOLVE_TIMEOUT = 2


class SweepPoint(NamedTuple):
    """The optimum at one demand."""

    demand: float
    cost: float
    dispatch: tuple[float, ...]
    proven: bool
    marginal_units: tuple[int, ...]
    """The units with no binding constraint, which would supply a little more demand."""
    marginal_cost: float | None
    """The cost of delivering one more MW, or None if no unit is marginal."""


def sweep_demands(case: Case) -> tuple[list[float], list[Interval]]:
    """Choose the demands to solve, and return them with the intervals that cannot be met.

    The demands are evenly spaced, plus the case's own demand and the edges of those intervals.
    """
    model = Model(case)
    low, high = servable_range(model)
    low, high = max(low, 0.0), min(high, MAX_MW)
    gaps = _infeasible_intervals(model)
    is_wide = high - low > 10 * POINTS * case.scale.power_unit
    decimals = case.scale.power_decimals(0 if is_wide else 6)
    evenly_spaced = np.linspace(low, high, POINTS).round(decimals)[1:-1].tolist()
    feasible = [
        demand
        for demand in evenly_spaced
        if low < demand < high and not any(start < demand < end for start, end in gaps)
    ]
    edges = [edge for gap in gaps[:POINTS] for edge in gap if edge >= 0]
    return sorted({low, high, case.demand, *feasible, *edges}), gaps


def sweep_point(case: Case, demand: float) -> SweepPoint:
    """Solve a case exactly at one demand, and find its marginal units and marginal cost."""
    result = solve(replace(case, demand=demand), "exact", time_limit=_SOLVE_TIMEOUT)
    marginal = [i for i, unit in enumerate(result.units) if not unit.binding]
    price = marginal_cost(Model(case), result)
    return SweepPoint(demand, result.cost, result.dispatch, result.proven, tuple(marginal), price)


def _infeasible_intervals(model: Model) -> list[Interval]:
    """Find the intervals of demand within the units' capacity that prohibited zones rule out."""
    reached, max_demand = servable_range(model)
    min_width = model.case.scale.binding_tolerance / 10
    gaps: list[Interval] = []
    for _ in range(_MAX_INTERVALS):
        if reached + min_width >= max_demand:
            return gaps
        box, _, next_feasible = find_feasible_box(model, reached + min_width)
        if box is None:
            gaps.append((reached, next_feasible))
            reached = next_feasible
        else:
            reached = float(model.delivered(box[1]))
    raise DemandError("The prohibited zones cut the range of demands into too many pieces to list.")
