"""The Lagrangian lower bound over a set of pieces.

Relaxing the balance with a price λ lets each unit minimise on its own. Losses couple the units, so
they are replaced by a separable estimate that is exact at one dispatch, the anchor. It is below the
true loss when λ is positive, and above it when λ is negative. Every λ then gives a valid bound.
"""

from typing import NamedTuple

import numpy as np

from edcore.arrays import Array, Indices
from edcore.case import Model
from edcore.exact.pieces import Pieces

_MAX_PRICES = 200


class DualPoint(NamedTuple):
    """The lower bound at one price, and the output that minimises each unit's term there."""

    price: float
    bound: float
    shortfall: float
    """The shortfall under the loss estimate. It is also the slope of the bound against λ."""
    p: Array
    rows: Indices
    """The piece that each unit's output is on."""
    values: Array
    """The minimum of the Lagrangian term on every piece."""


class LossCurvature(NamedTuple):
    """Diagonals for which B − diag(under) and diag(over) − B are positive semidefinite."""

    under: Array
    over: Array

    @classmethod
    def of(cls, model: Model) -> "LossCurvature":
        if not model.has_losses:
            return cls(np.zeros(model.size), np.zeros(model.size))
        movable = model.upper > model.lower
        matrix = model.B * np.outer(movable, movable)
        diagonal = matrix.diagonal()
        coupling = matrix - np.diag(diagonal)
        # Scaling by the diagonal keeps `under` from going negative for a semidefinite B.
        semidefinite = np.linalg.eigvalsh(matrix)[0] >= -1e-12 * np.abs(matrix).max()
        scale = diagonal if semidefinite else np.abs(matrix).max(axis=1)
        scale = np.maximum(scale, 1e-9 * np.abs(matrix).max() + 1e-100)
        extremes = np.linalg.eigvalsh(coupling / np.sqrt(np.outer(scale, scale)))[[0, -1]]
        under, over = diagonal + np.outer(extremes * (1 + 1e-12), scale)
        return cls(under, over)


class Dual:
    """The bound as a function of λ, with losses estimated around the dispatch `anchor`."""

    def __init__(self, model: Model, pieces: Pieces, curvature: LossCurvature, anchor: Array):
        self._model, self._pieces, self._curvature, self._anchor = model, pieces, curvature, anchor
        self._delivery_factor = 1 - model.incremental_loss(anchor)
        self._shortfall = -float(model.mismatch(anchor))

    def delivery(self, p: Array, price: float) -> Array:
        """Return what each unit adds to the estimate of delivered power, relative to the anchor."""
        move = p - self._anchor
        added: Array = (self._delivery_factor - self._loss_curvature(price) * move) * move
        return added

    def at(self, price: float) -> DualPoint:
        """Evaluate the bound at one price."""
        pieces, anchor = self._pieces, self._anchor
        if self._model.has_losses:
            curvature = self._loss_curvature(price)
            linear = price * (self._delivery_factor + 2 * curvature * anchor)
            p, values = pieces.minimise(linear[pieces.unit], (price * curvature)[pieces.unit])
            offset = self._shortfall + float((self._delivery_factor + curvature * anchor) @ anchor)
        else:
            p, values = pieces.minimise(price, 0.0)
            offset = self._model.demand
        rows = pieces.argmin_by_unit(values)
        p = p[rows]
        shortfall = self._shortfall - float(self.delivery(p, price).sum())
        bound = float(values[rows].sum()) + price * offset
        rounding = 1e-14 * (abs(bound) + abs(price * offset))
        return DualPoint(price, bound - rounding, shortfall, p, rows, values)

    def maximise(
        self, start: float, cutoff: float, tolerance: float
    ) -> tuple[DualPoint, DualPoint]:
        """Return the points with a shortfall and a surplus on either side of the best price.

        It stops early, and returns one point twice, at a balance or when the bound reaches
        `cutoff`.
        """
        latest = self.at(start)
        short, over = None, None
        scale = self._model.case.scale
        step = 0.01 * abs(start) + 1e-3 * scale.price_unit
        balanced = 1e-10 * scale.power_unit
        for iteration in range(_MAX_PRICES):
            if latest.bound >= cutoff or abs(latest.shortfall) <= balanced:
                return latest, latest
            if latest.shortfall > 0:
                short = latest
            else:
                over = latest
            if short is None or over is None:
                price = latest.price + np.copysign(step, latest.shortfall)
                step *= 3
            else:
                drop = short.shortfall - over.shortfall
                width = over.price - short.price
                # The bound is concave, so it peaks no higher than where its two tangents meet.
                price = short.price + (over.bound - short.bound - over.shortfall * width) / drop
                peak = short.bound + short.shortfall * (price - short.price)
                if peak - max(short.bound, over.bound) <= tolerance:
                    return short, over
                if iteration % 3 == 2:  # On smooth curves, interpolating is much quicker.
                    price = short.price + width * short.shortfall / drop
                if not short.price < price < over.price:
                    return short, over
            latest = self.at(float(price))
        return short or latest, over or latest

    def _loss_curvature(self, price: float) -> Array:
        return self._curvature.under if price >= 0 else self._curvature.over
