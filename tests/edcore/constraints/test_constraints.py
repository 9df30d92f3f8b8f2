import math

import numpy as np
import pytest

from edcore import Losses, load, solve
from edcore.case import Model
from edcore.constraints import (
    Repair,
    dispatch_objective,
    rank_by_feasibility_rules,
    rank_by_penalty,
    resolve_handling,
)
from edcore.constraints.valve import ValveRepair
from edcore.method import Options
from tests.support import plain
from tests.support.cases import random_case, system

VALVE_POINTS = (50, math.pi / 20)  # valve points 20 MW apart


def rng():
    return np.random.default_rng(0)


@pytest.mark.parametrize("seed", range(200))
def test_both_repairs_end_feasible_whenever_the_case_is(seed):
    case = random_case(seed, most_units=7)
    points = rng().uniform(-50, 400, (12, len(case.units)))
    assert all(plain.feasible(case, p) for p in Repair(Model(case))(points, rng()))
    dispatches, costs = ValveRepair(Model(case))(points, rng())
    assert all(plain.feasible(case, p) for p in dispatches)
    assert costs == pytest.approx([plain.cost(case, p) for p in dispatches])


def test_repair_finds_the_only_combination_that_zones_leave():
    case = system(0b1011001101, *[(0, 2**k, 0, 1, 0, {"zones": [(0, 2**k)]}) for k in range(10)])
    repaired = Repair(Model(case))(rng().uniform(0, 512, (20, 10)), rng())
    assert (repaired == [1, 0, 4, 8, 0, 0, 64, 128, 0, 512]).all()


def test_repair_copes_with_very_heavy_losses():
    losses = Losses(np.diag([0.00499] * 3).tolist())
    case = system(150, *[(0, 100, 0, 1, 0)] * 3, losses=losses)
    repaired = Repair(Model(case))(rng().uniform(0, 100, (200, 3)), rng())
    assert all(plain.feasible(case, p) for p in repaired)


def test_repair_gives_the_imbalance_to_units_in_random_order():
    repair = Repair(Model(system(110, (0, 100, 0, 1, 0), (0, 55, 0, 1, 0))))
    outcomes = {tuple(p) for p in repair(np.full((40, 2), 50.0), rng())}
    assert outcomes == {(60, 50), (55, 55)}


def test_valve_repair_by_hand():
    case = system(105, (0, 90, 0, 10, 0, *VALVE_POINTS), (0, 90, 0, 9, 0, *VALVE_POINTS))
    (dispatch,), (cost,) = ValveRepair(Model(case))(np.array([[43.0, 52.0]]), rng())
    # The nearest valve points are 40 and 60, and the last 5 MW are cheaper on G2.
    assert dispatch == pytest.approx([40, 65])
    assert cost == pytest.approx(400 + 585 + 50 * math.sin(math.pi / 4))


def test_valve_repair_leaves_units_with_weak_or_no_valve_points_free():
    zoned = (0, 90, 0, 10, 0, *VALVE_POINTS, {"zones": [(30, 48)]})
    case = system(100, zoned, (0, 90, 0.01, 9, 0), (0, 90, 0.7, 9, 0, *VALVE_POINTS))
    snapped = ValveRepair(Model(case)).snap(np.array([[41.0, 41, 41], [86, 95, -3]]))
    assert snapped.tolist() == [[48, 41, 41], [90, 90, 0]]


def test_valve_repair_counts_the_evaluations_it_spends():
    result = solve(load("thirteen"), "pso", population=10, iterations=4, constraints="valve")
    assert result.evaluations == 2 * 10 * 5


def test_penalty_and_feasibility_rules_by_hand():
    x, cost, violation = np.zeros((4, 1)), np.array([9.0, 7, 1, 2]), np.array([0, 0.05, 3, 2])
    assert rank_by_penalty(x, cost, violation, 100).fitness == pytest.approx([9, 7.25, 901, 402])
    ranked = rank_by_feasibility_rules(x, cost, violation, tolerance=0.1, ceiling=10)
    assert ranked.fitness.argsort().tolist() == [1, 0, 3, 2]


def test_a_penalty_leaves_the_shortfall_that_theory_predicts_and_says_so():
    result = solve(load("three-smooth"), "pso", constraints="penalty", penalty=1, iterations=400)
    assert result.mismatch == pytest.approx(-9.14 / 2, abs=0.01)  # −λ/2r
    assert not result.feasible
    assert "short of demand" in result.violations[0]


@pytest.mark.parametrize(("name", "chosen"), [("six", "repair"), ("forty", "valve")])
def test_auto_is_always_reported_by_name(name, chosen):
    assert resolve_handling(load(name), "auto") == chosen
    assert solve(load(name), "pso", iterations=1).constraints == chosen


def test_the_widest_unit_takes_the_remainder_as_far_as_it_may():
    zoned = (0, 200, 0, 2, 0, {"zones": [(100, 130)]})
    model = Model(system(250, (0, 100, 0, 1, 0), zoned, (0, 60, 0, 3, 0)))
    evaluate = dispatch_objective(model, Options(constraints="slack")).evaluate
    population = evaluate(np.array([[50.0, 0, 50], [10, 0, 10], [90, 0, 50], [150, 0, 10]]), rng())
    assert population.x.tolist() == [[50, 150, 50], [10, 200, 10], [90, 100, 50], [100, 140, 10]]
    assert population.violation.tolist() == [0, 30, 10, 0]
    assert population.fitness.argsort().tolist() == [3, 0, 2, 1]


def test_a_slack_unit_covers_the_losses():
    result = solve(load("six"), "de", constraints="slack")
    assert plain.feasible(load("six"), result.dispatch)
    assert result.cost == pytest.approx(15449.8995, abs=0.05)
