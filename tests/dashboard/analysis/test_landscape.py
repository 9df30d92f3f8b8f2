import numpy as np
import pytest

from dashboard.analysis import landscape
from dashboard.papers.functions import BENCHMARK_FUNCTIONS
from edcore import load, sample_names, solve
from edcore.run import Setup
from tests.support.cases import OPTIMA
from tests.support.recordings import filmed

SWARM = Setup.of("pso", population=6, iterations=4)


def default_view(name):
    case = load(name)
    best = solve(case).dispatch
    return case, best, landscape.suggest_landscape_units(case, best)[:3]


@pytest.mark.parametrize("name", ["three-valve", "six", "eighty"])
def test_the_landscapes_lowest_point_is_the_optimum(name):
    grid = landscape.units_landscape(*default_view(name))
    assert [np.nanmin(grid.height), *grid.optimum_heights] == pytest.approx(
        [OPTIMA[name]] * 2, abs=0.01
    )
    frames = filmed(landscape.recorder_for_units(*default_view(name), SWARM))
    assert len(frames) == 5
    assert all(OPTIMA[name] - 0.01 <= frame.cost < 1.05 * OPTIMA[name] for frame in frames)


@pytest.mark.parametrize("name", sample_names())
def test_the_feasible_region_fills_a_landscape_but_for_zones(name):
    zoned = any(unit.zones for unit in load(name).units)
    share = np.isfinite(landscape.units_landscape(*default_view(name)).height).mean()
    assert share > (0.45 if zoned else 0.8)


def test_the_landscape_is_blank_in_a_prohibited_zone():
    case = load("six")
    best = solve(case).dispatch
    for grid in (
        landscape.units_landscape(case, best, (1, 0, 2)),
        landscape.lagrangian_landscape(case, best, (1, 0)),
    ):
        assert np.isnan(grid.height[:, (grid.x > 140) & (grid.x < 160)]).all()
        assert np.isfinite(grid.height[:, grid.x == 160]).any()


def test_two_smooth_units_lagrangian_is_least_at_their_optimal_outputs():
    case = load("six-lossless")
    assert landscape.lagrangian_landscape(
        case, solve(case).dispatch, (0, 2)
    ).optimum_heights == pytest.approx([0], abs=0.02)


@pytest.mark.parametrize("name", BENCHMARK_FUNCTIONS)
def test_a_test_problem_is_drawn_round_its_optima(name):
    grid = landscape.function_landscape(name)
    assert (grid.x[0] < grid.optima).all()
    assert (grid.optima < grid.x[-1]).all()


def test_each_of_rastrigins_local_minima_is_many_points_wide():
    assert np.diff(landscape.function_landscape("rastrigin").x).max() < 0.1
