import math
from dataclasses import replace

import pytest

from dashboard.features.solve.diagnosis import describe_ending, suggest_next_step
from dashboard.labels import HANDLING_LABELS
from edcore import check, solve
from edcore.method import IterationRecord
from tests.support.cases import system

VALVE_POINTS = {"e": 100, "f": math.pi / 50}
CASE = system(
    200, (0, 150, 0, 8, 0, VALVE_POINTS), (0, 150, 0, 9, 0, VALVE_POINTS), (0, 20, 0, 10, 0)
)
PROOF = solve(CASE)
"""150, 50 and 0 MW, for 1,650 $/h."""


def run(dispatch, *above):
    """A search whose best was that much above its final cost at each iteration."""
    audit = check(CASE, dispatch)
    history = tuple(IterationRecord(k, k, 0, audit.cost + gap, True) for k, gap in enumerate(above))
    return replace(PROOF, **vars(audit), history=history, iterations=len(above) - 1)


@pytest.mark.parametrize(
    ("result", "sentence"),
    [
        (run([150, 50, 0], 9, 5, 0.005, 0), "Reached the proven optimum at iteration 2."),
        (
            run([100, 100, 0], 90, 40, 2, *[0] * 18),
            "Converged prematurely with G1 and G2 in a local minimum: the cost fell only 2.00 $/h "
            "after iteration 2.",
        ),
        (
            run([147, 50, 3], 90, *[0] * 20),
            "Converged prematurely near the global minimum, with G1 still 3.00 MW from it: the "
            "cost did not fall after iteration 1.",
        ),
        (
            run([100, 100, 0], *range(200, -1, -10)),
            "Still improving when it ended: the cost fell 50.00 $/h in the last 5 iterations.",
        ),
        (
            replace(run([100, 100, 0], 9, *[0] * 20), stopped="stopped early"),
            "Stopped at iteration 20 with G1",
        ),
        (run([100, 100, 0], 0), "Ended too soon to tell"),
        (run([150, 49.5, 0], 0, 0), "Ended 0.50 MW short, and so infeasible."),
    ],
)
def test_what_happened(result, sentence):
    assert describe_ending(CASE, result, PROOF).startswith(sentence)


def test_a_thinned_history_cannot_say_exactly_when():
    result = replace(run([150, 50, 0], 9, 0), iterations=5_000)
    assert describe_ending(CASE, result, PROOF) == "Reached the proven optimum by iteration 1."


def test_nothing_is_said_of_an_optimum_that_is_unproven():
    unproven = replace(PROOF, proven=False, lower_bound=1_600)
    for dispatch in ([150, 50, 0], [100, 100, 0]):
        assert describe_ending(CASE, run(dispatch, 90, *[0] * 20), unproven) == (
            "Converged: the cost did not fall after iteration 1."
        )


def test_valve_points_are_suggested_only_where_they_are_untried():
    stuck = run([100, 100, 0], 9, *[0] * 20)
    assert HANDLING_LABELS["valve"] in suggest_next_step(
        CASE, replace(stuck, constraints="repair"), PROOF
    )
    assert "valve points" not in suggest_next_step(CASE, replace(stuck, constraints="valve"), PROOF)


def test_random_search_is_not_said_to_converge():
    result = solve(CASE, "random", constraints="repair", iterations=3, population=5)
    assert describe_ending(CASE, result, PROOF) == "This is the best of 20 random dispatches."
    assert "due to the constraint handling" in suggest_next_step(CASE, result, PROOF)


IMPROVING = run([100, 100, 0], *range(200, -1, -10))


@pytest.mark.parametrize(
    ("result", "advice"),
    [
        (run([150, 50, 0], 9, 0), "Was it luck?"),
        (run([100, 100, 0], 90, *[0] * 20), "To leave a local minimum"),
        (run([147, 50, 3], 90, *[0] * 20), "Change a parameter"),
        (IMPROVING, "Give it more iterations."),
        (run([100, 100, 0], 0), "Give it more iterations."),
        (replace(IMPROVING, stopped="evaluation limit"), "Give it more evaluations"),
        (replace(IMPROVING, stopped="time limit"), "Give it a longer time limit"),
        (replace(IMPROVING, stopped="stall limit"), "Give it a higher stall limit"),
        (replace(IMPROVING, stopped="stopped early"), "Press Run to start it again"),
        (replace(run([150, 49.5, 0], 0), constraints="penalty"), "To meet the demand"),
        (replace(run([150, 49.5, 0], 0), constraints="repair"), "Repair has not found"),
    ],
)
def test_the_advice_fits_the_ending(result, advice):
    assert suggest_next_step(CASE, result, PROOF).startswith(advice)


def test_a_run_that_may_be_optimal_is_not_told_to_change():
    unproven = replace(PROOF, proven=False, lower_bound=1_600)
    advice = suggest_next_step(CASE, run([150, 50, 0], 90, *[0] * 20), unproven)
    assert advice.startswith("Run 10 trials")
