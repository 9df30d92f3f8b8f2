"""The numbers behind the schedule chart: stacked outputs, periods on, and capacities."""

from itertools import groupby
from typing import NamedTuple

import numpy as np

from dashboard.features.day.plans import OnOffTable
from edcore.case import Binding, Case
from edcore.scheduling import Schedule

MAX_LABELLED_ROWS = 10
"""How many rows of the timeline have room for a unit's name."""
_MAX_TIMELINE_ROWS = 40
_MAX_STACKED_UNITS = 15
_LARGEST_UNITS_SHOWN = 10


class OnPeriod(NamedTuple):
    """Consecutive hours, counted from 1, in which the unit of one timeline row runs."""

    row: int
    first_hour: int
    last_hour: int


def stacked_outputs(schedule: Schedule) -> tuple[dict[int, list[float]], list[float]]:
    """Return the hourly outputs by unit index, and the hourly sum of any units left out.

    With many units, only the ten that generate most are kept separate.
    """
    p = np.array(schedule.dispatch)
    if p.shape[1] <= _MAX_STACKED_UNITS:
        return dict(enumerate(p.T.tolist())), []
    by_energy = np.argsort(-np.abs(p).sum(axis=0), kind="stable")
    largest, others = by_energy[:_LARGEST_UNITS_SHOWN], by_energy[_LARGEST_UNITS_SHOWN:]
    return {int(i): p[:, i].tolist() for i in sorted(largest)}, p[:, others].sum(axis=1).tolist()


def timeline_units(case: Case, schedule: Schedule) -> list[int]:
    """Choose the units that get a row in the timeline.

    There are none unless some unit may stop or reaches a ramp limit. A small case then shows all
    of its units, and a large one shows those with the most start-ups and binding ramp limits.
    """

    def count_events(i: int) -> int:
        ramp_limits = (Binding.RAMP_UP, Binding.RAMP_DOWN)
        start_ups = sum(1 for hour in schedule.hours if hour.starts[i])
        return start_ups + sum(1 for hour in schedule.hours if hour.binding[i] in ramp_limits)

    events = [count_events(i) for i in range(len(case.units))]
    candidates = [i for i, unit in enumerate(case.units) if unit.commitment or events[i]]
    if candidates and len(case.units) <= MAX_LABELLED_ROWS:
        return list(range(len(case.units)))
    busiest_first = sorted(candidates, key=lambda i: -events[i])
    return sorted(busiest_first[:_MAX_TIMELINE_ROWS])


def on_periods(schedule: Schedule, units: list[int]) -> list[OnPeriod]:
    """Return the periods in which each of these units runs."""
    periods = []
    for row, i in enumerate(units):
        hour = 1
        for is_on, group in groupby(on[i] for on in schedule.on):
            length = len(list(group))
            if is_on:
                periods.append(OnPeriod(row, hour, hour + length - 1))
            hour += length
    return periods


def committed_capacity(case: Case, on: OnOffTable) -> list[float]:
    """Return the sum of the running units' maxima in each hour."""
    maxima = np.array([unit.pmax for unit in case.units], float)
    capacity: list[float] = (np.array(on) @ maxima).tolist()
    return capacity
