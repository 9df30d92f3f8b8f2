import pytest

from dashboard.features.explore import demand_sweep
from edcore import load
from tests.support.cases import system

CASE_WITH_GAP = system(25, (0, 100, 0, 1, 0, {"zones": [(10, 90)]}), (0, 20, 0, 2, 0))


def test_the_sweep_has_the_gap_and_both_of_its_edges():
    feasible_demands, gaps = demand_sweep.sweep_demands(CASE_WITH_GAP)
    assert gaps == [(30, 90)]
    assert {0, 25, 30, 90, 120} <= set(feasible_demands)


def test_the_marginal_unit_and_its_cost():
    point = demand_sweep.sweep_point(CASE_WITH_GAP, 25)
    assert (point.cost, point.marginal_units, point.marginal_cost) == (40, (1,), 2)
    assert demand_sweep.sweep_point(CASE_WITH_GAP, 30).marginal_cost is None


@pytest.mark.parametrize(("name", "demand"), [("six", 1100), ("three-valve", 850)])
def test_the_marginal_cost_is_the_slope_of_the_optimum(name, demand):
    here, beyond = (demand_sweep.sweep_point(load(name), demand + step) for step in (0, 0.01))
    assert here.marginal_cost == pytest.approx((beyond.cost - here.cost) / 0.01, abs=0.01)
