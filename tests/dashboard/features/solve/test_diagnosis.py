import math
from dataclasses import replace

import pytest

from dashboard.features.solve.diagnosis import advice, ending
from edcore import check, solve
from edcore.method import IterationRecord
from tests.support.cases import system

RIPPLE = {"e": 100, "f": math.pi / 50}
CASE = system(200, (0, 150, 0, 8, 0, RIPPLE), (0, 150, 0, 9, 0, RIPPLE), (0, 20, 0, 10, 0))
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
            "Settled with G1 and G2 in the wrong valley: it gained only 2.00 $/h after "
            "iteration 2.",
        ),
        (
            run([147, 50, 3], 90, *[0] * 20),
            "Settled with each unit in the right valley, but G1 still 3.00 MW off: it gained "
            "nothing after iteration 1.",
        ),
        (
            run([100, 100, 0], *range(200, -1, -10)),
            "Still improving when it ended: it gained 50.00 $/h in the last 5 iterations.",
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
    assert ending(CASE, result, PROOF).startswith(sentence)


def test_a_thinned_history_cannot_say_exactly_when():
    result = replace(run([150, 50, 0], 9, 0), iterations=5_000)
    assert ending(CASE, result, PROOF) == "Reached the proven optimum by iteration 1."


def test_nothing_is_said_of_an_optimum_that_is_unproven():
    unproven = replace(PROOF, proven=False, lower_bound=1_600)
    for dispatch in ([150, 50, 0], [100, 100, 0]):
        assert ending(CASE, run(dispatch, 90, *[0] * 20), unproven) == (
            "Settled: it gained nothing after iteration 1."
        )


def test_valve_points_are_suggested_only_where_they_are_untried():
    stuck = run([100, 100, 0], 9, 0)
    assert "Move to valve points" in advice(CASE, replace(stuck, constraints="repair"), PROOF)
    assert "valve points" not in advice(CASE, replace(stuck, constraints="valve"), PROOF)


def test_blind_sampling_is_not_said_to_settle():
    blind = solve(CASE, "random", constraints="repair", iterations=3, population=5)
    assert ending(CASE, blind, PROOF) == "The best of 20 evaluations, made blindly."
    assert "handling's doing" in advice(CASE, blind, PROOF)
