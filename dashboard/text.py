"""Escaping and formatting text for the pages."""

import re
from collections.abc import Sequence

from edcore.case import Audit, Case, Scale
from edcore.text import count, join_words

_JOINER = "\u2060"
_PLAIN_SYNTAX = r":(?=[\w+/-]+[:{\[]|/)|-(?=[->])|[<>~](?=[-=])|@|(?<=www)(?=\.)"
_MARKUP = r"(?m)[\\`*_\[\]<>$~|&#]|^[-+=]|(?<=\d)[.)](?= )"


def escape_markdown(text: str) -> str:
    """Return Markdown that shows exactly this text, whatever a user put in it.

    Emoji codes, arrows and addresses are recognised after escapes are read, so an invisible
    joiner breaks those up.
    """
    text = re.sub(_PLAIN_SYNTAX, rf"\g<0>{_JOINER}", text)
    return re.sub(_MARKUP, r"\\\g<0>", text).replace("\n", "  \n")


def list_first_few(names: Sequence[str], limit: int, noun: str) -> str:
    """List the first `limit` names and count the rest, as in "a, b and 3 other units".

    If only one name is left over, it is listed too.
    """
    if len(names) > limit + 1:
        names = [*names[:limit], count(len(names) - limit, f"other {noun}")]
    return join_words(names)


def format_hourly_cost(cost: float, case: Case) -> str:
    """Format a cost per hour, such as "8,194.36 $/h"."""
    return f"{case.scale.format_cost(cost)} {case.currency}/h"


def describe_balance(mismatch: float, scale: Scale) -> str:
    """Describe a power mismatch: "in balance", or such as "1.50 MW over" or "0.02 MW short"."""
    size = abs(mismatch)
    if size <= scale.tolerance:
        return "in balance"
    amount = scale.format_power(size, 2 if size >= 0.1 * scale.power_unit else 6)
    if size < 0.1 * scale.power_unit and "." in amount:
        amount = amount.rstrip("0").rstrip(".")
    return f"{amount} MW {'over' if mismatch > 0 else 'short'}"


def balance_line(audit: Audit, decimals: int = 2) -> str:
    """Describe a dispatch's transmission loss and power balance."""
    scale = audit.scale
    return (
        f"Loss {scale.format_power(audit.loss, decimals)} MW · "
        f"{describe_balance(audit.mismatch, scale)}"
    )
