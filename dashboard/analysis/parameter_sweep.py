"""A study over a grid of settings, and which of them did best."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np

from edcore.exact import GAP
from edcore.method.parameters import Value
from edcore.run.settings import Setup
from edcore.text import count, fixed
from edcore.trials.statistics import Summary
from edcore.trials.study import written


def swept(setup: Setup, grid: Mapping[str, Sequence[Value]]) -> dict[str, Setup]:
    """A setup for every combination of the values given, the last parameter varying fastest."""
    needed = {
        declared.needs[0]: declared.needs[1][0]
        for declared in setup.parameters()
        if declared.name in grid and declared.needs and not setup.uses(declared)
    }
    combinations = [dict(zip(grid, values, strict=True)) for values in product(*grid.values())]
    return {" ".join(written(c)): setup.changed(**(needed | c)) for c in combinations}


def spaced(low: float, high: float, steps: int, *, whole: bool) -> list[Value]:
    """Evenly spaced values for a sweep, tidied and without repeats."""
    values = np.linspace(low, high, steps).tolist()
    return list(dict.fromkeys(round(v) if whole else float(f"{v:.6g}") for v in values))


def best_of(summaries: Sequence[Summary], currency: str) -> str:
    """The best setting of a sweep, with the caution that picking a best deserves."""
    medians = {
        s.label: s.median for s in summaries if s.median is not None and s.feasible_share > 0.5
    }
    if not medians:
        return "No setting was feasible in most of its trials."
    least = min(medians.values())
    first, *tied = (label for label, median in medians.items() if median <= least + GAP)
    others = f" and {count(len(tied), 'other setting')}" if tied else ""
    return (
        f"The lowest median cost, {fixed(least)} {currency}/h, is at {first}{others}. The best of "
        "many can be luck: confirm it with other seeds."
    )
