"""The optimum across the whole range of demands."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dashboard.analysis.equal_lambda import penalty_factors
from edcore.case import Case, Interval, Model, find_box, servable
from edcore.errors import DemandError
from edcore.limits import MAX_MW
from edcore.run import solve

POINTS = 50

_MAX_STRETCHES = 2_000


class SweepPoint(NamedTuple):
    demand: float
    cost: float
    dispatch: tuple[float, ...]
    proven: bool
    marginal_units: tuple[int, ...]
    """Those that nothing holds, and that would therefore take up a little more demand."""
    marginal_cost: float | None
    """Of that little more, delivered. None when every unit is held."""


def demands(case: Case) -> tuple[list[float], list[Interval]]:
    """Evenly spaced demands that can be met, with the case's own; and the gaps that cannot."""
    model = Model(case)
    least, most = servable(model)
    least, most, gaps = max(least, 0.0), min(most, MAX_MW), holes(model)
    wide = most - least > 10 * POINTS * case.scale.power_unit
    even = np.linspace(least, most, POINTS).round(case.scale.power_decimals(0 if wide else 6))[1:-1]
    inside = [d for d in even.tolist() if least < d < most and not any(a < d < b for a, b in gaps)]
    edges = [edge for gap in gaps[:POINTS] for edge in gap if edge >= 0]
    return sorted({least, most, case.demand, *inside, *edges}), gaps


def sweep_point(case: Case, demand: float) -> SweepPoint:
    result = solve(replace(case, demand=demand), "exact", time_limit=2)
    model, p = Model(case), np.array(result.dispatch)
    free = [i for i, unit in enumerate(result.units) if not unit.binding]
    prices = (model.incremental_cost(p) * penalty_factors(model, p))[free]
    price = float(np.median(prices)) if free else None
    return SweepPoint(demand, result.cost, result.dispatch, result.proven, tuple(free), price)


def holes(model: Model) -> list[Interval]:
    """The stretches of demand within the servable range that zones make impossible."""
    reached, most = servable(model)
    narrowest = model.case.scale.near / 10
    found: list[Interval] = []
    for _ in range(_MAX_STRETCHES):
        if reached + narrowest >= most:
            return found
        box, _, above = find_box(model, reached + narrowest)
        if box is None:
            found.append((reached, above))
        reached = above if box is None else float(model.delivered(box[1]))
    raise DemandError("The zones cut the range of demands into too many pieces to list.")
