"""Setting the outputs by hand."""

import math
from collections.abc import Sequence

import numpy as np

from edcore.case import Case, Model, Unit
from edcore.constraints import Repair, slack_unit, taking_remainder


def starting_outputs(case: Case) -> list[float]:
    """A feasible dispatch with no thought of cost: the units about evenly loaded."""
    model = Model(case)
    even = model.even_loading().round(-case.scale.power_order)
    outputs: list[float] = Repair(model)(even[None], np.random.default_rng(0))[0].tolist()
    return outputs


def widest_unit(case: Case) -> int:
    return slack_unit(Model(case))


def balanced_by(case: Case, outputs: Sequence[float], unit: int) -> list[float]:
    """With that unit making up the balance, even if it must break its limits to do so."""
    p = np.array(outputs, dtype=float)
    needed = taking_remainder(Model(case), p[None])[0, unit]
    p[unit] = case.units[unit].pmax if np.isnan(needed) else needed
    return [float(output) for output in p]


def slider_step(case: Case, unit: Unit) -> tuple[float, int]:
    """And the decimals to show. A range has fifty steps or more."""
    order, span = case.scale.power_order, unit.pmax - unit.pmin
    if span < 50 * 10.0**order:
        order = min(order - 2, math.floor(math.log10(span / 50)) if span else order)
        return 10.0**order, max(-order, 0)
    return 10.0**order, case.scale.power_decimals(1)
