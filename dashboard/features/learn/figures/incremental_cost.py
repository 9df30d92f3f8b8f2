"""A unit's incremental cost, and its average cost."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from dashboard.analysis.cost_curves import Stretch, stretches
from dashboard.features.learn.figures.slider_stops import round_values
from edcore.case import Case, Model

_STOPS = 100


class CostAtOutput(NamedTuple):
    output: float
    cost: float
    average: float
    incremental: float


@lru_cache(maxsize=64)
def slope_stretches(case: Case, i: int) -> list[Stretch]:
    """With the slope in place of the cost. It is taken on both sides of a point, as it may jump."""
    alone, found = _alone(case, i), []
    for stretch in stretches(case, case.units[i]):
        p = stretch.output
        nudge = 1e-4 * np.diff(p)
        sides = np.column_stack([p[:-1] + nudge, p[1:] - nudge]).reshape(-1, 1)
        slopes = np.concatenate([alone.incremental_cost(side) for side in sides])
        found.append(stretch._replace(output=p.repeat(2)[1:-1], cost=slopes))
    return found


def incremental_costs(case: Case, dispatch: Sequence[float]) -> list[float]:
    slopes: list[float] = Model(case).incremental_cost(np.array(dispatch)).tolist()
    return slopes


def readings(case: Case, i: int, also: float | None) -> list[CostAtOutput]:
    """Across a unit's range, and `also` at that output. There is no average of no output."""
    unit, alone = case.units[i], _alone(case, i)
    outputs = sorted({*round_values(max(unit.pmin, 0), unit.pmax, _STOPS), also or 0.0})
    return [
        CostAtOutput(p, cost, cost / p, float(alone.incremental_cost(np.array([p]))[0]))
        for p in outputs
        if p > 0
        for cost in [float(alone.cost(np.array([p])))]
    ]


def _alone(case: Case, i: int) -> Model:
    return Model(Case("", 0, (case.units[i],), ripple_origin=case.ripple_origin))
