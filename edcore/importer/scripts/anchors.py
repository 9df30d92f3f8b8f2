"""The sets of units in a script. Each has an anchor: the field that says how many there are."""

import re
from collections.abc import Sequence
from dataclasses import replace

from edcore.importer.scripts.fields import Field
from edcore.importer.scripts.headings import headings_of, row_labels
from edcore.importer.vocabulary.headers import name_of, role_of

IN_ONE_CELL = ("zones", "points")
_ELSE = re.compile(r"(?:d(?:ata)?)?(?:bus|lin[eh]|lin$|branch|load|demand|emis|result|area)\w*|aeq")


def anchors(fields: Sequence[Field]) -> list[Field]:
    """Lists of maxima and matrices headed with them; or else any matrix, for a person to head."""
    lists = [own for own in map(upright, fields) if own.length and own.sizes]
    maxima = [own for own in lists if not own.width and own.role == "pmax"]
    matrices = [own for own in lists if own.width > 1 and own.role not in IN_ONE_CELL]
    matrices = [own for own in matrices if not own.is_loss_matrix and not is_about_else(own)]
    written = [own for own in matrices if not own.derived]

    found = [*reversed({own.group: own for own in reversed(maxima) if not own.derived}.values())]
    lengths = {own.length for own in found}
    found += [
        m for m in written if m.length not in lengths and "pmax" in map(role_of, headings_of(m))
    ]
    if not found:
        wide, lengths = [m for m in written if m.width > 2], {own.length for own in maxima}
        found = [m for m in wide if m.length in lengths] or wide
    # A matrix worked out from one of these may be the one that is meant.
    widths, values = {own.width for own in found} - {2}, [own.value for own in found[:20]]
    found += [m for m in matrices if m.derived and m.width in widths and m.value not in values]
    return found or maxima[:1] or [own for own in lists if own.role == "points"][:1]


def upright(own: Field) -> Field:
    """With a row for each unit."""
    if own.width and (labels := row_labels(own)) and len(set(map(len, own.value))) == 1:
        return replace(own, value=list(map(list, zip(*own.value, strict=True))), columns=labels)
    return own


def is_about_else(matrix: Field) -> bool:
    return matrix.role == "unrelated" or _ELSE.fullmatch(name_of(matrix.name)) is not None
