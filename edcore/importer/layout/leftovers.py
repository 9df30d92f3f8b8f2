"""What lies around the tables: whether it could change the answer, or need only be listed."""

import re
from collections.abc import Collection, Sequence
from statistics import median
from typing import NamedTuple

from edcore.formats import numbers
from edcore.importer.diagnostics import Diagnostics
from edcore.importer.grid.grids import Grid, Row
from edcore.importer.vocabulary.glossary import in_english
from edcore.importer.vocabulary.headers import role_of, sounds_relevant

OTHER_TABLE = "is a table that may bear on the units. Put its values in columns beside theirs."
HALVED = re.compile(
    r"(?:(?<![0-9.])0?\.5|½|/ ?2\)?) ?\.?[*·]? ?\(?(?:\w{1,8}(?:[(\[][^()\[\]]{0,20}[)\]])?)?"
    r" ?\.?[*·]? ?(?:p\w{0,3}|x)(?:[(\[][\w, ]{0,9}[)\]])? ?(?:(?:\.?\^|\*\*)? ?2(?![0-9.])|\* ?p)"
    r"|incremental cost ?= ?[ac] ?\*? ?p|= ?\(\w+ ?- ?b(?:.i.)?\) ?\.?/ ?[ac](?:.i.)?$",
    re.IGNORECASE,
)
"""A cost with a half on its square, or a slope with no 2. Either doubles the coefficient."""
LOSS_FORMULA = re.compile(
    r"(?:= ?|return )(?:0?\.000[0-9]+|[0-9.]+e-0?[4-7]) ?\*? ?\(?p\w{0,3}(?:[(\[][0-9][)\]])?"
    r" ?(?:\^|\*\*)?2\b",
    re.IGNORECASE,
)
SUPPLY = re.compile(
    "wind(?!ow)|solar|renew|feed.?in|(?:^|_)p?(?:pv|import|export)s?$", re.IGNORECASE
)
_RESCALING = re.compile(
    r"10\^\(?-?[0-9]|(?:(?<![a-z])x|[×*(]) ?10-[0-9](?![0-9-])|\b1e-[0-9]|(?<![a-z0-9 ])[x×*/] ?100"
    r"|\b(?:multipl\w+|divided|scaled) by|\b(?:in|en|em) (?:[kg]w\b|thousands|cents|k\$)",
    re.IGNORECASE,
)
_BEARS = re.compile(
    r"fuel|heat|\bp?_?loss|zone|poz|prohib|ramp|valve|derat|avail|outage|must|multipl|factor|scal"
    rf"|tax|(?:carbon|co2).price|{SUPPLY.pattern}",
    re.IGNORECASE,
)
_ABOUT_A_UNIT = re.compile(
    r"\b(?:out|off(?:line)?|down|retired|unavailable|outage|maintenance|must|fixed|limited|only"
    r"|derated|capped|cannot)\b",
    re.IGNORECASE,
)
_OUT_OF_SERVICE = re.compile(
    r"out(?: of| de)? (?:service|status|order)|^out$|offline|retired|unavailable|outage|maintenance"
)
_STATED = re.compile(r"([^0-9=:\t]{1,30}0{0,2}) ?[=:\t][=:\t ]*(?!(?:19|20)[0-9]{2}\b)[-\[.0-9]")
_HOURLY = re.compile(r"hours?|h|t|time|period|hora|jam", re.IGNORECASE)


class Aside(NamedTuple):
    """A row that is in no table, or rows that make a table of some other kind."""

    grid: Grid
    rows: list[Row]
    like_units: bool = False


def account_for(aside: Aside, names: Collection[str], ledger: Diagnostics, *, as_is: bool) -> None:
    """`names` are the units'. With `as_is`, someone has vouched for the columns' numbers."""
    passage = aside.grid.span(aside.rows)
    words = " ".join(" ".join(row.filled) for row in aside.rows[:20] if len(row.numbers) < 2)
    words = numbers.plain(words[:2000])
    if not as_is and (_RESCALING.search(words) or HALVED.search(words)):
        ledger.ask(
            passage,
            "seems to rescale a column, and would not be applied. Put its factor into that "
            "column's numbers, or its heading as in a (×10^-3) or Pmax (kW).",
        )
    elif why := _as_a_table(aside, names) or _as_a_remark(aside, names, words):
        ledger.ask(passage, why)
    else:
        ledger.note_unused(passage)


def as_small_as_losses(sizes: Sequence[float]) -> bool:
    return bool(sizes) and median(sizes) < 0.1


def bears_on_units(heading: str) -> bool:
    return role_of(heading) not in ("name", "unrelated", "fuel") and bool(
        role_of(heading) or sounds_relevant(heading)
    )


def rescales(comment: str) -> bool:
    text = numbers.plain(comment[:2000])
    return bool(_RESCALING.search(text) or re.search(r"(?<!/)\b[kG]W\b", text))


def says_out_of_service(cell: str) -> bool:
    return _OUT_OF_SERVICE.search(in_english(cell[:200])) is not None


def _as_a_table(aside: Aside, names: Collection[str]) -> str:
    """Why its figures could matter, if they could."""
    rows = [row for row in aside.rows if not row.is_comment]
    top = [cell for row in rows[:2] if not row.numbers for cell in row.filled[:40]]
    sizes = [abs(value) for row in rows[:20] for value in row.numbers if value]
    if not sizes or any(map(_HOURLY.fullmatch, top)):
        return ""
    if as_small_as_losses(sizes) and (len(sizes) > 1 or len(rows[0].filled) == 1):
        return "could be loss coefficients. If so, put an empty row and a row saying B above them."
    if aside.like_units:
        return "could be more units. If so, put them with the others, unmarked and with no gap."
    keyed = any(row.filled[0] in names for row in rows if row.numbers)
    bears = _BEARS.search(in_english(" ".join(top))) or (keyed and any(map(bears_on_units, top)))
    return OTHER_TABLE * bool(bears)


def _as_a_remark(aside: Aside, names: Collection[str], text: str) -> str:
    """Why its words could matter, if they could."""
    english, live = in_english(text), [row for row in aside.rows[:50] if not row.is_comment]
    stated = (_STATED.match("\t".join(row.filled[:3])) for row in live)
    lossy = LOSS_FORMULA.search(text) or re.search(r"\bloss\D{0,40}[0-9.]+ ?(?:%|mw)", english)
    changes = re.match(r"(\w+) ?= ?\1\b", text)
    if any(_states_data(own[1].strip()) for own in stated if own) or (live and (lossy or changes)):
        return (
            "states something that is not applied. Put it into the table, the losses or the demand."
        )
    named = set(re.findall(r"[\w-]+", text)) & {name for name in names if not name.isdecimal()}
    if _ABOUT_A_UNIT.search(english) and (
        named or re.search(r"\b(?:unit|gen\w*|plant|g) ?[0-9]", english)
    ):
        return "says something of a unit that is not applied. Change that unit's row instead."
    return ""


def _states_data(label: str) -> bool:
    short = len(label.split()) <= 3
    named = role_of(label) not in ("", "name", "unrelated", "cost", "count", "status")
    return short and bool(named or _BEARS.search(in_english(label)) or re.fullmatch("B0+", label))
