"""Text as a grid of cells, by whichever separator makes the most sense of it."""

import csv
import io
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from html.parser import HTMLParser
from itertools import islice, zip_longest
from typing import NamedTuple

from edcore.errors import InputError
from edcore.formats import numbers, sniff_delimiter, without_delimiter_hint
from edcore.importer.diagnostics import SourceSpan
from edcore.importer.vocabulary.headers import header_score, role_of
from edcore.importer.vocabulary.hours import is_clock, is_demand, is_hour
from edcore.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_UNITS

_SAMPLE_LINES, _SAMPLE_CHARACTERS = 60, 40_000
_RULE = re.compile(r"[\s|+:]*[-=─_]{3}[-=─_\s|+:]*")
_COMMENT = re.compile(r"[#%](?![0-9]+$)|//|/\*|--(?=.*\w)")
_ASSIGNED = re.compile(r" *\w+ ?= ?\[")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b"))
_WORD = re.compile(r'"[^"]{0,200}"|(?:[^\s\[(]|[\[(][^\[\]()]{0,60}[\])]|[\[(])+')
_SPACED_CELL = re.compile(r"\S+(?: \S+)*")
_TEXTBOOK = re.compile(
    r"\s*([^=≤<]{1,20}=[^=≤<]*?[^=≤<,;\s])[,;\s]+(?:for )?([0-9.]+) ?(?:MW)? ?(?:≤|<=?) ?P\S{0,4} ?"
    r"(?:≤|<=?) ?([0-9.]+) ?(?:MW)?[.,;]?\s*"
)
_LATEX_RULE = re.compile(r"\\\\|\\(?:hline|toprule|midrule|bottomrule)|\\(?:begin|end)\{.*")


class Row(NamedTuple):
    number: int
    """Counted from 1, as the program that made the file shows it."""
    cells: list[str]
    places: tuple[str, ...] = ()
    """Where each cell is, in a row put together from several."""

    def cell(self, k: int) -> str:
        """Empty beyond the row's end."""
        return self.cells[k] if k < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def numbers(self) -> list[float]:
        """Good enough to judge their size by."""
        return numbers.roughly(
            [cell for cell in self.cells[:MAX_COLUMNS] if cell and numbers.is_number(cell)]
        )

    @property
    def is_comment(self) -> bool:
        return _COMMENT.match(next(filter(None, self.cells), "")) is not None


@dataclass(frozen=True)
class Grid:
    rows: list[Row]
    sheet: str = ""
    spaced: bool = False
    """Split at spaces, so an empty cell leaves no trace."""
    transposed: bool = False
    source_rows: tuple[int, ...] = ()
    """Once transposed, the row that each column was."""
    whole: bool = False
    """Known to be one table and nothing else."""
    suspect: Collection[str] = ()
    """The headings of columns that are known to matter, whatever they are."""
    lines: Sequence[str] = ()
    """The text that it was split from."""

    def turned(self) -> "Grid":
        columns = zip_longest(*(row.cells for row in self.rows), fillvalue="")
        rows = [Row(number, list(cells)) for number, cells in enumerate(columns, 1)]
        numbers = tuple(row.number for row in self.rows)
        return replace(self, rows=rows, transposed=True, source_rows=numbers, lines=())

    def text(self, row: Row) -> str:
        as_written = 0 < row.number <= len(self.lines)
        return self.lines[row.number - 1] if as_written else " ".join(row.filled)

    def as_text(self) -> str:
        """Its rows on the lines that they had."""
        rows = {row.number: self.text(row) for row in self.rows}
        return "\n".join(rows.get(k + 1, "") for k in range(min(max(rows, default=0), MAX_ROWS)))

    def span(self, rows: Sequence[Row]) -> SourceSpan:
        rows = [row for row in rows if row.filled] or rows
        first, last = rows[0].number, rows[-1].number
        place = self.place(rows[0]) + f" to {last}" * (last != first)
        text = " ".join(cell for row in rows[:20] for cell in row.filled[:40])[:2000]
        return SourceSpan(f"{self.sheet}!" * bool(self.sheet) + str(first), place, text)

    def place(self, row: Row, column: int | None = None) -> str:
        """Where a row or a cell is in the file."""
        if column is not None and row.places:
            return row.places[column]
        if column is None:
            place = f"{'column' if self.transposed else 'row'} {row.number}"
        elif self.transposed:
            place = f"row {self.source_rows[column]}, column {row.number}"
        else:
            place = f"row {row.number}, column {column + 1}"
        return f"Sheet {self.sheet}, {place}" if self.sheet else place.capitalize()


def require_size_within_limits(rows: int, cells: int) -> None:
    if rows > MAX_ROWS or cells > MAX_CELLS:
        raise InputError(
            f"The file is too large a table: the most is {MAX_ROWS:,} rows and {MAX_CELLS:,} "
            f"cells, for up to {MAX_UNITS:,} units."
        )


def split(text: str) -> Grid:
    text = text.translate(_INVISIBLE).rstrip("\n")
    require_size_within_limits(text.count("\n"), sum(map(text.count, ",;\t|")))
    if text.lstrip().startswith("<") and "</table>" in text.lower():
        return Grid(_HtmlTable.rows_of(text))
    if curves := textbook_curves(text):
        return Grid(curves)
    text = without_delimiter_hint(text)
    lines = list(islice(filter(str.strip, text.split("\n")), _SAMPLE_LINES))
    sample = "\n".join([line for line in lines if not _ASSIGNED.match(line)] or lines)
    splitters: list[Callable[[str], Iterator[Row]]]
    sample = sample[:_SAMPLE_CHARACTERS]
    splitters = [partial(_delimited, sniff_delimiter(sample, _score)), _piped, _latex]
    sense = partial(_sense, sample=sample)
    best = max(splitters, key=sense)
    if sense(best)[0] < 3:  # Spaces count only where no separator gives a clear header.
        best = max([best, _aligned, _words], key=sense)
    if sense(best) < (2, 0) and sense(_signs)[1] > 2 * sense(best)[1] + 4:
        best = _signs
    rows, cells = [], 0
    for row in best(text):
        rows.append(row)
        cells += len(row.cells)
        require_size_within_limits(len(rows), cells)
    return Grid(rows, spaced=best in (_aligned, _words, _signs), lines=text.split("\n"))


def textbook_curves(text: str) -> list[Row]:
    """Lines such as "C1 = 561 + 7.92P1 + 0.0016P1^2,  150 ≤ P1 ≤ 600", under a header made up."""
    lines = [(number, line, _TEXTBOOK.fullmatch(line[:400])) for number, line in _lines(text)]
    first = next((found for _, _, found in lines if found), None)
    if first is None or any(
        header_score(re.split("[,;\t]", line)) > 1 for _, line, _ in lines[:20]
    ):
        return []
    heading = ["heat curve" if first[1].startswith("H") else "cost", "pmin", "pmax"]
    # Any other equation is passed on as a bad row, rather than lost as a remark.
    rows = [
        Row(
            k,
            list(found.groups())
            if found
            else [line, "?"]
            if "=" in line and "+" in line
            else [line.strip()],
        )
        for k, line, found in lines
    ]
    return [Row(0, heading), *rows]


def _sense(splitter: Callable[[str], Iterator[Row]], sample: str) -> tuple[int, int]:
    """How many headings and how many numbers a way of splitting finds in rows of a table."""
    try:
        return _score([row.cells for row in splitter(sample)])
    except InputError:
        return -1, 0


def _score(split_rows: list[list[str]]) -> tuple[int, int]:
    rows = [list(filter(None, cells)) for cells in split_rows if any(cells)]
    several = [cells for cells in rows if len(cells) > 1]
    headings = max(map(header_score, [*several, [cells[0] for cells in several]]))
    if any(len(own) < 9 and is_hour(own[0]) and any(map(is_demand, own)) for own in several):
        headings = max(headings, 2)
    # A sentence has words enough to pass for a header, but no rows of figures to match.
    figures = any(re.search("[0-9]", "".join(cells)) for cells in several[1:])
    counts = [(sum(map(_is_figure, cells)), len(cells)) for cells in rows]
    return headings if figures else 0, sum(max(2 * n - total, 0) for n, total in counts)


def _is_figure(cell: str) -> bool:
    return numbers.is_number(cell) or (len(cell) < 26 and is_clock(cell))


def _delimited(mark: str, text: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            if not _RULE.fullmatch(mark.join(cells)[:1000]):
                yield Row(start, _rejoin_brackets([cell.strip() for cell in cells], mark))
            start = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"Row {start} has a cell of over {csv.field_size_limit():,} characters, or a "
            "quotation mark that is never closed."
        ) from None


def _rejoin_brackets(cells: list[str], mark: str) -> list[str]:
    """Undo the split of an unquoted zone such as [210,240]."""
    joined: list[str] = []
    for cell in cells:
        if (
            joined
            and re.match(r"[\d.]+ *[\])]", cell)
            and re.search(r"[\[(] *[\d.]+$", joined[-1][-40:])
        ):
            joined[-1] += f"{mark} {cell}"
        else:
            joined.append(cell)
    return joined


def _lines(text: str) -> Iterator[tuple[int, str]]:
    return (
        (k, line.rstrip(" ;"))
        for k, line in enumerate(text.split("\n"), 1)
        if not _RULE.fullmatch(line[:1000])
    )


def _piped(text: str) -> Iterator[Row]:
    for number, line in _lines(text):
        inner = line.strip().removeprefix("|").removesuffix("|")
        yield Row(number, [cell.strip().strip("*") for cell in inner.split("|")])


def _latex(text: str) -> Iterator[Row]:
    for number, line in _lines(text):
        cells = _LATEX_RULE.sub("", line).split("&")
        yield Row(number, [re.sub(r"^\$(.*)\$$", r"\1", cell.strip()) for cell in cells])


def _aligned(text: str) -> Iterator[Row]:
    """Columns two or more spaces apart. A short row is placed by what its cells stand under."""
    columns: list[re.Match[str]] = []
    for number, line in _lines(text):
        found = list(_SPACED_CELL.finditer(line.expandtabs()))
        cells = [match[0] for match in found]
        if header_score(cells) >= 2:
            columns = found
        elif 1 < len(cells) < len(columns) <= 100:
            placed = placed_under(found, columns)
            if len(placed) == len(cells):
                cells = [placed.get(k, "") for k in range(len(columns))]
        yield Row(number, cells)


def placed_under(cells: Sequence[re.Match[str]], header: Sequence[re.Match[str]]) -> dict[int, str]:
    """By its column, each cell of a line that stands under exactly one heading."""
    under = [
        [k for k, own in enumerate(header) if cell.start() < own.end() and own.start() < cell.end()]
        for cell in cells
    ]
    return {own[0]: cell[0] for own, cell in zip(under, cells, strict=True) if len(own) == 1}


def _words(text: str) -> Iterator[Row]:
    return (Row(number, words_in(line)) for number, line in _lines(text))


def words_in(line: str) -> list[str]:
    words = [word.strip('"') for word in _WORD.findall(line)]
    return _headings(words) if len(words) < 200 and header_score(words) >= 2 else words


def _signs(text: str) -> Iterator[Row]:
    """The last resort, for numbers in code of any language."""
    for number, line in _lines(text):
        yield Row(number, re.findall(r"[^\s,;:|=\[\](){}\"']+", line))


def _headings(words: list[str]) -> list[str]:
    """Put back together headings such as "P min (MW)" and "Unit no."."""
    headings: list[str] = []
    for word in words:
        if headings and (word[:1] in ("(", "[") or word == "i" or _one_heading(headings[-1], word)):
            headings[-1] += f" {word}"
        elif word not in ("#", "%") or headings:
            headings.append(word)
    return headings


def _one_heading(first: str, second: str) -> bool:
    together, apart = role_of(f"{first} {second}"), (role_of(first), role_of(second))
    if not together or first[-1:] in "#%)]" or any(role.startswith("letter") for role in apart):
        return False
    return apart[0] != "name" or together == "name"


class _HtmlTable(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self._rows: list[list[str]] = []
        self._open = False
        self._span = 1

    @classmethod
    def rows_of(cls, text: str) -> list[Row]:
        require_size_within_limits(text.lower().count("<tr"), text.count("<"))
        parser = cls()
        try:
            parser.feed(text)
        except AssertionError:  # How the standard parser refuses a malformed declaration.
            raise InputError(
                "The web page's markup cannot be read. Copy the table itself."
            ) from None
        return [Row(k, [" ".join(c.split()) for c in row]) for k, row in enumerate(parser._rows, 1)]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self._rows.append([])
            self._span = 1
        elif tag in ("td", "th") and self._rows:
            self._rows[-1] += [""] * self._span
            span = dict(attrs).get("colspan") or ""
            self._open, self._span = True, int(span) if re.fullmatch("[1-9]", span) else 1
        elif tag == "sup":
            self.handle_data("^")

    def handle_endtag(self, tag: str) -> None:
        self._open &= tag not in ("td", "th", "tr", "table")

    def handle_data(self, data: str) -> None:
        if self._open and self._rows[-1]:
            self._rows[-1][-1] += data
