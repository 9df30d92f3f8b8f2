import math

import numpy as np
import pytest

from dashboard.analysis.lanes import compute_lanes, mapped_units, nearest_equivalent_optimum
from edcore import check, load, solve
from tests.support.cases import system

VALVE_POINTS = {"e": 100, "f": math.pi / 50}
"""Valve points every 50 MW."""


def test_the_price_is_the_textbooks_lambda():
    assert compute_lanes(load("three-smooth"), None).price == pytest.approx(9.148, abs=0.003)


def test_with_losses_each_smooth_units_minimum_is_at_its_optimal_output():
    case = load("six").without(zones=True, ramps=True)
    best = solve(case, "lambda")
    sampled = compute_lanes(case, best.dispatch)
    assert sampled.price == pytest.approx(best.lambda_, abs=0.01)
    lowest = np.take_along_axis(sampled.output, sampled.lagrangian.argmin(axis=0)[None], axis=0)[0]
    assert lowest == pytest.approx(best.dispatch, abs=2)


def test_valve_points_and_edges_are_among_the_levels():
    sampled = compute_lanes(
        system(100, (0, 170, 0, 8, 0, VALVE_POINTS | {"zones": [(61, 72)]})), None
    )
    for output in (0, 50, 61, 72, 100, 150, 170):
        assert np.abs(sampled.output - output).min() < 1e-9
    prohibited = sampled.output[~sampled.allowed]
    assert 61 < prohibited.min() <= 62 < 71 < prohibited.max() < 72


def test_heights_span_each_curve():
    heights = compute_lanes(system(50, (10, 110, 0.01, 8, 5), (0, 50, 0, 20, 0)), None).quantise()
    assert heights["cost"][0][:2] == pytest.approx((86, 1006))
    assert heights["incremental"][0][:2] == pytest.approx((8.2, 10.2))
    assert list(heights["incremental"][0].levels) == list(range(256))
    assert set(heights["incremental"][1].levels) == {128}


@pytest.mark.parametrize(
    ("unit", "one", "other", "separated"),
    [
        ((0, 200, 0, 8, 0, VALVE_POINTS), 50, 100, True),
        ((0, 200, 0, 8, 0, VALVE_POINTS), 50, 80, True),
        ((0, 200, 0, 8, 0, VALVE_POINTS), 50, 70, False),
        ((0, 200, 0, 8, 0, VALVE_POINTS), 35, 65, False),
        ((0, 200, 0.01, 8, 0), 0, 200, False),
        ((0, 200, 0, 8, 0), 0, 200, False),
        ((0, 200, 0.01, 8, 0, {"zones": [(60, 80)]}), 60, 80, True),
        ((0, 200, 0.01, 8, 0, {"zones": [(60, 80)]}), 80, 150, False),
    ],
)
def test_local_minima_are_separated_by_a_peak_or_a_zone(unit, one, other, separated):
    sampled = compute_lanes(system(150, unit, (0, 100, 0, 8, 0)), None)
    assert sampled.units_in_different_basins([one, 50], [other, 50]) == ([0] if separated else [])


def test_identical_units_swap_their_optimal_outputs_for_nothing():
    case = load("thirteen")
    best = solve(case)
    swapped = list(best.dispatch)
    swapped[1], swapped[2], swapped[3:9] = swapped[2], swapped[1], swapped[8:2:-1]
    assert (
        nearest_equivalent_optimum(case, best.dispatch, swapped) == tuple(swapped) != best.dispatch
    )
    assert check(case, swapped).cost == pytest.approx(best.cost)


def test_with_losses_no_units_are_identical():
    case = load("fifteen")  # G3 and G4 have the same data.
    assert nearest_equivalent_optimum(case, range(15), range(15, 0, -1)) == tuple(range(15))


def test_the_widest_units_are_mapped():
    assert mapped_units(load("forty")) == [12, 13, 14, 15]


@pytest.mark.parametrize("name", ["three-smooth", "emission-six"])
def test_the_price_of_a_smooth_case_is_that_of_lambda_iteration(name):
    case = load(name)
    price = compute_lanes(case, solve(case).dispatch).price
    assert price == pytest.approx(solve(case, "lambda").lambda_, rel=1e-7)
