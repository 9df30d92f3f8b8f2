from dataclasses import replace

from edcore import check, load, solve
from edcore.report import gap


def test_an_unproven_optimum_gives_only_a_range():
    case = load("three-smooth")
    proof = replace(solve(case), proven=False, cost=8198.47, lower_bound=8190.47)
    assert gap.describe_gap(check(case, [400, 300, 150]), proof, "€") == (
        "at least 2.00 and at most 10.00 €/h above the optimum, which is unproven"
    )
