"""Setting the outputs by hand."""

from collections.abc import Sequence

import numpy as np

from edcore.case import Case
from edcore.case.model import Model
from edcore.constraints import slack
from edcore.constraints.repair import Repair
from edcore.constraints.valve import taking_remainder


def starting_outputs(case: Case) -> list[float]:
    """A feasible dispatch with no thought of cost: the units about evenly loaded."""
    model = Model(case)
    even = model.even_loading().round(-case.scale.power_order)
    outputs: list[float] = Repair(model)(even[None], np.random.default_rng(0))[0].tolist()
    return outputs


def widest_unit(case: Case) -> int:
    return slack.widest_unit(Model(case))


def balanced_by(case: Case, outputs: Sequence[float], unit: int) -> list[float]:
    """With that unit making up the balance, even if it must break its limits to do so."""
    p = np.array(outputs, dtype=float)
    needed = taking_remainder(Model(case), p[None])[0, unit]
    p[unit] = case.units[unit].pmax if np.isnan(needed) else needed
    return [float(output) for output in p]
