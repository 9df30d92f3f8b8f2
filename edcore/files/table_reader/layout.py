"""Finding the tables in a grid, among titles, notes, totals and blank rows."""

import re
from dataclasses import dataclass, field, replace

from edcore.case.limits import MAX_COLUMNS
from edcore.errors import InputError
from edcore.files import numbers
from edcore.files.table_reader.grids import Grid, Row
from edcore.files.table_reader.headers import header_score, role_of
from edcore.files.table_reader.measures import is_measure

_LOSS_LABEL = re.compile(
    r"[\[#% ]*(?:table \w+[.:]? )?(?:the )?(?:transmission )?"
    r"(?:b[ _-]?(?:matrix|coeff\w*|ij|loss\w*)|loss(?:es)?\b|b\]?(?= *(?:$|[=:(\[x×*])))",
    re.IGNORECASE,
)
_TOTAL = re.compile(
    r"(?:grand )?(?:totals?|totale|system|overall|sum|summe|gesamt|average|mean|[Σ∑])(?: "
    r"capacity| \(?mw\)?)?:?",
    re.IGNORECASE,
)
_COMMENT = re.compile(r"(?:#|%|//)(?!\d)")


@dataclass
class Table:
    grid: Grid
    headings: list[str]
    """Empty text where the table has no header."""
    rows: list[Row] = field(default_factory=list)
    title: str = ""
    """The sheet's name and the text above the table."""

    def column(self, k: int) -> list[str]:
        return [row.cells[k] if k < len(row.cells) else "" for row in self.rows]

    def heading(self, k: int) -> str:
        return self.headings[k] or f"column {k + 1}"


@dataclass
class Layout:
    tables: list[Table] = field(default_factory=list)
    loss_blocks: list[Grid] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    """The rows that were passed over, each with its place."""
    remarks: list[str] = field(default_factory=list)
    """Their whole text."""

    def pass_over(self, grid: Grid, row: Row) -> None:
        text = " ".join(row.filled[:40])[:500]
        self.ignored.append(f"{grid.place(row)} ({text[:40]}{'…' * (len(text) > 40)})")
        self.remarks.append(text)


def find_tables(grids: list[Grid], *, literal: bool = False) -> Layout:
    """With `literal`, no row is taken for a total or a comment because of its name."""
    layout = Layout()
    for whole in grids:
        grid = _without_losses(whole, layout, literal)
        across = max((header_score(row.cells) for row in grid.rows if _is_header(row)), default=0)
        if not literal and across < _score_down(grid):
            grid = replace(grid, rows=[row for row in grid.rows if row.filled]).turned()
        _scan(grid, layout, literal)
    layout.tables = [table for table in layout.tables if table.rows]
    return layout


def headerless(grids: list[Grid], layout: Layout) -> Table:
    """The rows of numbers in a file with no header that we know, under any header that it has."""
    for grid in grids:
        rows = [row for row in grid.rows if _count_numbers(row) >= 2]
        if rows:
            width = max(max(k for k, cell in enumerate(row.cells) if cell) for row in rows) + 1
            _require_narrow(width)
            above = [r.cells for r in grid.rows if r.number < rows[0].number and len(r.filled) > 1]
            table = Table(grid, _padded(above[-1] if above else [], width)[:width])
            layout.ignored.clear()
            for row in grid.rows[grid.rows.index(rows[0]) :]:
                _add_row(table, row, layout, literal=False)
            return table
    raise InputError(
        "No table was found. It needs a row for each unit, under a header such as "
        "name, pmin, pmax, a, b, c."
    )


def _count_numbers(row: Row) -> int:
    return sum(map(numbers.is_number, row.cells[:MAX_COLUMNS]))


def _is_header(row: Row) -> bool:
    cells = row.cells[:MAX_COLUMNS]
    return not any(map(numbers.is_number, cells)) and header_score(cells) >= 2


def _score_down(grid: Grid) -> int:
    """How well the first filled column would do as the header of a transposed table."""
    rows = [row for row in grid.rows if row.filled]
    if len(rows) > MAX_COLUMNS:
        return 0
    labels = [row.filled[0] for row in rows if len(row.filled) > 1]
    # Units are often called A, B and C, so a limit must be among them.
    return header_score(labels) if "pmax" in map(role_of, labels) else 0


def _without_losses(grid: Grid, layout: Layout, literal: bool) -> Grid:
    """Move a loss matrix, from its label to the next table, into the layout."""
    kept: list[Row] = []
    block: list[Row] | None = [] if _LOSS_LABEL.match(grid.sheet) else None
    blocks = [] if block is None else [block]
    for row in grid.rows:
        apart = not kept or not kept[-1].filled
        if block is None and apart and _starts_losses(row):
            blocks.append(block := [])
        elif block is not None and not literal and _is_header(row) and _names_a_field(row):
            block = None
        (kept if block is None else block).append(row)
    numeric = [
        rows for rows in blocks if any(_count_numbers(r) or "[" in "".join(r.cells) for r in rows)
    ]
    layout.loss_blocks += [replace(grid, rows=rows) for rows in numeric]
    return replace(grid, rows=kept)


def _starts_losses(row: Row) -> bool:
    """A label alone, or over the units' names, or as in B = [...]; never a unit called B."""
    text = " ".join(row.filled[:MAX_COLUMNS])
    labelled = _LOSS_LABEL.match(text) or _LOSS_LABEL.match("".join(row.filled[:1]))
    return bool(labelled) and ("=" in text or _count_numbers(row) < 2) and not _names_a_field(row)


def _names_a_field(row: Row) -> bool:
    roles = set(map(role_of, row.cells[:MAX_COLUMNS]))
    return len(row.filled) > 1 and bool(roles & {"pmax", "zones", "zone_start", "from"})


def _scan(grid: Grid, layout: Layout, literal: bool) -> None:
    table: Table | None = None
    above: list[Row] = []
    for row in grid.rows:
        if table and not table.rows and _only_measures(row):
            _add_measures(table, row)
        elif _is_header(row):
            _require_narrow(len(row.filled))
            if table and not table.rows:
                table.headings = _stacked(table.headings, row.cells)
            elif table is None or row.filled != [h for h in _bare(table, row) if h]:
                layout.tables.append(table := _new_table(grid, row, above))
            above = []
        elif row.filled and not (table and _add_row(table, row, layout, literal)):
            above.append(row)
            if table is None:
                layout.pass_over(grid, row)


def _new_table(grid: Grid, header: Row, above: list[Row]) -> Table:
    title = " ".join([grid.sheet, *(" ".join(row.filled) for row in above[-2:])])
    groups = above[-1].cells if above and above[-1].number == header.number - 1 else []
    is_title = sum(map(bool, groups)) == 1 and groups[0]
    return Table(grid, _stacked([] if is_title else groups, header.cells), title=title)


def _add_measures(table: Table, row: Row) -> None:
    """Split at spaces, a short row of measures no longer shows which column each is under."""
    if not table.grid.spaced or len(row.cells) == len(table.headings):
        table.headings = [
            f"{heading} ({measure})" if is_measure(measure) else heading
            for heading, measure in zip(
                table.headings, _padded(row.cells, len(table.headings)), strict=False
            )
        ]


def _bare(table: Table, row: Row) -> list[str]:
    """The table's headings as a repeat of its header row would have them."""
    cells = _padded(row.cells, len(table.headings))
    return [c if c and c in h else h for h, c in zip(table.headings, cells, strict=False)]


def _only_measures(row: Row) -> bool:
    return not _count_numbers(row) and 2 * sum(map(is_measure, row.filled)) >= len(row.filled) > 0


def _stacked(groups: list[str], cells: list[str]) -> list[str]:
    """Headings from two rows, the upper of which may span several columns."""
    width = min(max(len(groups), len(cells)), 2 * MAX_COLUMNS)
    headings, spanning = [], ""
    for group, cell in zip(_padded(groups, width), _padded(cells, width)[:width], strict=False):
        spanning = group or spanning
        joined = f"{spanning} {cell}".strip()
        specific = role_of(joined).startswith(("zone_", "ramp_", "unrelated")) or not role_of(cell)
        headings.append((joined if specific and role_of(joined) else cell) if cell else group)
    return headings


def _add_row(table: Table, row: Row, layout: Layout, literal: bool) -> bool:
    """Take a row as a unit's, unless it is plainly something else. A doubtful one is taken, so
    that its bad cells are reported rather than a unit silently lost."""
    if all(map(numbers.is_empty, row.cells)):
        return False
    first = row.filled[0]
    words = not _count_numbers(row) and (
        len(row.filled) == 1 or table.grid.spaced or table.grid.transposed
    )
    roles = [role_of(h) for h, cell in zip(table.headings, row.cells, strict=False) if cell]
    beside = any(table.headings) and not any(roles) and header_score(table.headings) >= 2
    if (words and "zones" not in roles) or beside or _only_measures(row):
        skip = True
    else:
        skip = not literal and bool(
            _TOTAL.fullmatch(first) or _COMMENT.match(first) or _is_footnote(row)
        )
    if skip:
        layout.pass_over(table.grid, row)
    else:
        table.rows.append(row)
    return not skip


def _is_footnote(row: Row) -> bool:
    return _count_numbers(row) < 2 and (
        re.match(
            r"(?:notes?|source|table \w+)[:.]|\*|generated |exported ",
            " ".join(row.filled[:3]),
            re.I,
        )
        is not None
    )


def _padded(cells: list[str], width: int) -> list[str]:
    return cells + [""] * (width - len(cells))


def _require_narrow(columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise InputError(f"The table has {columns:,} columns. The most is {MAX_COLUMNS}.")
