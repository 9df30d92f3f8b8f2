"""A demand that an error offers is met when it is tried, over a day and in one hour."""

import math
import re
from dataclasses import replace

import pytest

from edcore import DemandError, Losses, schedule, solve
from tests.support.cases import random_case, system
from tests.support.days import by_scip, mix, random_day, rules
from tests.support.seeds import seeds

UNIT = (10, 100, 0.01, 10, 0)


def offered(error):
    """The demands that a message says can be met."""
    offers = re.split("can be met|can serve", str(error))[1:]
    return [
        float(n.replace(",", "")) for n in re.findall(r"-?\d[\d,.]*(?:e-?\d+)?", "".join(offers))
    ]


@pytest.mark.parametrize(
    ("case", "nearest"),
    [
        (system(50, UNIT, UNIT, profile=[100, 250], reserve=0.1), [181.81]),
        (system(50, UNIT, profile=[50, 95], reserve=0.1), [90.9]),
        (system(50, (30, 30, 0, 1, 0), losses=Losses([[1e-6]]), profile=[40]), [29.9991]),
        (system(50, (-40, 60, 0, 1, 0, {"zones": [(-1, 30)]}), profile=[5]), [30]),
        (system(50, (-40, -10, 0, 1, 0), profile=[5]), []),
        (system(50, (50, 100, 0, 1, 0, {"commitment": rules()}), profile=[10]), [0]),
    ],
    ids=["reserve", "reserve alone", "one point", "below is negative", "all negative", "off"],
)
def test_worked_by_hand(case, nearest):
    with pytest.raises(DemandError) as raised:
        schedule(case)
    assert offered(raised.value) == nearest


@pytest.mark.parametrize("seed", seeds(range(0, 128, 3), quick=range(0, 128, 21)))
def test_a_days_nearest_demand_is_met_and_scip_meets_none_nearer(seed):
    case = random_day(seed, mix(seed) - {"emission"}, hours=2, awkward=seed % 4 == 0)
    asked = sum(unit.pmax for unit in case.units) + 30 if seed % 2 else 1
    case = replace(case, profile=[case.profile[0], asked, 9_000])
    with pytest.raises(DemandError) as raised:
        schedule(case)
    *before, asked = case.profile[: raised.value.hour]
    for nearest in offered(raised.value):
        assert schedule(replace(case, profile=[*before, nearest])).feasible
        if abs(asked - nearest) > 0.1 and not case.losses:
            nearer = nearest + math.copysign(0.05, asked - nearest)
            assert by_scip(replace(case, profile=[*before, nearer])).cost == math.inf


@pytest.mark.parametrize("seed", range(100))
def test_one_hours_nearest_demands_are_met(seed):
    case = random_case(seed, most_units=2)
    most = sum(abs(unit.pmax) for unit in case.units) + 50
    tried = 0
    for share in (0, 0.05, 0.2, 0.4, 0.6, 1):
        try:
            solve(replace(case, demand=share * most), "exact", time_limit=0)
        except DemandError as error:
            for demand in offered(error):
                assert solve(replace(case, demand=demand), time_limit=0).feasible
                tried += 1
    assert tried
