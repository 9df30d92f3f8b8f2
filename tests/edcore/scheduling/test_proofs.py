"""Nothing is called proven that is not: with extreme coefficients, and when a solver fails."""

import math
from dataclasses import replace
from types import SimpleNamespace

import pytest

from edcore import DemandError, Emission, InputError, Unit, load, schedule
from edcore.scheduling import price_reasons
from edcore.scheduling.engine import outer_approximation, prices
from edcore.scheduling.engine.sparse import HighsResult, SparseModel
from tests.support.cases import system
from tests.support.days import SCHEDULED, by_trying_all, mix, random_day, rules
from tests.support.seeds import seeds

FOUR = load("commit-four")
EXPENSIVE_UNITS = {
    "linear": lambda size: Unit("Expensive", 0, 1000, b=size),
    "quadratic": lambda size: Unit("Expensive", 0, 1000, a=size),
    "to run": lambda size: Unit("Expensive", 10, 100, b=size, commitment=rules(initial=-1)),
    "to start": lambda size: Unit(
        "Expensive", 10, 100, b=5, commitment=rules(hot=size, initial=-1)
    ),
    "constant": lambda size: Unit("Expensive", 0, 100, b=5, c=size, commitment=rules()),
}


def with_unit(case, unit):
    return replace(case, units=[*case.units, unit])


@pytest.mark.parametrize("size", [1e7, 1e9, 1e12])
@pytest.mark.parametrize("kind", EXPENSIVE_UNITS)
def test_a_unit_too_expensive_to_use_changes_neither_the_optimum_nor_the_prices(kind, size):
    result = schedule(with_unit(FOUR, EXPENSIVE_UNITS[kind](size)))
    assert result.proven
    assert (result.cost, result.lower_bound) == pytest.approx(
        [SCHEDULED["commit-four"]] * 2, abs=0.01
    )
    assert result.prices == pytest.approx(schedule(FOUR).prices, abs=1e-3)


@pytest.mark.parametrize("seed", seeds(range(40), quick=range(10)))
def test_an_expensive_unit_that_may_be_needed_against_trying_every_commitment(seed):
    features = (mix(seed * 4) | {"commitment"}) - {"emission"}
    case = random_day(seed, features, hours=3)
    if seed % 2:
        case = replace(case, profile=[*case.profile[:2], sum(u.pmax for u in case.units) + 20])
    case = with_unit(case, list(EXPENSIVE_UNITS.values())[seed % 5](10.0 ** (4 + seed % 9)))
    if (least := by_trying_all(case)) == math.inf:
        with pytest.raises(DemandError, match="fails in hour"):
            schedule(case)
        return
    result = schedule(case)
    assert result.proven
    assert (result.cost, result.lower_bound) == pytest.approx([least] * 2, abs=0.03, rel=2e-7)


def steeply_emitting():
    """G4 emits thousands at its minimum, so it stays off; the others emit 1 for each MWh."""
    units = [replace(unit, emission=Emission(b=1)) for unit in FOUR.units]
    units[3] = replace(units[3], emission=Emission(b=1, k=1, r=0.44))
    return replace(FOUR, units=units)


@pytest.mark.parametrize("options", [{"emission_price": 30}, {"emission_cap": 4000}])
def test_one_steep_emission_curve_loosens_no_proof(options):
    least = schedule(replace(FOUR, units=FOUR.units[:3])).cost
    result = schedule(steeply_emitting(), **options)
    assert result.proven
    assert (result.cost, result.lower_bound, least) == pytest.approx([75_129.88] * 3, abs=0.02)


@pytest.mark.parametrize("price", [1e3, 1e6, 1e9, 1e15])
def test_no_charge_is_so_large_that_a_wide_gap_passes_for_a_proof(price):
    result = schedule(steeply_emitting(), emission_price=price)
    assert result.lower_bound <= 75_129.89
    if result.proven:
        assert result.cost - result.lower_bound <= 1e-4 * result.cost
    else:
        assert "the charge on emissions is far larger than the cost" in result.notes[0]


def test_a_model_that_highs_refuses_is_not_taken_to_have_no_solution():
    def solved(coefficient, least):
        model = SparseModel()
        row = model.add_constraints(1, low=least)
        model.add_terms(row, model.add_variables(1, 0, 1, integer=True), coefficient)
        return model.solve_with_highs()

    assert solved(1, 2) == HighsResult(None, math.inf)
    assert solved(1e18, 2) == HighsResult(None, -math.inf, failed=True)


FAILURES = {
    "refuses the model": lambda result: HighsResult(None, -math.inf, failed=True),
    "calls it infeasible": lambda result: HighsResult(None, math.inf),
    "gives too high a bound": lambda result: result._replace(lower_bound=2 * result.lower_bound),
}


@pytest.mark.parametrize("failure", FAILURES)
def test_a_bound_that_a_schedule_disproves_is_a_failure_and_no_proof(failure, monkeypatch):
    real = outer_approximation.MasterProblem.solve
    monkeypatch.setattr(
        outer_approximation.MasterProblem, "solve", lambda *args: FAILURES[failure](real(*args))
    )
    result = schedule(FOUR)
    assert (result.feasible, result.proven) == (True, False)
    assert 0 < result.lower_bound <= SCHEDULED["commit-four"]
    assert "the solver failed to give a valid lower bound" in result.notes[0]


@pytest.mark.parametrize("options", [{}, {"emission_cap": 4000}])
def test_a_possible_day_that_the_solver_calls_impossible_is_not_blamed(options, monkeypatch):
    from edcore.scheduling import infeasibility  # It keeps the real solver.

    assert infeasibility.optimise is outer_approximation.optimise
    monkeypatch.setattr(
        outer_approximation,
        "optimise",
        lambda *args: outer_approximation.OptimisationResult(lower_bound=math.inf),
    )
    with pytest.raises(InputError, match="The solver failed") as raised:
        schedule(steeply_emitting(), **options)
    assert not isinstance(raised.value, DemandError)


def test_prices_stop_at_the_time_limit_and_say_so(monkeypatch):
    """In hours 1 and 3 no unit is marginal, so their prices need a further solve."""
    case = system(50, (0, 50, 0, 10, 0), (0, 50, 0, 20, 0), profile=[50, 70, 50])
    assert schedule(case).prices == (20, 20, 20)
    clock = SimpleNamespace(readings=iter([0, 0]))
    monkeypatch.setattr(prices, "perf_counter", lambda: next(clock.readings, math.inf))
    result = schedule(case)
    assert (result.proven, result.prices, result.unpriced_hours) == (True, (20, 20, None), (3,))
    assert result.notes == ("The time limit came before the prices of 1 hour were found.",)
    assert price_reasons(case, result)[2].startswith("The time limit came")
