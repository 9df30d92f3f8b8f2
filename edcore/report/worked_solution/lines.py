"""Lines of a worked solution: text and fractions, which a terminal or a page can typeset."""

from collections.abc import Iterable
from typing import NamedTuple

from edcore.case import Scale

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Fraction(NamedTuple):
    numerator: str
    denominator: str

    def __str__(self) -> str:
        return f"{_bracket_compound(self.numerator)} / {_bracket_compound(self.denominator)}"


Line = tuple[str | Fraction, ...]


class Section(NamedTuple):
    title: str
    lines: list[Line]


def as_text(line: Line) -> str:
    return "".join(map(str, line))


def subscripted(symbol: str, index: int) -> str:
    """Add a unit's number to a symbol: P₁ for the unit with index 0."""
    return symbol + str(index + 1).translate(_SUBSCRIPTS)


def format_number(value: float, digits: int = 8) -> str:
    """Write a number as for a calculator: no separators, and an exponent only if extreme."""
    text = f"{value + 0.0:.{digits}g}"
    if "e" in text and 1e-9 <= abs(value) < 1e15:
        decimals = max(digits - 1 - int(text.partition("e")[2]), 0)
        text = f"{float(text):.{decimals}f}"
        text = text.rstrip("0") if decimals else text
    return text.replace("-", "−")


def format_power(value: float, scale: Scale) -> str:
    """Write a power to four decimals on a usual case, or to two figures if it is very small."""
    decimals = scale.power_decimals(4)
    if 1e-3 * scale.solver_tolerance < abs(value) < 10.0 ** (1 - decimals):
        return format_number(value, 2)
    return format_number(round(value, decimals), 15)


def bracket_negative(text: str) -> str:
    """Put a negative number in brackets, so that it can follow an operator."""
    return f"({text})" if text.startswith("−") else text


def format_sum(texts: Iterable[str]) -> str:
    """Write a sum, leaving out its zeros."""
    return " + ".join(text for text in texts if text != "0").replace("+ −", "− ") or "0"


def format_difference(one: str, other: str) -> str:
    """Write one number minus another."""
    return f"{one} + {other[1:]}" if other.startswith("−") else f"{one} − {other}"


def sum_of_fractions(terms: Iterable[Fraction]) -> Line:
    """Put plus signs between fractions."""
    return tuple(part for term in terms for part in (" + ", term))[1:]


def _bracket_compound(text: str) -> str:
    return f"({text})" if set(text) & set(" ·×") else text
