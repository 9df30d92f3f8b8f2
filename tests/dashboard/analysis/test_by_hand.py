import pytest

from dashboard.analysis import by_hand
from edcore import load
from tests.support import plain


def test_one_unit_keeps_the_balance_with_losses():
    case = load("six")
    outputs = by_hand.balanced_by(case, [0, 170, 260, 140, 160, 90], unit=0)
    assert sum(outputs) - plain.loss(case, outputs) == pytest.approx(1263)
