"""What a script holds that is not used: what to ask about, and what to list."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from edcore.importer.layout.leftovers import HALVED, LOSS_FORMULA, SUPPLY, bears_on_units, rescales
from edcore.importer.scripts.fields import Field, names_losses
from edcore.importer.scripts.names import Script, lineage
from edcore.importer.scripts.tokens import Statement
from edcore.importer.state import ImportState
from edcore.importer.vocabulary.headers import is_demand, name_of
from edcore.text import count, listed

UNFOLLOWED = "in a way that cannot be followed, since code is not run. Write the values out."
_LOSSY = re.compile(".*loss.*|perdas|perdidas|b[0-9o]{2}|b[0o]|kl0")
_ENDS = {"letter:a", "letter:c", "letter:alpha", "letter:gamma"}
_OUTPUTS = re.compile(r"[px]\w{0,5}|lam.*", re.IGNORECASE)
_UNITS_OWN_LIMIT = re.compile(
    r"""\bpg?[(\[](?:[0-9]+|['"]\w+['"])[)\]] ?(?:[<>=]=|=[lge]=) ?[0-9]""", re.I
)
_REARRANGING = {
    "array",
    "asarray",
    "list",
    "float",
    "int",
    "zip",
    "range",
    "len",
    "values",
    "items",
}


def require_followed(fields: Iterable[Field], parts: ImportState) -> None:
    for own in fields:
        if own.doubt:
            verb = "sets" if own.value is None else "changes"
            name = own.name if own.name in own.doubt.words else "the data"
            raise parts.diagnostics.question(own.doubt.passage, f"{verb} {name} {UNFOLLOWED}")


def unused(fields: Sequence[Field], used: Sequence[Field]) -> list[Field]:
    """Not used, and no source of what is."""
    whole = {binding for own in used for binding in own.bindings}
    sources, taken = set(lineage(whole)) - whole, {own.path for own in used}
    return [own for own in fields if own.path not in taken and not set(own.bindings) <= sources]


def mixed_with_costs(script: Script, fields: Sequence[Field]) -> set[str]:
    """The headings of unknown lists that some formula has together with the coefficients."""
    costs = {own.name for own in fields if "letter" in own.role or own.role in ("a", "b", "cost")}
    formulas = [own.words for own in script.statements if "*" in own.text and own.words & costs]
    beside = set().union(*formulas)
    written = [own for own in fields if own.name in beside and not (own.doubt or own.derived)]
    return {own.heading for own in written if not _OUTPUTS.fullmatch(own.name)}


def doubt_names(
    fields: Sequence[Field], used: Sequence[Field], parts: ImportState, *, lossless: bool
) -> None:
    """Ask about the fields that are not used, but sound as if they should be."""
    roles = {column.role for column in parts.columns}
    wanted = {"a", "c", "zones", "pmin"} - roles - {"pmin" * ("min_pu" in roles)}
    wanted |= _ENDS if "a" in roles and "c" not in roles else set()
    tables = {own.name if own.width else own.group for own in used} - {""}
    single = {own.role for own in fields if own.sizes and not (own.doubt or own.length)}
    for own in fields:
        lossy = own.name in ("B", "PL") or _LOSSY.fullmatch(name_of(own.name))
        if own.value is None and own.doubt:
            sizes = [sum(map(len, token.rows)) for token in own.statement.tokens]
            written = len(parts.units) in sizes and bears_on_units(own.heading)
            asked = own.role in wanted or (lossy and lossless) or written or _reworks(own, tables)
            why = f"sets {own.name} {UNFOLLOWED}" * bool(asked)
        elif own.derived:
            anew = own.from_a_matrix and own.length and _is_a_units_field(own)
            why = f"gives {own.name} other values than its matrix has. Put them there." * bool(anew)
        elif (
            not own.sizes
            or is_demand(own.name.rstrip("0123456789"))
            or (own.doubt and own.length < 2)
        ):
            why = ""
        elif (lossy and (lossless or own.name[0] in "BK")) or (lossless and own.is_loss_matrix):
            why = f"may be losses. If {own.name} is, write them as B, B0 and B00."
        elif own.role == "letter:e" and {own.role, "letter:f"} <= single and "e" not in roles:
            why = "may be a ripple. If so, give e and f for each unit."
        else:
            why = _misfit(own, len(parts.units))
        if why:
            parts.diagnostics.ask(own.statement.passage, why)


def doubt_formulas(
    script: Script, used: Sequence[Field], parts: ImportState, *, lossless: bool
) -> None:
    """Ask about the code and comments that show the script to mean something else by its data."""
    quadratic, written = any(unit.a for unit in parts.units), {own.statement for own in used}
    for own in script.statements:
        text, why = own.text[:2000], ""
        if quadratic and any(HALVED.search(line[:2000]) for line in (text, *own.above[-20:])):
            why = "or its comment seems to halve the square. If so, halve the coefficients instead."
        elif lossless and LOSS_FORMULA.search(text):
            why = "seems to be a loss formula. If so, write its coefficients as a matrix B."
        elif _UNITS_OWN_LIMIT.search(text) and not own.words & {
            "if",
            "elif",
            "elseif",
            "while",
            "assert",
        }:
            why = "seems to limit one unit. If so, change that unit's limits instead."
        elif own in written and not _has_arithmetic(own) and rescales(" ".join(own.within[:50])):
            why = "has a comment that gives a scale, which is not applied. Write it in MW, in full."
        if why:
            parts.diagnostics.ask(own.passage, why)


def list_the_rest(
    script: Script, fields: Sequence[Field], used: Sequence[Field], parts: ImportState
) -> None:
    """Whole statements by their lines, and by name what shares a statement with something used."""
    for statement, why in script.doubts:
        parts.diagnostics.ask(statement.passage, why)
    taken = {own.statement for own in lineage(b for field in used for b in field.bindings)}
    for statement in script.statements:
        if statement not in taken:
            parts.diagnostics.note_unused(statement.passage)
    if names := [own.name for own in unused(fields, used) if own.statement in taken]:
        parts.notes.append(f"Fields ignored: {listed(names[:40] + ['more'] * (len(names) > 40))}.")


def _misfit(own: Field, units: int) -> str:
    if not own.length:
        other = SUPPLY.search(own.name) and not re.search("cost|price", own.name, re.IGNORECASE)
        return "may add to the supply or the demand. If so, give the net demand." * bool(other)
    working = own.length == 1 or own.name in ("A", "C", "E", "F")
    working |= bool(own.labels) and own.role == "b" and "price" in own.name.lower()  # By the hour.
    if working or names_losses(own.name) or not bears_on_units(own.heading):
        return ""
    size = f"{count(own.length, 'row' if own.width else 'value')} for {count(units, 'unit')}"
    return f"is not used: {own.name} does not fit, with its {'labels' if own.labels else size}."


def _is_a_units_field(own: Field) -> bool:
    return own.role in ("pmin", "pmax", "a", "b", "c") or (
        "letter" in own.role and own.name.islower()
    )


def _reworks(own: Field, tables: set[str]) -> bool:
    """Whether it takes more than the plain values out of a table: a changed field, or some rows."""
    statement = own.statement
    if not statement.words & tables:
        return False
    if {"for", "if"} <= statement.words and not statement.indent:
        return statement.tokens[-1].text in "]}"
    called = {a.text for a, b in pairwise(statement.tokens) if a.kind == "name" and b.text == "("}
    plain = called <= {own.name, *tables, *_REARRANGING} and not _has_arithmetic(statement)
    return _is_a_units_field(own) and own.name not in ("lb", "ub", "f") and not plain


def _has_arithmetic(statement: Statement) -> bool:
    return any(token.text.strip(".=") in ("*", "/", "+", "^") for token in statement.tokens)
