"""Numbers as people type and print them. Where one could be read two ways, it is refused."""

import math
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Literal

from edcore.errors import InputError

Decimal = Literal[".", ","] | None
"""The decimal mark of a whole table, where that is known."""

_PLAIN = str.maketrans(
    "−–—‐‑－⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹０１２３４５６７８９’．", "-------+01234567890123456789'."
)
_SUPERSCRIPT = re.compile("(?<=10)(?=[⁻⁺⁰¹²³⁴-⁹])")
_EMPTY = re.compile(r"|-+|n/?a|none|null|\.", re.IGNORECASE)
_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?P<digits>[0-9.,][0-9.,' ]{0,400}?)"
    r"(?:[ed](?P<exponent>[-+]?[0-9]{1,4})"
    r"| ?[x×*·] ?10(?:\^|\*\*|(?=-))[({]?(?P<power>[-+]?[0-9]{1,4})[)}]?)?",
    re.IGNORECASE,
)
_MEASURE = re.compile(r"^(-?)[$€£] ?| ?(?:MW|[$€£])$")
_TEN_TO_THE = re.compile(r"^(?=10(\^|\*\*))")


def ordinary(text: str) -> str:
    """With typographic signs and superscripts as a keyboard has them."""
    return text if text.isascii() else _SUPERSCRIPT.sub("^", text).translate(_PLAIN)


def plain(text: str) -> str:
    """With odd spaces made ordinary too."""
    return " ".join(ordinary(text).split())


def is_empty(text: str) -> bool:
    """Blank, or one of the dashes and words that stand for no value."""
    return _EMPTY.fullmatch(plain(text)) is not None


def is_blank(text: str) -> bool:
    """Nothing, or a dash: no value, where "n/a" may be one that is not known."""
    return not plain(text).strip("-.")


def is_number(text: str) -> bool:
    """Whether it is a number under some decimal mark."""
    return bool(_readings(text))


def parse(text: str, decimal: Decimal = None, *, wary: bool = False) -> float:
    """Raises InputError with a phrase that can follow the cell's name.

    1,200 is refused unless the mark is known. With `wary`, so is 1.200.
    """
    readings = _readings(text)
    if text.startswith("="):
        raise InputError(
            f"is the formula {text!r:.40}, with no value. Open the file in a spreadsheet and "
            "save it"
        )
    if not readings:
        raise InputError(f"is {text.strip()!r:.40}, which is not a number")
    if decimal is None and (wary or "," in text) and len(set(readings.values())) > 1:
        as_point, as_comma = (f"{readings[mark]:.10g}" for mark in (".", ","))
        as_point += "0" * (len(as_point.partition(".")[2]) == 3)
        raise InputError(
            f"is {text.strip()!r}, which could be {as_point} or {as_comma}; write one of those"
        )
    value = readings.get(decimal or ".", next(iter(readings.values())))
    if not math.isfinite(value):
        raise InputError(f"is {text.strip()!r:.40}, which is too large")
    return value


def within(cell: str) -> list[str]:
    """The numbers in a cell that may be an equation."""
    return [cell] if is_number(cell) else re.findall(r"[0-9]*[.,][0-9][0-9.,]*", cell[:300])


def decimal_mark(cells: Iterable[str]) -> Decimal:
    """The mark that the cells' unmistakable numbers all use, if they agree."""
    marks = {mark for cell in set(cells) if len(found := _readings(cell)) == 1 for mark in found}
    return marks.pop() if len(marks) == 1 else None


def roughly(cells: Sequence[str]) -> list[float]:
    """A column's numbers, good enough to judge their size by: zero for a bad cell."""
    mark = decimal_mark(cells) or "."
    readings = (found.get(mark, next(iter(found.values()), 0.0)) for found in map(_readings, cells))
    return [value if math.isfinite(value) else 0.0 for value in readings]


def decimals(text: str) -> int:
    """The place of the last digit printed: 2 for 12.40, and 0 for a whole number."""
    match = _NUMBER.fullmatch(plain(text))
    fraction = re.search(r"[.,]([0-9]*)$", match["digits"]) if match else None
    exponent = int(match["exponent"] or match["power"] or 0) if match else 0
    return max(len(fraction[1]) - exponent if fraction else -exponent, 0)


def typed(value: float | None) -> str:
    """The shortest text that reads back as exactly this value, as a person would type it."""
    if value is None:
        return ""
    text = repr(float(value) + 0.0).removesuffix(".0")
    if 1e-7 <= abs(value) < 1e-4:
        digits, exponent = text.lstrip("-").split("e")
        return f"{'-' * (value < 0)}0.{'0' * (-int(exponent) - 1)}{digits.replace('.', '')}"
    return text


@lru_cache(maxsize=8192)
def _readings(text: str) -> dict[Literal[".", ","], float]:
    if len(text) > 500:
        return {}
    match = _NUMBER.fullmatch(_TEN_TO_THE.sub("1*", _MEASURE.sub(r"\1", plain(text))))
    if match is None:
        return {}
    exponent = match["exponent"] or match["power"]
    readings = {}
    for mark, pattern in _FORMS.items():
        form = pattern.fullmatch(match["digits"])
        # Nobody groups thousands in front of an exponent.
        if form and any(map(str.isdigit, form[0])) and not (exponent and form["grouped"]):
            whole = re.sub("[^0-9]", "", form["whole"])
            readings[mark] = float(f"{match['sign']}0{whole}.{form['part'] or 0}e{exponent or 0}")
    return readings


def _form(mark: str, groups: str) -> re.Pattern[str]:
    grouped = f"[1-9][0-9]{{0,2}}(?:[{groups}' ][0-9]{{3}})+"
    return re.compile(f"(?P<whole>(?P<grouped>{grouped})|[0-9]*)(?:[{mark}](?P<part>[0-9]*))?")


_FORMS: dict[Literal[".", ","], re.Pattern[str]] = {".": _form(".", ","), ",": _form(",", ".")}
