import math
import pickle
from dataclasses import replace

import pytest

from edcore import Case, DemandError, Fuel, InputError, Losses, Unit, load, solve
from tests.support.cases import system

GOOD = (10, 100, 0.01, 8, 50)


def fuels(*edges):
    return {"fuels": [Fuel(str(k), *span, 0, 1, 0) for k, span in enumerate(edges, 1)]}


@pytest.mark.parametrize(
    ("unit", "message"),
    [
        ((220, 200, 0, 1, 0), "minimum 220 MW is above maximum 200 MW"),
        ((0, math.inf, 0, 1, 0), "maximum is inf"),
        ((0, 100, math.nan, 1, 0), "quadratic coefficient a is nan"),
        ((0, 100, 0, "7", 0), "linear coefficient b is '7'"),
        ((0, 100, 0, True, 0), "linear coefficient b is True"),
        ((*GOOD, {"ramp_up": -5}), "ramp-up limit is -5 MW"),
        ((*GOOD, {"p0": 200, "ramp_down": 50}), "from p0 = 200 MW the ramp limits do not reach"),
        ((*GOOD, {"p0": 50, "ramp_down": -5}), "ramp-down limit is -5 MW"),
        ((*GOOD, {"zones": [(60, 40)]}), "the zone 60 to 40 MW must start below its end"),
        ((*GOOD, {"zones": [(1, 2, 3)]}), "needs two numbers"),
        ((*GOOD, {"zones": [(0, 200)]}), "its zones prohibit every output"),
        ((10, 100, fuels((10, 40), (45, 100))), "ends at 40 MW but fuel 2 starts at 45 MW.*gap"),
        ((10, 100, fuels((10, 50), (45, 100))), "overlap"),
        ((10, 100, fuels((10, 90))), "fuels cover 10 to 90 MW but its limits are 10 to 100 MW"),
        ((*GOOD, fuels((10, 100))), "both its own cost coefficients and fuel segments"),
        ((*GOOD, 5, 1e6), "28,647,890 valve points"),
    ],
)
def test_a_bad_unit_is_named_with_its_value(unit, message):
    with pytest.raises(InputError, match=f"^G2: .*{message}"):
        system(50, GOOD, unit)


@pytest.mark.parametrize(
    ("losses", "message"),
    [
        (Losses([[0.0]]), "must be 2 by 2"),
        (Losses([[0, 0], [0, 0]], [0.1]), "B0 has 1 value"),
        (Losses([[0, math.nan], [0, 0]]), r"B\[G1, G2\] is nan"),
        (Losses([[0, 0], [0, 0]], base_mva=0), "base is 0 MVA"),
        (Losses([[0, 0], [0, 0.015]]), "G2: .* 3.00 MW of loss.*per unit"),
    ],
)
def test_bad_losses(losses, message):
    with pytest.raises(InputError, match=message):
        system(50, GOOD, GOOD, losses=losses)


def test_every_problem_is_listed_and_survives_a_worker_process():
    with pytest.raises(InputError) as raised:
        Case("x", -1, [Unit("A", 5, 1), Unit("A", 0, 1), Unit(" ", 0, 1)])
    assert len(raised.value.problems) == 4
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


def test_an_asymmetric_matrix_is_valid_with_a_warning():
    case = system(50, GOOD, GOOD, losses=Losses([[1e-4, 1e-5], [1e-4, 1e-4]]))
    assert "B[G1, G2] is 1e-05 but B[G2, G1] is 0.0001" in case.warnings[0]
    assert load("six").warnings == ()


@pytest.mark.parametrize(("demand", "word"), [(1300, "high"), (299, "low")])
def test_a_demand_out_of_reach_gives_the_range(demand, word):
    with pytest.raises(DemandError, match=f"too {word}: these units can serve 300 to 1,200 MW"):
        solve(load("three-smooth", demand=demand), "pso")


def test_the_ends_of_the_range_in_a_message_can_be_typed_back_in():
    with pytest.raises(DemandError, match=r"ramp limits, zones and losses") as raised:
        solve(load("six", demand=5000), "pso")
    low, _, high = str(raised.value).split("serve ")[1].replace(",", "").split()[:3]
    for demand in (low, high):
        assert solve(load("six", demand=float(demand)), "pso", iterations=2).feasible


def test_a_demand_in_a_hole_gives_the_nearest_that_can_be_met():
    case = system(50, (0, 100, 0, 1, 0, {"zones": [(10, 90)]}), (0, 20, 0, 1, 0))
    with pytest.raises(DemandError, match="nearest that can be met are 30 MW and 90 MW"):
        solve(case, "pso")
    assert solve(replace(case, demand=30), "pso", iterations=1).dispatch == (10, 20)


def test_many_on_off_units_are_decided_quickly():
    case = system(205, *[(0, 10, 0, 1, 0, {"zones": [(0, 10)]})] * 60)
    with pytest.raises(DemandError, match="200 MW and 210 MW"):
        solve(case, "pso")
