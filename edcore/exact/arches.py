"""Costs underestimated so that they are concave between a few corners.

Along a concave cost, moving power from one unit to another gains one way or the other. So on such
costs some optimum has every unit but one at a corner.
"""

from dataclasses import dataclass, replace

import numpy as np

from edcore.arrays import Array, Indices
from edcore.exact.pieces import Pieces, cost, derivatives


@dataclass(frozen=True)
class Spans:
    """On each, the estimate is the least of the cost and its tangents at two outputs."""

    arch: Indices
    unit: Indices
    ends: Array
    """Rows of low and high."""
    touching: Array
    coefficients: Array

    @classmethod
    def of(cls, arches: Pieces) -> "Spans":
        """An arch is convex only near its ends, where their tangents lie below it. One that is
        convex throughout is halved, and each half follows the tangent at its own end."""
        low, high = arches.low, arches.high
        middle = (low + high) / 2
        *_, f, origin = arches.coefficients
        width = np.pi / np.where(f > 0, f, 1)
        peak = origin + (np.floor((middle - origin) / width) + 0.5) * width
        convex = derivatives(arches.coefficients, np.clip(peak, low, high))[1] > 0
        whole, halved = np.flatnonzero(~convex), np.flatnonzero(convex)

        def in_turn(*rows: tuple[Array, Array]) -> Array:
            parts = zip(rows, (whole, halved, halved), strict=True)
            return np.hstack([np.array(pair)[:, chosen] for pair, chosen in parts])

        arch = np.concatenate([whole, halved, halved])
        ends = in_turn((low, high), (low, middle), (middle, high))
        touching = in_turn((low, high), (low, low), (high, high))
        return cls(arch, arches.unit[arch], ends, touching, arches.coefficients[:, arch])

    def estimate(self, rows: Indices, p: Array) -> Array:
        own, at = self.coefficients[:, rows], self.touching[:, rows]
        tangents = cost(own, at) + derivatives(own, at)[0] * (p - at)
        least: Array = np.minimum(cost(own, p), tangents.min(axis=0))
        return least


def arches_of(pieces: Pieces) -> Pieces:
    """With the two sides of each ripple's peak joined."""
    same = (np.diff([pieces.unit, pieces.stretch]) == 0).all(axis=0)
    same &= np.diff(pieces.coefficients[3]) == 0
    firsts = np.flatnonzero(np.append(True, ~same))
    return replace(pieces.take(firsts), high=np.maximum.reduceat(pieces.high, firsts))


def cut(arches: Pieces, rows: Indices, at: Array) -> Pieces:
    """With each of those rows cut at an output, which brings the estimate closer around it."""
    row = np.concatenate([np.arange(len(arches.low)), rows])
    low = np.concatenate([arches.low, np.clip(at, arches.low[rows], arches.high[rows])])
    order = np.lexsort((low, row))
    row, low = row[order], low[order]
    high = np.where(np.diff(row, append=-1) == 0, np.roll(low, -1), arches.high[row])
    return replace(arches.take(row), low=low, high=high)
