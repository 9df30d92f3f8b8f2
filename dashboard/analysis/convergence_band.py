"""How the best cost falls over many trials."""

from collections.abc import Sequence

import numpy as np

from edcore.arrays import Array
from edcore.trials import Trial

COLUMNS = {"evaluations": 0, "iteration": 2}
"""Of a trial's curve."""


def convergence_band(trials: Sequence[Trial], against: str = "evaluations") -> Array:
    """Rows of `against` and the quartiles of best cost, where most trials are feasible."""
    curves = [trial.curve[:, [COLUMNS[against], 1]] for trial in trials]
    grid = max(curves, key=lambda curve: curve[-1, 0])[:, 0]
    costs = np.array(
        [np.append(np.inf, c[:, 1])[c[:, 0].searchsorted(grid, side="right")] for c in curves]
    )
    ranked = np.sort(costs, axis=0)
    places = (len(curves) - 1) * np.array([0.25, 0.5, 0.75])
    quartiles = (ranked[np.floor(places).astype(int)] + ranked[np.ceil(places).astype(int)]) / 2
    band: Array = np.column_stack([grid, *quartiles])[np.isfinite(quartiles[2])]
    return band
