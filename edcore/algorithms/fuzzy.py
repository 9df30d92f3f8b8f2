"""The Mamdani controller that adapts inertia (Niknam et al. 2011, section 3.2.1)."""

import numpy as np

from edcore.arrays import Array

W_MIN, W_MAX = 0.4, 0.9

NEGATIVE, ZERO, POSITIVE = range(3)
# Table 1. Rows: normalised fitness small, medium, large. Columns: inertia likewise.
RULES = (
    (ZERO, NEGATIVE, NEGATIVE),
    (POSITIVE, ZERO, NEGATIVE),
    (POSITIVE, ZERO, NEGATIVE),
)


def _memberships(share: float) -> list[float]:
    """Three even triangles on [0, 1], peaking at 0, ½ and 1."""
    return [max(0.0, 1 - 2 * abs(share - peak)) for peak in (0.0, 0.5, 1.0)]


_SHARES = (np.arange(200) + 0.5) / 200
_CHANGES = 0.2 * _SHARES - 0.1
_OUTPUT_SETS = np.array([_memberships(share) for share in _SHARES]).T


def inertia_change(normalised_fitness: float, inertia: float) -> float:
    """Δw: fire the nine rules with AND as minimum, and take the centroid (eq. 15)."""
    fired = [0.0, 0.0, 0.0]
    inertia_is = _memberships((inertia - W_MIN) / (W_MAX - W_MIN))
    for row, fitness_is in zip(RULES, _memberships(normalised_fitness), strict=True):
        for outcome, degree in zip(row, inertia_is, strict=True):
            fired[outcome] = max(fired[outcome], min(fitness_is, degree))
    shape = np.minimum(_OUTPUT_SETS, np.array(fired)[:, None]).max(axis=0)
    return float((shape * _CHANGES).sum() / shape.sum())


class FuzzyInertia:
    """The inertia of one run, starting at 0.9."""

    def __init__(self) -> None:
        self.w = W_MAX
        self.normalised_fitness = 1.0
        self._worst = -np.inf

    def update(self, fitness: Array, best: float) -> float:
        """Eqs. 13 and 14. The swarm's median runs from 1 at its worst so far to 0 at `best`."""
        median = float(np.sort(fitness)[len(fitness) // 2])
        self._worst = max(self._worst, median)
        scale = self._worst - best
        self.normalised_fitness = (median - best) / scale if scale > 0 else 0.0
        self.w = min(W_MAX, max(W_MIN, self.w + inertia_change(self.normalised_fitness, self.w)))
        return self.w
