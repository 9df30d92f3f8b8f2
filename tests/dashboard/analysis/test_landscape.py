import numpy as np
import pytest

from dashboard.analysis import landscape
from edcore import load, solve
from edcore.run.settings import Setup
from tests.support.cases import OPTIMA

SWARM = Setup.of("pso", population=6, iterations=4)


@pytest.mark.parametrize("name", ["three-valve", "six", "eighty"])
def test_the_landscapes_lowest_point_is_the_optimum(name):
    case = load(name)
    best = solve(case)
    chosen = tuple(landscape.telling_units(case, best.dispatch)[:3])
    found = landscape.of_units(case, best.dispatch, chosen, SWARM)
    assert np.nanmin(found.cost) == pytest.approx(OPTIMA[name], abs=0.01)
    assert len(found.replay) == 5
    assert all(moment.best[2] >= OPTIMA[name] - 0.01 for moment in found.replay)


def test_the_landscape_is_blank_where_a_zone_forbids():
    case = load("six")
    found = landscape.of_units(case, solve(case).dispatch, (1, 0, 2), SWARM)
    assert np.isnan(found.cost[:, (found.x > 140) & (found.x < 160)]).all()
    assert np.isfinite(found.cost[:, found.x == 160]).any()
