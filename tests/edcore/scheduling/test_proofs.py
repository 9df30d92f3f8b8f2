"""Nothing is called proven that is not: with extreme coefficients, and when a solver fails."""

import math
from dataclasses import replace
from types import SimpleNamespace

import pytest

from edcore import DemandError, Emission, InputError, Unit, load, schedule
from edcore.scheduling import price_reasons
from edcore.scheduling.engine import outer_approximation, prices
from edcore.scheduling.engine.sparse import Programme, Solution
from tests.support.cases import system
from tests.support.days import SCHEDULED, by_trying_all, mix, random_day, rules
from tests.support.seeds import seeds

FOUR = load("commit-four")
DEAR = {
    "linear": lambda size: Unit("Dear", 0, 1000, b=size),
    "quadratic": lambda size: Unit("Dear", 0, 1000, a=size),
    "to run": lambda size: Unit("Dear", 10, 100, b=size, commitment=rules(initial=-1)),
    "to start": lambda size: Unit("Dear", 10, 100, b=5, commitment=rules(hot=size, initial=-1)),
    "constant": lambda size: Unit("Dear", 0, 100, b=5, c=size, commitment=rules()),
}


def with_unit(case, unit):
    return replace(case, units=[*case.units, unit])


@pytest.mark.parametrize("size", [1e7, 1e9, 1e12])
@pytest.mark.parametrize("kind", DEAR)
def test_a_unit_too_dear_to_use_changes_neither_the_optimum_nor_the_prices(kind, size):
    found = schedule(with_unit(FOUR, DEAR[kind](size)))
    assert found.proven
    assert (found.cost, found.lower_bound) == pytest.approx(
        [SCHEDULED["commit-four"]] * 2, abs=0.01
    )
    assert found.prices == pytest.approx(schedule(FOUR).prices, abs=1e-3)


@pytest.mark.parametrize("seed", seeds(range(40), quick=range(10)))
def test_a_dear_unit_that_may_be_needed_against_trying_every_commitment(seed):
    features = (mix(seed * 4) | {"commitment"}) - {"emission"}
    case = random_day(seed, features, hours=3)
    if seed % 2:
        case = replace(case, profile=[*case.profile[:2], sum(u.pmax for u in case.units) + 20])
    case = with_unit(case, list(DEAR.values())[seed % 5](10.0 ** (4 + seed % 9)))
    if (least := by_trying_all(case)) == math.inf:
        with pytest.raises(DemandError, match="fails in hour"):
            schedule(case)
        return
    found = schedule(case)
    assert found.proven
    assert (found.cost, found.lower_bound) == pytest.approx([least] * 2, abs=0.03, rel=2e-7)


def steeply_emitting():
    """G4 emits thousands at its minimum, so it stays off; the others emit 1 for each MWh."""
    units = [replace(unit, emission=Emission(b=1)) for unit in FOUR.units]
    units[3] = replace(units[3], emission=Emission(b=1, k=1, r=0.44))
    return replace(FOUR, units=units)


@pytest.mark.parametrize("terms", [{"emission_price": 30}, {"emission_cap": 4000}])
def test_one_steep_emission_curve_loosens_no_proof(terms):
    least = schedule(replace(FOUR, units=FOUR.units[:3])).cost
    found = schedule(steeply_emitting(), **terms)
    assert found.proven
    assert (found.cost, found.lower_bound, least) == pytest.approx([75_129.88] * 3, abs=0.02)


@pytest.mark.parametrize("price", [1e3, 1e6, 1e9, 1e15])
def test_no_charge_is_so_large_that_a_wide_gap_passes_for_a_proof(price):
    found = schedule(steeply_emitting(), emission_price=price)
    assert found.lower_bound <= 75_129.89
    if found.proven:
        assert found.cost - found.lower_bound <= 1e-4 * found.cost
    else:
        assert "the charge on emissions dwarfs the cost" in found.notes[0]


def test_a_model_that_highs_refuses_is_not_taken_to_have_no_solution():
    def solved(coefficient, least):
        model = Programme()
        model.put(model.rows(1, low=least), model.columns(1, 0, 1, whole=1), coefficient)
        return model.by_highs()

    assert solved(1, 2) == Solution(None, math.inf)
    assert solved(1e18, 2) == Solution(None, -math.inf, failed=True)


FAILURES = {
    "refuses the model": lambda found: Solution(None, -math.inf, failed=True),
    "calls it infeasible": lambda found: Solution(None, math.inf),
    "gives too high a bound": lambda found: found._replace(bound=2 * found.bound),
}


@pytest.mark.parametrize("failure", FAILURES)
def test_a_bound_that_a_schedule_disproves_is_a_failure_and_no_proof(failure, monkeypatch):
    real = outer_approximation.MasterProblem.solve
    monkeypatch.setattr(
        outer_approximation.MasterProblem, "solve", lambda *given: FAILURES[failure](real(*given))
    )
    found = schedule(FOUR)
    assert (found.feasible, found.proven) == (True, False)
    assert 0 < found.lower_bound <= SCHEDULED["commit-four"]
    assert "the solver failed to give a valid lower bound" in found.notes[0]


@pytest.mark.parametrize("terms", [{}, {"emission_cap": 4000}])
def test_a_possible_day_that_the_solver_calls_impossible_is_not_blamed(terms, monkeypatch):
    from edcore.scheduling import infeasibility  # It keeps the real solver.

    assert infeasibility.optimise is outer_approximation.optimise
    monkeypatch.setattr(
        outer_approximation,
        "optimise",
        lambda *given: outer_approximation.Optimisation(bound=math.inf),
    )
    with pytest.raises(InputError, match="The solver failed") as refused:
        schedule(steeply_emitting(), **terms)
    assert not isinstance(refused.value, DemandError)


def test_prices_stop_at_the_time_limit_and_say_so(monkeypatch):
    """In hours 1 and 3 no unit is marginal, so their prices need a further solve."""
    case = system(50, (0, 50, 0, 10, 0), (0, 50, 0, 20, 0), profile=[50, 70, 50])
    assert schedule(case).prices == (20, 20, 20)
    clock = SimpleNamespace(readings=iter([0, 0]))
    monkeypatch.setattr(prices, "perf_counter", lambda: next(clock.readings, math.inf))
    found = schedule(case)
    assert (found.proven, found.prices, found.unpriced_hours) == (True, (20, 20, None), (3,))
    assert found.notes == ("The time limit came before the prices of 1 hour were found.",)
    assert price_reasons(case, found)[2].startswith("The time limit came")
