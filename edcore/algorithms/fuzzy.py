"""The Mamdani fuzzy controller of the inertia weight (Niknam et al. 2011, section 3.2.1)."""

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


def _memberships(x: float) -> list[float]:
    """Return the membership of x in three triangular sets that peak at 0, ½ and 1."""
    return [max(0.0, 1 - 2 * abs(x - peak)) for peak in (0.0, 0.5, 1.0)]


_GRID = (np.arange(200) + 0.5) / 200
_CHANGES = 0.2 * _GRID - 0.1
_OUTPUT_SETS = np.array([_memberships(x) for x in _GRID]).T


def inertia_change(normalised_fitness: float, inertia: float) -> float:
    """Return Δw: fire the nine rules with AND as minimum, and take the centroid (eq. 15)."""
    strengths = [0.0, 0.0, 0.0]
    inertia_degrees = _memberships((inertia - W_MIN) / (W_MAX - W_MIN))
    for row, fitness_degree in zip(RULES, _memberships(normalised_fitness), strict=True):
        for output, inertia_degree in zip(row, inertia_degrees, strict=True):
            strengths[output] = max(strengths[output], min(fitness_degree, inertia_degree))
    aggregated = np.minimum(_OUTPUT_SETS, np.array(strengths)[:, None]).max(axis=0)
    return float((aggregated * _CHANGES).sum() / aggregated.sum())


class FuzzyInertia:
    """The inertia weight of one run, starting at 0.9."""

    def __init__(self) -> None:
        self.w = W_MAX
        self.normalised_fitness = 1.0
        self._worst_median = -np.inf

    def update(self, fitness: Array, best: float) -> float:
        """Adapt the inertia weight to the swarm's fitness, and return it (eqs. 13 and 14).

        The median fitness is normalised to 1 at its worst so far, and to 0 at `best`.
        """
        median = float(np.sort(fitness)[len(fitness) // 2])
        self._worst_median = max(self._worst_median, median)
        scale = self._worst_median - best
        self.normalised_fitness = (median - best) / scale if scale > 0 else 0.0
        self.w = min(W_MAX, max(W_MIN, self.w + inertia_change(self.normalised_fitness, self.w)))
        return self.w
