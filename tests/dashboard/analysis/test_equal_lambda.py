import pytest

from dashboard.analysis.equal_lambda import solve_equal_lambda
from dashboard.features.explore import demand_sweep, dispatcher
from edcore import Losses, load
from tests.support import plain
from tests.support.cases import OPTIMA, random_case, system


def test_participation_and_equal_sharing_by_hand():
    solution = solve_equal_lambda(system(300, (0, 400, 0.01, 2, 0), (0, 400, 0.02, 2, 0)))
    assert solution.participation_factors == pytest.approx([2 / 3, 1 / 3], abs=1e-3)
    assert (solution.cost, solution.equal_sharing_cost) == pytest.approx((1200, 1275))
    assert solution.cost_ignoring_losses is None


def test_equal_sharing_may_mean_taking_power_in():
    case = system(60, (100, 200, 0.01, 0, 0), (-50, 50, 0.01, 0, 0), (-50, 50, 0.03, 0, 0))
    assert solve_equal_lambda(case).equal_sharing_cost == pytest.approx(100 + 4 + 12)


def test_a_unit_at_its_limit_takes_no_part():
    assert solve_equal_lambda(load("three-smooth", demand=1100)).participation_factors[1] == 0


def test_penalty_factors_and_the_cost_of_ignoring_losses_by_hand():
    losses = Losses([[0.0005, 0], [0, 0]])
    solution = solve_equal_lambda(
        system(245, (0, 300, 0.01, 7, 0), (0, 300, 0.02, 4, 0), losses=losses)
    )
    assert solution.penalty_factors == pytest.approx([1 / 0.9, 1])
    # Equal slopes give P2 = P1/2 + 75, so 0.0005·P1² − 1.5·P1 + 170 = 0 and P1 = 117.9725.
    assert solution.cost_ignoring_losses == pytest.approx(964.9826 + 894.9913, abs=0.01)
    assert solution.cost == pytest.approx(1850)


def test_with_losses_every_marginal_unit_runs_at_lambda():
    case = load("six").without(zones=True, ramps=True)
    for response in solve_equal_lambda(case).responses:
        for unit, p, price in zip(
            case.units, response.step.dispatch, response.incremental, strict=True
        ):
            assert not unit.pmin < p < unit.pmax or price == pytest.approx(response.step.lambda_)


def test_the_textbook_dispatch_is_also_priced_on_the_full_case():
    solution = solve_equal_lambda(load("three-valve"))
    assert solution.cost < OPTIMA["three-valve"] < solution.audit.cost
    assert not solve_equal_lambda(load("six-lossless")).audit.feasible


@pytest.mark.parametrize("seed", range(30))
def test_the_views_cope_with_any_case(seed):
    case = random_case(seed)
    assert any(abs(r.step.mismatch) <= 1e-6 for r in solve_equal_lambda(case).responses)
    assert plain.feasible(case, dispatcher.starting_outputs(case))
    feasible_demands, gaps = demand_sweep.sweep_demands(case)
    assert not any(
        low + 1e-6 < demand < high - 1e-6 for demand in feasible_demands for low, high in gaps
    )
    assert all(demand_sweep.sweep_point(case, demand).proven for demand in feasible_demands[::12])
