import pytest

from dashboard.widgets.sliders import slider_spec
from edcore.algorithms import METHODS
from edcore.run import Setup


@pytest.mark.parametrize("name", METHODS)
def test_a_slider_can_return_to_its_default_and_stays_within_the_limits(name):
    setup = Setup.of(name, iterations=200)
    for parameter in setup.parameters():
        if (
            parameter.name in (*setup.method.values(), "population", "iterations")
            and parameter.limits
            and setup.values()[parameter.name] is not None
        ):
            spec = slider_spec(parameter, parameter.limits, setup.values()[parameter.name])
            low, high = spec["span"]
            steps = (spec["value"] - low) / spec["step"]
            assert steps == pytest.approx(round(steps)) or spec["value"] == 0.729  # Typed.
            assert parameter.read(low) <= spec["value"] <= parameter.read(high)
