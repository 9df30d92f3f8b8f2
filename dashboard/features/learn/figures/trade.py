"""A trade: moving output from one unit to another, in a case without losses."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from dashboard.features.learn.figures.slider_stops import round_values
from edcore.case import Case, Model, valve_points

_MAX_SLIDER_STOPS = 100
_CURVE_POINTS = 300


class TradePoint(NamedTuple):
    """The result of moving some MW from the source unit to the target unit."""

    moved: float
    cost_change: float
    incremental_costs: tuple[float, float]
    """Of the source unit, and then of the target unit."""
    feasible: bool


class Trade(NamedTuple):
    """A trade sampled finely for a curve, and at round amounts for a slider."""

    curve: list[TradePoint]
    stops: list[TradePoint]


@lru_cache(maxsize=16)
def sample_trade(case: Case, start: tuple[float, ...], source: int, target: int) -> Trade:
    """Move output between two units from `start`, as far each way as their limits allow."""
    model, pair = Model(case), [source, target]
    start_cost = float(model.cost(np.array(start)))

    def move(moved: float) -> TradePoint:
        p = np.array(start, dtype=float)
        p[source] -= moved
        p[target] += moved
        source_slope, target_slope = model.incremental_cost(p)[pair].tolist()
        feasible = (np.abs(model.nearest_allowed(p) - p)[pair] <= case.scale.tolerance).all()
        cost_change = float(model.cost(p)) - start_cost
        return TradePoint(moved, cost_change, (source_slope, target_slope), bool(feasible))

    source_unit, target_unit = case.units[source], case.units[target]
    low = max(start[source] - source_unit.pmax, target_unit.pmin - start[target])
    high = min(start[source] - source_unit.pmin, target_unit.pmax - start[target])
    breakpoints = [start[source] - p for p in _breakpoints(case, source)]
    breakpoints += [p - start[target] for p in _breakpoints(case, target)]
    amounts = set(np.linspace(low, high, _CURVE_POINTS).tolist())
    amounts.update(x for x in breakpoints if low < x < high)
    return Trade(
        curve=[move(x) for x in sorted(amounts)],
        stops=[move(x) for x in round_values(low, high, _MAX_SLIDER_STOPS)],
    )


def _breakpoints(case: Case, i: int) -> list[float]:
    """Return unit i's valve points, and the edges of its feasible ranges."""
    unit = case.units[i]
    valves = [
        p
        for curve in unit.curves
        for p in valve_points(curve, case.valve_point_origin(unit, curve)).tolist()
    ]
    return [*valves[:_CURVE_POINTS], *(edge for span in unit.allowed_ranges for edge in span)]
