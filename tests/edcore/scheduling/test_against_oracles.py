"""Seeded random days of every mix, against SCIP and against trying every commitment."""

import math
import re

import pytest

from edcore import DemandError, schedule
from tests.support.days import by_scip, by_trying_all, mix, priced, random_day
from tests.support.seeds import seeds


def check_against_oracle(case, least, *, proven=True, **options):
    """`least` is the oracle's cost with any charge, or infinity."""
    if least == math.inf:
        with pytest.raises(DemandError, match=r"fails in hour \d|is too low"):
            schedule(case, **options)
        return None
    result = schedule(case, **options)
    charge = options.get("emission_price", 0) * (result.emission or 0)
    assert result.feasible
    assert result.cost == pytest.approx(priced(case, result), abs=1e-4)
    assert result.lower_bound + charge - 0.02 <= least <= result.cost + charge + 0.03
    assert result.proven or (result.notes and not proven)
    return result


# With its presolve, HiGHS called a more expensive schedule of seed 186 optimal.
@pytest.mark.parametrize("seed", seeds([*range(128), 186], quick=range(0, 187, 3)))
def test_every_mix(seed):
    case = random_day(seed, mix(seed))
    result = check_against_oracle(case, by_scip(case).cost)
    if result and case.has_emissions:
        cap = 0.97 * result.emission
        check_against_oracle(case, by_scip(case, cap).cost, emission_cap=cap)
        check_against_oracle(case, by_scip(case, price=3).cost, emission_price=3)


@pytest.mark.parametrize("seed", seeds(range(0, 128, 5), quick=range(0, 128, 50)))
def test_concave_curves_storage_and_indefinite_losses_keep_a_valid_bound(seed):
    case = random_day(seed, mix(seed), hours=3, awkward=True)
    check_against_oracle(case, by_scip(case).cost, proven=False)


@pytest.mark.parametrize("seed", range(16, 64, 2))
def test_no_commitment_is_cheaper(seed):
    case = random_day(seed, mix(seed) | {"commitment"})
    check_against_oracle(case, by_trying_all(case))


@pytest.mark.parametrize("seed", range(64, 128, 9))
def test_the_least_emission_is_the_least_and_can_be_given_as_a_cap(seed):
    case = random_day(seed, mix(seed))
    least = by_scip(case, price=1, cost=0).cost
    with pytest.raises(DemandError) as raised:
        schedule(case, emission_cap=0)
    match = re.search(r"reached is ([\d,.]+)", str(raised.value))
    assert bool(match) == (least < math.inf)
    if match:
        cap = float(match[1].replace(",", ""))
        assert schedule(case, emission_cap=cap).emission == pytest.approx(least, rel=1e-4)
