"""A case that cannot be scheduled raises an error that says why."""

import math
import pickle
from dataclasses import replace

import pytest

from edcore import DemandError, Emission, InputError, Losses, load, schedule
from tests.support.cases import system
from tests.support.days import rules

SLOW = {"ramp_up": 20, "ramp_down": 20}


def unit(**more):
    return (10, 100, {"b": 10} | more)


@pytest.mark.parametrize(
    ("profile", "units", "rest", "message"),
    [
        ([50, 101, 300], [unit()], {}, "hour 2: .* 101 MW .* maxima. .* is 100 MW"),
        ([50, 50, 9], [unit()], {}, "hour 3: .* minimum outputs. .* is 10 MW"),
        ([50, 70, 95], [unit(**SLOW)], {}, "hour 3: .* after 70 MW .* ramp limits. .* is 90 MW"),
        ([50, 60], [unit(**SLOW, p0=90)], {}, "hour 1: .* ramp limits. .* is 70 MW"),
        ([30, 52], [unit(zones=[(50, 60)])], {}, "hour 2: .* prohibited zones. .* is 50 MW"),
        ([50, 0, 50], [unit(commitment=rules(min_down=2))], {}, "hour 3: .* up and down times"),
        ([50, 95], [unit()], {"reserve": 0.1}, "hour 2: .* needs 104.5 MW .* only 100 MW"),
        ([50, 99.5], [unit()], {"losses": Losses([[1e-4]])}, "hour 2: .* losses. .* is 99 MW"),
    ],
)
def test_the_first_hour_that_fails_and_why(profile, units, rest, message):
    with pytest.raises(DemandError, match=message) as raised:
        schedule(system(50, *units, profile=profile, **rest))
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


def test_a_rise_too_steep_for_ten_units():
    """Together they can rise by 480 MW."""
    with pytest.raises(DemandError, match=r"hour 3: .* ramp limits. .* is 1,630 MW"):
        schedule(replace(load("day-ten"), profile=[1100, 1150, 1900, 1950]))


def test_an_impossible_cap_gives_the_least_emission():
    with pytest.raises(DemandError, match=r"0.19 t is too low: .* reached is 0.1941\d+ t"):
        schedule(load("emission-six"), emission_cap=0.19)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("emission-six", {"emission_cap": 1, "emission_price": 1}, "not both"),
        ("emission-six", {"emission_cap": math.nan}, "finite number"),
        ("emission-six", {"emission_price": -1}, "0 or more"),
        ("emission-six", {"emission_price": "3"}, "finite number"),
        ("emission-six", {"time_limit": 0}, "more than 0 seconds"),
        ("six", {"emission_cap": 1}, "needs emission curves"),
    ],
)
def test_bad_options(name, options, message):
    with pytest.raises(InputError, match=message):
        schedule(load(name), **options)


@pytest.mark.parametrize(
    ("more", "rest", "message"),
    [
        ({}, {"profile": [50] * 745}, "The most is 744"),
        ({}, {"profile": [50, math.inf]}, "Hour 2's demand"),
        ({}, {"profile": [50, -1]}, "Hour 2's demand"),
        ({}, {"reserve": 10}, "0.1 is 10%"),
        ({"commitment": rules(min_up=1.5)}, {}, "G1: minimum up time is 1.5 h. Give a whole"),
        ({"commitment": rules(hot=-1)}, {}, "cannot be negative"),
        ({"commitment": rules(initial=0)}, {}, "initial state is 0 h"),
        ({"emission": Emission(k=1, r=8)}, {}, "in per unit, divide it by the base"),
    ],
)
def test_bad_data(more, rest, message):
    with pytest.raises(InputError, match=message):
        system(50, unit(**more), **rest)


def test_a_week_of_forty_units_is_inside_the_limits_and_a_month_of_400_is_not():
    ten = load("day-ten")

    def larger(copies, days):
        units = [replace(u, name=f"{u.name}.{k}") for k in range(copies) for u in ten.units]
        return replace(ten, units=units, profile=[copies * demand for demand in ten.profile] * days)

    assert schedule(larger(4, 7)).proven
    with pytest.raises(InputError, match="400 units can be scheduled for at most 250 hours"):
        schedule(larger(40, 31))
