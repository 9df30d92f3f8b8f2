"""Checks that one value is a usable number or text."""

import re
from collections.abc import Iterator

import numpy as np

from edcore.text import number

# Control characters and the like, which a workbook or a UTF-8 file could not hold.
_UNSAVABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\u200b\ufeff\ufffe\uffff]")


def number_problems(
    label: str, value: object, largest: float, *, signed: bool = True
) -> Iterator[str]:
    """Yield a message if the value is not a number in range. Unless `signed`, it is a power ≥ 0."""
    if isinstance(value, bool) or not isinstance(value, int | float | np.integer | np.floating):
        yield f"{label} is {value!r:.40}. Give a number."
    elif not -largest <= value <= largest:
        yield f"{label} is {value!s:.40}. Give a finite number no larger than {number(largest)}."
    elif not signed and float(value) < 0:
        yield f"{label} is {number(float(value))} MW. It cannot be negative."


def is_text(value: object, max_length: int) -> bool:
    """Tell whether the value is short enough text, and can be saved in a file."""
    return isinstance(value, str) and len(value) <= max_length and not _UNSAVABLE.search(value)
