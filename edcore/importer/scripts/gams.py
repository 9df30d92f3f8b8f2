"""The tables, parameters and scalars that GAMS declares."""

import re
from collections.abc import Iterator
from itertools import islice

from edcore.errors import InputError
from edcore.formats import numbers
from edcore.importer.grid.grids import placed_under, require_size_within_limits
from edcore.importer.scripts.names import Binding, Script, doubted
from edcore.importer.scripts.tokens import Statement
from edcore.importer.scripts.values import Value, written
from edcore.limits import MAX_COLUMNS

_FLAGS = re.IGNORECASE | re.MULTILINE
_QUOTED = r""""[^"\n]{0,300}"|'[^'\n]{0,300}'"""
_KEYWORD = r"table|parameters?|scalars?|sets?|alias|equations?|models?|(?:\w+ )?variables?"

SIGN = re.compile(
    r"^[ \t]{0,40}(?:table\s+[a-z]\w*(?: (?=.{1,40}\*))?\([\w* ]{1,40},[\w*, ]{1,40}\)"
    r"|(?:parameters?|scalars?)\s[^;/]{1,200}/\s*(?:\w+\s+)?-?[0-9.]+\s*[,/\n])",
    _FLAGS,
)
COMMENT = re.compile(r"^\$ ?ontext[\s\S]*?(?:^\$ ?offtext|\Z)|^[*$].*|(?:!!|//|#).*", _FLAGS)
# The semicolon may be left out before a keyword.
STATEMENT = re.compile(rf"[^;\s](?:{_QUOTED}|[^;\n]|\n(?![ \t]{{0,40}}(?:{_KEYWORD})\s))*+", _FLAGS)

_CELL = re.compile(rf"{_QUOTED}|[^\s+]\S*")
_DECLARED = re.compile(
    rf"(?:\A|[,\n/])\s*+(\w++)(?:[ \t]*+\([^()]*+\))?(?:{_QUOTED}|[^/\n,])*+\s*+/([^/]*)(?=/)"
)
_CHANGE = re.compile(r"(?<![\w.])(\w++)(\.\w++)?\s*+(\([^()=]{0,80}\))?(?:\$[^=]{0,80})?\s*+=")
_REFERENCE = re.compile(r"0|[^\W\d]\w*(?:\([^()]*\))?")


def declared(text: str) -> Iterator[tuple[str, Value]]:
    word = text.split(maxsplit=1)[0].lower()
    if word == "table" and (title := re.match(r"\w+\s*(\w+).*", text)):
        yield title[1], _table(text[title.end() :].split("\n"))
    elif word.rstrip("s") in ("parameter", "scalar"):
        for name, listed in _DECLARED.findall(text[len(word) :]):
            entries = list(
                filter(None, map(str.split, re.split("[,\n]", listed.replace("=", " "))))
            )
            if list(map(len, entries)) == [1]:
                yield name, written(entries[0][0])
            elif all(len(entry) == 2 for entry in entries):
                yield name, {label.strip("'\""): written(value) for label, value in entries}
            else:
                raise InputError(f"each entry of {name} should be a label and a number.")


def note_changes(statement: Statement, script: Script) -> None:
    """A scalar may be given a new number. Nothing else is followed."""
    names, text = script.scopes[0], statement.text[:2000]
    right = text.partition("=")[2].strip()
    for name, suffix, domain in () if ".." in text[:200] else _CHANGE.findall(text):
        known = next((own for own in names if own.lower() == name.lower()), "")
        if suffix.lower() in (".lo", ".up", ".fx"):
            for_all = suffix.lower() != ".fx" and not re.search("['\"]", domain)
            if not (for_all and _REFERENCE.fullmatch(right)):
                script.doubts.append((statement, "sets a limit in a way that is not followed."))
        elif not (suffix or domain) and text.startswith(name) and numbers.is_number(right):
            names[known or name] = Binding(written(right), statement)
        elif not suffix:
            names[known or name] = doubted(names.get(known), statement)


def _table(lines: list[str]) -> Value:
    """A row with holes is placed by what its cells stand under. A plus starts further columns."""
    table: dict[str, dict[str, Value]] = {}
    header: list[re.Match[str]] = []
    for line in filter(str.strip, lines):
        found = list(islice(_CELL.finditer(line), 10 * MAX_COLUMNS))
        if not header or line.lstrip().startswith("+"):
            header = found
            continue
        label, *cells = found
        full = len(cells) == len(header)
        under = header if full else [header[k] for k in placed_under(cells[:MAX_COLUMNS], header)]
        row = table.setdefault(label[0].strip("'\""), {})
        headings = [heading[0].strip("'\"") for heading in under]
        if len({*headings} - row.keys()) != len(cells):
            raise InputError(f"the row {label[0]:.40} is repeated, or not in line with its header.")
        row |= {heading: written(cell[0]) for heading, cell in zip(headings, cells, strict=True)}
    zeros = dict.fromkeys((heading for row in table.values() for heading in row), 0.0)
    require_size_within_limits(len(table), len(table) * len(zeros))
    return {label: zeros | row for label, row in table.items()}
