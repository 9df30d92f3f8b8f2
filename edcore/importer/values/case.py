"""From the tables of one file to the parts of a case."""

import re
from collections.abc import Sequence

from edcore.case import Unit
from edcore.errors import InputError
from edcore.formats import numbers
from edcore.importer.columns import roles
from edcore.importer.columns.guess import ColumnRoles
from edcore.importer.columns.roles import IGNORE
from edcore.importer.columns.schedule_columns import DayColumns
from edcore.importer.grid.grids import Grid
from edcore.importer.grid.table import Table
from edcore.importer.layout.classify import sort_tables
from edcore.importer.layout.leftovers import Aside, account_for, bears_on_units
from edcore.importer.layout.metadata import Margins, format_marks, take_margins
from edcore.importer.layout.reshaping import tidied
from edcore.importer.layout.tables import Layout, find_tables
from edcore.importer.state import Answers, ColumnReading, ImportState
from edcore.importer.values.profile import take_profile
from edcore.importer.values.records import RowReader, scaled
from edcore.importer.values.schedule_values import DayRows
from edcore.importer.values.side_tables import apply_side_table, take_side_tables
from edcore.importer.values.units import own_losses, read_units, with_fuels, with_zones
from edcore.importer.vocabulary import headers, quantities
from edcore.limits import MAX_UNITS

_ZONE_EDGES = {"pmin": "zone_start", "from": "zone_start", "pmax": "zone_end", "to": "zone_end"}
_ZONE_ROLES = {"name", "zones", "zone_start", "zone_end", "p0", "ramp", "ramp_up", "ramp_down"}


def read_tables(grids: list[Grid], answers: Answers, parts: ImportState) -> None:
    """Fill in `parts`, which keeps what was made out even if an error follows."""
    marks = format_marks(grids)
    parts.is_native_format = literal = bool(marks)
    side_tables = _take_day(grids, parts, alone=False)
    margins = take_margins(grids, marks)
    layout = find_tables(grids, literal=literal)
    if not any("pmax" in map(headers.role_of, table.headings) for table in layout.tables):
        _require_more_than_a_day(grids, side_tables, parts)
    for table in layout.tables if literal else ():  # Any text may be a currency, even "¢".
        own = f"({margins.details.get('currency')}/"
        table.headings = [heading.replace(own, "($/") for heading in table.headings]
    layout.tables = layout.tables if literal else tidied(layout.tables)
    main, zones, fuels = sort_tables(layout, answers, parts)
    if len(main.rows) > 10 * MAX_UNITS or (
        len(main.rows) > MAX_UNITS + 1 and "fuel" not in map(headers.role_of, main.headings)
    ):
        raise InputError(f"The table has {len(main.rows):,} rows. The most is {MAX_UNITS:,} units.")
    _take_demand(margins, main, parts)
    alone = not (zones or fuels or answers.zones or answers.fuels)
    alone = alone and not (side_tables or answers.profile)
    answered = roles.answered(main, answers.columns or (), strict=alone)
    records, day = _records(main, answered, answers, parts)
    units = read_units(records, day, parts.notes, fuels_follow=bool(fuels or answers.fuels))
    for table in zones:
        units = with_zones(units, _zone_records(table, parts))
        parts.notes += [] if literal else [f"Zones or ramp limits are read from {_where(table)}."]
    for table in fuels:
        units = with_fuels(units, _fuel_records(table, answers, parts), parts.notes)
        parts.notes += [] if literal else [f"Fuel segments are read from {_where(table)}."]
    parts.units, parts.losses = units, own_losses(records)
    for table in side_tables:
        apply_side_table(table, answers.columns or (), parts)
    signs = filter(None, map(quantities.currency, main.headings))
    parts.details |= {"currency": next(signs, "$")} | margins.details
    _account(layout, answers, parts)


def zones_from(grids: list[Grid], answers: Answers, parts: ImportState) -> list[Unit]:
    layout = find_tables(grids)
    units: Sequence[Unit] = parts.units
    for table in tidied(layout.tables) or [Table(Grid([]), [""])]:
        if headers.header_score(table.headings) < 2:  # A unit, then zones in cells or edge by edge.
            edges = all(numbers.is_number(c) or numbers.is_empty(c) for c in table.column(1))
            rest = (["from", "to"] if edges else ["zones"]) * len(table.headings)
            table.headings = ["unit", *rest[: len(table.headings) - 1]]
        records = _zone_records(table, parts)
        if not records.has("zones", "zone_start", "p0"):
            raise InputError("A table of zones needs the columns unit, from, to.")
        units = with_zones(units, records)
    _account(layout, answers, parts)
    return list(units)


def fuels_from(grids: list[Grid], answers: Answers, parts: ImportState) -> list[Unit]:
    layout = find_tables(grids)
    units: Sequence[Unit] = parts.units
    for table in tidied(layout.tables) or [Table(Grid([]), [""])]:
        if headers.header_score(table.headings) < 2:
            raise InputError("A table of fuels needs a header: unit, fuel, pmin, pmax, a, b, c.")
        units = with_fuels(units, _fuel_records(table, answers, parts), parts.notes)
    _account(layout, answers, parts)
    return list(units)


def day_from(grids: list[Grid], answers: Answers, parts: ImportState) -> None:
    """Take a profile, and any tables of commitment or emissions."""
    before, parts.is_native_format = (
        (parts.is_native_format, parts.details.pop("profile", ())),
        False,
    )
    tables = _take_day(grids, parts, alone=True)
    for table in tables:
        apply_side_table(table, answers.columns or (), parts)
    if not (tables or parts.day_faults or "profile" in parts.details):
        raise InputError("No hourly demands were found. Give the columns hour and demand.")
    if before[1] and "profile" in parts.details:
        parts.notes.append("This profile replaces the one that came with the units.")
    parts.is_native_format = before[0]
    parts.details.setdefault("profile", before[1])
    for grid in grids:
        for row in (row for row in grid.rows if row.filled):
            figures = row.numbers or re.fullmatch(r"[0-9]\S{0,7}", row.filled[0])
            if figures and not (row.is_comment or re.match("(?i)total|sum", row.filled[0])):
                parts.diagnostics.ask(grid.span([row]), "has figures that are not used.")
            else:
                account_for(Aside(grid, [row]), (), parts.diagnostics, as_is=False)


def _take_day(grids: list[Grid], parts: ImportState, *, alone: bool) -> list[Table]:
    tables = [table for grid in grids for table in take_side_tables(grid, parts.is_native_format)]
    take_profile(grids, parts, alone=alone)
    return tables


def _require_more_than_a_day(
    grids: list[Grid], side_tables: list[Table], parts: ImportState
) -> None:
    left = [row for grid in grids for row in grid.rows if row.numbers]
    lone_column = len(left) > 3 and all(
        len(row.filled) == 1 and row.numbers[0] >= 1 for row in left
    )
    if lone_column or (
        not left and (side_tables or parts.day_faults or "profile" in parts.details)
    ):
        raise parts.holding_only("profile")


def _account(layout: Layout, answers: Answers, parts: ImportState) -> None:
    names = {unit.name for unit in parts.units}
    names |= {name[1:] for name in names if re.fullmatch("G[0-9]+", name)}
    as_is = parts.is_native_format or any("=" not in answer for answer in answers.columns or ())
    for aside in layout.asides:
        account_for(aside, names, parts.diagnostics, as_is=as_is)
    for block in layout.loss_blocks:
        parts.diagnostics.ask(block.span(block.rows), "holds losses that are not applied.")


def _where(table: Table) -> str:
    return f"the table at {table.grid.place(table.rows[0]).replace('Row', 'row', 1)}"


def _records(
    table: Table, answered: dict[int, str], answers: Answers, parts: ImportState
) -> tuple[RowReader, DayRows]:
    settled = {"a", "c"} & set(answered.values()) or len(answered) == len(roles.shown(table))
    guess = ColumnRoles(
        table, answered, None if settled else answers.quadratic, literal=parts.is_native_format
    )
    day = DayColumns(table, guess.roles, answered, parts)
    read = day.all_roles
    parts.columns = [
        ColumnReading(
            roles.key_of(table, k),
            table.heading(k),
            read[k],
            tuple(table.column(k)[:3]),
            doubtful=k in guess.doubts or k in day.doubts,
        )
        for k in roles.shown(table)
    ]
    if table.grid.transposed:
        parts.notes.append("The table has a column for each unit, and is read across.")
    records = _as_guessed(table, guess, parts, read)
    return records, DayRows(table, read, parts)


def _fuel_records(table: Table, answers: Answers, parts: ImportState) -> RowReader:
    answered = roles.answered_by_heading(table, answers.columns or ())
    guess = ColumnRoles(table, answered, answers.quadratic, literal=parts.is_native_format)
    return _as_guessed(table, guess, parts, guess.roles)


def _as_guessed(table: Table, guess: ColumnRoles, parts: ImportState, read: list[str]) -> RowReader:
    """`read` has the roles of the columns that only a schedule uses, too."""
    records = RowReader(table, guess.roles, literal=parts.is_native_format)
    parts.notes += guess.notes
    if guess.question:
        list(records)  # A row out of line would explain the doubt.
        raise guess.question
    _list_unused(table, read, parts)
    return records


def _zone_records(table: Table, parts: ImportState) -> RowReader:
    said = [_ZONE_EDGES.get(role, role) for role in map(headers.role_of, table.headings)]
    if "zone_start" in said:  # Then a "zone" column only numbers them.
        said = [
            IGNORE if role == "zones" and table.is_numeric(k) else role
            for k, role in enumerate(said)
        ]
    if "name" not in said and said[0] not in _ZONE_ROLES:
        said[0] = "name"
    for k, role in enumerate(said):
        if role not in {*_ZONE_ROLES, IGNORE} and bears_on_units(table.headings[k]):
            parts.diagnostics.ask(
                table.passage, f"has a column {table.headings[k]} that is not used."
            )
    kept = [role if role in _ZONE_ROLES else IGNORE for role in said]
    _list_unused(table, kept, parts)
    return RowReader(table, kept, literal=parts.is_native_format)


def _list_unused(table: Table, own: list[str], parts: ImportState) -> None:
    unused = [
        table.heading(k) for k, role in enumerate(own) if role == IGNORE and any(table.column(k))
    ]
    beyond = {
        k + 1 for row in table.rows for k, cell in enumerate(row.cells) if cell and k >= len(own)
    }
    if unused := unused + [f"column {k}" for k in sorted(beyond)[:200]]:
        parts.notes.append(f"Columns ignored: {', '.join(unused)}.")


def _take_demand(margins: Margins, main: Table, parts: ImportState) -> None:
    decimal = numbers.decimal_mark(cell for row in main.rows[:50] for cell in row.cells)
    # Where each sheet has its own units, it has its own demand.
    demands = margins.by_sheet.get(parts.sheet, []) if len(parts.tables) > 1 else []
    try:
        values = {
            scaled(numbers.parse(text, decimal), size)
            for text, size in (demands or margins.demands)[:50]
        }
    except InputError as error:
        parts.notes.append(f"The demand {error}.")
    else:
        parts.offer_demands(values)
