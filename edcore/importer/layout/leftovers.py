"""Rows outside the tables: whether they could change the result, or only need to be listed."""

import re
from collections.abc import Collection, Sequence
from statistics import median
from typing import NamedTuple

from edcore.formats import numbers
from edcore.importer.diagnostics import Diagnostics
from edcore.importer.grid.grids import Grid, Row
from edcore.importer.vocabulary.glossary import translate_text
from edcore.importer.vocabulary.headers import UNKNOWN, UNRELATED, has_relevant_word, role_of

RELEVANT_TABLE = "is a table that may affect the units. Put its values in columns beside theirs."
HALVED_QUADRATIC = re.compile(
    r"(?:(?<![0-9.])0?\.5|½|/ ?2\)?) ?\.?[*·]? ?\(?(?:\w{1,8}(?:[(\[][^()\[\]]{0,20}[)\]])?)?"
    r" ?\.?[*·]? ?(?:p\w{0,3}|x)(?:[(\[][\w, ]{0,9}[)\]])? ?(?:(?:\.?\^|\*\*)? ?2(?![0-9.])|\* ?p)"
    r"|incremental cost ?= ?[ac] ?\*? ?p|= ?\(\w+ ?- ?b(?:.i.)?\) ?\.?/ ?[ac](?:.i.)?$",
    re.IGNORECASE,
)
"""A cost with ½ on its square term, or a slope with no 2. In both, the coefficient is doubled."""
LOSS_FORMULA = re.compile(
    r"(?:= ?|return )(?:0?\.000[0-9]+|[0-9.]+e-0?[4-7]) ?\*? ?\(?p\w{0,3}(?:[(\[][0-9][)\]])?"
    r" ?(?:\^|\*\*)?2\b",
    re.IGNORECASE,
)
OTHER_SUPPLY = re.compile(
    "wind(?!ow)|solar|renew|feed.?in|(?:^|_)p?(?:pv|import|export)s?$", re.IGNORECASE
)
_RESCALING = re.compile(
    r"10\^\(?-?[0-9]|(?:(?<![a-z])x|[×*(]) ?10-[0-9](?![0-9-])|\b1e-[0-9]|(?<![a-z0-9 ])[x×*/] ?100"
    r"|\b(?:multipl\w+|divided|scaled) by|\b(?:in|en|em) (?:[kg]w\b|thousands|cents|k\$)",
    re.IGNORECASE,
)
_RELEVANT_WORD = re.compile(
    r"fuel|heat|\bp?_?loss|zone|poz|prohib|ramp|valve|derat|avail|outage|must|multipl|factor|scal"
    rf"|tax|(?:carbon|co2).price|{OTHER_SUPPLY.pattern}",
    re.IGNORECASE,
)
_UNIT_RESTRICTION = re.compile(
    r"\b(?:out|off(?:line)?|down|retired|unavailable|outage|maintenance|must|fixed|limited|only"
    r"|derated|capped|cannot)\b",
    re.IGNORECASE,
)
_OUT_OF_SERVICE = re.compile(
    r"out(?: of| de)? (?:service|status|order)|^out$|offline|retired|unavailable|outage|maintenance"
)
_LABELLED_VALUE = re.compile(
    r"([^0-9=:\t]{1,30}0{0,2}) ?[=:\t][=:\t ]*(?!(?:19|20)[0-9]{2}\b)[-\[.0-9]"
)
_STATED_LOSS = re.compile(r"\bloss\D{0,40}[0-9.]+ ?(?:%|mw)")
_HOURLY = re.compile(r"hours?|h|t|time|period|hora|jam", re.IGNORECASE)


class Leftover(NamedTuple):
    """A row that is in no table, or rows that make a table of some other kind."""

    grid: Grid
    rows: list[Row]
    may_be_units: bool = False


def report_leftover(
    leftover: Leftover, unit_names: Collection[str], diagnostics: Diagnostics, *, trust_scale: bool
) -> None:
    """Ask about a leftover if it could change the result, and otherwise list it as unused.

    With `trust_scale`, a remark that seems to rescale a column is not asked about.
    """
    span = leftover.grid.span(leftover.rows)
    text = " ".join(" ".join(row.filled) for row in leftover.rows[:20] if len(row.numbers) < 2)
    text = numbers.normalise_text(text[:2000])
    if not trust_scale and (_RESCALING.search(text) or HALVED_QUADRATIC.search(text)):
        diagnostics.ask(
            span,
            "seems to rescale a column, and would not be applied. Put its factor into that "
            "column's numbers, or its heading as in a (×10^-3) or Pmax (kW).",
        )
    elif reason := _check_numbers(leftover, unit_names) or _check_text(leftover, unit_names, text):
        diagnostics.ask(span, reason)
    else:
        diagnostics.note_unused(span)


def is_loss_sized(sizes: Sequence[float]) -> bool:
    """Tell whether these magnitudes are typically small enough to be loss coefficients."""
    return bool(sizes) and median(sizes) < 0.1


def is_relevant_heading(heading: str) -> bool:
    """Tell whether a column with this heading could change a unit's limits or costs."""
    role = role_of(heading)
    return role not in ("name", UNRELATED, "fuel") and (
        role != UNKNOWN or has_relevant_word(heading)
    )


def has_scale_factor(comment: str) -> bool:
    """Tell whether a comment mentions a scale factor, or a unit of power other than MW."""
    text = numbers.normalise_text(comment[:2000])
    return bool(_RESCALING.search(text) or re.search(r"(?<!/)\b[kG]W\b", text))


def is_out_of_service(cell: str) -> bool:
    return _OUT_OF_SERVICE.search(translate_text(cell[:200])) is not None


def _check_numbers(leftover: Leftover, unit_names: Collection[str]) -> str:
    """Return the reason why a leftover's numbers could matter, or "" if there is none."""
    rows = [row for row in leftover.rows if not row.is_comment]
    headings = [cell for row in rows[:2] if not row.numbers for cell in row.filled[:40]]
    sizes = [abs(value) for row in rows[:20] for value in row.numbers if value]
    if not sizes or any(map(_HOURLY.fullmatch, headings)):
        return ""
    if is_loss_sized(sizes) and (len(sizes) > 1 or len(rows[0].filled) == 1):
        return "could be loss coefficients. If so, put an empty row and a row saying B above them."
    if leftover.may_be_units:
        return "could be more units. If so, put them with the others, unmarked and with no gap."
    if _RELEVANT_WORD.search(translate_text(" ".join(headings))):
        return RELEVANT_TABLE
    names_a_unit = any(row.filled[0] in unit_names for row in rows if row.numbers)
    return RELEVANT_TABLE if names_a_unit and any(map(is_relevant_heading, headings)) else ""


def _check_text(leftover: Leftover, unit_names: Collection[str], text: str) -> str:
    """Return the reason why a leftover's words could matter, or "" if there is none."""
    english = translate_text(text)
    rows = [row for row in leftover.rows[:50] if not row.is_comment]
    matches = (_LABELLED_VALUE.match("\t".join(row.filled[:3])) for row in rows)
    states_data = any(_is_data_label(match[1].strip()) for match in matches if match)
    states_loss = LOSS_FORMULA.search(text) or _STATED_LOSS.search(english)
    reassigns = re.match(r"(\w+) ?= ?\1\b", text)
    if states_data or (rows and (states_loss or reassigns)):
        return (
            "states something that is not applied. Put it into the table, the losses or the demand."
        )
    named = set(re.findall(r"[\w-]+", text)) & {name for name in unit_names if not name.isdecimal()}
    if _UNIT_RESTRICTION.search(english) and (
        named or re.search(r"\b(?:unit|gen\w*|plant|g) ?[0-9]", english)
    ):
        return "says something of a unit that is not applied. Change that unit's row instead."
    return ""


def _is_data_label(label: str) -> bool:
    """Tell whether a label is short, and names something that is part of a case."""
    has_role = role_of(label) not in (UNKNOWN, "name", UNRELATED, "cost", "count", "status")
    is_relevant = (
        has_role or _RELEVANT_WORD.search(translate_text(label)) or re.fullmatch("B0+", label)
    )
    return len(label.split()) <= 3 and bool(is_relevant)
