"""Whether one value is a usable number or text."""

import re
from collections.abc import Iterator

import numpy as np

from edcore.text import number

# Control characters and the like, which a workbook or a UTF-8 file could not hold.
_UNSAVABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\u200b\ufeff\ufffe\uffff]")


def bad_number(what: str, value: object, largest: float, *, signed: bool = True) -> Iterator[str]:
    if isinstance(value, bool) or not isinstance(value, int | float | np.integer | np.floating):
        yield f"{what} is {value!r:.40}. Give a number."
    elif not -largest <= value <= largest:
        yield f"{what} is {value!s:.40}. Give a finite number no larger than {number(largest)}."
    elif not signed and float(value) < 0:
        yield f"{what} is {number(float(value))} MW. It cannot be negative."


def is_text(value: object, longest: int) -> bool:
    return isinstance(value, str) and len(value) <= longest and not _UNSAVABLE.search(value)
