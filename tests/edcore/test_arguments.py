"""Whatever a program passes to a public name either works, or is refused with an InputError."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import partial

import pytest

from edcore import Case, InputError, Losses, Run, check, load, schedule, solve
from tests.support.imports import ROOT

CASE = load("three-smooth")
BAD_VALUES = [
    "six",
    None,
    math.nan,
    -1,
    [1, "a"],
    {"a": 1},
    object(),
    10**400,
    1j,
    [[1, 2], [3]],
    b"x",
]
TEMPLATE = ROOT / "sample_cases" / "templates" / "units.csv"


def case_with_unit(**fields):
    return Case("test", 200, [replace(CASE.units[0], **fields)])


def case_with_losses(**fields):
    return Case("test", 200, CASE.units[:1], losses=Losses(**fields))


def advance(**limits):
    Run(CASE, "pso", iterations=2).advance(**limits)


CALLS = [
    (partial(load, source=TEMPLATE), "source demand losses base_mva zones fuels profile"),
    (partial(load, source=TEMPLATE), "quadratic columns table ignore"),
    (partial(solve, case=CASE, algorithm="pso", iterations=2), "case algorithm seed c1"),
    (partial(Run, case=CASE, algorithm="pso"), "case algorithm"),
    (advance, "progress seconds"),
    (partial(check, case=CASE, dispatch=[400, 300, 150]), "case dispatch tolerance"),
    (partial(check, case=CASE, dispatch=[400, 300, 150]), "balance_tolerance"),
    (partial(schedule, case=load("emission-six")), "case emission_cap emission_price time_limit"),
    (partial(replace, CASE), "name demand units losses ripple_origin profile reserve"),
    (case_with_unit, "name pmin a fuels zones p0 ramp_up emission commitment"),
    (partial(case_with_losses, B=[[1e-5]]), "B B0 B00 base_mva"),
]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("call", "name"), [(call, name) for call, names in CALLS for name in names.split()]
)
def test_no_mistake_gives_a_traceback(call, name):
    accepted = []
    for value in BAD_VALUES:
        with suppress(InputError):
            call(**{name: value})
            accepted.append(value)
    assert math.nan not in accepted


@pytest.mark.parametrize("call", [solve, schedule, partial(check, dispatch=[1])])
def test_a_samples_name_in_place_of_its_case_is_told_how_to_load_it(call):
    with pytest.raises(InputError, match=r"Give a Case, such as edcore.load\('six'\)"):
        call("six")


@pytest.mark.parametrize("name", ["tolerance", "balance_tolerance"])
@pytest.mark.parametrize("value", [math.nan, -1, "1"])
def test_a_tolerance_that_would_pass_or_fail_anything_is_refused(name, value):
    with pytest.raises(InputError, match="Give a number of MW, 0 or more"):
        check(CASE, [0, 0, 0], **{name: value})


def test_the_balance_can_still_be_left_unchecked():
    assert check(CASE, [400, 300, 100], balance_tolerance=math.inf).feasible


def test_text_in_a_dispatch_is_read_if_it_is_a_number_and_named_if_not():
    assert check(CASE, ["400", "300", "150"]).feasible
    with pytest.raises(InputError, match=r"The dispatch is \[400, 'lots', 150\]"):
        check(CASE, [400, "lots", 150])
