"""Where a table's rows begin and end, among titles, counts, totals and whatever lies beneath."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from edcore.formats import numbers
from edcore.importer.grid.grids import Row
from edcore.importer.grid.table import Table
from edcore.importer.layout.leftovers import Aside
from edcore.importer.vocabulary.headers import PROSE, header_score, is_demand, role_of
from edcore.importer.vocabulary.quantities import is_measure

_TOTAL = re.compile(
    r"(?:grand )?(?:totals?|totale|system|overall|sum|suma|soma|jumlah|summe|gesamt|average|mean"
    r"|[Σ∑])(?: capacity| \(?mw\)?)?:?",
    re.IGNORECASE,
)
_FOOTNOTE = re.compile(r"(?:notes?|source|table \w+)[:.]|\*|generated |exported ", re.IGNORECASE)
_OPTIONAL = ("p0", "ramp", "zone", "letter:e", "letter:f", "unrelated")
_FIGURES = re.compile(r"[0-9] ?[-+–*^,≤<]|[+(\[] ?[0-9]")


def first_row(rows: Sequence[Row]) -> int | None:
    """Where there is no header: the first row of numbers that is no title, count or series."""
    found = [k for k, row in enumerate(rows) if len(row.numbers) > 1 and not row.is_comment]
    for k, following in pairwise(found):
        own, next_ = rows[k].numbers, rows[following].numbers
        wordy = 2 * len(own) <= len(rows[k].filled) and len(own) < len(next_)
        if not (wordy or 2 * len(own) <= len(next_) or (is_series(own) and _varied(next_))):
            return k
    return found[-1] if found else None


def fill(table: Table, body: Sequence[Row], *, literal: bool) -> list[Aside]:
    """Give the table its rows, and return the rest. A doubtful row is taken or asked about, so
    that no unit is lost unseen."""
    grid, asides = table.grid, []
    marked = all(row.filled[0][0] == "#" for row in body if row.numbers)  # Units #1, #2 and so on.
    for run in [list(body)] if literal or grid.transposed else _runs(body):
        rows, remarks = [], []
        for row in run:
            if all(map(numbers.is_empty, row.cells)):
                continue
            if _is_remark(table, row) or (not literal and _is_said_to_be_no_unit(row, marked)):
                remarks.append(Aside(grid, [row]))
            elif not literal and grid.spaced and row.filled[0][0] in "*!" and not grid.transposed:
                remarks.append(Aside(grid, [row], like_units=True))
            else:
                rows.append(row)
        if rows and table.rows and (aside := _apart(table, run, rows)):
            asides.append(aside)
        else:
            table.rows += rows
            asides += remarks
    return asides


def heads(row: Row, below: Row) -> bool:
    """Whether it could be a header, whatever it says, for the row below."""
    fits = len(row.filled) >= max(2, len(below.filled) - 1) and not only_measures(row)
    return fits and not row.numbers and PROSE.isdisjoint(row.cells)


def has_figures(row: Row) -> bool:
    return bool(row.numbers) or any(_FIGURES.search(cell[:300]) for cell in row.cells[:200])


def only_measures(row: Row) -> bool:
    return not row.numbers and 2 * sum(map(is_measure, row.filled)) >= len(row.filled) > 0


def is_series(values: Sequence[float]) -> bool:
    """Such as a day's demands. A unit's limits and coefficients differ far more."""
    return len(values) > 1 and 0 < max(values) <= 5 * min(values)


def _varied(values: Sequence[float]) -> bool:
    sizes = [abs(value) for value in values if value]
    return bool(sizes) and max(sizes) > 100 * min(sizes)


def _runs(body: Sequence[Row]) -> Iterator[list[Row]]:
    """Cut at an empty row, a count, another table's header, and a bare series of numbers."""
    run: list[Row] = []
    for row, below in zip(body, [*body[1:], None], strict=False):
        cells, values = row.filled, row.numbers
        wordy = not values and below and below.numbers and not has_figures(row)
        if run and (
            not cells
            or len(cells) == len(values) == 1
            or (wordy and (any(map(is_demand, cells)) or (len(cells) > 1 and header_score(cells))))
            or (len(cells) == len(values) > 3 and is_series(values) and _varied(run[-1].numbers))
        ):
            yield run
            run = []
        run += [row] * bool(cells)
    yield run


def _is_remark(table: Table, row: Row) -> bool:
    """Words, a lone number, or something that stands beside the table."""
    grid, lone = table.grid, len(row.filled) == 1
    roles = [role_of(h) for h, cell in zip(table.headings, row.cells, strict=False) if cell]
    words = lone or (not row.numbers and (grid.spaced or grid.transposed))
    beside = not any(roles) and header_score(table.headings) >= 2
    return (words and "zones" not in roles) or beside or only_measures(row)


def _is_said_to_be_no_unit(row: Row, marked: bool) -> bool:
    first = row.filled[0]
    footnote = len(row.numbers) < 2 and _FOOTNOTE.match(" ".join(row.filled[:3]))
    numbered_out = not marked and re.match("[#%][0-9]", first)
    return bool(row.is_comment or numbered_out or footnote or _TOTAL.fullmatch(first))


def _apart(table: Table, run: list[Row], rows: list[Row]) -> Aside | None:
    """The run, unless its `rows` carry on from the table's."""
    data = [row for row in rows if has_figures(row)]
    first, last = (data or rows)[0], table.rows[-1]
    top = [row for row in run if row.number < first.number and not row.is_comment]
    if any(heads(row, first) for row in top):
        return Aside(table.grid, run)  # It has a header of its own.
    if any(role_of(h) == "zones" and c for h, c in zip(table.headings, first.cells, strict=False)):
        return None
    optional = {k for k, h in enumerate(table.headings) if role_of(h).startswith(_OPTIONAL)}
    used = [k for k, cell in enumerate(last.cells) if cell and k not in optional]
    shaped = sum(bool(first.cell(k)) for k in used) >= 0.6 * len(used)
    named, counted = not numbers.is_number(first.filled[0]), any(row.numbers for row in top)
    unlike = _varied(last.numbers) or len(first.filled) > len(last.filled) + 1
    series = not named and is_series(first.numbers) and unlike
    if shaped and not (series or counted):
        if _texts(first) & _texts(last) or _alike(table, first):
            return None
        shaped = 2 * len(first.numbers) >= len(last.numbers)
    like_units = (shaped and not series and (not counted or _alike(table, first))) or (
        named and len(first.numbers) > 1
    )
    return Aside(table.grid, run, like_units)


def _texts(row: Row) -> set[int]:
    """The columns of its names."""
    return {k for k, cell in enumerate(row.cells[:200]) if cell and not numbers.is_number(cell)}


def _alike(table: Table, row: Row) -> bool:
    """Whether each of the row's numbers is of a size with its column's."""
    for k, value in enumerate(numbers.roughly(row.cells[: len(table.headings)])):
        sizes = [
            abs(size) for size in numbers.roughly([own.cell(k) for own in table.rows[-20:]]) if size
        ]
        if value and sizes and not min(sizes) / 50 <= abs(value) <= 50 * max(sizes):
            return False
    return 2 * len(row.numbers) >= len(table.rows[-1].numbers)
