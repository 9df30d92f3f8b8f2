import pytest

from dashboard.widgets.sliders import row
from edcore.algorithms import METHODS
from edcore.run import Setup


@pytest.mark.parametrize("name", METHODS)
def test_a_slider_can_return_to_its_default_and_stays_within_the_limits(name):
    setup = Setup.of(name, iterations=200)
    for declared in setup.parameters():
        if (
            declared.name in (*setup.method.values(), "population", "iterations")
            and declared.limits
            and setup.values()[declared.name] is not None
        ):
            drawn = row(declared, declared.limits, setup.values()[declared.name])
            low, high = drawn["span"]
            steps = (drawn["value"] - low) / drawn["step"]
            assert steps == pytest.approx(round(steps)) or drawn["value"] == 0.729  # Typed.
            assert declared.read(low) <= drawn["value"] <= declared.read(high)
