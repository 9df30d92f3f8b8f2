"""Units that share their valve-point coefficients, and the bound over totals that proves them."""

import os
from dataclasses import replace

import numpy as np
import pytest

from edcore import Losses, load, solve
from edcore.case import Model
from edcore.exact.pieces import Pieces
from edcore.exact.totals import TotalsBound
from tests.support import plain
from tests.support.cases import one_ripple, random_case, system
from tests.support.scip import solve_with_scip

RANDOM_CASES = int(os.environ.get("EDCORE_RANDOM_CASES", "120"))


def bounds(case, price, to_beat, rounds=12):
    """Return each round's bound, with no help from the tree."""
    model = Model(case)
    totals = TotalsBound(model, Pieces.of(case), price)

    def each():
        for _ in range(rounds):
            outcome = yield from totals.round(model.even_loading(), to_beat, 1e-4)
            yield outcome.bound

    return [bound for bound in each() if bound is not None]


def test_the_remainder_sits_on_an_arch_whoever_takes_it():
    # Valve points every 50 MW, so 25 of the 125 MW are at the top of an arch of 30 $/h.
    case = system(125, *[(0, 100, 0, 10, 0, 30, np.pi / 50)] * 3)
    assert bounds(case, 10, 2000)[-1] == pytest.approx(1280, abs=1e-3)


@pytest.mark.parametrize("seed", range(RANDOM_CASES))
def test_the_bound_is_never_above_a_feasible_dispatch_at_any_price(seed):
    case, rng = random_case(seed), np.random.default_rng(seed)
    price, best = rng.uniform(-2, 20), solve(case)
    if not TotalsBound.is_valid_for(Model(case), price):
        case = case.without(losses=True)
        case = replace(case, demand=max(sum(best.dispatch), 0))
        best = solve(case)
    assert max(bounds(case, price, best.cost + 500)) <= plain.cost(case, best.dispatch) + 1e-4


@pytest.mark.parametrize("seed", range(6))
def test_the_bound_alone_meets_scips_optimum(seed):
    case = one_ripple(seed, 4, pmin=50 * (seed % 2))
    scip = solve_with_scip(case, seconds=20)
    assert bounds(case, 10, scip.cost + 500, 25)[-1] == pytest.approx(scip.cost, abs=0.012)


def with_diagonal_losses(case):
    diagonal = np.random.default_rng(0).uniform(2e-5, 1e-4, len(case.units))
    return replace(case, losses=Losses(np.diag(diagonal).tolist()))


def copied_down(name):
    case = load(name)
    return replace(case, units=[replace(unit, e=150, f=0.063) for unit in case.units])


@pytest.mark.parametrize(
    "case",
    [
        *(one_ripple(seed, size) for size in (20, 40, 60) for seed in range(2)),
        one_ripple(5, 60, pmin=0),
        one_ripple(6, 60, e=300, f=0.084),
        with_diagonal_losses(one_ripple(11, 40)),
        copied_down("forty"),
    ],
)
@pytest.mark.slow
def test_one_valve_point_effect_copied_down_a_table_is_proven(case):
    best = solve(case)
    assert best.proven
    assert plain.feasible(case, best.dispatch)
    assert best.lower_bound <= solve(case, "de", constraints="valve").cost
