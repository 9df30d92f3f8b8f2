"""Reading and writing numbers as people type them. An ambiguous number is refused."""

import math
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Literal

from edcore.errors import InputError

DecimalMark = Literal[".", ","] | None
"""The decimal mark of a whole table, where that is known."""

_TO_ASCII = str.maketrans(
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
_UNIT_SYMBOL = re.compile(r"^(-?)[$€£] ?| ?(?:MW|[$€£])$")
_BARE_POWER_OF_TEN = re.compile(r"^(?=10(\^|\*\*))")


def normalise_symbols(text: str) -> str:
    """Replace typographic signs, superscripts and full-width digits with their ASCII forms."""
    return text if text.isascii() else _SUPERSCRIPT.sub("^", text).translate(_TO_ASCII)


def normalise_text(text: str) -> str:
    """Use the ASCII forms of signs and digits, trim the text, and collapse its white space."""
    return " ".join(normalise_symbols(text).split())


def is_empty(text: str) -> bool:
    """Tell whether the text is blank, or a dash or word that means no value, such as "n/a"."""
    return _EMPTY.fullmatch(normalise_text(text)) is not None


def is_blank(text: str) -> bool:
    """Tell whether the text has only dashes and dots. "n/a" is not blank: it may mean unknown."""
    return not normalise_text(text).strip("-.")


def is_number(text: str) -> bool:
    """Tell whether the text is a number with either decimal mark."""
    return bool(_values_by_mark(text))


def parse(text: str, decimal: DecimalMark = None, *, dots_may_group: bool = False) -> float:
    """Read a number, or raise InputError with a phrase that can follow the cell's name.

    1,200 is refused unless the decimal mark is known. With `dots_may_group`, so is 1.200.
    """
    values = _values_by_mark(text)
    if text.startswith("="):
        raise InputError(
            f"is the formula {text!r:.40}, with no value. Open the file in a spreadsheet and "
            "save it"
        )
    if not values:
        raise InputError(f"is {text.strip()!r:.40}, which is not a number")
    if decimal is None and (dots_may_group or "," in text) and len(set(values.values())) > 1:
        as_point, as_comma = (f"{values[mark]:.10g}" for mark in (".", ","))
        if len(as_point.partition(".")[2]) == 3:
            as_point += "0"  # With three decimals, the suggestion would be ambiguous too.
        raise InputError(
            f"is {text.strip()!r}, which could be {as_point} or {as_comma}; write one of those"
        )
    value = values.get(decimal or ".", next(iter(values.values())))
    if not math.isfinite(value):
        raise InputError(f"is {text.strip()!r:.40}, which is too large")
    return value


def find_numbers(cell: str) -> list[str]:
    """Return the cell if it is a number, or else its numbers that have a point or a comma."""
    return [cell] if is_number(cell) else re.findall(r"[0-9]*[.,][0-9][0-9.,]*", cell[:300])


def detect_decimal_mark(cells: Iterable[str]) -> DecimalMark:
    """Return the decimal mark that all the unambiguous cells use, or None if there is none."""
    candidates = map(_values_by_mark, set(cells))
    marks = {mark for values in candidates if len(values) == 1 for mark in values}
    return marks.pop() if len(marks) == 1 else None


def parse_roughly(cells: Sequence[str]) -> list[float]:
    """Read a column well enough to judge the size of its numbers. A bad cell gives zero."""
    mark = detect_decimal_mark(cells) or "."
    candidates = map(_values_by_mark, cells)
    values = (by_mark.get(mark, next(iter(by_mark.values()), 0.0)) for by_mark in candidates)
    return [value if math.isfinite(value) else 0.0 for value in values]


def decimal_places(text: str) -> int:
    """Return the number of decimal places: 2 for 12.40, and 0 for a whole number."""
    match = _NUMBER.fullmatch(normalise_text(text))
    if match is None:
        return 0
    fraction = re.search(r"[.,]([0-9]*)$", match["digits"])
    exponent = int(match["exponent"] or match["power"] or 0)
    return max(len(fraction[1]) - exponent if fraction else -exponent, 0)


def format_exact(value: float | None) -> str:
    """Return the shortest text that reads back as exactly this value, as a person would type it."""
    if value is None:
        return ""
    text = repr(float(value) + 0.0).removesuffix(".0")
    if 1e-7 <= abs(value) < 1e-4:
        digits, exponent = text.lstrip("-").split("e")
        sign = "-" if value < 0 else ""
        return f"{sign}0.{'0' * (-int(exponent) - 1)}{digits.replace('.', '')}"
    return text


@lru_cache(maxsize=8192)
def _values_by_mark(text: str) -> dict[Literal[".", ","], float]:
    """Return the value of the text for each decimal mark with which it is a valid number."""
    if len(text) > 500:
        return {}
    match = _NUMBER.fullmatch(
        _BARE_POWER_OF_TEN.sub("1*", _UNIT_SYMBOL.sub(r"\1", normalise_text(text)))
    )
    if match is None:
        return {}
    exponent = match["exponent"] or match["power"]
    values = {}
    for mark, pattern in _DIGITS_PATTERNS.items():
        parts = pattern.fullmatch(match["digits"])
        # Nobody groups thousands in front of an exponent.
        if parts and any(map(str.isdigit, parts[0])) and not (exponent and parts["grouped"]):
            whole = re.sub("[^0-9]", "", parts["whole"])
            values[mark] = float(f"{match['sign']}0{whole}.{parts['part'] or 0}e{exponent or 0}")
    return values


def _digits_pattern(mark: str, separator: str) -> re.Pattern[str]:
    """Return the pattern of digits with this decimal mark and thousands separator."""
    grouped = f"[1-9][0-9]{{0,2}}(?:[{separator}' ][0-9]{{3}})+"
    return re.compile(f"(?P<whole>(?P<grouped>{grouped})|[0-9]*)(?:[{mark}](?P<part>[0-9]*))?")


_DIGITS_PATTERNS: dict[Literal[".", ","], re.Pattern[str]] = {
    ".": _digits_pattern(".", ","),
    ",": _digits_pattern(",", "."),
}
