"""The quartiles of the best cost over many trials, as the trials progress."""

from collections.abc import Sequence

import numpy as np

from edcore.arrays import Array
from edcore.trials import Trial

X_COLUMNS = {"evaluations": 0, "iteration": 2}
"""The column of `Trial.curve` that holds each possible x axis."""
_COST_COLUMN = 1


def convergence_band(trials: Sequence[Trial], against: str = "evaluations") -> Array:
    """Return rows of x and the lower quartile, median and upper quartile of the best cost.

    `against` is a key of `X_COLUMNS`. The rows start once most of the trials are feasible.
    """
    curves = [trial.curve[:, [X_COLUMNS[against], _COST_COLUMN]] for trial in trials]
    grid = max(curves, key=lambda curve: curve[-1, 0])[:, 0]
    ranked = np.sort([_costs_at(grid, curve) for curve in curves], axis=0)
    ranks = (len(curves) - 1) * np.array([0.25, 0.5, 0.75])
    quartiles = (ranked[np.floor(ranks).astype(int)] + ranked[np.ceil(ranks).astype(int)]) / 2
    band: Array = np.column_stack([grid, *quartiles])[np.isfinite(quartiles[2])]
    return band


def _costs_at(grid: Array, curve: Array) -> Array:
    """Return a trial's latest cost at each x of the grid, or infinity before its first."""
    x, cost = curve.T
    latest: Array = np.append(np.inf, cost)[x.searchsorted(grid, side="right")]
    return latest
