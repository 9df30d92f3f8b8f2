"""What the pages say and draw of a case in other units of money or power."""

import re

import pytest

from dashboard.analysis.equal_lambda import solve_equal_lambda
from dashboard.analysis.landscape import units_landscape
from dashboard.analysis.lanes import compute_lanes
from dashboard.analysis.optimum import gap_for_log_axis
from dashboard.charts.cost_curves import cost_curves
from dashboard.features.explore.demand_sweep import sweep_demands
from dashboard.features.explore.dispatcher import starting_outputs
from dashboard.features.solve.diagnosis import describe_ending
from dashboard.text import describe_balance
from edcore import load, solve
from edcore.case import Scale
from tests.support.cases import scaled, system

pytestmark = pytest.mark.parametrize(("money", "power"), [(1e4, 1), (1e-4, 1e-5), (1e6, 1e3)])


def test_how_a_run_ended(money, power):
    def endings(case):
        runs = [solve(case, "pso", constraints="repair", seed=seed) for seed in range(3)]
        return [re.sub(r"[\d,.]+ \$", "", describe_ending(case, run, solve(case))) for run in runs]

    assert endings(scaled(load("three-valve"), money, power)) == endings(load("three-valve"))


def test_the_floor_of_a_chart_of_gaps(money, power):
    proof = solve(scaled(load("six"), money, power))
    assert gap_for_log_axis(proof.cost, proof) == pytest.approx(0.01 * money)


def test_an_imbalance_is_never_shown_as_zero(money, power):
    scale = scaled(load("six"), money, power).scale
    assert describe_balance(0.9e-6 * power, scale) == describe_balance(0, Scale()) == "in balance"
    for size in (2e-6, 0.05, 3):
        shown = describe_balance(-size * power, scale).removesuffix(" MW short").replace(",", "")
        assert float(shown) == pytest.approx(size * power)


def test_explores_figures(money, power):
    case, other = load("six"), scaled(load("six"), money, power)
    original, rescaled = solve_equal_lambda(case), solve_equal_lambda(other)
    assert rescaled.participation_factors == pytest.approx(original.participation_factors, abs=1e-3)
    assert rescaled.cost_ignoring_losses == pytest.approx(original.cost_ignoring_losses * money)
    assert starting_outputs(other) == pytest.approx(
        [p * power for p in starting_outputs(case)], 0.02
    )
    assert compute_lanes(other, None).price == pytest.approx(
        compute_lanes(case, None).price * money / power
    )
    landscapes = [
        units_landscape(version, solve(version).dispatch, (0, 1, 2)) for version in (case, other)
    ]
    assert landscapes[1].x == pytest.approx(landscapes[0].x * power)


def test_the_demands_that_zones_make_impossible(money, power):
    case = system(250, (100, 300, 0.01, 8, 100, {"zones": [(150, 150.5)]}))
    assert sweep_demands(scaled(case, money, power))[1] == [
        pytest.approx((150 * power, 150.5 * power))
    ]


def test_a_cost_curve_keeps_its_shape(money, power):
    original, rescaled = (
        cost_curves(case, [0])["data"][0]
        for case in (load("three-valve"), scaled(load("three-valve"), money, power))
    )
    assert rescaled["x"][:-1] == pytest.approx([p * power for p in original["x"][:-1]], rel=1e-5)
    assert rescaled["y"][:-1] == pytest.approx(
        [cost * money for cost in original["y"][:-1]], rel=1e-5
    )
