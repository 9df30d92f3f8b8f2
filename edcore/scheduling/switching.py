"""The start-ups and shut-downs that follow from a unit's hours on and off."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from edcore.case import Commitment


class Switch(NamedTuple):
    """One start-up or shut-down of a unit."""

    hour: int
    """The first hour in the new state, counted from 0."""
    is_start_up: bool
    hours_in_previous_state: int
    is_hot_start: bool
    cost: float
    """The start-up cost. A shut-down costs nothing."""
    violates_minimum_time: bool


def state_after(state: int, is_on: bool) -> int:
    """Return a unit's state after one more hour on or off.

    A state is the number of hours for which the unit has been on, or minus the number off.
    """
    return max(state, 0) + 1 if is_on else min(state, 0) - 1


def find_switches(commitment: Commitment, on: Iterable[bool]) -> Iterator[Switch]:
    """Yield a unit's start-ups and shut-downs, given whether it is on in each hour."""
    state = commitment.initial_hours
    for hour, is_on in enumerate(map(bool, on)):
        if is_on != (state > 0):
            is_hot = is_on and -state <= commitment.hot_hours
            start_up_cost = commitment.hot_start if is_hot else commitment.cold_start
            yield Switch(
                hour=hour,
                is_start_up=is_on,
                hours_in_previous_state=abs(state),
                is_hot_start=is_hot,
                cost=start_up_cost if is_on else 0.0,
                violates_minimum_time=commitment.hours_until_switch(state) > 0,
            )
        state = state_after(state, is_on)
