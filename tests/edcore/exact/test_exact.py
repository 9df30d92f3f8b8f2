import math
import os
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from edcore import DemandError, Fuel, Losses, load, solve
from tests.support import plain
from tests.support.cases import OPTIMA, random_case, system
from tests.support.scip import solve_with_scip

RANDOM_CASES = int(os.environ.get("EDCORE_RANDOM_CASES", "120"))


def proven(case):
    result = solve(case, "exact")
    assert result.proven
    assert plain.feasible(case, result.dispatch)
    assert result.cost == pytest.approx(plain.cost(case, result.dispatch))
    assert result.cost - 0.01 <= result.lower_bound <= result.cost
    return result


@pytest.mark.parametrize(("name", "optimum"), OPTIMA.items())
def test_the_samples(name, optimum):
    result = proven(load(name))
    assert result.cost == pytest.approx(optimum, abs=0.002)
    assert result.lower_bound <= optimum + 1e-4


def test_the_outputs_are_the_textbooks():
    outputs = proven(load("three-smooth")).dispatch
    assert outputs == pytest.approx([393.170, 334.604, 122.226], abs=1e-3)


@pytest.mark.parametrize("seed", range(RANDOM_CASES))
def test_never_more_expensive_than_scip_and_never_a_bound_above_it(seed):
    case = random_case(seed)
    result, scip = proven(case), solve_with_scip(case, seconds=20)
    assert scip.dispatch is not None
    # SCIP's own tolerances are worth a few thousandths.
    assert result.cost <= scip.cost + 0.01
    assert result.lower_bound <= scip.cost + 0.002
    assert result.cost >= scip.bound - 0.002


@pytest.mark.parametrize("seed", range(40))
def test_no_point_of_a_fine_grid_beats_the_bound(seed):
    case = replace(random_case(seed + 10_000, most_units=2), losses=None)
    first, last = case.units[0], case.units[-1]
    case = replace(case, units=[first, replace(last, name="other")], demand=0)
    case = replace(
        case, demand=max(sum(sum(unit.allowed_ranges[-1]) / 2 for unit in case.units), 0)
    )
    grid = [(p, case.demand - p) for p in np.linspace(first.pmin, first.pmax, 2001)]
    costs = [plain.cost(case, p) for p in grid if plain.feasible(case, p)]
    assert proven(case).lower_bound <= min(costs, default=math.inf) + 1e-6


@pytest.mark.parametrize(
    ("case", "cost"),
    [
        (system(150, (0, 100, 0, 10, 0), (0, 100, 0, 20, 0)), 2000),
        (system(150, *[(0, 100, 0, 10, 5)] * 3), 1515),
        (system(100, *[(0, 100, -0.01, 10, 0)] * 2), 900),
        (system(100, (40, 40, 0, 99, 0), (0, 100, 0, 1, 0)), 4020),
        (system(50, (0, 100, 0, -5, 0), (0, 100, 0, -1, 0)), -250),
        (system(0, (0, 100, 0, 0, 0)), 0),
        (system(75, (0, 100, 0, -1, 0), losses=Losses([[0.0025]])), -100),
        (system(50, (0, 90, {"fuels": [Fuel("1", 0, 50, 0, 9), Fuel("2", 50, 90, 0, 7)]})), 350),
        (system(50, (0, 100, 0, 10, 0), (-30, 30, 0, 25, 0)), 800 - 750),
        (load("three-smooth", demand=300), 3387.095),
        (load("three-smooth", demand=1200), 11500.52),
    ],
    ids=[
        "linear",
        "tie",
        "concave",
        "fixed",
        "falling",
        "free",
        "surplus-pays",
        "fuel-edge",
        "takes-power-in",
        "bottom",
        "top",
    ],
)
def test_awkward_cases_by_hand(case, cost):
    assert proven(case).cost == pytest.approx(cost, abs=1e-3)


def test_on_off_units_against_exhaustive_search():
    sizes, prices = [3, 5, 7, 11, 13, 17, 19, 23], [9, 4, 7, 5, 8, 3, 6, 5]
    units = [(0, s, 0, b, 0, {"zones": [(0, s)]}) for s, b in zip(sizes, prices, strict=True)]
    cheapest = {}
    for on in product((0, 1), repeat=len(sizes)):
        total, cost = int(np.dot(on, sizes)), np.dot(on, np.multiply(sizes, prices))
        cheapest[total] = min(cost, cheapest.get(total, math.inf))
    for demand in range(sum(sizes) + 1):
        if demand in cheapest:
            assert proven(system(demand, *units)).cost == pytest.approx(cheapest[demand])
        else:
            below = max(total for total in cheapest if total < demand)
            above = min(total for total in cheapest if total > demand)
            with pytest.raises(DemandError, match=f"are {below} MW and {above} MW"):
                solve(system(demand, *units))


def test_out_of_time_it_gives_a_feasible_dispatch_and_an_honest_gap():
    result = solve(load("forty"), "exact", time_limit=0)
    assert (result.proven, result.feasible, result.stopped) == (False, True, "time limit")
    assert result.lower_bound < OPTIMA["forty"] <= result.cost + 1e-3
    assert result.notes[0].startswith("Unproven")
