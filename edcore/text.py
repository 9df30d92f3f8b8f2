"""Formatting of numbers and lists for messages."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches


def number(value: float) -> str:
    """Format a number to at most ten significant digits, such as 1,263 or 0.000183."""
    return f"{value + 0.0:,.10g}"


def fixed(value: float, decimals: int = 2) -> str:
    """Format a number to a fixed number of decimals, never as a negative zero."""
    return f"{round(value, decimals) + 0.0:,.{decimals}f}"


def count(how_many: int, noun: str) -> str:
    """Format a count with its noun, such as "1 unit" or "3 units"."""
    return f"{how_many:,} {noun}{'' if how_many == 1 else 's'}"


def join_words(names: Sequence[str], last: str = "and") -> str:
    """Join names into a phrase, such as "a, b and c"."""
    return f" {last} ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def suggest(unknown: str, known: Iterable[str]) -> str:
    """Return a hint for an unknown name: the closest known name, and then all of them."""
    names = list(known)
    close = get_close_matches(unknown.lower(), names, n=1)
    hint = f"Did you mean {close[0]}? " if close else ""
    return f"{hint}Choose from: {', '.join(names)}."
