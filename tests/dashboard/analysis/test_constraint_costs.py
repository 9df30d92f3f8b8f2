import pytest

from dashboard.analysis import constraint_costs
from edcore import load
from tests.support.cases import OPTIMA


def test_what_constraints_cost_agrees_with_the_published_optima():
    cases = constraint_costs.variants(load("fifteen"))
    saved = constraint_costs.saved_by(
        {k: constraint_costs.optimum_if_any(c) for k, c in cases.items()}
    )
    assert list(saved) == [
        "Without zones",
        "Without ramps",
        "Without losses",
        "Without any of them",
    ]
    assert saved["Without ramps"] == pytest.approx(
        OPTIMA["fifteen"] - OPTIMA["fifteen-no-ramps"], abs=0.01
    )
