import pytest

from dashboard.features.explore import dispatcher
from edcore import load
from tests.support import plain
from tests.support.cases import system


def test_one_unit_keeps_the_balance_with_losses():
    case = load("six")
    outputs = dispatcher.balance_with_slack(case, [0, 170, 260, 140, 160, 90], slack=0)
    assert sum(outputs) - plain.loss(case, outputs) == pytest.approx(1263)


def test_a_slider_suits_its_units_range():
    case = system(400, (0, 500, 0, 8, 0), (0, 20, 0, 8, 0), (0.001, 0.003, 0, 8, 0))
    steps = [dispatcher.slider_step(case, unit) for unit in case.units]
    assert steps == [(1, 1), (0.01, 2), (1e-5, 5)]
