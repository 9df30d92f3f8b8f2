import numpy as np
import pytest

from dashboard.analysis.cost_curves import curve_segments
from edcore import load
from edcore.case import Model
from tests.support import plain


@pytest.mark.parametrize("name", ["six", "ten-fuels", "three-valve"])
def test_drawn_curves_lie_on_the_model(name):
    case = load(name)
    for segment in curve_segments(case, case.units[0]):
        inner = np.tile(Model(case).lower, (len(segment.output) - 2, 1))
        inner[:, 0] = segment.output[1:-1]
        assert segment.cost[1:-1] == pytest.approx(Model(case).unit_costs(inner)[:, 0])
        assert {plain.allowed(case.units[0], p) for p in inner[:, 0]} <= {segment.allowed}
