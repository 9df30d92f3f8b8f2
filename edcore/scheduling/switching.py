"""What a unit's hours on and off mean under its rules."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from edcore.case import Commitment


class Switch(NamedTuple):
    hour: int
    """Counted from 0."""
    starts: bool
    after: int
    """How many hours it had been off, or on."""
    hot: bool
    cost: float
    early: bool
    """Whether it breaks a minimum time."""


def state_after(hours: int, runs: bool) -> int:
    """The hours on, or minus the hours off, one hour later."""
    return max(hours, 0) + 1 if runs else min(hours, 0) - 1


def switches(rules: Commitment, on: Iterable[bool]) -> Iterator[Switch]:
    hours = rules.initial_hours
    for hour, runs in enumerate(map(bool, on)):
        if runs != (hours > 0):
            hot = runs and -hours <= rules.hot_hours
            cost = (rules.hot_start if hot else rules.cold_start) if runs else 0.0
            yield Switch(hour, runs, abs(hours), hot, cost, rules.wait(hours) > 0)
        hours = state_after(hours, runs)
