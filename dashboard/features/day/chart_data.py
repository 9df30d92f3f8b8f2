"""A schedule as the bands of a stack, and as each unit's spells of running."""

from itertools import groupby
from typing import NamedTuple

import numpy as np

from edcore.case import Binding, Case
from edcore.scheduling import Schedule

LABELLED = 10
"""How many rows of units have room for their names."""
_MOST_BANDS, _NAMED, _MOST_ROWS = 15, 10, 40


class Spell(NamedTuple):
    row: int
    first: int
    hours: int


def bands(found: Schedule) -> tuple[dict[int, list[float]], list[float]]:
    """Each unit's outputs. Of many, the ten that generate most, and the sum of the rest."""
    p = np.array(found.dispatch)
    if p.shape[1] <= _MOST_BANDS:
        return dict(enumerate(p.T.tolist())), []
    order = np.argsort(-np.abs(p).sum(axis=0), kind="stable")
    named = {int(i): p[:, i].tolist() for i in sorted(order[:_NAMED])}
    return named, p[:, order[_NAMED:]].sum(axis=1).tolist()


def telling_units(case: Case, found: Schedule) -> list[int]:
    """None if no unit may stop or meets a ramp limit. Of many, those that do so most."""
    events = [
        sum(
            bool(h.starts[i]) + (h.binding[i] in (Binding.RAMP_UP, Binding.RAMP_DOWN))
            for h in found.hours
        )
        for i in range(len(case.units))
    ]
    telling = [i for i, unit in enumerate(case.units) if unit.commitment or events[i]]
    if telling and len(case.units) <= LABELLED:
        return list(range(len(case.units)))
    return sorted(sorted(telling, key=lambda i: -events[i])[:_MOST_ROWS])


def spells(found: Schedule, units: list[int]) -> list[Spell]:
    """Hours are counted from 1."""
    return [
        Spell(row, hours[0][0], len(hours))
        for row, i in enumerate(units)
        for runs, group in groupby(enumerate((on[i] for on in found.on), 1), lambda own: own[1])
        if runs and (hours := list(group))
    ]


def needed(case: Case) -> list[float]:
    """The demand with its reserve."""
    return [(1 + case.reserve) * demand for demand in case.demands]


def capacities(case: Case, on: tuple[tuple[bool, ...], ...]) -> list[float]:
    running: list[float] = (np.array(on) @ np.array([u.pmax for u in case.units], float)).tolist()
    return running
