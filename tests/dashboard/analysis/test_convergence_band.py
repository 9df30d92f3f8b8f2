import numpy as np

from dashboard.analysis.convergence_band import convergence_band
from edcore.trials import Trial
from tests.support.trials import PROOF


def test_the_band_starts_once_most_trials_are_feasible():
    curves = [[[10, np.inf], [20, 5 + k], [30, k]] for k in range(5)]
    band = convergence_band([Trial("a", PROOF, np.array(c)) for c in curves])
    assert band.tolist() == [[20, 6, 7, 8], [30, 1, 2, 3]]


def test_the_band_can_run_along_iterations():
    curves = [[[10, 5 + k, 0], [20 + k, k, 1]] for k in range(5)]
    band = convergence_band([Trial("a", PROOF, np.array(c)) for c in curves], "iteration")
    assert band.tolist() == [[0, 6, 7, 8], [1, 1, 2, 3]]
