"""Lines of working: text and fractions, which a terminal or a page can each set in its own way."""

from collections.abc import Iterable
from typing import NamedTuple

from edcore.case import Scale

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Fraction(NamedTuple):
    top: str
    bottom: str

    def __str__(self) -> str:
        return f"{_grouped(self.top)} / {_grouped(self.bottom)}"


Line = tuple[str | Fraction, ...]


class Section(NamedTuple):
    title: str
    lines: list[Line]


def as_text(line: Line) -> str:
    return "".join(map(str, line))


def of_unit(symbol: str, place: int) -> str:
    """Such as P₁, for the unit in place 0."""
    return symbol + str(place + 1).translate(_SUBSCRIPTS)


def figure(value: float, digits: int = 8) -> str:
    """As it would be keyed into a calculator: no separators, and no exponent if it can be read."""
    text = f"{value + 0.0:.{digits}g}"
    if "e" in text and 1e-9 <= abs(value) < 1e15:
        decimals = max(digits - 1 - int(text.partition("e")[2]), 0)
        text = f"{float(text):.{decimals}f}"
        text = text.rstrip("0") if decimals else text
    return text.replace("-", "−")


def power(value: float, scale: Scale) -> str:
    """To four decimals on a usual case, or two figures if it is smaller than those would show."""
    decimals = scale.power_decimals(4)
    if 1e-3 * scale.slack < abs(value) < 10.0 ** (1 - decimals):
        return figure(value, 2)
    return figure(round(value, decimals), 15)


def factor(text: str) -> str:
    """A figure that can follow an operator."""
    return f"({text})" if text.startswith("−") else text


def added(texts: Iterable[str]) -> str:
    """A sum, without its zeros."""
    return " + ".join(text for text in texts if text != "0").replace("+ −", "− ") or "0"


def less(one: str, other: str) -> str:
    """One figure minus another."""
    return f"{one} + {other[1:]}" if other.startswith("−") else f"{one} − {other}"


def ratios(terms: Iterable[Fraction]) -> Line:
    """A sum of fractions."""
    return tuple(part for term in terms for part in (" + ", term))[1:]


def _grouped(text: str) -> str:
    return f"({text})" if set(text) & set(" ·×") else text
