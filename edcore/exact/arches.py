"""An underestimate of the costs that is concave between a few outputs, called corners.

An arch is a cost curve between two neighbouring valve points. With concave costs, moving power
between two units lowers the cost in one direction or the other. So some optimum has every unit but
one at a corner.
"""

from dataclasses import dataclass, replace

import numpy as np

from edcore.arrays import Array, Indices
from edcore.exact.pieces import Pieces, cost, derivatives


@dataclass(frozen=True)
class Underestimate:
    """Spans of output, on each of which the estimate is the least of the cost and two tangents."""

    arch: Indices
    unit: Indices
    ends: Array
    """Rows of low and high ends: the corners."""
    tangent_points: Array
    coefficients: Array

    @classmethod
    def of(cls, arches: Pieces) -> "Underestimate":
        """Build the underestimate, with one or two spans for each arch.

        Most arches are convex only near their ends, whose tangents lie below them. An arch that is
        convex throughout is halved, and each half follows the tangent at its outer end.
        """
        low, high = arches.low, arches.high
        middle = (low + high) / 2
        *_, f, origin = arches.coefficients
        width = np.pi / np.where(f > 0, f, 1)
        peak = origin + (np.floor((middle - origin) / width) + 0.5) * width
        convex = derivatives(arches.coefficients, np.clip(peak, low, high))[1] > 0
        whole, halved = np.flatnonzero(~convex), np.flatnonzero(convex)

        def by_span(*rows: tuple[Array, Array]) -> Array:
            parts = zip(rows, (whole, halved, halved), strict=True)
            return np.hstack([np.array(pair)[:, chosen] for pair, chosen in parts])

        arch = np.concatenate([whole, halved, halved])
        ends = by_span((low, high), (low, middle), (middle, high))
        tangent_points = by_span((low, high), (low, low), (high, high))
        return cls(arch, arches.unit[arch], ends, tangent_points, arches.coefficients[:, arch])

    def estimate(self, rows: Indices, p: Array) -> Array:
        """Return the underestimate of the cost on each of those spans, at its output in `p`."""
        coefficients, at = self.coefficients[:, rows], self.tangent_points[:, rows]
        tangents = cost(coefficients, at) + derivatives(coefficients, at)[0] * (p - at)
        least: Array = np.minimum(cost(coefficients, p), tangents.min(axis=0))
        return least


def join_into_arches(pieces: Pieces) -> Pieces:
    """Join the two pieces on either side of each peak of the valve-point term."""
    same = (np.diff([pieces.unit, pieces.stretch]) == 0).all(axis=0)
    same &= np.diff(pieces.coefficients[3]) == 0
    first_rows = np.flatnonzero(np.append(True, ~same))
    return replace(pieces.take(first_rows), high=np.maximum.reduceat(pieces.high, first_rows))


def cut_arches(arches: Pieces, rows: Indices, at: Array) -> Pieces:
    """Split each of those rows at an output, which tightens the underestimate around it."""
    row = np.concatenate([np.arange(len(arches.low)), rows])
    low = np.concatenate([arches.low, np.clip(at, arches.low[rows], arches.high[rows])])
    order = np.lexsort((low, row))
    row, low = row[order], low[order]
    high = np.where(np.diff(row, append=-1) == 0, np.roll(low, -1), arches.high[row])
    return replace(arches.take(row), low=low, high=high)
