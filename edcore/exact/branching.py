"""Branching: dividing the dispatches of a node between two children."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from edcore.arrays import Array, Indices
from edcore.case import Model
from edcore.exact.pieces import Pieces


class Region(NamedTuple):
    """The dispatches of a node: some of the root's pieces, and limits for each unit."""

    rows: Indices
    low: Array
    high: Array


class BranchLimit(NamedTuple):
    """A limit that keeps some units below (`side` −1) or above (+1) a piece and an output."""

    units: Indices
    side: int
    rank: int
    output: float

    def restrict(self, region: Region, root: Pieces) -> Region | None:
        """Return what is left of a region, or None if some unit has no output left."""
        low, high = region.low.copy(), region.high.copy()
        if self.side < 0:
            high[self.units] = np.minimum(high[self.units], self.output)
        else:
            low[self.units] = np.maximum(low[self.units], self.output)
        limited = np.zeros(len(low), dtype=bool)
        limited[self.units] = True
        rows = region.rows
        unit = root.unit[rows]
        kept = np.maximum(root.low[rows], low[unit]) <= np.minimum(root.high[rows], high[unit])
        kept &= ~limited[unit] | (self.side * (root.rank[rows] - self.rank) >= 0)
        if not np.bincount(unit[kept], minlength=len(low)).all():
            return None
        return Region(rows[kept], low, high)


def branch_on_unit(
    pieces: Pieces, twins: Indices, unit: int, span: Array, at: float
) -> tuple[BranchLimit, BranchLimit]:
    """Split a unit near the output `at`, between the two outputs in `span`.

    `twins` are the units interchangeable with it. They are kept in falling order of output, so the
    split limits them too.
    """
    margin = 0.01 * (span[1] - span[0])
    at = float(np.clip(at, span[0] + margin, span[1] - margin))
    rows = np.flatnonzero(
        (pieces.unit == unit) & (pieces.high >= span[0]) & (pieces.low <= span[1])
    )
    below, above = rows[:-1], rows[1:]
    breaks = (pieces.stretch[below] != pieces.stretch[above]) | (
        pieces.high[below] < pieces.low[above]
    )
    if breaks.any():
        # A jump in cost or a prohibited zone does not shrink with the box, so it is split first.
        distance = np.maximum(pieces.high[below] - at, at - pieces.low[above])
        k = np.where(breaks, distance, np.inf).argmin()
        last, first = below[k], above[k]
        top, bottom = pieces.high[last], pieces.low[first]
    else:
        last = first = rows[pieces.high[below].searchsorted(at)]
        top = bottom = at
    return (
        BranchLimit(twins[twins >= unit], -1, int(pieces.rank[last]), float(top)),
        BranchLimit(twins[twins <= unit], 1, int(pieces.rank[first]), float(bottom)),
    )


def find_interchangeable(model: Model, pieces: Pieces) -> list[Indices]:
    """Return, for each unit, the units that could swap outputs with it at no cost, and itself."""
    shapes = np.vstack([pieces.low, pieces.high, pieces.coefficients])
    shapes[4] -= shapes[4, pieces.first_rows][pieces.unit]  # Only differences in c matter.
    groups: dict[bytes, list[list[int]]] = defaultdict(list)
    for unit, shape in enumerate(np.split(shapes, pieces.first_rows[1:], axis=1)):
        alike = groups[shape.tobytes()]
        group = next((g for g in alike if _has_same_losses(model, g[0], unit)), None)
        if group is None:
            alike.append([unit])
        else:
            group.append(unit)
    all_groups = [np.array(group) for alike in groups.values() for group in alike]
    by_unit = {int(unit): group for group in all_groups for unit in group}
    return [by_unit[unit] for unit in range(model.size)]


def _has_same_losses(model: Model, one: int, other: int) -> bool:
    if not model.has_losses:
        return True
    swapped = model.B[other].copy()
    swapped[[one, other]] = swapped[[other, one]]
    return bool(model.B0[one] == model.B0[other] and (model.B[one] == swapped).all())
