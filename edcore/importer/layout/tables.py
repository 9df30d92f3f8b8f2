"""Finding the tables in a grid. Every other row is set aside, to be accounted for."""

import re
from dataclasses import dataclass, field, replace

from edcore.errors import InputError
from edcore.importer.grid.grids import Grid, Row
from edcore.importer.grid.table import Table
from edcore.importer.layout import row_bounds
from edcore.importer.layout.leftovers import Aside
from edcore.importer.vocabulary.headers import header_score, is_header, role_of
from edcore.importer.vocabulary.quantities import is_measure
from edcore.limits import MAX_COLUMNS

_LOSS_LABEL = re.compile(
    r"(?!.*(?:neglect|ignor|\bnot\b|\bnone))"
    r"[\[#% ]*(?:table \w+[.:]? )?(?:the )?(?:transmission )?(?:matri[zk]s? )?"
    r"(?:b[ _-]?(?:matrix|coeff\w*|ij|loss\w*)|loss(?:es)?\b|b\]?(?= *(?:$|[=:(\[x×*])))",
    re.IGNORECASE,
)


@dataclass
class Layout:
    tables: list[Table] = field(default_factory=list)
    loss_blocks: list[Grid] = field(default_factory=list)
    asides: list[Aside] = field(default_factory=list)


def find_tables(grids: list[Grid], *, literal: bool = False) -> Layout:
    """With `literal`, no row is taken for a total or a comment because of its name."""
    layout = Layout()
    for whole in grids:
        if whole.whole:
            layout.tables.append(_whole(whole))
            continue
        grid = _without_losses(whole, layout, literal)
        across = max((header_score(r.cells) for r in grid.rows if is_header(r.cells)), default=0)
        if not literal and across < _score_down(grid):
            grid = replace(grid, rows=[row for row in grid.rows if row.filled]).turned()
        _scan(grid, layout, literal)
    layout.tables = [table for table in layout.tables if table.rows]
    return layout


def _whole(grid: Grid) -> Table:
    rows = [row for row in grid.rows if row.filled or row is grid.rows[0]]
    width = max((len(row.cells) for row in rows), default=0)
    _require_narrow(width)
    if len(rows) > 1 and not row_bounds.has_figures(rows[0]):
        return Table(grid, _padded(rows[0].cells, width), rows[1:])
    return Table(grid, [""] * width, rows)


def _headerless(grid: Grid, rows: list[Row], layout: Layout) -> list[Aside]:
    """Take the first rows of numbers as a table, under any header that they have."""
    if (start := row_bounds.first_row(rows)) is None:
        return [Aside(grid, [row]) for row in rows if row.filled]
    above = [row for row in rows[:start] if row.filled]
    headings = above.pop().cells if above and row_bounds.heads(above[-1], rows[start]) else []
    table = Table(grid, _padded(headings, len(rows[start].cells)))
    asides = [Aside(grid, [row]) for row in above] + row_bounds.fill(
        table, rows[start:], literal=False
    )
    cells = [headings, *(row.cells for row in table.rows)]
    width = max((k + 1 for row in cells for k, cell in enumerate(row) if cell), default=0)
    table.headings = _padded(table.headings, width)[:width]
    if width > MAX_COLUMNS:  # Some long series, and no table of units.
        return [*asides, Aside(grid, table.rows)]
    layout.tables.append(table)
    return asides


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
    parts: list[tuple[bool, list[Row]]] = [(bool(_LOSS_LABEL.match(grid.sheet)), [])]
    for row in grid.rows:
        lossy, rows = parts[-1]
        apart = not rows or not rows[-1].filled
        if (
            not literal and is_header(row.cells) and _names_a_field(row)
            if lossy
            else apart and _starts_losses(row)
        ):
            parts.append((not lossy, []))
        parts[-1][1].append(row)
    kept: list[Row] = []
    for lossy, rows in parts:
        live = [" ".join(row.filled) for row in rows if not row.is_comment]
        if lossy and (
            literal or any(re.search(r"[0-9][.,e]-?[0-9]|\[|^[-0-9 ]+$", t) for t in live)
        ):
            layout.loss_blocks.append(replace(grid, rows=rows))
        else:
            kept += rows
    return replace(grid, rows=kept)


def _starts_losses(row: Row) -> bool:
    """A label alone, or over the units' names, or before an equals sign; never a unit called B."""
    text = " ".join(row.filled[:MAX_COLUMNS])
    labelled = _LOSS_LABEL.match(text) or _LOSS_LABEL.match("".join(row.filled[:1]))
    return bool(labelled) and ("=" in text or len(row.numbers) < 2) and not _names_a_field(row)


def _names_a_field(row: Row) -> bool:
    roles = set(map(role_of, row.cells[:MAX_COLUMNS]))
    return len(row.filled) > 1 and bool(roles & {"pmax", "zones", "zone_start", "from"})


def _scan(grid: Grid, layout: Layout, literal: bool) -> None:
    table: Table | None = None
    header: list[Row] = []
    body: list[Row] = []

    def close(*, last: bool) -> list[Row]:
        """Returns the rows that may be the next table's title."""
        asides = row_bounds.fill(table, body, literal=literal) if table else []
        if not (table and table.rows):
            asides = [Aside(grid, [row]) for row in header + body if row.filled]
        if not table and (last or sum(len(row.numbers) > 2 for row in body) > 1):
            asides = _headerless(grid, body, layout)
        layout.asides += asides
        end = max(
            (t.rows[-1].number for t in layout.tables[-1:] if t.grid is grid and t.rows), default=0
        )
        return [row for aside in asides for row in aside.rows if row.number > end]

    for row in grid.rows:
        if table and row_bounds.only_measures(row) and not any(own.filled for own in body):
            _add_measures(table, row)
        elif not is_header(row.cells):
            body.append(row)
        elif not header or row.filled != header[0].filled:
            _require_narrow(len(row.filled))
            table = _new_table(grid, row, close(last=False))
            layout.tables.append(table)
            header, body = [row], []
    close(last=True)


def _new_table(grid: Grid, header: Row, above: list[Row]) -> Table:
    title = "\n".join([grid.sheet, *(" ".join(row.filled) for row in above[-2:])])
    groups = above[-1].cells if above and above[-1].number == header.number - 1 else []
    is_title = sum(map(bool, groups)) == 1 and groups[0]
    return Table(grid, _stacked([] if is_title else groups, header.cells, grid.spaced), title=title)


def _add_measures(table: Table, row: Row) -> None:
    """Split at spaces, a short row of measures no longer shows which column each is under."""
    if not table.grid.spaced or len(row.cells) == len(table.headings):
        table.headings = [
            f"{heading} ({measure})" if is_measure(measure) else heading
            for heading, measure in zip(
                table.headings, _padded(row.cells, len(table.headings)), strict=False
            )
        ]
    elif re.search("[kg]w|[x×]|10|%", " ".join(row.cells).lower()):
        raise InputError(
            f"{table.grid.place(row)} does not show which column each unit of measurement is for. "
            "Write them in the headings, as in Pmax (kW)."
        )


def _stacked(groups: list[str], cells: list[str], spaced: bool) -> list[str]:
    """Headings from two rows, the upper of which may span several columns."""
    width = min(len(cells) if spaced else max(len(groups), len(cells)), 2 * MAX_COLUMNS)
    headings, spanning = [], ""
    for group, cell in zip(_padded(groups, width), _padded(cells, width)[:width], strict=False):
        spanning = group or spanning
        joined = f"{spanning} {cell}".strip()
        own = role_of(cell)
        unrelated = role_of(joined) == "unrelated" and own != "pmax" and not spaced
        specific = role_of(joined).startswith(("zone_", "ramp_")) or unrelated or not own
        headings.append((joined if specific and role_of(joined) else cell) if cell else group)
    return headings


def _padded(cells: list[str], width: int) -> list[str]:
    return cells + [""] * (width - len(cells))


def _require_narrow(columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise InputError(f"The table has {columns:,} columns. The most is {MAX_COLUMNS}.")
