"""A unit's incremental cost and average cost, sampled for charts."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from dashboard.analysis.cost_curves import CurveSegment, curve_segments
from dashboard.features.learn.figures.slider_stops import round_values
from edcore.case import Case, Model

_MAX_SLIDER_STOPS = 100


class CostAtOutput(NamedTuple):
    """A unit's cost per hour at one output, and its average and incremental costs per MWh."""

    output: float
    cost: float
    average: float
    incremental: float


@lru_cache(maxsize=64)
def incremental_cost_curve(case: Case, i: int) -> list[CurveSegment]:
    """Return the segments of unit i's cost curve, with the incremental cost in place of the cost.

    It is sampled on both sides of each point, because it jumps at valve points and fuel changes.
    """
    model = _single_unit_model(case, i)
    segments = []
    for segment in curve_segments(case, case.units[i]):
        p = segment.output
        offset = 1e-4 * np.diff(p)
        sides = np.column_stack([p[:-1] + offset, p[1:] - offset]).reshape(-1, 1)
        slopes = np.concatenate([model.incremental_cost(side) for side in sides])
        segments.append(segment._replace(output=p.repeat(2)[1:-1], cost=slopes))
    return segments


def incremental_costs(case: Case, dispatch: Sequence[float]) -> list[float]:
    """Return each unit's incremental cost at a dispatch."""
    slopes: list[float] = Model(case).incremental_cost(np.array(dispatch)).tolist()
    return slopes


def sample_costs(case: Case, i: int, extra_output: float | None) -> list[CostAtOutput]:
    """Return unit i's costs at round outputs across its range, and at `extra_output`.

    Only positive outputs are included, since the average cost at zero is undefined.
    """
    unit, model = case.units[i], _single_unit_model(case, i)
    outputs = set(round_values(max(unit.pmin, 0), unit.pmax, _MAX_SLIDER_STOPS))
    if extra_output is not None:
        outputs.add(extra_output)
    points = []
    for p in sorted(outputs):
        if p > 0:
            cost = float(model.cost(np.array([p])))
            incremental = float(model.incremental_cost(np.array([p]))[0])
            points.append(CostAtOutput(p, cost, cost / p, incremental))
    return points


def _single_unit_model(case: Case, i: int) -> Model:
    return Model(Case("", 0, (case.units[i],), ripple_origin=case.ripple_origin))
