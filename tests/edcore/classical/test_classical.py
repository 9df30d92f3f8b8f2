import pytest

from edcore import DemandError, Fuel, Losses, load, solve
from tests.support import plain
from tests.support.cases import OPTIMA, homework, random_case, system


def test_wood_and_wollenberg_without_losses():
    result = solve(load("three-smooth"), "lambda")
    assert result.lambda_ == pytest.approx(9.148, abs=1e-3)
    assert result.dispatch == pytest.approx([393.2, 334.6, 122.2], abs=0.05)
    assert result.notes == ()
    first, second = result.steps[:2]
    assert first.dispatch[0] == pytest.approx((first.lambda_ - 7.92) / (2 * 0.001562))
    assert second.lambda_ == pytest.approx(1.1 * first.lambda_)


def test_a_unit_at_its_limit_by_hand():
    result = solve(system(250, (0, 100, 0.01, 2, 0), (0, 300, 0.02, 4, 0)), "lambda")
    assert result.dispatch == pytest.approx([100, 150])
    assert result.lambda_ == pytest.approx(10)


def test_penalty_factors_by_hand():
    # At P1 = 100: loss 5, penalty factor 1/0.9, so λ = 9/0.9 = 10 and P2 = 150.
    losses = Losses([[0.0005, 0], [0, 0]])
    case = system(245, (0, 300, 0.01, 7, 0), (0, 300, 0.02, 4, 0), losses=losses)
    result = solve(case, "lambda")
    assert (*result.dispatch, result.lambda_, result.loss) == pytest.approx([100, 150, 10, 5])


def test_linear_units_that_tie_share_by_their_ranges():
    case = system(160, (0, 100, 0, 5, 0), (0, 100, 0, 9, 0), (0, 200, 0, 9, 0), (0, 50, 0, 20, 0))
    result = solve(case, "lambda")
    assert result.dispatch == pytest.approx([100, 20, 40, 0])
    assert result.lambda_ == pytest.approx(9)


def test_a_convex_piecewise_linear_cost_needs_no_warning():
    blocks = {"fuels": [Fuel("1", 0, 50, 0, 5, 0), Fuel("2", 50, 100, 0, 9, -200)]}
    result = solve(system(90, (0, 100, blocks), (0, 30, 0, 7, 0)), "lambda")
    assert (*result.dispatch, result.cost) == pytest.approx([60, 30, 550])
    assert result.notes == ()


def test_it_fails_on_valve_points_and_says_what_it_ignored():
    result = solve(load("three-valve"), "lambda")
    assert result.cost == pytest.approx(plain.cost(load("three-valve"), result.dispatch))
    assert result.cost > OPTIMA["three-valve"] + 200
    assert result.notes == ("Lambda iteration ignored the valve-point effect (G1, G2, G3).",)


def test_a_dispatch_that_lands_in_a_zone_is_infeasible():
    assert "inside a prohibited zone" in solve(load("six-lossless"), "lambda").violations[0]


def test_a_demand_out_of_reach():
    with pytest.raises(DemandError):
        solve(load("six", demand=2000), "lambda")


def test_the_gradient_update_follows_saadat_step_by_step():
    result = solve(homework(), "lambda", start=8, update="gradient", balance_tolerance=0.001)
    first = result.steps[0]
    assert first.dispatch == pytest.approx([51.3136, 78.5292, 71.1575], abs=5e-5)
    assert (first.loss, first.mismatch) == pytest.approx([2.8864, 48.1139], abs=5e-5)
    assert [round(step.lambda_, 4) for step in result.steps] == [8, 7.6845, 7.679, 7.6789]
    assert result.dispatch == pytest.approx([35.0907, 64.1317, 52.4767], abs=1e-4)
    assert result.cost == pytest.approx(1592.65, abs=0.005)


def test_bisection_doubles_its_move_and_then_halves_the_interval():
    case = system(250, (0, 300, 0.02, 4, 0))  # λ = 14
    steps = solve(case, "lambda", start=10, update="bisection").steps
    assert [step.lambda_ for step in steps] == pytest.approx([10, 11, 13, 17, 15, 14])


def test_what_a_tolerance_leaves_is_spread_over_the_marginal_units_with_a_note():
    case = system(250, (0, 100, 0.01, 2, 0), (0, 300, 0.02, 4, 0))
    result = solve(case, "lambda", start=9.9, balance_tolerance=3)
    assert [step.dispatch for step in result.steps] == [pytest.approx([100, 147.5])]
    assert result.dispatch == pytest.approx([100, 150])
    assert (result.feasible, result.stopped) == (True, "within the tolerance")
    assert "2.5 MW out of balance" in result.notes[0]


def test_the_marginal_units_are_those_that_nothing_holds():
    merit = system(160, (0, 100, 0, 5, 0), (0, 100, 0, 9, 0), (0, 50, 0, 20, 0))
    assert solve(merit, "lambda").marginal == solve(merit, "exact").marginal == ("G2",)
    assert solve(merit, "pso", iterations=5).marginal is None


@pytest.mark.parametrize("update", ["secant", "gradient", "bisection"])
@pytest.mark.parametrize("seed", range(60))
def test_any_start_and_tolerance_end_in_balance_within_the_limits(seed, update):
    case = random_case(seed).without(zones=True)
    start, tolerance = [-1e12, -3, 0, 1e-300, 8, 1e12][seed % 6], [None, 0.5, 1e7, 40][seed % 4]
    result = solve(case, "lambda", update=update, start=start, balance_tolerance=tolerance)
    assert result.violations == ()
    assert len(result.steps) < 200


@pytest.mark.parametrize(
    ("seed", "update"),
    [(k, "secant") for k in range(250)]
    + [(k, update) for k in range(100) for update in ("gradient", "bisection")],
)
def test_it_always_balances_and_is_optimal_unless_it_says_why_not(seed, update):
    case = random_case(seed)
    case = case.without(ripples=bool(seed % 2))
    result = solve(case, "lambda", update=update)
    assert abs(result.mismatch) <= 1e-6
    assert result.notes or result.cost == pytest.approx(solve(case, "exact").cost, abs=0.002)
