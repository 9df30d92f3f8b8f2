"""CSV as text: finding its delimiter, and writing it so that users' text stays text."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence

from edcore.formats import numbers

DELIMITERS = "\t;,"

# A spreadsheet would run a cell that starts like this. A leading apostrophe disarms it, and is
# doubled where the text has its own, so that reading the file back can tell the two apart.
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
    """UTF-8 with a byte-order mark, without which Excel misreads accents."""
    text = io.StringIO()
    csv.writer(text).writerows([_csv_cell(cell) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def escape_formula(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def unescape_formula(text: str) -> str:
    """The text that `to_csv` was given."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _csv_cell(cell: object) -> object:
    if isinstance(cell, float):
        return numbers.typed(cell)
    return escape_formula(cell) if isinstance(cell, str) else cell
