"""Newton's method on the optimality conditions, with each unit kept to one piece.

It proves nothing. It supplies good dispatches, and good points at which to estimate losses.
"""

import numpy as np

from edcore.arrays import Array, Mask
from edcore.case import Model
from edcore.exact.pieces import Pieces, derivatives

_MAX_STEPS = 40


def polish(model: Model, pieces: Pieces, start: Array, price: float) -> Array:
    """Return a nearby dispatch at which the marginal units have the same λ."""
    piece = pieces.nearest_to(start)
    scale = model.case.scale
    p = np.clip(start, piece.low, piece.high)
    free = (piece.low < p) & (p < piece.high)
    for _ in range(_MAX_STEPS):
        slope, curvature = derivatives(piece.coefficients, p)
        delivery = 1 - model.incremental_loss(p)
        shortfall = -float(model.mismatch(p))
        if free.any():
            step, price = _newton_step(model, free, slope, curvature, delivery, shortfall, price)
            with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
                limit = np.where(step > 0, piece.high, piece.low)
                room = np.where(step == 0, np.inf, (limit - p) / step)
            first = int(room.argmin())
            p = np.clip(p + min(1.0, room[first]) * step, piece.low, piece.high)
            if room[first] < 1:
                p[first] = piece.high[first] if step[first] > 0 else piece.low[first]
                free[first] = False
                continue
            if np.abs(step).max() > 1e-7 * scale.power_unit:
                continue
        # Converged: release the unit at a limit that saves most, or best restores the balance.
        releasable = ~free & (piece.low < piece.high)
        direction = np.where(p <= piece.low, 1.0, -1.0)
        gain = direction * (price - slope / delivery)
        if not free.any() and abs(shortfall) > 1e-9 * scale.power_unit:
            releasable &= direction * shortfall > 0
        else:
            releasable &= gain > 1e-9 * scale.price_unit
        if not releasable.any():
            break
        free[np.where(releasable, gain, -np.inf).argmax()] = True
    return p


def _newton_step(
    model: Model,
    free: Mask,
    slope: Array,
    curvature: Array,
    delivery: Array,
    shortfall: float,
    price: float,
) -> tuple[Array, float]:
    """Return the free units' step and the new λ. Curvature is made positive, so it descends."""
    residual = slope[free] - price * delivery[free]
    targets = np.column_stack([residual, delivery[free]])
    min_curvature = 1e-7 * model.case.scale.price_unit / model.case.scale.power_unit
    if model.has_losses:
        hessian = np.diag(curvature[free]) + 2 * price * model.B[np.ix_(free, free)]
        eigenvalues, vectors = np.linalg.eigh(hessian)
        solved = vectors @ ((vectors.T @ targets) / np.maximum(eigenvalues, min_curvature)[:, None])
    else:
        solved = targets / np.maximum(curvature[free], min_curvature)[:, None]
    downhill, along = solved.T
    price_change = float((shortfall + delivery[free] @ downhill) / (delivery[free] @ along))
    step = np.zeros(len(free))
    step[free] = price_change * along - downhill
    return step, price + price_change
