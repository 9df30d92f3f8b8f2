"""Mending tables that are untidy for an innocent reason."""

import re
from collections.abc import Sequence
from itertools import takewhile

from edcore.formats import numbers
from edcore.importer.grid.cells import limits
from edcore.importer.grid.grids import Row
from edcore.importer.grid.table import Table
from edcore.importer.vocabulary import points
from edcore.importer.vocabulary.headers import name_of, role_of
from edcore.importer.vocabulary.quantities import parts
from edcore.limits import MAX_FUELS_PER_UNIT

_LIMITS = re.compile(
    "(?:p|power|output|operating|generation|generator|gen|capacity)*(?:limits?|range|bounds|minp?max)"
)


def tidied(tables: list[Table]) -> list[Table]:
    kept: list[Table] = []
    for table in tables:
        _even_out(table)
        _pair_zone_columns(table)
        _stack_repeats(table)
        _split_limits(table)
        _gather_points(table)
        if not any(_join(earlier, table) for earlier in kept[:5]):
            kept.append(table)
    return kept


def _pair_zone_columns(table: Table) -> None:
    """One heading, such as "Zone 1", merged over the two columns of its edges."""
    for k, heading in enumerate(table.headings):
        if role_of(heading) == "zones" and not "".join(table.headings[k + 1 : k + 2]):
            edges = [
                cell for j in (k, k + 1) for cell in table.column(j) if not numbers.is_empty(cell)
            ]
            if any(table.column(k + 1)) and all(map(numbers.is_number, edges)):
                table.headings[k : k + 2] = [
                    f"{name_of(heading)} {end}" for end in ("start", "end")
                ]


def _stack_repeats(table: Table) -> None:
    """A long table printed as blocks side by side, each under the same headings."""
    filled = [k for k, heading in enumerate(table.headings) if heading]
    named = [table.headings[k] for k in filled]
    width = named.index(named[0], 1) if named[:1] and named[0] in named[1:] else 0
    if width < 2 or named != named[:width] * (len(named) // width):
        return
    blocks = [filled[start : start + width] for start in range(0, len(filled), width)]
    rows = [_moved(table, row, block) for block in blocks for row in table.rows]
    table.headings, table.rows = named[:width], [row for row in rows if row.filled]


def _split_limits(table: Table) -> None:
    """Both limits in one column become two columns. A cell that is no range goes into both."""
    found = [
        k
        for k, heading in enumerate(table.headings)
        if role_of(heading) in ("pmin", "pmax") or _LIMITS.fullmatch(name_of(heading))
    ]
    column = table.column(k := found[0]) if len(found) == 1 else []
    if not any(map(limits, column)) or any(map(numbers.is_number, column)):
        return
    measure = parts(table.headings[k])[1].replace("/max", "").upper()
    table.headings[k : k + 1] = [f"{end} limit {measure}".strip() for end in ("Lower", "Upper")]
    for i, (row, cell) in enumerate(zip(table.rows, column, strict=True)):
        table.rows[i] = _moved(table, row, [*range(k), k, k, *range(k + 1, len(row.cells))])
        table.rows[i].cells[k : k + 2] = limits(cell) or (cell, cell)


def _gather_points(table: Table) -> None:
    """A row for each point of a unit's cost becomes a row for the unit, with a column pair each."""
    kept = [k for k, heading in enumerate(table.headings) if heading]
    kinds = [points.kind(table.headings[k]) for k in kept]
    if kinds[1:] not in (["point_output", "point_cost"], ["", "point_output", "point_cost"]):
        return
    if len(kept) == 4 and name_of(table.headings[kept[1]]) not in ("point", "no", "k", "i"):
        return
    units: dict[str, list[Row]] = {}
    label = ""
    for row in table.rows:
        label = row.cell(kept[0]) or label
        units.setdefault(label, []).append(row)
    most = max(map(len, units.values()))
    if not 1 < most <= MAX_FUELS_PER_UNIT or any(len(r.filled) > len(kept) for r in table.rows):
        return
    output, cost = (parts(table.headings[k])[1].upper() for k in kept[-2:])
    table.headings = [
        "unit",
        *(h for k in range(1, most + 1) for h in (f"P{k} {output}", f"F{k} {cost}")),
    ]
    table.rows = [
        _side_by_side(
            [_moved(table, own[0], kept[:1]), *(_moved(table, r, kept[-2:]) for r in own)]
        )
        for own in units.values()
    ]


def _side_by_side(rows: list[Row]) -> Row:
    cells = [cell for row in rows for cell in row.cells]
    return Row(rows[0].number, cells, tuple(place for row in rows for place in row.places))


def _join(table: Table, other: Table) -> bool:
    """Add another table's columns to this one, if it says other things about the same units."""
    roles, others = ([role_of(heading) for heading in t.headings] for t in (table, other))
    if (
        "name" not in roles
        or "name" not in others
        or (set(roles) & set(others)) - {"name", "", "unrelated"}
    ):
        return False
    labels = other.column(others.index("name"))
    own = table.column(roles.index("name"))
    if sorted(own) != sorted(set(labels)) or len(labels) != len(own) or "from" in others:
        return False
    if any(len(row.filled) > len(t.headings) for t in (table, other) for row in t.rows):
        return False  # Left apart, where the surplus cell will be reported.
    by_label = dict(zip(labels, other.rows, strict=True))
    added = [k for k, heading in enumerate(other.headings) if heading and others[k] != "name"]
    for i, (label, row) in enumerate(zip(own, table.rows, strict=True)):
        left, right = _moved(table, row, range(len(roles))), _moved(other, by_label[label], added)
        table.rows[i] = _side_by_side([left, right])
    table.headings += [other.headings[k] for k in added]
    return True


def _moved(table: Table, row: Row, columns: Sequence[int]) -> Row:
    """Some of a row's cells, which remember where they came from."""
    cells = [row.cell(k) for k in columns]
    return Row(row.number, cells, tuple(table.grid.place(row, k) for k in columns))


def _even_out(table: Table) -> None:
    """Mend the rows that are longer than the header for an innocent reason."""
    roles = [role_of(heading) for heading in table.headings]
    width = len(roles)
    if roles[0] == "name" and table.grid.spaced:
        shared_word = len({row.cells[0] for row in table.rows}) == 1 and len(table.rows) > 1
        for row in table.rows:
            words = len(list(takewhile(lambda cell: not numbers.is_number(cell), row.cells)))
            # "North Bank 150 ..." or "Unit 1 150 ..."
            length = min(words + shared_word, len(row.cells) - width + 1)
            if words and length > 1:
                row.cells[:length] = [" ".join(row.cells[:length])]
    if roles[-1] == "zones":
        for row in table.rows:
            if len(row.cells) > width:
                row.cells[width - 1 :] = [" ".join(row.cells[width - 1 :]).strip()]
    elif all(len(row.cells) == width + 1 and row.cells[-1] for row in table.rows):
        # R and pandas leave the row names out of the header.
        labelled = roles[0] != "name" and not any(map(numbers.is_number, table.column(0)))
        if labelled or table.is_count(0):
            table.headings.insert(0, "")
