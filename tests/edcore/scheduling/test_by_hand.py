"""Schedules small enough to work on paper, and the samples' known optima."""

import doctest
from dataclasses import replace

import numpy as np
import pytest

from edcore import Emission, Fuel, InputError, Losses, Schedule, load, schedule, solve
from edcore.scheduling import check_schedule, describe_optimality, hour_rows, price_reasons
from tests.support.cases import OPTIMA, system
from tests.support.days import SCHEDULED, priced, rules

approx = pytest.approx
CHEAP, EXPENSIVE = (0, 100, 0, 10, 0), (0, 100, 0, 30, 0)
DIRTY = (*CHEAP, {"emission": Emission(b=1)})
CLEAN = (*EXPENSIVE, {"emission": Emission(b=0.2)})


def day(profile, *units, **rest):
    return system(profile[0], *units, profile=profile, **rest)


def peaker(**commitment):
    return (10, 100, 0, 30, 0, {"commitment": rules(**commitment)})


def running(result, unit=1):
    return "".join(str(int(on[unit])) for on in result.on)


@pytest.mark.parametrize("documented", [schedule, Schedule])
def test_the_example_in_the_help_runs(documented):
    example = doctest.DocTestParser().get_doctest(documented.__doc__, {}, "help", None, None)
    assert example.examples[0].source == "import edcore\n"
    assert doctest.DocTestRunner().run(example).failed == 0


def test_the_help_of_a_schedule_describes_every_attribute():
    result = schedule(day([50], CHEAP))
    names = [name for name in dir(result) if not name.startswith("_") and name != "to_dict"]
    assert [name for name in names if f"{name}: " not in Schedule.__doc__] == []


@pytest.mark.parametrize("name", SCHEDULED)
def test_the_samples(name):
    result = schedule(load(name))
    assert (result.proven, result.feasible, result.notes) == (True, True, ())
    assert result.cost == approx(SCHEDULED[name], abs=0.01) == priced(load(name), result)
    assert result.cost - 0.2 < result.lower_bound <= SCHEDULED[name] + 1e-4


@pytest.mark.parametrize(
    ("cap", "cost", "price", "last_tonne"),
    [(0.215, 606.4788, 2.2579, 180.0158), (0.2, 616.9158, 2.2707, 1696.777)],
)
def test_a_cap_and_its_price_give_the_same_dispatch(cap, cost, price, last_tonne):
    capped = schedule(load("emission-six"), emission_cap=cap)
    assert (capped.cost, *capped.prices) == approx((cost, price), abs=1e-3)
    assert (capped.emission, capped.emission_price) == approx((cap, last_tonne), rel=1e-4)
    charged = schedule(load("emission-six"), emission_price=last_tonne)
    assert (charged.cost, charged.emission) == approx((cost, cap), rel=1e-5)


def test_a_ramp_is_begun_early_and_makes_the_hour_before_it_cheap():
    """One more MW in hour 1 costs 10, and saves 30 − 10 in hour 2."""
    case = day([50, 100], (*CHEAP, {"ramp_up": 20}), EXPENSIVE)
    result = schedule(case)
    assert np.array(result.dispatch) == approx(np.array([[50, 0], [70, 30]]), abs=1e-6)
    assert (result.cost, *result.prices) == approx((2100, -10, 30))
    assert result.hours[1].binding == ("ramp-up limit", "")
    assert price_reasons(case, result) == [
        "No marginal unit: ramp limits bind on G1",
        "G2 is the marginal unit",
    ]


def test_ramps_bind_from_p0_but_not_at_a_start_a_stop_or_round_midnight():
    slow = {"ramp_up": 10, "ramp_down": 10}
    assert schedule(day([50], (*CHEAP, slow | {"p0": 20}), EXPENSIVE)).cost == approx(
        30 * 10 + 20 * 30
    )
    assert schedule(day([10, 20, 30], (*CHEAP, slow), EXPENSIVE)).cost == approx(600)
    started = (50, 100, 0, 30, 0, slow | {"commitment": rules(initial=-1)})
    assert running(schedule(day([90, 200, 90], CHEAP, started))) == "010"


@pytest.mark.parametrize(
    ("commitment", "on", "extra"),
    [
        ({}, "1001", 0),
        ({"hot": 399}, "1001", 399),
        ({"hot": 401}, "1111", 400),  # Two hours at 10 MW, each 20 more expensive.
        ({"min_down": 3}, "1111", 400),
        ({"hot": 5, "cold": 300, "cooling": 1}, "1001", 5),
        ({"hot": 5, "cold": 150}, "1001", 150),
        ({"hot": 5, "cold": 300}, "1101 1011", 205),
        ({"min_up": 2, "initial": -1}, "1101", 200),  # The last hour cuts its second run short.
        ({"min_up": 3, "initial": 1}, "1101", 200),
        ({"hot": 7, "cold": 90, "cooling": 1, "initial": -2}, "1001", 14),
        ({"hot": 7, "cold": 90, "cooling": 1, "initial": -3}, "1001", 97),
    ],
)
def test_starts_and_minimum_times(commitment, on, extra):
    result = schedule(day([150, 80, 80, 150], CHEAP, peaker(**commitment)))
    assert running(result) in on.split()
    assert result.cost == approx(2 * 2500 + 2 * 800 + extra)


def test_reserve_may_be_met_exactly():
    units = (0, 110, 0, 10, 0), peaker(initial=-1)
    assert running(schedule(day([100, 100.01], *units, reserve=0.1))) == "01"


def test_a_unit_that_is_off_has_no_cost_loss_or_emission():
    idle = (10, 100, 0, 30, 500, {"commitment": rules(), "emission": Emission(c=9, k=1, r=0.01)})
    result = schedule(day([49], DIRTY, idle, losses=Losses([[4e-4, 1e-4], [1e-4, 1e-3]])))
    assert (result.cost, result.emission, *result.dispatch[0]) == approx((500, 50, 50, 0))


def test_the_cap_is_on_the_total_of_all_hours():
    """Each MW moved saves 0.8 for 20: 25 a tonne."""
    result = schedule(day([50, 100], DIRTY, CLEAN), emission_cap=110)
    assert (result.cost, result.emission, result.emission_price) == approx((2500, 110, 25))
    assert result.prices == approx((35, 35))
    assert schedule(day([50, 100], DIRTY, CLEAN), emission_cap=151).emission_price == 0


@pytest.mark.parametrize(("price", "cost", "emission"), [(24, 500, 50), (26, 1500, 10)])
def test_a_price_moves_the_dispatch_but_is_no_part_of_its_cost(price, cost, emission):
    result = schedule(system(50, DIRTY, CLEAN), emission_price=price)
    assert (result.cost, result.emission, result.lower_bound) == approx((cost, emission, cost))


def test_a_surplus_is_not_generated_to_emit_less():
    falling = (*CHEAP, {"emission": Emission(b=-1, c=100)})
    with pytest.raises(InputError, match="least that can be reached is 50 units"):
        schedule(system(50, falling), emission_cap=40)


def test_zones_and_fuels():
    fuels = [Fuel("a", 0, 50, 0, 5), Fuel("b", 50, 100, 0, 40)]
    case = day([40, 80], (0, 100, {"fuels": fuels}), (*CHEAP, {"zones": [(20, 35)]}))
    assert np.array(schedule(case).dispatch) == approx(np.array([[40, 0], [45, 35]]), abs=1e-6)


def test_where_no_unit_is_marginal_the_price_is_that_of_the_next_mw_or_else_the_last():
    assert schedule(day([100, 200, 0], CHEAP, EXPENSIVE)).prices == approx((30, 30, 10))
    fixed = day([50], (50, 50, 0, 10, 0))
    assert schedule(fixed).prices == (None,)
    assert hour_rows(fixed, schedule(fixed))[1][-2:] == [
        "–",
        "The demand can neither rise nor fall",
    ]


@pytest.mark.parametrize("name", ["three-smooth", "six", "fifteen", "fifteen-lossless"])
def test_one_smooth_hour_is_the_single_hour_optimum(name):
    assert schedule(load(name)).cost == approx(OPTIMA[name], abs=0.01)


@pytest.mark.parametrize("name", ["three-valve", "thirteen", "ten-fuels", "forty-zones-2"])
def test_the_valve_point_effect_is_left_out_then_costed_and_noted(name):
    case = load(name)
    result = schedule(case)
    assert result.lower_bound <= OPTIMA[name] < result.cost == approx(priced(case, result))
    assert (result.proven, result.stopped) == (False, "ripples left out")
    assert f"at most {result.cost - result.lower_bound:,.2f} $ above" in result.notes[0]
    assert describe_optimality(case, result).startswith("at most")


def test_at_the_time_limit_the_best_is_given_with_its_gap():
    result = schedule(load("commit-ten"), time_limit=1e-6)
    assert (result.proven, result.feasible, result.stopped) == (False, True, "time limit")
    assert result.lower_bound < SCHEDULED["commit-ten"] < result.cost
    assert "time limit came before a proof" in result.notes[0]


def test_assumptions_are_noted():
    assert "assumed to emit nothing: G2." in schedule(system(50, DIRTY, EXPENSIVE)).notes[0]
    assert "ramp limit has no effect" in schedule(day([50], (*CHEAP, {"ramp_up": 5}))).notes[0]


@pytest.mark.parametrize(("mw", "money"), [(1e-3, 1e-3), (1e-3, 1), (1, 15_000), (100, 1e-2)])
@pytest.mark.parametrize("name", ["day-ten", "commit-four"])
def test_any_scale_of_power_and_money(name, mw, money):
    def scaled(u):
        powers = ("pmin", "pmax", "ramp_up", "ramp_down")
        changes = {key: getattr(u, key) * mw for key in powers if getattr(u, key)}
        if k := u.commitment:
            starts = {"hot_start": k.hot_start * money, "cold_start": k.cold_start * money}
            changes["commitment"] = replace(k, **starts)
        return replace(u, a=u.a * money / mw**2, b=u.b * money / mw, c=u.c * money, **changes)

    case = load(name)
    profile = [demand * mw for demand in case.profile]
    case = replace(case, demand=case.demand * mw, units=map(scaled, case.units), profile=profile)
    result = schedule(case)
    assert (result.proven, result.cost) == (True, approx(SCHEDULED[name] * money, rel=1e-6))


@pytest.mark.parametrize(
    ("outputs", "on", "message"),
    [
        ([[80, 10], [80, 21]], "11", "Hour 2 is out of balance by 1 MW"),
        ([[60, 30], [90, 10]], "11", "Hour 2: G1 at 90 MW violates its ramp-up limit"),
        ([[85, 5], [90, 10]], "11", "G2 at 5 MW violates its minimum"),
        ([[90, 0], [90, 10]], "01", "G2 starts in hour 2 after 1 hour off"),
        ([[80, 10], [90, 10]], "10", "Hour 2: G2 at 10 MW is switched off"),
    ],
)
def test_check_schedule_finds_each_violation(outputs, on, message):
    case = day([90, 100], (*CHEAP, {"ramp_up": 20}), peaker(min_down=2))
    checked = check_schedule(
        case, np.array(outputs, float), np.array([[True, k == "1"] for k in on])
    )
    assert [message in violation for violation in checked.violations] == [True]


@pytest.mark.parametrize("algorithm", ["exact", "lambda", "pso"])
def test_a_single_hour_says_what_it_leaves_out(algorithm):
    note = solve(load("commit-ten"), algorithm).notes[-1]
    assert "1,500 MW with every unit running" in note
    assert "a load profile of 24 hours, unit commitment data and a spinning reserve" in note
