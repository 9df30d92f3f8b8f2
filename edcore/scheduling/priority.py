"""Unit commitment by a priority list: the textbook heuristic, and the solver's initial guess."""

import numpy as np

from edcore.arrays import Indices, Mask
from edcore.case import Commitment
from edcore.scheduling.problem import TOLERANCE, ScheduleProblem
from edcore.scheduling.switching import find_switches, state_after


def priority_list(problem: ScheduleProblem) -> Mask:
    """Return which units a priority list commits, by hour and then unit.

    Each hour takes units from the top of the list until its demand, loss and spinning reserve
    are covered.
    """
    on = problem.must_run.copy()
    for i in _priority_order(problem):
        is_short = on @ problem.pmax < problem.required_capacity - TOLERANCE
        is_short |= problem.surplus(on * problem.pmax) < -TOLERANCE
        on[:, i] |= is_short & problem.may_run[:, i]
        if commitment := problem.commitments[i]:
            _enforce_minimum_times(commitment, on[:, i])
    return on


def _priority_order(problem: ScheduleProblem) -> Indices:
    """Sort the units by their average cost at full load."""
    units = np.arange(problem.unit_count)
    top_segment = np.searchsorted(problem.unit_of_segment, units, side="right") - 1
    full_load = problem.high[-1, top_segment]
    full_load_cost = problem.objective.select(top_segment).value(full_load)
    average_cost = full_load_cost / np.where(full_load > 0, full_load, 1)
    return np.argsort(np.where(full_load > 0, average_cost, np.inf), kind="stable")


def _enforce_minimum_times(commitment: Commitment, on: Mask) -> None:
    """Add hours to one unit's `on`, in place, until it meets its minimum times.

    The unit stays on for its minimum up time, and through any stop that would be shorter than
    its minimum down time.
    """
    state = commitment.initial_hours
    for hour in range(len(on)):
        if state > 0 and commitment.hours_until_switch(state) > 0:
            on[hour] = True
        state = state_after(state, bool(on[hour]))
    for switch in list(find_switches(commitment, on)):
        if switch.is_start_up and switch.violates_minimum_time:
            on[max(switch.hour - switch.hours_in_previous_state, 0) : switch.hour] = True
