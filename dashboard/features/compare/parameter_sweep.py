"""A study over a grid of settings, and which of them did best."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np

from dashboard.labels import setting_in_words
from dashboard.text import a_few
from edcore.errors import InputError
from edcore.method import Value
from edcore.run import Setup
from edcore.trials import SIGNIFICANCE, Groups, PairwiseTest, conclusion

_NAMED = 3


def swept(setup: Setup, grid: Mapping[str, Sequence[Value]]) -> dict[str, Setup]:
    """A setup for every combination of the values given, the last parameter varying fastest."""
    needed = {
        declared.needs[0]: declared.needs[1][0]
        for declared in setup.parameters()
        if declared.name in grid and declared.needs and not setup.uses(declared)
    }
    rivals = [own for own in setup.parameters() if own.name in grid and own.needs]
    if not all(setup.changed(**needed).uses(own) for own in rivals):
        one, other = (own.label for own in rivals)
        raise InputError(f"“{one}” and “{other}” never have an effect together. Vary one of them.")
    combinations = [dict(zip(grid, values, strict=True)) for values in product(*grid.values())]
    declared = {own.name: own for own in setup.parameters()}
    return {
        ", ".join(setting_in_words(declared[name], value) for name, value in own.items()): (
            setup.changed(**(needed | own))
        )
        for own in combinations
    }


def spaced(low: float, high: float, steps: int, *, whole: bool) -> list[Value]:
    """Evenly spaced values for a sweep, tidied and without repeats."""
    values = np.linspace(low, high, steps).tolist()
    return list(dict.fromkeys(round(v) if whole else float(f"{v:.6g}") for v in values))


def best_of(groups: Groups, tests: Sequence[PairwiseTest]) -> str:
    """A setting is called best only if the rank tests put it ahead of every other."""
    wins = [test for test in tests if test.p < SIGNIFICANCE]
    if not wins:
        return f"No setting can be called best. {conclusion(groups, tests)}".strip()
    method = "(rank tests at 5%, corrected for multiple comparisons)"
    leader, beats = Counter(test.ahead for test in wins).most_common(1)[0]
    if beats == len(groups) - 1:
        return f"The best is {leader}: it beats every other setting by more than chance {method}."
    beaten = {test.behind for test in wins}
    worse = [f"“{label}”" for label in groups if label in beaten]
    named = a_few(worse, _NAMED, "setting")
    verb = "does" if len(worse) == 1 else "do"
    return (
        f"No one setting can be called best, but {named} {verb} worse than another by more "
        f"than chance {method}."
    )
