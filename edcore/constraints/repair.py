"""Repair, which turns any point into a feasible dispatch (Niknam et al. 2011, steps 3 to 5)."""

import numpy as np
from numpy.random import Generator

from edcore.arrays import Array, clip
from edcore.case import Model, require_feasible_box

_NEWTON_PASSES = 6
_ZONE_CROSSINGS = 4


class Repair:
    """A repair that moves outputs into their allowed ranges, and then removes the mismatch.

    Units take up the mismatch in random order. Raises DemandError when the demand cannot be met;
    otherwise every result is feasible.
    """

    def __init__(self, model: Model) -> None:
        self._model = model
        self._feasible_box = require_feasible_box(model)
        self._tolerance = max(
            min(1e-9, model.case.scale.solver_tolerance / 5), 1e-14 * model.demand
        )

    def __call__(self, points: Array, rng: Generator) -> Array:
        model = self._model
        p = self._balance_in_nearest_ranges(points, rng)
        if not model.has_zones:
            return p
        # Where the nearest ranges cannot meet the demand, let units cross their zones.
        for _ in range(_ZONE_CROSSINGS):
            unbalanced = np.abs(model.mismatch(p)) > self._tolerance
            if not unbalanced.any():
                return p
            crossed = self._balance(p[unbalanced], model.lower, model.upper, rng)
            p[unbalanced] = self._balance_in_nearest_ranges(crossed, rng)
        # Zones can leave so few choices that random tries miss them. Use ranges known to work.
        unbalanced = np.abs(model.mismatch(p)) > self._tolerance
        p[unbalanced] = self._balance(p[unbalanced], *self._feasible_box, rng)
        return p

    def _balance_in_nearest_ranges(self, p: Array, rng: Generator) -> Array:
        return self._balance(p, *self._model.nearest_range(p), rng)

    def _balance(self, p: Array, low: Array, high: Array, rng: Generator) -> Array:
        """Meet the demand within [low, high], or come as near as those allow."""
        model = self._model
        p = clip(p, low, high)
        order = np.arange(len(p))[:, None], rng.random(p.shape).argsort(axis=1)
        total_room = np.empty_like(p)
        shortfall = -model.mismatch(p)[:, None]
        for _ in range(_NEWTON_PASSES):
            # Each unit takes what those ahead of it in the order have left.
            delivery = np.maximum(1 - model.incremental_loss(p), 1e-9) if model.has_losses else 1.0
            room = np.where(shortfall > 0, high - p, p - low) * delivery
            total_room[order] = room[order].cumsum(axis=1)
            share = clip(np.abs(shortfall) - (total_room - room), 0, room)
            p = clip(p + np.sign(shortfall) * share / delivery, low, high)
            if not model.has_losses:
                return p
            shortfall = -model.mismatch(p)[:, None]
            if (np.abs(shortfall) <= self._tolerance).all():
                return p
        # With heavy losses those passes may not converge. The line to the corner always does.
        direction = np.where(shortfall > 0, high, low) - p
        slope = (direction * (1 - model.incremental_loss(p))).sum(axis=1, keepdims=True)
        curvature = ((direction @ model.B) * direction).sum(axis=1, keepdims=True)
        step = np.nan_to_num(step_to_deliver(shortfall, slope, curvature), nan=1.0)
        step[np.abs(shortfall) <= self._tolerance] = 0.0
        return clip(p + clip(step, 0, 1) * direction, low, high)


def step_to_deliver(shortfall: Array, slope: Array, curvature: Array) -> Array:
    """Solve slope·t − curvature·t² = shortfall for the t nearest zero. NaN means no solution."""
    with np.errstate(invalid="ignore", divide="ignore"):
        root = np.copysign(np.sqrt(slope**2 - 4 * curvature * shortfall), slope)
        step: Array = 2 * shortfall / (slope + root)
    return np.where(np.isfinite(step), step, np.nan)
