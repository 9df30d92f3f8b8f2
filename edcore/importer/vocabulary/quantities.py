"""Parsing of the unit of measurement in a column's heading.

The importer calls this a "measure", because "unit" means a generating unit.
"""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from edcore.errors import InputError

GJ_PER_MBTU = 1.055056

_GREEK = str.maketrans({"α": "alpha", "β": "beta", "γ": "gamma", "ɑ": "alpha", "ß": "beta"})
_MONEY = r"\br\$|\$|€|£|¥|₹|usd|eur|gbp|inr|idr|\br[sp]\b"
_MEASURE_START = re.compile(
    rf"[\[(](?!p\w?\))|[ _,](?:in )?(?=[kmg]w|mva|%|{_MONEY}|per[ _]|m*btu|gj|rad)"
    r"|(?=[$€£]/)|/"
)
_LATEX = re.compile(r"\\(?:text\w*|math\w+|rm|bf|left|right)|[\\{}]")


class HeadingParts(NamedTuple):
    name: str
    """The heading without its measure, as lower-case letters and digits."""
    measure: str


@lru_cache(maxsize=4096)
def split_heading(heading: str) -> HeadingParts:
    """Split a heading such as "P_max (MW)" into "pmax" and "(mw)"."""
    name, measure = _split(heading)
    return HeadingParts(re.sub(r"[\W_]", "", name), re.sub(r"[_ ]?per[_ ]", "/", measure))


def measure_of(heading: str) -> str:
    return split_heading(heading).measure


def words_of(heading: str) -> list[str]:
    """Return the words of a heading's name, which may be written in CamelCase."""
    spaced = re.sub("(?<=[a-z]{3})(?=[A-Z])", " ", heading[:120])
    return re.findall(r"[^\W\d_]+|\d+", _split(spaced)[0])


def _split(heading: str) -> tuple[str, str]:
    text = unicodedata.normalize("NFKD", heading[:120]).lower().translate(_GREEK)
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    text = _LATEX.sub("", re.sub(r"(?<!\\)\$([^$/]*)\$(?!/)", r"\1", " ".join(text.split())))
    start = _MEASURE_START.search(text)
    return (text[: start.start()], text[start.start() :]) if start else (text, "")


def is_measure(text: str) -> bool:
    """Tell whether text is a unit of measurement, such as MW or $/MW²h."""
    bare = re.sub(r"[\s\[\](),_^/*·.0-9²-]", "", unicodedata.normalize("NFKD", text).lower())
    return (
        len(bare) < 30
        and re.fullmatch(
            rf"(?:in|{_MONEY}|r[sp]|[kmg]w|hr?|jam|rad|%|[x×e]|pu|m*btu|[gk]j|(?<=w)min|−)+", bare
        )
        is not None
    )


def power_of(heading: str) -> int | None:
    """Return the power of P that a coefficient's measure implies, such as 2 for $/MW²h."""
    measure = re.sub(r"[\s^()\[\]*·.]", "", measure_of(heading))
    if match := re.search(r"/(?:hr?/?)?[kmg]w(?:h(?=[23]))?([23]?)", measure):
        return int(match[1] or 1)
    return 0 if re.search(r"[^w]/(?:hr?|jam)$", measure) else None


def size_in_mw(heading: str) -> float | None:
    """Return the size in MW of the unit of power that the heading names, if any."""
    name, measure = split_heading(heading)
    match = re.search("([kmg])w", measure) or re.search("([kmg])w$", name)
    return {"k": 1e-3, "m": 1.0, "g": 1e3}[match[1]] if match else None


def currency(heading: str) -> str | None:
    """Return the symbol of the currency that the heading names, if any."""
    match = re.search(_MONEY, measure_of(heading).replace("_", " "))
    signs = {"usd": "$", "eur": "€", "gbp": "£", "inr": "₹", "rs": "Rs"}
    signs |= {"r$": "R$", "rp": "Rp", "idr": "Rp"}
    return signs.get(match[0], match[0]) if match else None


def size_in_gj(heading: str) -> float | None:
    """Return the size in GJ of the heading's unit of heat, if any. MBtu is a million Btu."""
    match = re.search("m{0,2}btu|[gmk]j|[gk]cal", measure_of(heading))
    sizes = {"btu": 1.055056e-6, "gj": 1, "mj": 1e-3, "kj": 1e-6, "gcal": 4.1868, "kcal": 4.1868e-6}
    return sizes.get(match[0], GJ_PER_MBTU) if match else None


def is_share(heading: str) -> bool:
    """Tell whether the heading's measure is per cent or per unit."""
    return re.search(r"%|\bp\.?u\b|/ ?unit", measure_of(heading)) is not None


@lru_cache(maxsize=4096)
def multiplier(heading: str) -> float:
    """Return the factor that a heading puts on its numbers: 10^-3, thousands, cents or per cent."""
    measure = measure_of(heading).replace("−", "-")
    factor = 1.0
    if re.search(r"%|(?<![a-z])(?:¢|ct|cents?|centavos|centimos|sen|c|p)(?: \w+\$?)?/", measure):
        factor = 0.01
    if re.search(
        rf"(?<![a-z])k(?:{_MONEY})|thousand|\b(?:mil|miles|milhares|ribu)\b"
        rf"|(?:{_MONEY}) ?(?:k\b|'?000)|1,?000 ?(?:{_MONEY})",
        measure,
    ):
        factor *= 1e3
    if re.search(rf"(?<![a-z])m(?:{_MONEY})|million|millones|milh[oa]|juta", measure):
        factor *= 1e6
    if power := re.search(r"(?:10\^?\(?|1e)(-[0-9]{1,2})", measure):
        factor *= 10.0 ** int(power[1])
    elif re.search(r"[x×*] ?1(?:0|e)|10\^", measure):
        raise InputError(
            f"The heading {heading!r} could mean that its numbers have been multiplied, or are "
            "still to be. Take the factor out, or write it as ×10^-3."
        )
    return factor
