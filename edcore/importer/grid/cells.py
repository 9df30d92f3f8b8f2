"""Cells that hold more than a number: limits, zones, points, and a cost as an equation."""

import re

from edcore.case import Interval
from edcore.errors import InputError
from edcore.formats import numbers
from edcore.limits import MAX_LIST_LENGTH

# A run of digits is taken whole or not at all, or a long one would be tried in every division.
_EDGE = r"(?<![0-9])[0-9]++(?:[.,][0-9]++)?(?:e[-+]?[0-9]++)?"
_SIGNED = r"-?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:e[-+]?[0-9]++)?"
_RANGE = re.compile(rf"({_EDGE})\s*(?:-|to|bis|\.\.+|~|:)\s*({_EDGE})")
_PAIR = re.compile(rf"({_SIGNED})\s*,\s*({_SIGNED})|(-?{_EDGE})\s*[; ]\s*(-?{_EDGE})")

_NUMBER = r"(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:e[-+]?[0-9]+|[x*]10\^\(?[-+]?[0-9]+\)?)?"
_VARIABLE = r"(?:p_?(?:\{\w{1,4}\}|g?[i0-9]{0,3})|x)"
_TERM = re.compile(
    rf"(?P<sign>[-+]*)(?P<number>{_NUMBER})?"
    rf"(?:\*?(?P<variable>{_VARIABLE})(?:\^\{{?(?P<power>[0-9])\}}?|(?P<twice>\*{_VARIABLE}))?)?"
)
_RIPPLE = re.compile(
    rf"\+(?:\||abs\()(?P<e>-?{_NUMBER})\*?sin\((?P<f>-?{_NUMBER})\*?"
    rf"\((?:(?P<origin>{_NUMBER}|p_?min)-{_VARIABLE})\)\)[|)]$"
)


def pairs(text: str, decimal: numbers.Decimal, what: str) -> list[Interval]:
    """Zones or points, from "[210, 240] [350, 380]", "210-240; 350-380" and the like.

    Raises a phrase.
    """
    cleaned = re.sub(r"mw|\band\b", " ", numbers.plain(text).lower())
    if len(cleaned) > MAX_LIST_LENGTH:
        raise InputError(
            f"has {len(cleaned):,} characters, and the most for a list of {what} is "
            f"{MAX_LIST_LENGTH:,}"
        )
    if numbers.is_empty(text) or re.fullmatch(r"[\[\]() 0]*|no|nil", cleaned):
        return []
    cleaned = re.sub(r"^\[((?:[-0-9.e]+, ){3,}[0-9.e]+)\]$", r"\1", cleaned)  # A flat list.
    groups = re.findall(r"[\[(]([^\[\]()]*)[\])]", cleaned)
    outside = re.sub(r"[\[(][^\[\]()]*[\])]", "", cleaned)
    if groups and not outside.strip("[]() ,;"):
        # MATLAB writes several zones in one bracket: [210 240; 350 380].
        pieces = [p for g in groups for p in ([g] if _edges(g.strip()) else g.split(";"))]
        found = [_edges(piece.strip()) for piece in pieces]
    else:
        listed = cleaned if decimal == "," else cleaned.replace(",", ", ")
        if _RANGE.sub("", listed).strip(" ,;/|&"):
            flat = re.split(r"[ ;]+", listed.replace(", ", " ").strip(" ;"))
            found = [_edges(" ".join(flat[k : k + 2])) for k in range(0, len(flat), 2)]
        else:
            found = _RANGE.findall(listed)
    if not all(found):
        raise InputError(
            f"is {text!r:.40}, which is not a list of {what} such as [210, 240] [350, 380]"
        )
    return [
        (numbers.parse(pair[0], decimal), numbers.parse(pair[1], decimal)) for pair in found if pair
    ]


def limits(text: str) -> tuple[str, ...] | None:
    """The two ends of "150-600", "[150, 600]", "150/600" or "150 ≤ P ≤ 600", as text."""
    cleaned = numbers.plain(text).lower().removesuffix("mw").strip("[]() ")
    between = rf"(?:<=?|[≤⩽]) ?{_VARIABLE} ?(?:<=?|[≤⩽])|/"
    return _edges(re.sub(between, "-", cleaned))


def _edges(text: str) -> tuple[str, ...] | None:
    found = _PAIR.fullmatch(text) or _RANGE.fullmatch(text)
    return tuple(edge for edge in found.groups() if edge) if found else None


def equation(text: str, decimal: numbers.Decimal, pmin: float) -> dict[str, float]:
    """The coefficients of a polynomial in P, parsed and never evaluated. Raises a phrase."""
    unread = InputError(f"is {text!r:.60}, which is not a cost such as 561 + 7.92P + 0.0016P^2")
    rest = numbers.plain(re.sub("(?<!10)(?=[²³])", "^", text)).lower().rpartition("=")[2]
    rest = re.sub(r"[\[(]?(?:[$€£]|rs|m+btu|gj) ?/ ?hr?[\])]?$", "", rest)
    if len(rest) > 300 or re.search(r"[0-9] [0-9]", rest):
        raise unread
    rest = re.sub("[·×]", "*", rest).replace(" ", "").replace("**", "^")
    found = dict.fromkeys("abcef", 0.0)
    if ripple := _RIPPLE.search(rest):
        origin = ripple["origin"]
        if "min" not in origin and numbers.parse(origin, decimal) != pmin:
            raise InputError(f"starts its ripple at {origin} MW, which is not the unit's minimum")
        found |= {name: numbers.parse(ripple[name], decimal) for name in "ef"}
        rest = rest[: ripple.start()]
    position = 0
    powers: set[int] = set()
    while position < len(rest) or not powers:
        term = _TERM.match(rest, position)
        if not term or not (term["number"] or term["variable"]) or (position and not term["sign"]):
            raise unread
        power = int(term["power"] or (2 if term["twice"] else bool(term["variable"])))
        value = numbers.parse(term["number"] or "1", decimal) * (-1) ** term["sign"].count("-")
        if power > 2 and value:
            raise InputError(
                f"has a cubic or higher term, P^{power}; costs here are at most quadratic"
            )
        if power in powers:  # Most likely a lost superscript: "0.002P2".
            raise InputError(
                f"is {text!r:.60}, which has two terms in P^{power}; write a square as P^2"
            )
        powers.add(power)
        found["cba"[min(power, 2)]] += value
        position = term.end()
    return found
