"""The calculations for a dispatch that the user sets by hand."""

import math
from collections.abc import Sequence

import numpy as np

from edcore.case import Case, Model, Unit
from edcore.constraints import Repair, balancing_outputs, slack_unit

_MIN_STEPS = 50


def starting_outputs(case: Case) -> list[float]:
    """Return a feasible dispatch that ignores cost, with the units about evenly loaded."""
    model = Model(case)
    even = model.even_loading().round(-case.scale.power_order)
    outputs: list[float] = Repair(model)(even[None], np.random.default_rng(0))[0].tolist()
    return outputs


def default_slack_unit(case: Case) -> int:
    """Return the index of the unit with the widest range."""
    return slack_unit(Model(case))


def balance_with_slack(case: Case, outputs: Sequence[float], slack: int) -> list[float]:
    """Set the slack unit's output to meet the demand and losses, even beyond its limits."""
    p = np.array(outputs, dtype=float)
    needed = balancing_outputs(Model(case), p[None])[0, slack]
    p[slack] = case.units[slack].pmax if np.isnan(needed) else needed
    return [float(output) for output in p]


def output_step(case: Case, unit: Unit) -> tuple[float, int]:
    """Return the step by which a unit's output is dragged, and the number of decimals to show."""
    order = case.scale.power_order
    span = unit.pmax - unit.pmin
    if span >= _MIN_STEPS * 10.0**order:
        return 10.0**order, case.scale.power_decimals(1)
    order -= 2
    if span:
        order = min(order, math.floor(math.log10(span / _MIN_STEPS)))
    return 10.0**order, max(-order, 0)
