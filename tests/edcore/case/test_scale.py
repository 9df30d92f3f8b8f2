"""A case in other units of money or power has the same findings."""

import re
from dataclasses import replace
from functools import cache

import pytest

from edcore import Case, DemandError, Unit, check, load, solve
from edcore.case import Scale
from edcore.report import check_rounded, dispatch_rows, gap
from edcore.run import Setup
from edcore.trials import Study, run_trial, statistics
from tests.support.cases import OPTIMA, random_case, scaled, system

UNITS = [(1e4, 1), (16_250, 1), (1e-4, 1), (1, 1e-3), (1, 1e2), (1e-3, 1e-5), (1e6, 1e3)]
MICROGRID = Case(
    "Microgrid",
    7.5e-3,
    [
        Unit("Diesel", 0.5e-3, 5e-3, 4000, 100, 0.05),
        Unit("Microturbine", 0.5e-3, 4e-3, 6000, 90, 0.04),
        Unit("Fuel cell", 0.2e-3, 3e-3, 9000, 80, 0.03),
    ],
)


def wording(text):
    """Amounts are left out, and percentages stay."""
    return re.sub(r"[\d,.]+ (?=\$|MW)", "", text)


@pytest.mark.parametrize("name", OPTIMA)
def test_the_samples_are_judged_to_a_cent_and_a_millionth_of_a_mw(name):
    scale = load(name).scale
    assert (scale.cost_tolerance, scale.tolerance, scale.format_cost(1234.567)) == (
        0.01,
        1e-6,
        "1,234.57",
    )


def test_digits_follow_the_size():
    small, large = Scale(-4, -5), Scale(4, 0)
    assert (small.format_cost(0.8912346), small.format_power(0.00228)) == ("0.891235", "0.0022800")
    assert (large.format_cost(251060867.3), large.format_price(220034.2)) == (
        "251,060,867",
        "220,034",
    )


def test_neither_a_limit_that_means_none_nor_one_expensive_unit_coarsens_a_case():
    units = [(0, 1e6, 0.01, 8, 100), (0, 1e6, 0.02, 7, 100), (0, 1e6, 0, 1e6, 0)]
    assert system(500, *units).scale == Scale()


def test_a_3_kw_unit_at_2_28_kw_is_at_no_limit():
    # Equal λ by hand: (7.5 + Σ b/2a) / Σ 1/2a = 0.121053 $/kWh.
    best = solve(MICROGRID)
    assert best.dispatch == pytest.approx([2.6316e-3, 2.5877e-3, 2.2807e-3], abs=1e-7)
    assert [unit.binding for unit in best.units] == ["", "", ""]
    assert dispatch_rows(MICROGRID, best)[3][1].startswith("0.00228070")


def test_half_a_cent_matters_where_an_hour_costs_a_dollar():
    costlier = check(MICROGRID, [3.4e-3, 2.1e-3, 2e-3])
    assert gap.describe_gap(costlier, solve(MICROGRID), "$") == (
        "0.004498 $/h (0.49%) above the proven optimum"
    )
    assert not check(MICROGRID, [3.4005e-3, 2.1e-3, 2e-3]).feasible
    assert check_rounded(MICROGRID, ["0.002632", "0.002588", "0.002281"]).audit.feasible


@pytest.mark.parametrize(("money", "power"), UNITS)
@pytest.mark.parametrize("name", ["three-smooth", "six", "ten-fuels", "thirteen", "fifteen"])
def test_the_proof_and_the_textbooks_method(name, money, power):
    case, other = load(name), scaled(load(name), money, power)
    best, same = solve(case), solve(other)
    assert same.proven
    assert same.cost == pytest.approx(OPTIMA[name] * money, rel=2e-6)
    assert sorted(u.binding for u in same.units) == sorted(u.binding for u in best.units)
    textbook, again = solve(case, "lambda"), solve(other, "lambda")
    assert (again.feasible, again.notes) == (textbook.feasible, textbook.notes)
    assert wording(gap.describe_gap(again, same, "$")) == wording(
        gap.describe_gap(textbook, best, "$")
    )


@pytest.mark.parametrize("seed", range(42))
def test_random_cases_of_every_mix(seed):
    case, (money, power) = random_case(seed), UNITS[seed % len(UNITS)]
    best, same = solve(case), solve(scaled(case, money, power))
    assert same.proven
    assert same.cost / money == pytest.approx(best.cost, abs=0.02)


@cache
def findings(case):
    setups = {name: Setup.of(name, iterations=120) for name in ("napso", "gsa")}
    setups["short"] = Setup.of("de", iterations=1)
    study = Study(case, setups, 5)
    groups, proof = statistics.group_trials(setups, map(run_trial, study.tasks())), solve(case)
    shares = [statistics.summarise(trials, proof).optimal_share for trials in groups.values()]
    return shares, statistics.state_conclusion(groups, statistics.pairwise_tests(groups))


@pytest.mark.parametrize(("money", "power"), UNITS)
@pytest.mark.slow
def test_a_comparison(money, power):
    usual = findings(load("six"))
    assert (usual[0][0], usual[0][2]) == (1, 0)
    assert findings(scaled(load("six"), money, power)) == usual


@pytest.mark.parametrize("handling", ["penalty", "feasibility"])
@pytest.mark.parametrize(("money", "power"), [(1e4, 1), (1, 1e-3), (1e-3, 1e-5), (1e6, 1e3)])
def test_a_penalty_and_a_tolerance_follow_the_size_unless_given(handling, money, power):
    case, other = load("three-smooth"), scaled(load("three-smooth"), money, power)
    usual, same = (solve(version, "pso", constraints=handling) for version in (case, other))
    assert same.mismatch / power == pytest.approx(usual.mismatch, rel=0.02)
    explicit = solve(other, "pso", constraints="feasibility", tolerance=5 * power)
    assert explicit.mismatch / power == pytest.approx(-5, rel=0.01)


@pytest.mark.parametrize("power", [1e-6, 1e-3, 1e3])
def test_a_demand_a_ten_thousandth_too_high_is_refused(power):
    case = scaled(load("three-smooth"), 1, power)
    with pytest.raises(DemandError, match="too high"):
        solve(replace(case, demand=1200.12 * power))


def test_tiny_units_beside_large_ones_keep_the_cents_and_their_own_limits():
    tiny = [(0, 0.0008, 0, 1, 0), (0.001, 0.003, 1000, 10, 0), (0.001, 0.003, 0, 99, 0)]
    case = system(600, (100, 500, 0.01, 8, 0), (100, 500, 0.01, 8, 0), *tiny)
    assert (case.scale, case.scale.format_power(0.002)) == (Scale(), "0.0020")
    assert [unit.binding for unit in solve(case).units[2:]] == ["maximum", "", "minimum"]


def test_whole_kilowatts_are_not_taken_for_rounded_megawatts():
    assert not check_rounded(MICROGRID, ["0.003", "0.0015", "0.002"]).audit.feasible
