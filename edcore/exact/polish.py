"""Newton's method on the optimality conditions, with each unit kept to one piece.

It proves nothing. It supplies good dispatches, and good points at which to estimate losses.
"""

import numpy as np

from edcore.arrays import Array, Mask
from edcore.case import Model
from edcore.exact.pieces import Pieces, derivatives

_STEPS = 40


def polish(model: Model, pieces: Pieces, start: Array, price: float) -> Array:
    """A nearby dispatch at which the free units' incremental costs, as delivered, are equal."""
    own, scale = pieces.holding(start), model.case.scale
    p = np.clip(start, own.low, own.high)
    free = (own.low < p) & (p < own.high)
    for _ in range(_STEPS):
        slope, bend = derivatives(own.coefficients, p)
        worth = 1 - model.incremental_loss(p)
        shortfall = -float(model.mismatch(p))
        if free.any():
            step, price = _newton(model, free, slope, bend, worth, shortfall, price)
            with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
                room = np.where(
                    step == 0, np.inf, (np.where(step > 0, own.high, own.low) - p) / step
                )
            first = int(room.argmin())
            p = np.clip(p + min(1.0, room[first]) * step, own.low, own.high)
            if room[first] < 1:
                p[first] = own.high[first] if step[first] > 0 else own.low[first]
                free[first] = False
                continue
            if np.abs(step).max() > 1e-7 * scale.power_unit:
                continue
        # Settled: let go of the held unit that most wants to move, or can best restore balance.
        held = ~free & (own.low < own.high)
        direction = np.where(p <= own.low, 1.0, -1.0)
        gain = direction * (price - slope / worth)
        if not free.any() and abs(shortfall) > 1e-9 * scale.power_unit:
            held &= direction * shortfall > 0
        else:
            held &= gain > 1e-9 * scale.price_unit
        if not held.any():
            break
        free[np.where(held, gain, -np.inf).argmax()] = True
    return p


def _newton(
    model: Model,
    free: Mask,
    slope: Array,
    bend: Array,
    worth: Array,
    shortfall: float,
    price: float,
) -> tuple[Array, float]:
    """The step of the free units, and the new λ. Curvature is made positive, so it descends."""
    residual = slope[free] - price * worth[free]
    targets = np.column_stack([residual, worth[free]])
    flat = 1e-7 * model.case.scale.price_unit / model.case.scale.power_unit
    if model.lossy:
        hessian = np.diag(bend[free]) + 2 * price * model.B[np.ix_(free, free)]
        curvatures, axes = np.linalg.eigh(hessian)
        solved = axes @ ((axes.T @ targets) / np.maximum(curvatures, flat)[:, None])
    else:
        solved = targets / np.maximum(bend[free], flat)[:, None]
    downhill, along = solved.T
    rise = float((shortfall + worth[free] @ downhill) / (worth[free] @ along))
    step = np.zeros(len(free))
    step[free] = rise * along - downhill
    return step, price + rise
