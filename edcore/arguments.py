"""Checks of what a program passes in, so that a slip is an InputError that names it."""

import math
from collections.abc import Iterable
from numbers import Real
from typing import Any

from edcore.errors import InputError


def is_within(value: object, low: float, high: float = math.inf) -> bool:
    """Tell whether this is a number in that range. NaN is in none."""
    if not isinstance(value, Real) or isinstance(value, bool):
        return False
    try:
        return low <= float(value) <= high
    except OverflowError:
        return False


def as_tuple(values: object, what: str, kind: type = object) -> tuple[Any, ...]:
    """Give the items of a list, or of any other collection, which must all be of that kind."""
    if isinstance(values, Iterable) and not isinstance(values, bytes):
        items = tuple(values)
        if kind is object or all(isinstance(item, kind) for item in items):
            return items
    wanted = "a list" if kind is object else f"a list of {kind.__name__}"
    raise InputError(f"{what} must be {wanted}, and is {values!r:.40}.")
