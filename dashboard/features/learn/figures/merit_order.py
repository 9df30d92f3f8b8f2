"""The merit order: units with linear costs, loaded from the cheapest to the most expensive."""

from itertools import accumulate
from typing import NamedTuple

from edcore.case import Case, Unit


class SupplyBlock(NamedTuple):
    """One unit's step of the supply curve, which runs from `start` to `end` MW."""

    unit: int
    start: float
    end: float
    incremental: float


class MarketClearing(NamedTuple):
    """The dispatch of the merit order at one demand. The lists have an item for each block."""

    demand: float
    marginal: SupplyBlock
    """The block that sets the price: the first with spare capacity, or else the last."""
    outputs: list[float]
    surpluses: list[float]


def has_merit_order(case: Case) -> bool:
    """Tell whether loading the units in order of cost gives the optimum."""
    return case.losses is None and all(map(_is_linear_from_zero, case.units))


def supply_curve(case: Case) -> list[SupplyBlock]:
    """Return a block for each unit, the cheapest first."""
    order = sorted(range(len(case.units)), key=lambda i: case.units[i].b)
    edges = [0.0, *accumulate(case.units[i].effective_limits[1] for i in order)]
    return [SupplyBlock(i, edges[k], edges[k + 1], case.units[i].b) for k, i in enumerate(order)]


def clear_market(blocks: list[SupplyBlock], demand: float) -> MarketClearing:
    """Load the blocks in order until the demand is met, and pay each the marginal price."""
    marginal = next((block for block in blocks if demand < block.end), blocks[-1])
    outputs = [max(min(demand, block.end) - block.start, 0.0) for block in blocks]
    surpluses = [
        (marginal.incremental - block.incremental) * p
        for block, p in zip(blocks, outputs, strict=True)
    ]
    return MarketClearing(demand, marginal, outputs, surpluses)


def _is_linear_from_zero(unit: Unit) -> bool:
    is_linear = not (unit.fuels or unit.a or unit.curves[0].has_valve_points)
    return is_linear and not unit.zones and unit.effective_limits[0] == 0
