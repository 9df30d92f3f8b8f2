"""A parameter sweep: a study over a grid of settings, and the conclusion that it supports."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np

from dashboard.labels import describe_setting
from dashboard.text import list_first_few
from edcore.errors import InputError
from edcore.method import Value
from edcore.run import Setup
from edcore.trials import SIGNIFICANCE_LEVEL, PairwiseTest, TrialGroups, state_conclusion

_MAX_NAMED_SETTINGS = 3


def sweep_setups(setup: Setup, grid: Mapping[str, Sequence[Value]]) -> dict[str, Setup]:
    """Return a labelled setup for each point of the grid, the last parameter varying fastest.

    If a parameter has an effect only under another setting, that setting is switched on.
    """
    parameters = {parameter.name: parameter for parameter in setup.parameters()}
    dependent = [p for p in parameters.values() if p.name in grid and p.needs]
    prerequisites = {}
    for parameter in dependent:
        if parameter.needs and not setup.uses(parameter):
            name, enabling_values = parameter.needs
            prerequisites[name] = enabling_values[0]
    if not all(setup.with_settings(**prerequisites).uses(parameter) for parameter in dependent):
        one, other = (parameter.label for parameter in dependent)
        raise InputError(f"“{one}” and “{other}” never have an effect together. Vary one of them.")
    setups = {}
    for values in product(*grid.values()):
        settings = dict(zip(grid, values, strict=True))
        phrases = [describe_setting(parameters[name], value) for name, value in settings.items()]
        setups[", ".join(phrases)] = setup.with_settings(**(prerequisites | settings))
    return setups


def evenly_spaced(low: float, high: float, steps: int, *, is_integer: bool) -> list[Value]:
    """Return evenly spaced values, rounded to whole numbers or to six digits, without repeats."""
    values = np.linspace(low, high, steps).tolist()
    return list(dict.fromkeys(round(v) if is_integer else float(f"{v:.6g}") for v in values))


def sweep_conclusion(groups: TrialGroups, tests: Sequence[PairwiseTest]) -> str:
    """Say which setting is best, but only if the rank tests put it ahead of every other."""
    significant = [test for test in tests if test.p < SIGNIFICANCE_LEVEL]
    if not significant:
        return f"No setting can be called best. {state_conclusion(groups, tests)}".strip()
    method = "(rank tests at 5%, corrected for multiple comparisons)"
    leader, wins = Counter(test.ahead for test in significant).most_common(1)[0]
    if wins == len(groups) - 1:
        return (
            f"The best is {leader}: its advantage over every other setting is statistically "
            f"significant {method}."
        )
    beaten = {test.behind for test in significant}
    worse = [f"“{label}”" for label in groups if label in beaten]
    names = list_first_few(worse, _MAX_NAMED_SETTINGS, "setting")
    verb = "does" if len(worse) == 1 else "do"
    return (
        f"No setting is clearly best, but {names} {verb} significantly worse than at least "
        f"one other {method}."
    )
