"""Dividing the dispatches of a node in two."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from edcore.arrays import Array, Indices
from edcore.case import Model
from edcore.exact.pieces import Pieces


class Region(NamedTuple):
    """Some of the root's pieces, trimmed to limits for each unit."""

    rows: Indices
    low: Array
    high: Array


class Half(NamedTuple):
    """Holds some units to one side of a piece and an output: below them if `side` is −1."""

    units: Indices
    side: int
    rank: int
    output: float

    def of(self, region: Region, root: Pieces) -> Region | None:
        """What is left of a region; None when some unit has nowhere to go."""
        low, high = region.low.copy(), region.high.copy()
        if self.side < 0:
            high[self.units] = np.minimum(high[self.units], self.output)
        else:
            low[self.units] = np.maximum(low[self.units], self.output)
        held = np.zeros(len(low), dtype=bool)
        held[self.units] = True
        rows = region.rows
        unit = root.unit[rows]
        kept = np.maximum(root.low[rows], low[unit]) <= np.minimum(root.high[rows], high[unit])
        kept &= ~held[unit] | (self.side * (root.rank[rows] - self.rank) >= 0)
        if not np.bincount(unit[kept], minlength=len(low)).all():
            return None
        return Region(rows[kept], low, high)


def halves(pieces: Pieces, twins: Indices, unit: int, span: Array, at: float) -> tuple[Half, Half]:
    """Split a unit near the output `at`, between the outputs in `span`.

    Interchangeable units are kept in falling order of output, so the split binds them too.
    """
    margin = 0.01 * (span[1] - span[0])
    at = float(np.clip(at, span[0] + margin, span[1] - margin))
    own = np.flatnonzero((pieces.unit == unit) & (pieces.high >= span[0]) & (pieces.low <= span[1]))
    below, above = own[:-1], own[1:]
    breaks = (pieces.stretch[below] != pieces.stretch[above]) | (
        pieces.high[below] < pieces.low[above]
    )
    if breaks.any():
        # A jump in cost or a hole does not shrink with the box, so it is split first.
        distance = np.maximum(pieces.high[below] - at, at - pieces.low[above])
        k = np.where(breaks, distance, np.inf).argmin()
        last, first = below[k], above[k]
        top, bottom = pieces.high[last], pieces.low[first]
    else:
        last = first = own[pieces.high[below].searchsorted(at)]
        top = bottom = at
    return (
        Half(twins[twins >= unit], -1, int(pieces.rank[last]), float(top)),
        Half(twins[twins <= unit], 1, int(pieces.rank[first]), float(bottom)),
    )


def interchangeable(model: Model, pieces: Pieces) -> list[Indices]:
    """For each unit, the units that could swap outputs with it at no cost, itself included."""
    shapes = np.vstack([pieces.low, pieces.high, pieces.coefficients])
    shapes[4] -= shapes[4, pieces.firsts][pieces.unit]  # Only differences in c matter.
    groups: dict[bytes, list[list[int]]] = defaultdict(list)
    for unit, shape in enumerate(np.split(shapes, pieces.firsts[1:], axis=1)):
        alike = groups[shape.tobytes()]
        group = next((g for g in alike if _same_losses(model, g[0], unit)), None)
        if group is None:
            alike.append([unit])
        else:
            group.append(unit)
    members = [np.array(group) for alike in groups.values() for group in alike]
    by_unit = {int(unit): group for group in members for unit in group}
    return [by_unit[unit] for unit in range(model.size)]


def _same_losses(model: Model, one: int, other: int) -> bool:
    if not model.lossy:
        return True
    swapped = model.B[other].copy()
    swapped[[one, other]] = swapped[[other, one]]
    return bool(model.B0[one] == model.B0[other] and (model.B[one] == swapped).all())
