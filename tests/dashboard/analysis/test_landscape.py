import numpy as np
import pytest

from dashboard.analysis import landscape
from dashboard.papers.functions import FUNCTIONS
from edcore import load, sample_names, solve
from edcore.run import Setup
from tests.support.cases import OPTIMA
from tests.support.recordings import filmed

SWARM = Setup.of("pso", population=6, iterations=4)


def usual(name):
    case = load(name)
    best = solve(case).dispatch
    return case, best, landscape.telling_units(case, best)[:3]


@pytest.mark.parametrize("name", ["three-valve", "six", "eighty"])
def test_the_landscapes_lowest_point_is_the_optimum(name):
    found = landscape.of_units(*usual(name))
    assert [np.nanmin(found.height), *found.lowest] == pytest.approx([OPTIMA[name]] * 2, abs=0.01)
    frames = filmed(landscape.recorder_for_units(*usual(name), SWARM))
    assert len(frames) == 5
    assert all(OPTIMA[name] - 0.01 <= frame.cost < 1.05 * OPTIMA[name] for frame in frames)


@pytest.mark.parametrize("name", sample_names())
def test_the_feasible_region_fills_a_landscape_but_for_zones(name):
    zoned = any(unit.zones for unit in load(name).units)
    share = np.isfinite(landscape.of_units(*usual(name)).height).mean()
    assert share > (0.45 if zoned else 0.8)


def test_the_landscape_is_blank_where_a_zone_forbids():
    case = load("six")
    best = solve(case).dispatch
    for found in (
        landscape.of_units(case, best, (1, 0, 2)),
        landscape.of_lanes(case, best, (1, 0)),
    ):
        assert np.isnan(found.height[:, (found.x > 140) & (found.x < 160)]).all()
        assert np.isfinite(found.height[:, found.x == 160]).any()


def test_two_smooth_units_net_cost_is_least_at_their_optimal_outputs():
    case = load("six-lossless")
    assert landscape.of_lanes(case, solve(case).dispatch, (0, 2)).lowest == pytest.approx(
        [0], abs=0.02
    )


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_test_problem_is_drawn_round_its_optima(name):
    found = landscape.of_function(name)
    assert (found.x[0] < found.optima).all()
    assert (found.optima < found.x[-1]).all()


def test_each_of_rastrigins_valleys_is_many_points_wide():
    assert np.diff(landscape.of_function("rastrigin").x).max() < 0.1
