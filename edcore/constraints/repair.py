"""Make any point a feasible dispatch (Niknam et al. 2011, steps 3 to 5)."""

import numpy as np
from numpy.random import Generator

from edcore.arrays import Array, clip
from edcore.case import Model, feasible_box

_NEWTON_PASSES = 6
_ZONE_CROSSINGS = 4


class Repair:
    """Clip, leave zones by the nearer edge, and let units in random order take up the imbalance.

    Raises DemandError when the demand cannot be met; otherwise every result is feasible.
    """

    def __init__(self, model: Model) -> None:
        self._model = model
        self._refuge = feasible_box(model)
        self._balanced = max(min(1e-9, model.case.scale.slack / 5), 1e-14 * model.demand)

    def __call__(self, points: Array, rng: Generator) -> Array:
        model = self._model
        p = self._within_ranges(points, rng)
        if not model.has_holes:
            return p
        # Where the nearest ranges cannot meet the demand, let units cross their zones.
        for _ in range(_ZONE_CROSSINGS):
            stuck = np.abs(model.mismatch(p)) > self._balanced
            if not stuck.any():
                return p
            crossed = self._balance(p[stuck], model.lower, model.upper, rng)
            p[stuck] = self._within_ranges(crossed, rng)
        # Zones can leave so few ways that chance misses them: use ranges known to work.
        stuck = np.abs(model.mismatch(p)) > self._balanced
        p[stuck] = self._balance(p[stuck], *self._refuge, rng)
        return p

    def _within_ranges(self, p: Array, rng: Generator) -> Array:
        return self._balance(p, *self._model.nearest_range(p), rng)

    def _balance(self, p: Array, low: Array, high: Array, rng: Generator) -> Array:
        """Meet the demand within [low, high], or come as near as those allow."""
        model = self._model
        p = clip(p, low, high)
        order = np.arange(len(p))[:, None], rng.random(p.shape).argsort(axis=1)
        ahead = np.empty_like(p)
        shortfall = -model.mismatch(p)[:, None]
        for _ in range(_NEWTON_PASSES):
            # Each unit takes what those ahead of it in the order have left.
            worth = np.maximum(1 - model.incremental_loss(p), 1e-9) if model.lossy else 1.0
            room = np.where(shortfall > 0, high - p, p - low) * worth
            ahead[order] = room[order].cumsum(axis=1)
            share = clip(np.abs(shortfall) - (ahead - room), 0, room)
            p = clip(p + np.sign(shortfall) * share / worth, low, high)
            if not model.lossy:
                return p
            shortfall = -model.mismatch(p)[:, None]
            if (np.abs(shortfall) <= self._balanced).all():
                return p
        # Heavy losses can slow the passes above. A straight line to the corner cannot miss.
        towards = np.where(shortfall > 0, high, low) - p
        slope = (towards * (1 - model.incremental_loss(p))).sum(axis=1, keepdims=True)
        bend = ((towards @ model.B) * towards).sum(axis=1, keepdims=True)
        step = np.nan_to_num(step_to_deliver(shortfall, slope, bend), nan=1.0)
        step[np.abs(shortfall) <= self._balanced] = 0.0
        return clip(p + clip(step, 0, 1) * towards, low, high)


def step_to_deliver(shortfall: Array, slope: Array, bend: Array) -> Array:
    """The step t nearest zero with slope·t − bend·t² = shortfall; NaN where there is none."""
    with np.errstate(invalid="ignore", divide="ignore"):
        root = np.copysign(np.sqrt(slope**2 - 4 * bend * shortfall), slope)
        step: Array = 2 * shortfall / (slope + root)
    return np.where(np.isfinite(step), step, np.nan)
