"""Separate tables for the units' commitment data or emission coefficients."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from edcore.errors import InputError
from edcore.importer.columns import roles
from edcore.importer.columns.roles import IGNORE
from edcore.importer.columns.schedule_columns import (
    ScheduleColumns,
    commitment_role_of,
    curve_term_of,
)
from edcore.importer.grid.grids import Grid, Row
from edcore.importer.grid.table import Table
from edcore.importer.state import ImportState
from edcore.importer.values.records import RowValues
from edcore.importer.values.schedule_values import ScheduleReader
from edcore.importer.values.units import find_unit
from edcore.importer.vocabulary import headers
from edcore.text import count

_EMISSION_TITLE = re.compile(
    r"(?!.*cost).*(?:emis|\bnox\b|\bco2\b|\bso2\b)", re.IGNORECASE | re.DOTALL
)


def extract_side_tables(grid: Grid, is_native_format: bool) -> list[Table]:
    """Return the grid's side tables, blanking them so that they are not read as part of another."""
    tables = []
    for k, row in enumerate(grid.rows):
        may_be_header = 1 < len(row.filled) <= 30 and not row.numbers
        if not may_be_header or (is_native_format and row.cells[0] != "unit"):
            continue
        titles = [r.filled[0] for r in grid.rows[max(k - 2, 0) : k] if len(r.filled) == 1]
        title = titles[-1] if titles else grid.sheet
        if _is_side_header(row, _is_emission_title(title) and not is_native_format):
            below = (grid.rows[j] for j in range(k + 1, len(grid.rows)))
            body = list(takewhile(lambda r: r.numbers or (is_native_format and r.filled), below))
            if body:
                tables.append(Table(grid, list(row.cells), [r.copy() for r in body], title))
                for used in (row, *body):
                    used.erase()
    return tables


def _is_emission_title(title: str) -> bool:
    return _EMISSION_TITLE.match(title[:200]) is not None


def _is_side_header(row: Row, is_emission_table: bool) -> bool:
    """Tell whether a row has headings for names and schedule data, and for no other unit field."""

    def is_schedule_heading(cell: str) -> bool:
        term = curve_term_of(cell)
        is_emission = term is not None and (term.is_emission or is_emission_table)
        return bool(commitment_role_of(cell)) or is_emission

    others = {headers.role_of(cell) for cell in row.filled if not is_schedule_heading(cell)}
    others -= {headers.UNKNOWN, headers.UNRELATED}
    return any(map(is_schedule_heading, row.filled)) and others == {"name"}


def apply_side_table(table: Table, answers: Sequence[str], state: ImportState) -> None:
    """Add a side table's data to the units that it names."""
    heading_roles = list(map(headers.role_of, table.headings))
    answered = roles.parse_heading_answers(table, answers)
    answered = {k: role for k, role in answered.items() if role in (*roles.SCHEDULE_ROLES, IGNORE)}
    prior_roles = [answered.get(k, IGNORE) for k in range(len(heading_roles))]
    prior_roles[heading_roles.index("name")] = "name"
    is_emission_table = _is_emission_title(table.title)
    columns = ScheduleColumns(
        table, prior_roles, answered, state, is_emission_table=is_emission_table
    )
    schedule = ScheduleReader(table, columns.all_roles, state)
    seen = set()
    for row in table.rows:
        record = RowValues(schedule.reader, row)
        if (i := find_unit(state.units, record.name)) is None or i in seen:
            reason = "is not one of the units" if i is None else "is a second row for that unit"
            state.schedule_errors.append(InputError(f"{record.place} {reason}."))
        else:
            state.units[i] = replace(state.units[i], **schedule.read_fields(row))
            seen.add(i)
    if not state.is_native_format:
        final = columns.all_roles
        used = [f"{table.heading(k)} as {role}" for k, role in enumerate(final) if role != IGNORE]
        place = table.span.place[0].lower() + table.span.place[1:]
        state.notes.append(f"Read for {count(len(seen), 'unit')} from {place}: {', '.join(used)}.")
        unused = [h for h, role in zip(table.headings, final, strict=True) if h and role == IGNORE]
        if unused:
            state.notes.append(f"Columns ignored: {', '.join(unused)}.")
