import math

import numpy as np
import pytest

from edcore import Fuel, Losses, load
from edcore.case import Model, has_strong_valve_points, valve_points
from tests.support import plain
from tests.support.cases import random_case, system

TWO_FUELS = {"fuels": [Fuel("coal", 0, 50, 0, 10, 0), Fuel("oil", 50, 100, 0, 8, 0, 20, 0.1)]}


def test_cost_by_hand():
    model = Model(system(100, (10, 200, 0.01, 2, 5, -30, math.pi / 180), (0, 50, 0, 3, 0)))
    # 0.01·100² + 2·100 + 5 + |−30·sin(−90°)| and 3·20
    assert model.unit_costs(np.array([100.0, 20.0])) == pytest.approx([335, 60])


def test_published_dispatch_costs_what_was_reported():
    # Wood and Wollenberg 1984
    cost = Model(load("three-smooth")).cost(np.array([393.170, 334.604, 122.226]))
    assert cost == pytest.approx(8194.3561, abs=1e-3)


def test_the_cheaper_fuel_counts_where_two_meet():
    model = Model(system(50, (0, 100, TWO_FUELS)))
    assert model.cost(np.array([[49.0], [50.0]])) == pytest.approx([490, 400])
    assert model.curves_used(np.array([50.0]))[0].fuel == "oil"


@pytest.mark.parametrize(("origin", "angle"), [("segment", 1.0), ("unit", 6.0)])
def test_ripple_origin(origin, angle):
    model = Model(system(60, (0, 100, TWO_FUELS), ripple_origin=origin))
    assert model.cost(np.array([60.0])) == pytest.approx(480 + abs(20 * math.sin(angle)))


def test_ramp_limits_do_not_move_the_valve_points():
    unit = (100, 300, 0, 0, 0, 10, 0.05)
    ramped = Model(system(200, (*unit, {"p0": 200, "ramp_up": 30, "ramp_down": 30})))
    assert ramped.cost(np.array([190.0])) == pytest.approx(abs(10 * math.sin(4.5)))


@pytest.mark.parametrize(
    "losses",
    [
        Losses([[1e-4, 3e-5], [1e-5, 2e-4]], [0.01, -0.02], 0.5),
        Losses([[1e-2, 3e-3], [1e-3, 2e-2]], [0.01, -0.02], 0.005, base_mva=100),
    ],
)
def test_loss_by_hand_in_mw_and_per_unit(losses):
    model = Model(system(140, (0, 200, 0, 1, 0), (0, 200, 0, 1, 0), losses=losses))
    p = np.array([100.0, 50.0])
    assert model.loss(p) == pytest.approx(1 + 0.2 + 0.5 + 1 - 1 + 0.5)
    assert model.incremental_loss(p) == pytest.approx([0.032, 0.004])
    assert model.mismatch(p) == pytest.approx(7.8)


@pytest.mark.parametrize(
    ("more", "ranges"),
    [
        ({"zones": [(20, 30), (25, 40)]}, [(10, 20), (40, 100)]),
        ({"zones": [(20, 60), (30, 40)]}, [(10, 20), (60, 100)]),
        ({"zones": [(20, 30), (30, 40)]}, [(10, 20), (30, 30), (40, 100)]),
        ({"zones": [(0, 20), (90, 150)]}, [(20, 90)]),
        ({"zones": [(10, 100)]}, [(10, 10), (100, 100)]),
        ({"zones": [(0, 10), (100, 120)]}, [(10, 100)]),
        ({"p0": 0, "ramp_up": 30, "ramp_down": 30}, [(10, 30)]),
        ({"p0": 50, "ramp_down": 25, "zones": [(20, 30)]}, [(30, 100)]),
    ],
)
def test_allowed_ranges(more, ranges):
    assert list(system(50, (10, 100, 0, 1, 0, more)).units[0].allowed_ranges) == ranges


def test_a_zone_is_left_by_its_nearer_edge():
    model = Model(system(50, (10, 100, 0, 1, 0, {"zones": [(20, 40), (60, 70)]})))
    moved = model.nearest_allowed(np.array([[0.0], [29], [31], [50], [66], [120]]))
    assert moved.ravel().tolist() == [10, 20, 40, 50, 70, 100]


def test_valve_points_and_their_strength():
    curve = Fuel("", 15, 45, 0.5, 0, 0, 10, -math.pi / 10)
    assert valve_points(curve, 0) == pytest.approx([20, 30, 40])
    assert not has_strong_valve_points(curve)  # e·f² = 0.987, just under 2a
    assert has_strong_valve_points(Fuel("", 15, 45, 0.49, 0, 0, 10, math.pi / 10))


@pytest.mark.parametrize("seed", range(60))
def test_a_population_is_priced_as_its_individuals_are(seed):
    case = random_case(seed)
    model = Model(case)
    population = model.nearest_allowed(np.random.default_rng(0).uniform(0, 350, (8, model.size)))
    assert model.cost(population) == pytest.approx([plain.cost(case, p) for p in population])
    assert model.loss(population) == pytest.approx([plain.loss(case, p) for p in population])
    assert all(all(map(plain.allowed, case.units, p)) for p in population)
