"""CSV as text: finding its delimiter, and writing it so that users' text stays text."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence

from edcore.formats import numbers

DELIMITERS = "\t;,"

# A spreadsheet runs a cell that starts like this as a formula. A leading apostrophe prevents that.
# One is added even if the text already has some, so that reading can always remove exactly one.
_FORMULA = re.compile(r"'*\s*[=+\-@]")


def sniff_delimiter(text: str, score: Callable[[list[list[str]]], tuple[int, ...]]) -> str:
    """Return the tab, semicolon or comma that splits the text into the best rows.

    Each kind of file has its own idea of good rows, which `score` expresses. A tie goes to the
    delimiter that is least likely to be there by accident, which is the first of those three.
    """

    def score_of(delimiter: str) -> tuple[int, ...]:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            return score([[cell.strip() for cell in row] for row in reader])
        except csv.Error:
            return ()

    return max(DELIMITERS, key=score_of)


def without_delimiter_hint(text: str) -> str:
    """Empty the first line if it is Excel's `sep=;`. The other lines keep their numbers."""
    return re.sub(r'\A"?sep=."?(?=\r?\n)', "", text)


def to_csv(rows: Iterable[Sequence[object]]) -> bytes:
    """Write rows as CSV in UTF-8 with a byte-order mark, without which Excel misreads accents."""
    text = io.StringIO()
    csv.writer(text).writerows([_format_cell(cell) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def escape_formula(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unescape_formula(text: str) -> str:
    """Undo `escape_formula`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _format_cell(cell: object) -> object:
    if isinstance(cell, float):
        return numbers.format_exact(cell)
    return escape_formula(cell) if isinstance(cell, str) else cell
