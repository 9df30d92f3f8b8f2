from dataclasses import replace

import pytest

from dashboard.features.exercises import handouts, marking
from dashboard.features.exercises.answer_sheet import Answer
from dashboard.features.exercises.variants import Exercise, Recipe, make_variant
from edcore import load, solve
from edcore.formats import to_csv
from tests.support import plain
from tests.support.cases import homework, random_case, scaled, system

# λ = 10, with G1 at its maximum: 100 and 150 MW, for 1,400 $/h.
LIMITED = system(250, (0, 100, 0.01, 2, 30), (0, 300, 0.02, 4, 20))
FREE = system(200, (0, 300, 0.01, 4, 30), (0, 300, 0.02, 2, 60))  # λ = 6: 100 MW each.


def make_exercise(case, number=1):
    return Exercise(number, case, solve(case), solve(case, "lambda"))


def assess(case, outputs, cost=""):
    return marking.assess(make_exercise(case), outputs, cost, marking.default_tolerance(case))


@pytest.mark.parametrize("outputs", [(35.0907, 64.1317, 52.4767), (35.1, 64.1, 52.5), (35, 64, 52)])
def test_the_textbooks_answer_is_right_however_it_is_rounded(outputs):
    assessment = assess(homework(), outputs, "1,592.65 $/h")
    assert (assessment.grade, assessment.mistakes, assessment.remarks) == ("Right", (), ())
    assert 0 <= assessment.gap < 0.01


def test_the_gap_by_hand_is_not_lessened_by_falling_short():
    # Moving 10 MW costs (0.01 + 0.02)·10² more.
    assessment = assess(FREE, (110, 90))
    assert (assessment.grade, assessment.gap) == ("Not the cheapest", pytest.approx(3))
    assert assessment.gap_percent == pytest.approx(100 * 3 / 990)
    assert assess(FREE, (110, 89.6)).gap == pytest.approx(3)


def test_any_of_several_optima_is_right():
    assert assess(system(100, (0, 100, 0, 5, 0), (0, 100, 0, 5, 0)), (13, 87)).grade == "Right"


@pytest.mark.parametrize(
    ("case", "outputs", "grade", "mistake"),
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
            "a unit fixed at its limit, but the others not dispatched again",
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
        (
            load("three-valve"),
            (393.2, 334.6, 122.2),
            "Not the cheapest",
            "valve-point effect ignored",
        ),
    ],
)
def test_a_mistake_worked_by_hand_is_named(case, outputs, grade, mistake):
    assessment = assess(case, outputs)
    assert (assessment.grade, assessment.mistakes[-1]) == (grade, mistake)


def test_no_mistake_is_made_up():
    assert assess(homework(), (45, 55, 51.7)).mistakes == ()


def test_mistakes_are_found_in_kilowatts_too():
    assessment = assess(scaled(homework(), 1, 1e-3), (0.03194, 0.06728, 0.05079))
    assert assessment.mistakes == ("losses ignored",)


def test_a_cost_that_is_not_the_outputs_is_remarked_on():
    assert assess(LIMITED, (100, 150), "1350").remarks == (
        "The cost given is 1350, but these outputs cost 1,400.00 $/h. The constants were left out.",
    )
    assert "not a number" in assess(LIMITED, (100, 150), "lots").remarks[0]


def test_every_row_and_every_variant_has_a_line_in_the_marks():
    exercises = [make_exercise(replace(FREE, demand=170 + 30 * k), k) for k in range(1, 6)]
    answers = [
        Answer(2, "=First", 1, (100, 100)),
        Answer(3, "Second", 2, (100, 100)),
        Answer(4, "SECOND", 2, (120, 110)),
        Answer(5, "Third", None, error="It has no variant."),
        Answer(6, "Fourth", 4),
    ]
    assessments = {
        answer.row: marking.assess(exercises[answer.variant - 1], answer.outputs, "", 0.5)
        for answer in answers[:3]
    }
    rows = marking.mark_rows(FREE, marking.collect_marks(exercises, answers, assessments, 0.5))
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
    variant = make_variant(recipe, 1)
    assert plain.feasible(variant.case, variant.optimum.dispatch)
    assert "Variant 1" in handouts.sheets_html(recipe, [variant], False)
    assert "Proven optimum" in handouts.answer_key_html(recipe, [variant])
    assert marking.assess(variant, variant.optimum.dispatch, "", 0).grade == "Right"
    searched = solve(variant.case, "random", iterations=1, population=2)
    assessment = marking.assess(variant, searched.dispatch, str(searched.cost), 0)
    assert assessment.gap == pytest.approx(searched.cost - variant.optimum.cost, abs=0.011)
    beyond = [unit.pmax + 5 for unit in variant.case.units]
    assert marking.assess(variant, beyond, "", 0.5).grade == "Infeasible"
