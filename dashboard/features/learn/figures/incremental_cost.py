"""A unit's incremental cost and average cost at chosen outputs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dashboard.features.learn.figures.slider_stops import round_values
from edcore.case import Case, Model

_MAX_SLIDER_STOPS = 100


class CostAtOutput(NamedTuple):
    """A unit's cost per hour at one output, and its average and incremental costs per MWh."""

    output: float
    cost: float
    average: float
    incremental: float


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
