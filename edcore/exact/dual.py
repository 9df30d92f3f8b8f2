"""The Lagrangian lower bound over a set of pieces.

Pricing the balance at λ lets each unit minimise on its own. Losses couple the units, so they are
replaced by a separable estimate that touches them at one dispatch and errs the safe way: below
the true loss when λ is positive, above it when λ is negative. Every λ then gives a valid bound.
"""

from typing import NamedTuple

import numpy as np

from edcore.arrays import Array, Indices
from edcore.case import Model
from edcore.exact.pieces import Pieces

_MAX_PRICES = 200


class Priced(NamedTuple):
    """The units' own best responses to one price."""

    price: float
    bound: float
    shortfall: float
    """By the loss estimate. It is also the slope of the bound against the price."""
    p: Array
    rows: Indices
    values: Array
    """The least value on every piece."""


class LossCurvature(NamedTuple):
    """Diagonals for which B − diag(under) and diag(over) − B are positive semidefinite."""

    under: Array
    over: Array

    @classmethod
    def of(cls, model: Model) -> "LossCurvature":
        if not model.lossy:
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
        self._worth = 1 - model.incremental_loss(anchor)
        self._shortfall = -float(model.mismatch(anchor))

    def delivery(self, p: Array, price: float) -> Array:
        """What each unit adds to the estimate of delivered power, counted from the anchor."""
        move = p - self._anchor
        added: Array = (self._worth - self._bend(price) * move) * move
        return added

    def at(self, price: float) -> Priced:
        pieces, anchor = self._pieces, self._anchor
        if self._model.lossy:
            bend = self._bend(price)
            linear = price * (self._worth + 2 * bend * anchor)
            p, values = pieces.minimise(linear[pieces.unit], (price * bend)[pieces.unit])
            offset = self._shortfall + float((self._worth + bend * anchor) @ anchor)
        else:
            p, values = pieces.minimise(price, 0.0)
            offset = self._model.demand
        rows = pieces.least_rows(values)
        p = p[rows]
        shortfall = self._shortfall - float(self.delivery(p, price).sum())
        bound = float(values[rows].sum()) + price * offset
        rounding = 1e-14 * (abs(bound) + abs(price * offset))
        return Priced(price, bound - rounding, shortfall, p, rows, values)

    def maximise(self, start: float, enough: float, tolerance: float) -> tuple[Priced, Priced]:
        """Responses that fall short of the demand and exceed it, on either side of the best price.

        Stops early, returning one response twice, at a balance or at a bound of `enough`.
        """
        latest = self.at(start)
        short, over = None, None
        scale = self._model.case.scale
        step, balanced = 0.01 * abs(start) + 1e-3 * scale.price_unit, 1e-10 * scale.power_unit
        for trial in range(_MAX_PRICES):
            if latest.bound >= enough or abs(latest.shortfall) <= balanced:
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
                if trial % 3 == 2:  # Where the curves are smooth, interpolating is much quicker.
                    price = short.price + width * short.shortfall / drop
                if not short.price < price < over.price:
                    return short, over
            latest = self.at(float(price))
        return short or latest, over or latest

    def _bend(self, price: float) -> Array:
        return self._curvature.under if price >= 0 else self._curvature.over
