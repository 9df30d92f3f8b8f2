"""Reshaping of tables into the standard layout: a row for each unit, a column for each value."""

import re
from collections.abc import Sequence
from itertools import takewhile

from edcore.formats import numbers
from edcore.importer.grid.cells import split_limits
from edcore.importer.grid.grids import Row
from edcore.importer.grid.table import Table
from edcore.importer.vocabulary import points
from edcore.importer.vocabulary.headers import UNKNOWN, UNRELATED, name_of, role_of
from edcore.importer.vocabulary.quantities import measure_of
from edcore.limits import MAX_FUELS_PER_UNIT

_LIMITS = re.compile(
    "(?:p|power|output|operating|generation|generator|gen|capacity)*(?:limits?|range|bounds|minp?max)"
)


def reshape_tables(tables: list[Table]) -> list[Table]:
    """Reshape each table in place, and return them with those about the same units joined."""
    reshaped: list[Table] = []
    for table in tables:
        _repair_long_rows(table)
        _label_zone_edges(table)
        _stack_repeated_blocks(table)
        _split_limits_column(table)
        _pivot_points(table)
        if not any(_try_join(earlier, table) for earlier in reshaped[:5]):
            reshaped.append(table)
    return reshaped


def _label_zone_edges(table: Table) -> None:
    """Replace a heading such as "Zone 1" that spans two columns with a heading for each edge."""
    for k, heading in enumerate(table.headings):
        if role_of(heading) == "zones" and not "".join(table.headings[k + 1 : k + 2]):
            edges = [
                cell for j in (k, k + 1) for cell in table.column(j) if not numbers.is_empty(cell)
            ]
            if any(table.column(k + 1)) and all(map(numbers.is_number, edges)):
                table.headings[k : k + 2] = [
                    f"{name_of(heading)} {end}" for end in ("start", "end")
                ]


def _stack_repeated_blocks(table: Table) -> None:
    """Stack the blocks of a long table that is printed side by side under repeated headings."""
    filled = [k for k, heading in enumerate(table.headings) if heading]
    named = [table.headings[k] for k in filled]
    width = named.index(named[0], 1) if named[:1] and named[0] in named[1:] else 0
    if width < 2 or named != named[:width] * (len(named) // width):
        return
    blocks = [filled[start : start + width] for start in range(0, len(filled), width)]
    rows = [_select_cells(table, row, block) for block in blocks for row in table.rows]
    table.headings = named[:width]
    table.rows = [row for row in rows if row.filled]


def _split_limits_column(table: Table) -> None:
    """Split a column that holds both limits into two. A cell that is not a range goes into both."""
    candidates = [
        k
        for k, heading in enumerate(table.headings)
        if role_of(heading) in ("pmin", "pmax") or _LIMITS.fullmatch(name_of(heading))
    ]
    if len(candidates) != 1:
        return
    k = candidates[0]
    column = table.column(k)
    if not any(map(split_limits, column)) or any(map(numbers.is_number, column)):
        return
    measure = measure_of(table.headings[k]).replace("/max", "").upper()
    table.headings[k : k + 1] = [f"{end} limit {measure}".strip() for end in ("Lower", "Upper")]
    for i, (row, cell) in enumerate(zip(table.rows, column, strict=True)):
        table.rows[i] = _select_cells(table, row, [*range(k), k, k, *range(k + 1, len(row.cells))])
        table.rows[i].cells[k : k + 2] = split_limits(cell) or (cell, cell)


def _pivot_points(table: Table) -> None:
    """Turn a row for each cost point into a row for each unit, with two columns for each point."""
    columns = [k for k, heading in enumerate(table.headings) if heading]
    roles = [points.point_role(table.headings[k]) for k in columns]
    if roles[1:] not in (["point_output", "point_cost"], [UNKNOWN, "point_output", "point_cost"]):
        return
    if len(columns) == 4 and name_of(table.headings[columns[1]]) not in ("point", "no", "k", "i"):
        return
    rows_by_unit: dict[str, list[Row]] = {}
    label = ""
    for row in table.rows:
        label = row.cell(columns[0]) or label
        rows_by_unit.setdefault(label, []).append(row)
    point_count = max(map(len, rows_by_unit.values()))
    has_extra_cells = any(len(row.filled) > len(columns) for row in table.rows)
    if not 1 < point_count <= MAX_FUELS_PER_UNIT or has_extra_cells:
        return
    output, cost = (measure_of(table.headings[k]).upper() for k in columns[-2:])
    table.headings = ["unit"]
    for k in range(1, point_count + 1):
        table.headings += [f"P{k} {output}", f"F{k} {cost}"]
    table.rows = []
    for rows in rows_by_unit.values():
        name = _select_cells(table, rows[0], columns[:1])
        pairs = [_select_cells(table, row, columns[-2:]) for row in rows]
        table.rows.append(_concatenate([name, *pairs]))


def _concatenate(rows: list[Row]) -> Row:
    cells = [cell for row in rows for cell in row.cells]
    return Row(rows[0].number, cells, tuple(place for row in rows for place in row.places))


def _try_join(table: Table, other: Table) -> bool:
    """Add `other`'s columns to `table` if it has other data on the same units. Tell if it did."""
    roles = [role_of(heading) for heading in table.headings]
    other_roles = [role_of(heading) for heading in other.headings]
    shared = set(roles) & set(other_roles)
    if shared - {UNKNOWN, UNRELATED} != {"name"} or "from" in other_roles:
        return False
    names = table.column(roles.index("name"))
    other_names = other.column(other_roles.index("name"))
    if sorted(names) != sorted(set(other_names)) or len(other_names) != len(names):
        return False
    if any(len(row.filled) > len(t.headings) for t in (table, other) for row in t.rows):
        return False  # The tables stay separate, so that the extra cell is reported.
    other_rows = dict(zip(other_names, other.rows, strict=True))
    added = [k for k, heading in enumerate(other.headings) if heading and other_roles[k] != "name"]
    for i, (name, row) in enumerate(zip(names, table.rows, strict=True)):
        left = _select_cells(table, row, range(len(roles)))
        right = _select_cells(other, other_rows[name], added)
        table.rows[i] = _concatenate([left, right])
    table.headings += [other.headings[k] for k in added]
    return True


def _select_cells(table: Table, row: Row, columns: Sequence[int]) -> Row:
    """Return a row of the cells in these columns, with their places in the file."""
    cells = [row.cell(k) for k in columns]
    return Row(row.number, cells, tuple(table.grid.place(row, k) for k in columns))


def _repair_long_rows(table: Table) -> None:
    """Repair rows that are longer than the header because of names, zones or row labels."""
    roles = [role_of(heading) for heading in table.headings]
    width = len(roles)
    if roles[0] == "name" and table.grid.is_space_separated:
        share_first_word = len({row.cells[0] for row in table.rows}) == 1 and len(table.rows) > 1
        for row in table.rows:
            words = len(list(takewhile(lambda cell: not numbers.is_number(cell), row.cells)))
            # The name is the words of "North Bank 150 …", but includes the 1 of "Unit 1 150 …".
            length = min(words + 1 if share_first_word else words, len(row.cells) - width + 1)
            if words and length > 1:
                row.cells[:length] = [" ".join(row.cells[:length])]
    if roles[-1] == "zones":
        for row in table.rows:
            if len(row.cells) > width:
                row.cells[width - 1 :] = [" ".join(row.cells[width - 1 :]).strip()]
    elif all(len(row.cells) == width + 1 and row.cells[-1] for row in table.rows):
        # R and pandas leave the row names out of the header.
        labelled = roles[0] != "name" and not any(map(numbers.is_number, table.column(0)))
        if labelled or table.is_row_index(0):
            table.headings.insert(0, "")
