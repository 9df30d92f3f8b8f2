"""Checks on the arguments of public functions, so that a mistake raises a clear InputError."""

import math
from collections.abc import Iterable
from numbers import Real
from typing import Any

from edcore.errors import InputError


def is_within(value: object, low: float, high: float = math.inf) -> bool:
    """Tell whether the value is a number from `low` to `high`. NaN and Booleans are not."""
    if not isinstance(value, Real) or isinstance(value, bool):
        return False
    try:
        return low <= float(value) <= high
    except OverflowError:
        return False


def as_tuple(values: object, description: str, kind: type = object) -> tuple[Any, ...]:
    """Return a collection as a tuple, or raise InputError unless every item is of type `kind`."""
    if isinstance(values, Iterable) and not isinstance(values, bytes):
        items = tuple(values)
        if kind is object or all(isinstance(item, kind) for item in items):
            return items
    expected = "a list" if kind is object else f"a list of {kind.__name__}"
    raise InputError(f"{description} must be {expected}, and is {values!r:.40}.")
