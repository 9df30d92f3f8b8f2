import pytest

from dashboard.analysis import constraint_costs
from edcore import load
from tests.support.cases import OPTIMA


def test_what_constraints_cost_agrees_with_the_published_optima():
    cases = constraint_costs.relaxed_cases(load("fifteen"))
    savings = constraint_costs.compute_savings(
        {label: constraint_costs.solve_if_feasible(case) for label, case in cases.items()}
    )
    assert list(savings) == [
        "Without prohibited zones",
        "Without ramp limits",
        "Without losses",
        "Without any of them",
    ]
    assert savings["Without ramp limits"] == pytest.approx(
        OPTIMA["fifteen"] - OPTIMA["fifteen-no-ramps"], abs=0.01
    )
