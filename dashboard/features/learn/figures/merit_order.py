"""Units with straight costs, loaded from the cheapest up."""

from itertools import accumulate
from typing import NamedTuple

from edcore.case import Case


class Block(NamedTuple):
    """A unit's place in the stack."""

    unit: int
    start: float
    end: float
    incremental: float


class Clearing(NamedTuple):
    demand: float
    marginal: Block
    """That which would supply the next MW, or the last if all are full. It sets the price."""
    outputs: list[float]
    surpluses: list[float]
    """Both by block."""


def has_merit_order(case: Case) -> bool:
    """Whether loading from the cheapest up gives the optimum."""
    return case.losses is None and all(
        not (unit.fuels or unit.zones or unit.a or unit.curves[0].has_ripple or unit.window[0])
        for unit in case.units
    )


def stack(case: Case) -> list[Block]:
    order = sorted(range(len(case.units)), key=lambda i: case.units[i].b)
    edges = [0.0, *accumulate(case.units[i].window[1] for i in order)]
    return [Block(i, edges[k], edges[k + 1], case.units[i].b) for k, i in enumerate(order)]


def cleared(blocks: list[Block], demand: float) -> Clearing:
    marginal = next((block for block in blocks if demand < block.end), blocks[-1])
    outputs = [max(min(demand, block.end) - block.start, 0.0) for block in blocks]
    surpluses = [
        (marginal.incremental - block.incremental) * p
        for block, p in zip(blocks, outputs, strict=True)
    ]
    return Clearing(demand, marginal, outputs, surpluses)
