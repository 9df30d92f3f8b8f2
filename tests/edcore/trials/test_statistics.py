from dataclasses import replace

import pytest

from edcore.trials import statistics
from tests.support.trials import PROOF, trials


def verdict(**groups):
    return statistics.state_conclusion(groups, statistics.pairwise_tests(groups))


def test_a_summary_by_hand_leaves_out_infeasible_trials():
    summary = statistics.summarise(trials("a", 100.005, 102, 107.995, infeasible=[50]), PROOF)
    assert (summary.best, summary.median, summary.worst) == (100.005, 102, 107.995)
    assert (summary.mean, summary.deviation) == pytest.approx((103.3333, 4.1585), abs=1e-3)
    assert (summary.feasible_share, summary.optimal_share) == (0.75, 0.25)
    assert "25% of trials ended infeasible" in statistics.fairness_warnings([summary])[0]


def test_no_trial_is_called_optimal_without_a_proof():
    assert (
        statistics.summarise(trials("a", 100), replace(PROOF, proven=False)).optimal_share is None
    )


def test_holms_correction_by_hand():
    assert statistics.holm([0.04, 0.01, 0.03, 0.5]) == pytest.approx([0.09, 0.04, 0.09, 0.5])


def test_the_rank_test_by_hand():
    groups = {"a": trials("a", 6, 7, 8, 9, 10), "b": trials("b", 1, 2, 3, 4, 5)}
    (test,) = statistics.pairwise_tests(groups)
    assert test == ("b", "a", pytest.approx(2 / 252))  # 1 of C(10, 5) orders, either way round


def test_the_verdict_claims_only_what_is_significant():
    assert verdict(
        a=trials("a", *range(1, 20, 2)),
        b=trials("b", *range(2, 21, 2)),
        c=trials("c", *range(30, 40)),
    ) == (
        "a does better than c, and the difference is statistically significant (rank tests at 5%, "
        "corrected for multiple comparisons). These trials do not show that it is better than b."
    )
    assert verdict(a=trials("a", 1, 2), b=trials("b", 3, 4)).startswith("These trials are too few")
    odd, even = trials("a", *range(1, 20, 2)), trials("b", *range(2, 21, 2))
    assert verdict(a=odd, b=even).startswith("No difference")


def test_rounding_noise_is_no_difference():
    a, b = (
        trials(k, *(100 + 1e-9 * (i + shift) for i in range(20)))
        for k, shift in [("a", 0), ("b", 50)]
    )
    assert verdict(a=a, b=b).startswith("Every trial ended at the same cost")


def test_cheap_infeasible_trials_rank_last():
    cheats = trials("a", infeasible=range(8))
    assert verdict(a=cheats, b=trials("b", *range(100, 108))).startswith("b does better than a")
    assert verdict(a=cheats, b=cheats).startswith("No trial ended feasible")
