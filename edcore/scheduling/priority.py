"""Commitment by a priority list: the textbook's rule of thumb, and the engine's first guess."""

import numpy as np

from edcore.arrays import Indices, Mask
from edcore.scheduling.problem import TOLERANCE, ScheduleProblem
from edcore.scheduling.switching import state_after, switches


def _ranking(day: ScheduleProblem) -> Indices:
    """The units in order of what a MW costs at full output."""
    last = np.searchsorted(day.owner, np.arange(len(day.rules)), side="right") - 1
    full = day.high[-1, last]
    average = day.objective.of(last).value(full) / np.where(full > 0, full, 1)
    return np.argsort(np.where(full > 0, average, np.inf), kind="stable")


def priority_list(day: ScheduleProblem) -> Mask:
    """Each hour takes units from the top until the demand, its loss and its reserve are covered.

    A unit is kept on for its minimum up time, and through any rest too short for its minimum
    down time.
    """
    on = day.must_run.copy()
    for i in _ranking(day):
        short = on @ day.capacity < day.needed - TOLERANCE
        short |= day.surplus(on * day.capacity) < -TOLERANCE
        on[:, i] |= short & day.may_run[:, i]
        if rules := day.rules[i]:
            hours = rules.initial_hours
            for hour in range(len(on)):
                on[hour, i] |= hours > 0 and rules.wait(hours) > 0
                hours = state_after(hours, bool(on[hour, i]))
            for switch in list(switches(rules, on[:, i])):
                if switch.starts and switch.early:
                    on[max(switch.hour - switch.after, 0) : switch.hour, i] = True
    return on
