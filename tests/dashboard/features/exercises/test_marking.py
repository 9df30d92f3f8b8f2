from dataclasses import replace

import pytest

from dashboard.features.exercises import handouts, marking
from dashboard.features.exercises.answer_sheet import Answer
from dashboard.features.exercises.variants import Exercise, Recipe, exercise
from edcore import load, solve
from edcore.formats import to_csv
from tests.support import plain
from tests.support.cases import homework, random_case, scaled, system

# λ = 10, with G1 at its maximum: 100 and 150 MW, for 1,400 $/h.
LIMITED = system(250, (0, 100, 0.01, 2, 30), (0, 300, 0.02, 4, 20))
FREE = system(200, (0, 300, 0.01, 4, 30), (0, 300, 0.02, 2, 60))  # λ = 6: 100 MW each.


def posed(case, number=1):
    return Exercise(number, case, solve(case), solve(case, "lambda"))


def judged(case, outputs, cost=""):
    return marking.judge(posed(case), outputs, cost, marking.usual_tolerance(case))


@pytest.mark.parametrize("outputs", [(35.0907, 64.1317, 52.4767), (35.1, 64.1, 52.5), (35, 64, 52)])
def test_the_textbooks_answer_is_right_however_it_is_rounded(outputs):
    verdict = judged(homework(), outputs, "1,592.65 $/h")
    assert (verdict.result, verdict.slips, verdict.remarks) == ("Right", (), ())
    assert 0 <= verdict.gap < 0.01


def test_the_gap_by_hand_is_not_lessened_by_falling_short():
    # Moving 10 MW costs (0.01 + 0.02)·10² more.
    verdict = judged(FREE, (110, 90))
    assert (verdict.result, verdict.gap) == ("Not the cheapest", pytest.approx(3))
    assert verdict.percent == pytest.approx(100 * 3 / 990)
    assert judged(FREE, (110, 89.6)).gap == pytest.approx(3)


def test_any_of_several_optima_is_right():
    assert judged(system(100, (0, 100, 0, 5, 0), (0, 100, 0, 5, 0)), (13, 87)).result == "Right"


@pytest.mark.parametrize(
    ("case", "outputs", "result", "slip"),
    [
        # Saadat's outputs for the same units without losses.
        (homework(), (31.94, 67.28, 50.79), "Infeasible", "losses ignored"),
        # The same rule for 151.7 MW: λ = 7.5199.
        (homework(), (32.5, 67.77, 51.42), "Not the cheapest", "penalty factors ignored"),
        # 0.02·P₁ + 2 = 0.04·P₂ + 4.
        (LIMITED, (200, 50), "Infeasible", "a limit ignored"),
        (
            LIMITED,
            (100, 50),
            "Infeasible",
            "a unit fixed at its limit, but the rest not shared again",
        ),
        # 60·P₁ + 4 = 120·P₂ + 2.
        (FREE, (133.3, 66.7), "Not the cheapest", "quadratic and constant coefficients swapped"),
        # 0.01·P₁ + 4 = 0.02·P₂ + 2.
        (FREE, (66.7, 133.3), "Not the cheapest", "the 2 left out of 2·a·P + b"),
        (
            load("three-smooth"),
            (334.6, 393.2, 122.2),
            "Not the cheapest",
            "outputs given in another order",
        ),
        (load("three-valve"), (393.2, 334.6, 122.2), "Not the cheapest", "ripples ignored"),
    ],
)
def test_a_slip_worked_by_hand_is_named(case, outputs, result, slip):
    verdict = judged(case, outputs)
    assert (verdict.result, verdict.slips[-1]) == (result, slip)


def test_no_slip_is_made_up():
    assert judged(homework(), (45, 55, 51.7)).slips == ()


def test_slips_are_found_in_kilowatts_too():
    verdict = judged(scaled(homework(), 1, 1e-3), (0.03194, 0.06728, 0.05079))
    assert verdict.slips == ("losses ignored",)


def test_a_cost_that_is_not_the_outputs_is_remarked_on():
    assert judged(LIMITED, (100, 150), "1350").remarks == (
        "The cost given is 1350, but these outputs cost 1,400.00 $/h. The constants were left out.",
    )
    assert "not a number" in judged(LIMITED, (100, 150), "lots").remarks[0]


def test_every_row_and_every_variant_has_a_line_in_the_marks():
    made = [posed(replace(FREE, demand=170 + 30 * k), k) for k in range(1, 6)]
    answers = [
        Answer(2, "=First", 1, (100, 100)),
        Answer(3, "Second", 2, (100, 100)),
        Answer(4, "SECOND", 2, (120, 110)),
        Answer(5, "Third", None, fault="It has no variant."),
        Answer(6, "Fourth", 4),
    ]
    verdicts = {
        own.row: marking.judge(made[own.variant - 1], own.outputs, "", 0.5) for own in answers[:3]
    }
    rows = marking.mark_rows(FREE, marking.marks(made, answers, verdicts, 0.5))
    assert [row[:5] for row in rows[1:]] == [
        ["", "Third", "", "Unreadable", ""],
        [1, "=First", 1, "Right", ""],
        [2, "Second", 0, "Infeasible (repeated)", "variant 1's answer"],
        [2, "SECOND", 1, "Right (repeated)", ""],
        [3, "", "", "Missing", ""],
        [4, "Fourth", "", "Missing", ""],
        [5, "", "", "Missing", ""],
    ]
    assert "The same name is in rows 3 and 4." in rows[4][8]
    assert b"1,'=First,1,Right" in to_csv(rows)


@pytest.mark.parametrize("seed", range(40))
def test_any_case_can_be_set_and_marked(seed):
    recipe = Recipe(random_case(seed), 1)
    made = exercise(recipe, 1)
    assert plain.feasible(made.case, made.optimum.dispatch)
    assert "Variant 1" in handouts.sheets(recipe, [made], False)
    assert "Proven optimum" in handouts.answers(recipe, [made])
    assert marking.judge(made, made.optimum.dispatch, "", 0).result == "Right"
    searched = solve(made.case, "random", iterations=1, population=2)
    verdict = marking.judge(made, searched.dispatch, str(searched.cost), 0)
    assert verdict.gap == pytest.approx(searched.cost - made.optimum.cost, abs=0.011)
    beyond = [unit.pmax + 5 for unit in made.case.units]
    assert marking.judge(made, beyond, "", 0.5).result == "Infeasible"
