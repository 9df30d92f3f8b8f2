"""Text for the page."""

import re
from collections.abc import Sequence

from edcore.case import Case, Scale
from edcore.text import count, listed

_JOINER = "\u2060"
_PLAIN_SYNTAX = r":(?=[\w+/-]+[:{\[]|/)|-(?=[->])|[<>~](?=[-=])|@|(?<=www)(?=\.)"
_MARKUP = r"(?m)[\\`*_\[\]<>$~|&#]|^[-+=]|(?<=\d)[.)](?= )"


def escape_markdown(text: str) -> str:
    """Markdown that shows exactly this text, whatever a user put in it.

    Emoji codes, arrows and addresses are recognised after escapes are read, so an invisible
    joiner breaks those up.
    """
    text = re.sub(_PLAIN_SYNTAX, rf"\g<0>{_JOINER}", text)
    return re.sub(_MARKUP, r"\\\g<0>", text).replace("\n", "  \n")


def a_few(names: Sequence[str], most: int, noun: str) -> str:
    """Such as "a, b and 3 other units". A single one over is named rather than counted."""
    if len(names) > most + 1:
        names = [*names[:most], count(len(names) - most, f"other {noun}")]
    return listed(names)


def hourly(cost: float, case: Case) -> str:
    return f"{case.scale.cost(cost)} {case.currency}/h"


def balance(mismatch: float, scale: Scale) -> str:
    size = abs(mismatch)
    if size <= scale.tolerance:
        return "in balance"
    shown = scale.power(size, 2 if size >= 0.1 * scale.power_unit else 6)
    if size < 0.1 * scale.power_unit and "." in shown:
        shown = shown.rstrip("0").rstrip(".")
    return f"{shown} MW {'over' if mismatch > 0 else 'short'}"
