"""The unit of measurement in a column's heading."""

import re
import unicodedata
from functools import lru_cache

from edcore.errors import InputError

MBTU = 1.055056
"""In GJ."""

_GREEK = str.maketrans({"α": "alpha", "β": "beta", "γ": "gamma", "ɑ": "alpha", "ß": "beta"})
_MONEY = r"\br\$|\$|€|£|¥|₹|usd|eur|gbp|inr|idr|\br[sp]\b"
_MEASURE_START = re.compile(
    rf"[\[(](?!p\w?\))|[ _,](?:in )?(?=[kmg]w|mva|%|{_MONEY}|per[ _]|m*btu|gj|rad)"
    r"|(?=[$€£]/)|/"
)
_LATEX = re.compile(r"\\(?:text\w*|math\w+|rm|bf|left|right)|[\\{}]")


@lru_cache(maxsize=4096)
def parts(heading: str) -> tuple[str, str]:
    """The heading's name as bare letters and digits, and its unit of measurement."""
    name, measure = _split(heading)
    return re.sub(r"[\W_]", "", name), re.sub(r"[_ ]?per[_ ]", "/", measure)


def words_of(heading: str) -> list[str]:
    """Of the heading's name, which may run them together with capitals."""
    spaced = re.sub("(?<=[a-z]{3})(?=[A-Z])", " ", heading[:120])
    return re.findall(r"[^\W\d_]+|\d+", _split(spaced)[0])


def _split(heading: str) -> tuple[str, str]:
    text = unicodedata.normalize("NFKD", heading[:120]).lower().translate(_GREEK)
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    text = _LATEX.sub("", re.sub(r"(?<!\\)\$([^$/]*)\$(?!/)", r"\1", " ".join(text.split())))
    start = _MEASURE_START.search(text)
    return (text[: start.start()], text[start.start() :]) if start else (text, "")


def is_measure(text: str) -> bool:
    """Whether text is a unit of measurement, such as MW or $/MW²h."""
    bare = re.sub(r"[\s\[\](),_^/*·.0-9²-]", "", unicodedata.normalize("NFKD", text).lower())
    return (
        len(bare) < 30
        and re.fullmatch(
            rf"(?:in|{_MONEY}|r[sp]|[kmg]w|hr?|jam|rad|%|[x×e]|pu|m*btu|[gk]j|(?<=w)min|−)+", bare
        )
        is not None
    )


def power_of(heading: str) -> int | None:
    """The power of P that a cost coefficient's unit of measurement implies."""
    measure = re.sub(r"[\s^()\[\]*·.]", "", parts(heading)[1])
    if found := re.search(r"/(?:hr?/?)?[kmg]w(?:h(?=[23]))?([23]?)", measure):
        return int(found[1] or 1)
    return 0 if re.search(r"[^w]/(?:hr?|jam)$", measure) else None


def megawatts(heading: str) -> float | None:
    """The size in MW of the unit of power that the heading names."""
    found = re.search("([kmg])w", parts(heading)[1]) or re.search("([kmg])w$", parts(heading)[0])
    return {"k": 1e-3, "m": 1.0, "g": 1e3}[found[1]] if found else None


def currency(heading: str) -> str | None:
    found = re.search(_MONEY, parts(heading)[1].replace("_", " "))
    signs = {"usd": "$", "eur": "€", "gbp": "£", "inr": "₹", "rs": "Rs"}
    signs |= {"r$": "R$", "rp": "Rp", "idr": "Rp"}
    return signs.get(found[0], found[0]) if found else None


def gigajoules(heading: str) -> float | None:
    """The size in GJ of the unit of heat that the heading names. MBtu is a million Btu."""
    found = re.search("m{0,2}btu|[gmk]j|[gk]cal", parts(heading)[1])
    sizes = {"btu": 1.055056e-6, "gj": 1, "mj": 1e-3, "kj": 1e-6, "gcal": 4.1868, "kcal": 4.1868e-6}
    return sizes.get(found[0], MBTU) if found else None


def is_share(heading: str) -> bool:
    return re.search(r"%|\bp\.?u\b|/ ?unit", parts(heading)[1]) is not None


@lru_cache(maxsize=4096)
def multiplier(heading: str) -> float:
    """What the heading says that its numbers are multiples of: 10^-3, thousands, cents or %."""
    measure = parts(heading)[1].replace("−", "-")
    factor = (
        0.01
        if re.search(r"%|(?<![a-z])(?:¢|ct|cents?|centavos|centimos|sen|c|p)(?: \w+\$?)?/", measure)
        else 1.0
    )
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
