"""Which demands a system can meet. Costs play no part.

More output always delivers more power, so once each unit is held to one of its allowed ranges,
the demands that can be met run from every unit at the bottom to every unit at the top.
"""

import math

import numpy as np

from edcore.arrays import Array
from edcore.case.equipment import Interval
from edcore.case.model import Model
from edcore.errors import DemandError
from edcore.text import listed, number

_MAX_NODES = 50_000


def servable(model: Model) -> Interval:
    """The least and the most that can be delivered. Zones may leave holes in between."""
    return float(model.delivered(model.lower)), float(model.delivered(model.upper))


def feasible_box(model: Model) -> tuple[Array, Array]:
    """The ends of one allowed range per unit, chosen so that the demand can be met within them.

    Raises DemandError, with the nearest demands that can be met, when there is no such choice.
    """
    _require_in_range(model)
    box, below, above = find_box(model, model.demand)
    if box is None:
        raise DemandError(
            f"Prohibited zones make a demand of {number(model.demand)} MW impossible. The "
            f"nearest that can be met are {_down(model, below)} MW and {_up(model, above)} MW."
        )
    return box[0], box[1]


def find_box(model: Model, demand: float) -> tuple[Array | None, float, float]:
    """A box as rows of low and high ends; or None, and the nearest demands below and above."""
    ranges = [unit.ranges for unit in model.case.units]
    # Units with the widest zones first: the narrow ones can then fill what is left.
    order = sorted(
        (i for i, own in enumerate(ranges) if len(own) > 1),
        key=lambda i: sum(high - low for low, high in ranges[i]) - model.upper[i] + model.lower[i],
    )
    below, above = -math.inf, math.inf
    slack, digits = model.case.scale.slack, model.case.scale.power_decimals(9)
    seen = set()
    stack = [(0, np.array([model.lower, model.upper]))]
    for _ in range(_MAX_NODES):
        if not stack:
            return None, below, above
        depth, parent = stack.pop()
        if depth == len(order):
            return parent, demand, demand
        i, children = order[depth], []
        for ends in ranges[i]:
            box = parent.copy()
            box[:, i] = ends
            least, most = model.delivered(box).tolist()
            # Without losses, two choices with the same totals have the same future.
            totals = (depth, round(least, digits), round(most, digits))
            if most < demand - slack:
                below = max(below, most)
            elif least > demand + slack:
                above = min(above, least)
            elif model.lossy or totals not in seen:
                seen.add(totals)
                children.append((min(demand - least, most - demand), box))
        children.sort(key=lambda child: child[0])
        stack += [(depth + 1, box) for _, box in children]
    raise DemandError(
        f"No way to meet a demand of {number(demand)} MW was found in {_MAX_NODES:,} "
        "combinations of the ranges that the zones allow, though one may exist. Narrow some zones."
    )


def _require_in_range(model: Model) -> None:
    least, most = servable(model)
    if least - model.case.scale.slack <= model.demand <= most + model.case.scale.slack:
        return
    units = model.case.units
    causes = {
        "ramp limits": any(unit.window != (unit.pmin, unit.pmax) for unit in units),
        "zones": any(unit.window != (unit.ranges[0][0], unit.ranges[-1][1]) for unit in units),
        "losses": model.lossy,
    }
    named = listed([cause for cause, applies in causes.items() if applies])
    raise DemandError(
        f"A demand of {number(model.demand)} MW is too {'high' if model.demand > most else 'low'}: "
        f"these units can serve {_up(model, max(least, 0))} to {_down(model, most)} MW"
        f"{f', allowing for {named}' if named else ''}. Change the demand or the units' limits."
    )


# Rounded towards what can be met, so that the figure in a message can be typed back in.
def _down(model: Model, mw: float) -> str:
    steps = 10 ** model.case.scale.power_decimals(4)
    return number(math.floor(mw * steps + 1e-3) / steps)


def _up(model: Model, mw: float) -> str:
    steps = 10 ** model.case.scale.power_decimals(4)
    return number(math.ceil(mw * steps - 1e-3) / steps)
