"""Recognition of a column's role from its heading.

A role is one of the names in `columns.roles.ROLES`, which users also type in `--columns`. A heading
alone may instead give a provisional role, which a later stage resolves: UNKNOWN, UNRELATED, a
letter (see `LETTER`), or "from" or "to" for the two ends of a range.
"""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from edcore.formats import numbers
from edcore.importer.vocabulary.glossary import translate_words
from edcore.importer.vocabulary.quantities import (
    currency,
    is_measure,
    power_of,
    split_heading,
    words_of,
)
from edcore.limits import MAX_COLUMNS

UNKNOWN = ""
UNRELATED = "unrelated"
"""The role of a heading that is recognised, but does not affect the dispatch of one hour."""
LETTER = "letter"
"""The prefix of a role such as "letter:a", for a coefficient whose power of P is still open."""
COEFFICIENT_BY_POWER = ("c", "b", "a", "cubic")

_POWER = (
    "(?:p|pg|gt?|x|i|[kmg]w|power|output|generation|generating|gen|generator|real|active|limits?"
    "|bounds?|level|stable|operating|technical|rated|net|cap|capacity|load|leistung|potencia"
    "|puissance|potenza|last|in)*"
)
_COST = "(?:fuel|cost|costs|coefficients?|coeffs?|coefs?|terms?|factor|gen|kosten|curve)*"
_OF_COST = f"{_COST[:-2]}|c|i|g)*"
_RAMP = "(?:ramp|ramping|rate|limit|max|p|i|mw)*"
_VALVE = "(?:valve|point|ripple|vpe?|loading|sine?|coefficient|coeff?)"
_ZONE = "(?:(?:prohibited|forbidden|restricted)(?:ranges?)?|operati(?:ng|on)|po?z|zones?|regions?)+"
_LOW = "(?:min|minimum|lower|low|lb|lo|l|start|from|begin)"
_HIGH = "(?:max|maximum|upper|up|high|ub|hi|u|end|to)"

# The first pattern to match the whole of a heading, stripped to letters and digits, decides.
_PATTERNS = {
    UNRELATED: (
        "(?!.*(?:co2|carbon|emis).*(?:price|tax))"
        "(?:pnom(?:min|max|opt|mod)|[qv]g?(?:min|max|set)?|(?:min|max)[qv].{0,6}|bus.*|node|area"
        "|region|zone(?:id|name)|lat|lon|age|(?:min|max)?temp.*|mut|mdt|mtt[fr]|powerfactor"
        # These matter only over several hours, or over years.
        "|.*(?:start(?:up|cost|s$)|coststart|shut|time|hours|hrs|duration|reserve|capital|invest"
        "|capex|year|jahr|emis|co2|nox|so2|reactive|voltage|fixedom|fom"
        "|min(?:imum)?(?:up|down|on|off)).*|(?:cost|c|t)?(?:hot|cold|warm|s[ud](?=cost|c?$)).*"
        "|(?:up|down|on|off|run)(?:min|max)|(?:min|max)(?:on|off|run)"
        "|t(?:min|max)?(?:up|down|on|off)(?:min|max)?|ini(?:t|tial)?(?:status|state))"
    ),
    LETTER: f"(?:{_COST}|h|heat|heatrate){{}}(?:[ijkg]|{_COST})",
    "sign": "sign",
    "loss": "bii",
    "min_pu": "pminpu",
    "max_pu": "pmaxpu",
    "pmin": f"{_POWER}(?:min|minimum|minimale?|minima|mindest|lower|low|lb|lo){_POWER}|lsl|ecomin",
    "pmax": (
        f"{_POWER}(?:max|maximum|maximal|maximale|maxima|upper|high|ub|hi){_POWER}|pnom|size|rating"
        "|(?:installed|rated|nameplate|net|existing|gen|p)*(?:capacity|cap)(?:mw)?|ratedpower"
        "|hsl|ecomax|nennleistung|kapazitat"
    ),
    "cubic": f"{_COST}(?:cubic|cube|p3){_COST}",
    "a": f"(?:marginal)?{_OF_COST}(?:quadratic|quadratisch|quad|squared?|p2|x2){_OF_COST}",
    "vom": "(?:variable|var)(?:om|oandm)(?:costs?)?|v?om(?:costs?)?",
    "b": (
        f"{_OF_COST}(?:linear|lin|marginal|marg|variable|var|incremental|operating|running|energy"
        f"|grenz|production){_OF_COST}|s?r?mc|vc|pcoef[a-z]*|cp1|slope|(?:bid|offer|energy)?price"
        "|bid|offer"
    ),
    "c": (
        f"{_OF_COST}(?:constant|konstante?|const|fixed|fix|noload|standby|intercept|nlc?){_OF_COST}"
        "|cp0"
    ),
    "e": f"{_VALVE}*(?:amplitude|amp|height|magnitude)|{_VALVE}+e",
    "f": f"{_VALVE}*(?:frequency|freq)|{_VALVE}+f",
    "p0": f"(?:p|pg|pi|pgi|x)(?:[0o]i?|t1)|{_POWER}(?:initial|init?|prev(?:ious)?|current){_POWER}",
    "ramp_up": f"uri?|rui?|rup|{_RAMP}(?:up|increase){_RAMP}",
    "ramp_down": f"dri?|rdi?|rdn|{_RAMP}(?:down|dn|decrease){_RAMP}",
    "ramp": "(?:max)?ramp(?:ing|rate|limit)*",
    "zone_start": f"(?:{_ZONE}|z)[0-9]*{_LOW}(?:limit|bound)?[0-9]*|{_LOW}{_ZONE}[0-9]*",
    "zone_end": f"(?:{_ZONE}|z)[0-9]*{_HIGH}(?:limit|bound)?[0-9]*|{_HIGH}{_ZONE}[0-9]*",
    "zones": f"{_ZONE}[0-9]*|sperrbereiche?",
    "from": "from|start|begin|von",
    "to": "to|end|bis",
    "heat_rate": (
        "(?:avg|average|incremental)?(?:heatrate|heatinput|hr|inputoutput|io|hi?p|hi)"
        "(?:curve|equation|function|characteristic)*"
    ),
    "efficiency": "(?:thermal|net)?efficiency|eta|η|wirkungsgrad",
    "fuel_price": "(?:fuel|gas|coal|brennstoff)(?:price|cost|preis)s?",
    "cost": (
        "(?:fuel|total|gen|generation|operating|unit)?(?:costs?|kosten)"
        "(?:curve|function|equation|formula)*|[fc]i?pg?i?|equation|formula"
    ),
    "points": f"{_COST}points|piecewise.*",
    "fuel": "fuel(?:type|no|number|id|name)?|segment|seg|block|brennstoff",
    "status": "status|active|inservice|on|online|enabled",
    "count": "count(?:units?)?|quantity|qty|(?:numberof|noof|num|n)units",
    "name": (
        "(?:generating|generator|gen|unit|plant|power|station|machine|g)*"
        "(?:names?|no|nr|num|number|id|index|label|generators?|units?|plant|station|gen|i|n|g)"
        "|kraftwerk|nom|bezeichnung|type|technology|tech|resource|carrier|sno|srno"
    ),
}
_LETTER_NAME = "(?P<letter>[a-fk]|alpha|beta|gamma|[abck][0-3])"
_ROLES = {role: re.compile(p.replace("{}", _LETTER_NAME)) for role, p in _PATTERNS.items()}

DEMAND = (
    "(?:demand[ae]?|load|p_?dt?|p_?load|p_?dem|p_?total"
    "|last|bedarf|nachfrage|carga|beban|permintaan)"
)
_TOTAL = "(?:total|system|sistema?|power|daya|p|mw)*"
_DEMAND = re.compile(f"{_TOTAL}{DEMAND}+(?:del?|do)?{_TOTAL}")
SENTENCE_WORDS = {"and", "are", "the", "is", "each", "with"}
_MASS_OR_TIME = re.compile(r"\b(?:kg|lbs?|tons?|tonnes?)\b|^[(\[]h\w{0,4}[)\]]$")
_POSSIBLY_RELEVANT = re.compile(
    "min|max|limit|capac|avail|derat|outage|must|fix|pset|extend|servic|committed|includ|used?$"
    "|quad|cost|coef|price|tax|subsid|penalt|fuel|heat|factor|scal|multipl|share|loss|zone|ramp"
    "|valve|^fc$|^c[a-z]{1,2}$"
)


def name_of(heading: str) -> str:
    """Return a heading as lower-case letters and digits, without its unit of measurement."""
    return split_heading(heading).name


def english_name(heading: str) -> str:
    return "".join(translate_words(words_of(heading)))


@lru_cache(maxsize=4096)
def role_of(heading: str) -> str:
    """Return the role, which may be provisional, that a heading gives its column."""
    name, measure = split_heading(heading)
    if heading.strip() == "#":
        return "name"
    if re.match(r"[^(\[]*= ?[-(\[{.0-9]", heading):  # An assignment is not a heading.
        return UNKNOWN
    if _MASS_OR_TIME.search(measure) and not currency(heading):
        return UNRELATED
    if not name and currency(heading):  # The heading is only a unit of measurement.
        return COEFFICIENT_BY_POWER[power_of(heading) or 0] if "/" in measure else UNKNOWN
    keys = [name]
    if measure and name and not is_measure(measure):  # As in "Power (min)" and "Cost (quadratic)".
        keys.insert(0, name + re.sub(r"[\W_]", "", measure))
    if (english := translate_words(words_of(heading))) != words_of(heading):
        keys += ["".join(english), "".join(reversed(english))]
    for key in keys:
        for role, pattern in _ROLES.items():
            if len(key) <= 45 and (match := pattern.fullmatch(key)):
                return f"{LETTER}:{match['letter']}" if role == LETTER else role
    return UNKNOWN


def is_letter(role: str) -> bool:
    return role.startswith(LETTER)


def letter_of(role: str) -> str:
    """Return the letter of a role such as "letter:a"."""
    return role.removeprefix(f"{LETTER}:")


def count_roles(cells: Iterable[str]) -> int:
    """Count the different roles that these cells would name if they were a header."""
    roles = {role_of(cell) for cell in cells if cell[:1] not in "0123456789"}
    return len(roles - {UNKNOWN, UNRELATED})


def is_header(cells: Sequence[str]) -> bool:
    """Tell whether the cells name at least two roles, include no number and are not a sentence."""
    cells = cells[:MAX_COLUMNS]
    is_sentence = not SENTENCE_WORDS.isdisjoint(cells)
    return not is_sentence and not any(map(numbers.is_number, cells)) and count_roles(cells) >= 2


def is_demand(heading: str) -> bool:
    return len(heading) < 40 and _DEMAND.fullmatch(name_of(heading)) is not None


def is_pypsa(cells: Iterable[str]) -> bool:
    """Tell whether a header is that of PyPSA's generators, whose capacity is `p_nom`."""
    return any(name_of(cell) == "pnom" for cell in cells)


def has_relevant_word(heading: str) -> bool:
    """Tell whether an unknown heading is too like a unit's field to be ignored without asking."""
    text = english_name(heading) + split_heading(heading).measure
    return _POSSIBLY_RELEVANT.search(text) is not None
