import math

import pytest

from edcore import InputError, check, load, solve
from tests.support.cases import system


def test_every_violated_constraint_is_listed():
    audit = check(load("six"), [510, 100, 270, 55, 45, 85])
    assert audit.violations[1:] == (
        "G1: 510 MW is above its maximum of 500 MW.",
        "G2: 100 MW is inside a prohibited zone from 90 to 110 MW.",
        "G3: 270 MW is above its ramp-up limit of 265 MW.",
        "G4: 55 MW is below its ramp-down limit of 60 MW.",
        "G5: 45 MW is below its minimum of 50 MW.",
        "G5: 45 MW is below its ramp-down limit of 100 MW.",
    )
    assert "short of demand plus loss" in audit.violations[0]
    assert not audit.feasible


def test_binding_limits_are_named():
    audit = check(load("six"), [500, 80, 265, 50.5, 140, 90])
    assert [unit.binding for unit in audit.units] == [
        *("maximum", "ramp-down limit", "ramp-up limit"),
        *("below its ramp-down limit", "zone edge", ""),
    ]
    with_valve_points = system(30, (10, 90, 0, 1, 0, 5, math.pi / 20))
    assert check(with_valve_points, [30]).units[0].binding == "valve point"


def test_results_hold_plain_text_and_not_enums():
    for algorithm in ("exact", "lambda", "pso"):
        result = solve(load("six"), algorithm)
        assert {type(result.stopped), *(type(unit.binding) for unit in result.units)} == {str}


def test_the_tolerance_is_the_callers():
    case = load("three-smooth")
    assert not check(case, [393.17, 334.6, 122.22]).feasible
    assert check(case, [393.17, 334.6, 122.22], balance_tolerance=0.015).feasible


@pytest.mark.parametrize(
    ("dispatch", "message"),
    [([1, 2], "2 outputs but the case has 3 units"), ([1, math.nan, 2], "G2: the output is nan")],
)
def test_a_dispatch_that_cannot_be_priced(dispatch, message):
    with pytest.raises(InputError, match=message):
        check(load("three-smooth"), dispatch)
