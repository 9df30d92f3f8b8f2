"""Which demands a case can meet, whatever the cost.

A box is a choice of one allowed range for each unit. More output always delivers more power, so a
box meets every demand from all units at their low ends to all units at their high ends.
"""

import math
from collections.abc import Callable

import numpy as np

from edcore.arrays import Array
from edcore.case.equipment import Interval
from edcore.case.model import Model
from edcore.errors import DemandError
from edcore.text import join_words, number

_MAX_NODES = 50_000


def servable_range(model: Model) -> Interval:
    """Return the least and the most power that can be delivered. Zones may leave gaps between."""
    return float(model.delivered(model.lower)), float(model.delivered(model.upper))


def require_feasible_box(model: Model) -> tuple[Array, Array]:
    """Return the low and high ends of a box in which the demand can be met.

    Raises DemandError, with the nearest demands that can be met, when there is no such box.
    """
    _require_in_range(model)
    box, below, above = find_feasible_box(model, model.demand)
    if box is None:
        demands = [
            _suggest_demand(model, below, upwards=False),
            _suggest_demand(model, above, upwards=True),
        ]
        nearest = [f"{number(demand)} MW" for demand in demands if demand is not None]
        message = f"Prohibited zones make a demand of {number(model.demand)} MW impossible."
        if nearest:
            verb = "is" if len(nearest) == 1 else "are"
            message += f" The nearest that can be met {verb} {join_words(nearest)}."
        raise DemandError(message)
    return box[0], box[1]


def find_feasible_box(model: Model, demand: float) -> tuple[Array | None, float, float]:
    """Search depth first for a box that meets the demand.

    Returns the box, as rows of low and high ends, and the demand twice. If there is no box, returns
    None and the nearest demands below and above that can be met.
    """
    ranges = [unit.allowed_ranges for unit in model.case.units]
    # Units with the widest zones first: the narrow ones can then fill what is left.
    order = sorted(
        (i for i, allowed in enumerate(ranges) if len(allowed) > 1),
        key=lambda i: sum(high - low for low, high in ranges[i]) - model.upper[i] + model.lower[i],
    )
    below, above = -math.inf, math.inf
    tolerance, digits = model.case.scale.solver_tolerance, model.case.scale.power_decimals(9)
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
            # Without losses, two choices with the same totals lead to the same outcomes.
            totals = (depth, round(least, digits), round(most, digits))
            if most < demand - tolerance:
                below = max(below, most)
            elif least > demand + tolerance:
                above = min(above, least)
            elif model.has_losses or totals not in seen:
                seen.add(totals)
                children.append((min(demand - least, most - demand), box))
        children.sort(key=lambda child: child[0])
        stack += [(depth + 1, box) for _, box in children]
    raise DemandError(
        f"No way to meet a demand of {number(demand)} MW was found in {_MAX_NODES:,} "
        "combinations of the ranges that the zones allow, though one may exist. Narrow some zones."
    )


def _require_in_range(model: Model) -> None:
    least, most = servable_range(model)
    if (
        least - model.case.scale.solver_tolerance
        <= model.demand
        <= most + model.case.scale.solver_tolerance
    ):
        return
    units = model.case.units
    causes = []
    if any(unit.effective_limits != (unit.pmin, unit.pmax) for unit in units):
        causes.append("ramp limits")
    if any(
        unit.effective_limits != (unit.allowed_ranges[0][0], unit.allowed_ranges[-1][1])
        for unit in units
    ):
        causes.append("zones")
    if model.has_losses:
        causes.append("losses")
    if least < 0 <= most:  # Zones may leave a gap at zero.
        least = find_feasible_box(model, 0.0)[2]
    low = _suggest_demand(model, least, upwards=True)
    high = _suggest_demand(model, most, upwards=False)
    if low is None or high is None:
        served, fix = "no demand at all", "Change the units' limits."
    else:
        served = f"{number(low)} to {number(high)} MW"
        fix = "Change the demand or the units' limits."
    if causes:
        served += f", allowing for {join_words(causes)}"
    raise DemandError(
        f"A demand of {number(model.demand)} MW is too {'high' if model.demand > most else 'low'}: "
        f"these units can serve {served}. {fix}"
    )


def _suggest_demand(model: Model, demand: float, *, upwards: bool) -> float | None:
    """Round a demand to one that the case can meet, for an error message."""
    least, most = servable_range(model)
    tolerance = model.case.scale.solver_tolerance

    def is_met(rounded: float) -> bool:
        return (
            least - tolerance <= rounded <= most + tolerance
            and find_feasible_box(model, rounded)[0] is not None
        )

    return round_to_servable(demand, model.case.scale.power_decimals(4), is_met, upwards=upwards)


def round_to_servable(
    demand: float, decimals: int, is_met: Callable[[float], bool], *, upwards: bool
) -> float | None:
    """Round a demand for a message, so that it is met when it is typed back in.

    It gets more decimals if it needs them. Returns None if no rounding is met, or it is negative.
    """
    if not math.isfinite(demand):
        return None
    roundings = []
    for places in range(decimals, decimals + 8):
        steps = demand * 10**places
        directed = math.ceil(steps) if upwards else math.floor(steps)
        if abs(steps - round(steps)) < 1e-3:  # The rest is probably rounding error.
            roundings.append(round(steps) / 10**places)
        roundings.append(directed / 10**places)
    as_printed = dict.fromkeys(float(f"{rounded:.10g}") for rounded in roundings)
    return next((rounded for rounded in as_printed if rounded >= 0 and is_met(rounded)), None)
