import pytest

from dashboard.features.compare.parameter_sweep import evenly_spaced, sweep_conclusion, sweep_setups
from edcore import InputError
from edcore.run import Setup
from edcore.trials import pairwise_tests
from tests.support.trials import trials


def test_a_sweep_switches_on_what_its_parameter_needs():
    setups = sweep_setups(
        Setup.of("pso"), {"w": evenly_spaced(0.1, 0.3, 3, is_integer=False), "population": [5, 9]}
    )
    assert list(setups)[:3] == [
        "w = 0.1, population = 5",
        "w = 0.1, population = 9",
        "w = 0.2, population = 5",
    ]
    assert {setup.method.inertia for setup in setups.values()} == {"constant"}


@pytest.mark.parametrize(
    ("starts", "count", "sentence"),
    [
        ((200, 100, 300), 10, "The best is b: its advantage over every other setting"),
        ((101, 100, 300), 10, "No setting is clearly best, but “c” does significantly"),
        ((101, 100, 102), 10, "No setting can be called best. No difference is statistically"),
        ((200, 100, 300), 2, "No setting can be called best. These trials are too few"),
    ],
)
def test_a_best_is_named_only_if_the_tests_support_it(starts, count, sentence):
    groups = {
        k: trials(k, *range(start, start + count)) for k, start in zip("abc", starts, strict=True)
    }
    assert sweep_conclusion(groups, pairwise_tests(groups)).startswith(sentence)


def test_two_settings_that_never_act_together_are_refused():
    with pytest.raises(InputError, match="never have an effect together"):
        sweep_setups(Setup.of("pso"), {"penalty": [1, 2], "tolerance": [1, 2]})
