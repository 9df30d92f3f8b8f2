"""Writing CSV in such a way that users' text stays text in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from edcore.files import numbers

# A spreadsheet would run a cell that starts like this. A leading apostrophe disarms it, and is
# doubled where the text has its own, so that reading the file back can tell the two apart.
_FORMULA = re.compile(r"'*\s*[=+\-@]")


def to_csv(rows: Iterable[Sequence[object]]) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel misreads accents."""
    text = io.StringIO()
    csv.writer(text).writerows([_csv_cell(cell) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def guarded(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    """The text that `to_csv` was given."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _csv_cell(cell: object) -> object:
    if isinstance(cell, float):
        return numbers.typed(cell)
    return guarded(cell) if isinstance(cell, str) else cell
