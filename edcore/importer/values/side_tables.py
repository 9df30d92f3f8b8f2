"""Tables of their own for the units' rules of commitment or their emissions."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from edcore.errors import InputError
from edcore.importer.columns import roles
from edcore.importer.columns.roles import IGNORE
from edcore.importer.columns.schedule_columns import DayColumns, rule_of, term_of
from edcore.importer.grid.grids import Grid, Row
from edcore.importer.grid.table import Table
from edcore.importer.state import ImportState
from edcore.importer.values.records import RowValues
from edcore.importer.values.schedule_values import DayRows
from edcore.importer.values.units import find_unit
from edcore.importer.vocabulary import headers
from edcore.text import count

_OF_EMISSIONS = re.compile(
    r"(?!.*cost).*(?:emis|\bnox\b|\bco2\b|\bso2\b)", re.IGNORECASE | re.DOTALL
)


def take_side_tables(grid: Grid, literal: bool) -> list[Table]:
    """Their cells are blanked, so that they are not read as part of another table."""
    tables = []
    for k, row in enumerate(grid.rows):
        if not 1 < len(row.filled) <= 30 or row.numbers or (literal and row.cells[0] != "unit"):
            continue
        above = [own.filled[0] for own in grid.rows[max(k - 2, 0) : k] if len(own.filled) == 1]
        title = above[-1] if above else grid.sheet
        if _is_header(row, bool(_OF_EMISSIONS.match(title[:200])) and not literal):
            below = (grid.rows[j] for j in range(k + 1, len(grid.rows)))
            body = list(takewhile(lambda own: own.numbers or (literal and own.filled), below))
            if body:
                copies = [own._replace(cells=list(own.cells)) for own in body]
                tables.append(Table(grid, list(row.cells), copies, title))
                for own in (row, *body):
                    own.cells[:] = [""] * len(own.cells)
    return tables


def _is_header(row: Row, of_emissions: bool) -> bool:
    def ours(cell: str) -> bool:
        term, said = term_of(cell)
        return bool(rule_of(cell)) or (term is not None and (said or of_emissions))

    rest = {headers.role_of(cell) for cell in row.filled if not ours(cell)}
    return any(map(ours, row.filled)) and "name" in rest and rest <= {"name", "", "unrelated"}


def apply_side_table(table: Table, answers: Sequence[str], parts: ImportState) -> None:
    said = list(map(headers.role_of, table.headings))
    answered = roles.answered_by_heading(table, answers)
    answered = {k: role for k, role in answered.items() if role in (*roles.DAY_ROLES, IGNORE)}
    taken = [answered.get(k, IGNORE) for k in range(len(said))]
    taken[said.index("name")] = "name"
    of_emissions = bool(_OF_EMISSIONS.match(table.title[:200]))
    columns = DayColumns(table, taken, answered, parts, of_emissions=of_emissions)
    rows, seen = DayRows(table, columns.all_roles, parts), set()
    for row in table.rows:
        record = RowValues(rows.records, row)
        if (i := find_unit(parts.units, record.name)) is None or i in seen:
            why = "is not one of the units" if i is None else "is a second row for that unit"
            parts.day_faults.append(InputError(f"{record.place} {why}."))
        else:
            parts.units[i] = replace(parts.units[i], **rows.of(row))
            seen.add(i)
    if not parts.is_native_format:
        own = rows.records.roles
        read = [f"{table.heading(k)} as {role}" for k, role in enumerate(own) if role != IGNORE]
        where = table.passage.place[0].lower() + table.passage.place[1:]
        parts.notes.append(f"Read for {count(len(seen), 'unit')} from {where}: {', '.join(read)}.")
        if unused := [
            h for h, role in zip(table.headings, own, strict=True) if h and role == IGNORE
        ]:
            parts.notes.append(f"Columns ignored: {', '.join(unused)}.")
