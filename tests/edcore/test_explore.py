import csv
import io
import zipfile

import numpy as np
import pytest

from dashboard.analysis import by_hand, constraint_costs, demand_sweep, landscape
from dashboard.analysis.cost_curves import stretches
from dashboard.analysis.equal_lambda import equal_lambda
from dashboard.course import exercises
from dashboard.course.facts import evaluate
from edcore import InputError, Losses, load, solve
from edcore.curves import formula
from edcore.files import case_file
from edcore.model import Model
from edcore.setup import Setup
from tests.support import plain
from tests.support.cases import OPTIMA, random_case, system

SWARM = Setup.of("pso", population=6, iterations=4)
HOLED = system(25, (0, 100, 0, 1, 0, {"zones": [(10, 90)]}), (0, 20, 0, 2, 0))


def test_participation_and_equal_sharing_by_hand():
    found = equal_lambda(system(300, (0, 400, 0.01, 2, 0), (0, 400, 0.02, 2, 0)))
    assert found.participation == pytest.approx([2 / 3, 1 / 3], abs=1e-3)
    assert (found.cost, found.equal_sharing_cost) == pytest.approx((1200, 1275))
    assert found.loss_blind_cost is None


def test_a_unit_at_its_limit_takes_no_part():
    assert equal_lambda(load("three-smooth", demand=1100)).participation[1] == 0


def test_penalty_factors_and_the_cost_of_ignoring_losses_by_hand():
    losses = Losses([[0.0005, 0], [0, 0]])
    found = equal_lambda(system(245, (0, 300, 0.01, 7, 0), (0, 300, 0.02, 4, 0), losses=losses))
    assert found.penalty_factors == pytest.approx([1 / 0.9, 1])
    # Equal slopes give P2 = P1/2 + 75, so 0.0005·P1² − 1.5·P1 + 170 = 0 and P1 = 117.9725.
    assert found.loss_blind_cost == pytest.approx(964.9826 + 894.9913, abs=0.01)
    assert found.cost == pytest.approx(1850)


def test_with_losses_every_free_unit_sits_on_the_price():
    case = load("six").without(zones=True, ramps=True)
    for response in equal_lambda(case).responses:
        for unit, p, price in zip(
            case.units, response.step.dispatch, response.incremental, strict=True
        ):
            assert not unit.pmin < p < unit.pmax or price == pytest.approx(response.step.lambda_)


def test_the_textbook_dispatch_is_also_priced_on_the_real_case():
    found = equal_lambda(load("three-valve"))
    assert found.cost < OPTIMA["three-valve"] < found.real.cost
    assert not equal_lambda(load("six-lossless")).real.feasible


@pytest.mark.parametrize("seed", range(30))
def test_the_views_cope_with_any_case(seed):
    case = random_case(seed)
    assert any(abs(r.step.mismatch) <= 1e-6 for r in equal_lambda(case).responses)
    assert plain.feasible(case, by_hand.starting_outputs(case))
    wanted, gaps = demand_sweep.demands(case)
    assert not any(low + 1e-6 < demand < high - 1e-6 for demand in wanted for low, high in gaps)
    assert all(demand_sweep.sweep_point(case, demand).proven for demand in wanted[::12])
    made = exercises.exercise(case, 1, 1)
    assert plain.feasible(made.case, made.optimum.dispatch)


def test_one_unit_keeps_the_balance_with_losses():
    case = load("six")
    outputs = by_hand.balanced_by(case, [0, 170, 260, 140, 160, 90], slack=0)
    assert sum(outputs) - plain.loss(case, outputs) == pytest.approx(1263)


def test_the_sweep_has_the_gap_and_both_of_its_edges():
    wanted, gaps = demand_sweep.demands(HOLED)
    assert gaps == [(30, 90)]
    assert {0, 25, 30, 90, 120} <= set(wanted)


def test_the_marginal_unit_and_its_cost():
    point = demand_sweep.sweep_point(HOLED, 25)
    assert (point.cost, point.marginal_units, point.marginal_cost) == (40, (1,), 2)
    assert demand_sweep.sweep_point(HOLED, 30).marginal_cost is None


@pytest.mark.parametrize(("name", "demand"), [("six", 1100), ("three-valve", 850)])
def test_the_marginal_cost_is_the_slope_of_the_optimum(name, demand):
    here, beyond = (demand_sweep.sweep_point(load(name), demand + step) for step in (0, 0.01))
    assert here.marginal_cost == pytest.approx((beyond.cost - here.cost) / 0.01, abs=0.01)


def test_what_constraints_cost_agrees_with_the_published_optima():
    cases = constraint_costs.variants(load("fifteen"))
    saved = constraint_costs.saved_by(
        {k: constraint_costs.optimum_if_any(c) for k, c in cases.items()}
    )
    assert list(saved) == [
        "Without zones",
        "Without ramps",
        "Without losses",
        "Without any of them",
    ]
    assert saved["Without ramps"] == pytest.approx(
        OPTIMA["fifteen"] - OPTIMA["fifteen-no-ramps"], abs=0.01
    )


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


@pytest.mark.parametrize("name", ["six", "ten-fuels", "three-valve"])
def test_drawn_curves_lie_on_the_model(name):
    case = load(name)
    for stretch in stretches(case, case.units[0]):
        inner = np.tile(Model(case).lower, (len(stretch.output) - 2, 1))
        inner[:, 0] = stretch.output[1:-1]
        assert stretch.cost[1:-1] == pytest.approx(Model(case).unit_costs(inner)[:, 0])
        assert {plain.allowed(case.units[0], p) for p in inner[:, 0]} <= {stretch.allowed}


def test_a_formula():
    assert formula(load("three-valve"), load("three-valve").units[2]) == (
        "0.00482·P² + 7.97·P + 78 + |150·sin(0.063·(50 − P))| $/h from 50 to 200 MW"
    )


def test_expressions_pick_facts_and_run_nothing():
    facts = {"a": {"G 1": {"p": 3}, "zones": [(1, 2)]}}
    assert evaluate("-a['G 1'].p * 2 + a.zones[0][1]", facts) == -4
    assert evaluate("1 < a['G 1'].p <= 3", facts) is True
    for expression in ("print(1)", "a.__class__", "9**9**9", "b", "1/0", "a +"):
        with pytest.raises(InputError):
            evaluate(expression, facts)


def unzipped(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    return {name: archive.read(name).decode("utf-8-sig") for name in archive.namelist()}


def test_an_exercise_set_is_individual_repeatable_and_keyed_apart():
    made = [exercises.exercise(load("three-smooth"), 5, k) for k in range(1, 31)]
    assert len({own.case.units for own in made}) == 30
    assert exercises.exercise(load("three-smooth"), 5, 7).case == made[6].case
    sheets, key = unzipped(exercises.student_sheets(made)), unzipped(exercises.answer_key(made))
    answer = list(csv.DictReader(io.StringIO(key["answers.csv"])))[6]
    handed_out = case_file.loads(sheets["variant-007.json"])
    assert float(answer["cost ($/h)"]) == pytest.approx(solve(handed_out, "lambda").cost, abs=0.01)
    assert f"{made[6].optimum.cost:,.2f}" not in sheets["variant-007.html"]
    assert key["answers.html"].count("By lambda iteration") == 30


def test_the_key_works_no_lambda_steps_where_they_would_mislead():
    key = unzipped(exercises.answer_key([exercises.exercise(load("three-valve"), 1, 1)]))
    assert "does not solve this one" in key["answers.html"]
    assert "By lambda iteration" not in key["answers.html"]
