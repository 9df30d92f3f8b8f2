"""Reading of a whole file of tables: the main file, or one of zones, fuels or hourly demands."""

import re

from edcore.errors import InputError
from edcore.formats import numbers
from edcore.importer.columns import roles
from edcore.importer.columns.guess import ColumnRoles
from edcore.importer.columns.roles import IGNORE
from edcore.importer.columns.schedule_columns import ScheduleColumns
from edcore.importer.grid.grids import Grid
from edcore.importer.grid.table import Table
from edcore.importer.layout.classify import select_tables
from edcore.importer.layout.leftovers import Leftover, is_relevant_heading, report_leftover
from edcore.importer.layout.metadata import Metadata, extract_metadata, find_format_markers
from edcore.importer.layout.reshaping import reshape_tables
from edcore.importer.layout.tables import Layout, find_tables
from edcore.importer.state import Answers, ColumnReading, ImportState
from edcore.importer.values.profile import extract_profile
from edcore.importer.values.records import RowReader, rounded_product
from edcore.importer.values.schedule_values import ScheduleReader
from edcore.importer.values.side_tables import apply_side_table, extract_side_tables
from edcore.importer.values.units import read_diagonal_losses, read_units, with_fuels, with_zones
from edcore.importer.vocabulary import headers, quantities
from edcore.limits import MAX_UNITS

_ZONE_EDGES = {"pmin": "zone_start", "from": "zone_start", "pmax": "zone_end", "to": "zone_end"}
_ZONE_ROLES = {"name", "zones", "zone_start", "zone_end", "p0", "ramp", "ramp_up", "ramp_down"}


def read_tables(grids: list[Grid], answers: Answers, state: ImportState) -> None:
    """Read the main file into `state`, which keeps what was read even if an error follows."""
    markers = find_format_markers(grids)
    state.is_native_format = bool(markers)
    side_tables = _extract_schedule_data(grids, state, alone=False)
    metadata = extract_metadata(grids, markers)
    layout = find_tables(grids, is_native_format=state.is_native_format)
    if not any("pmax" in map(headers.role_of, table.headings) for table in layout.tables):
        _reject_profile_only(grids, side_tables, state)
    if state.is_native_format:
        _neutralise_currency(layout, metadata)
    else:
        layout.tables = reshape_tables(layout.tables)
    main, zones, fuels = select_tables(layout, answers, state)
    if len(main.rows) > 10 * MAX_UNITS or (
        len(main.rows) > MAX_UNITS + 1 and "fuel" not in map(headers.role_of, main.headings)
    ):
        raise InputError(f"The table has {len(main.rows):,} rows. The most is {MAX_UNITS:,} units.")
    _read_demand(metadata, main, state)
    has_fuel_table = bool(fuels or answers.fuels)
    has_other_tables = has_fuel_table or zones or answers.zones or side_tables or answers.profile
    answered = roles.parse_answers(main, answers.columns or (), strict=not has_other_tables)
    reader, schedule = _make_unit_readers(main, answered, answers, state)
    units = read_units(reader, schedule, state.notes, has_fuel_table=has_fuel_table)
    for table in zones:
        units = with_zones(units, _make_zone_reader(table, state))
        _note_source("Zones or ramp limits", table, state)
    for table in fuels:
        units = with_fuels(units, _make_fuel_reader(table, answers, state), state.notes)
        _note_source("Fuel segments", table, state)
    state.losses = read_diagonal_losses(reader)
    state.units = units
    for table in side_tables:
        apply_side_table(table, answers.columns or (), state)
    currencies = filter(None, map(quantities.currency, main.headings))
    state.details |= {"currency": next(currencies, "$")} | metadata.details
    _report_unused_rows(layout, answers, state)


def read_zone_file(grids: list[Grid], answers: Answers, state: ImportState) -> None:
    """Give the units the prohibited zones and any ramp limits in a side file."""
    layout = find_tables(grids)
    units = state.units
    for table in reshape_tables(layout.tables) or [Table(Grid([]), [""])]:
        if headers.count_roles(table.headings) < 2:
            # Without a header, a row is a unit and then its zones, as ranges or as single edges.
            has_edges = all(numbers.is_number(c) or numbers.is_empty(c) for c in table.column(1))
            rest = (["from", "to"] if has_edges else ["zones"]) * len(table.headings)
            table.headings = ["unit", *rest[: len(table.headings) - 1]]
        reader = _make_zone_reader(table, state)
        if not reader.has("zones", "zone_start", "p0"):
            raise InputError("A table of zones needs the columns unit, from, to.")
        units = with_zones(units, reader)
    _report_unused_rows(layout, answers, state)
    state.units = units


def read_fuel_file(grids: list[Grid], answers: Answers, state: ImportState) -> None:
    """Give the units the fuel segments in a side file."""
    layout = find_tables(grids)
    units = state.units
    for table in reshape_tables(layout.tables) or [Table(Grid([]), [""])]:
        if headers.count_roles(table.headings) < 2:
            raise InputError("A table of fuels needs a header: unit, fuel, pmin, pmax, a, b, c.")
        units = with_fuels(units, _make_fuel_reader(table, answers, state), state.notes)
    _report_unused_rows(layout, answers, state)
    state.units = units


def read_profile_file(grids: list[Grid], answers: Answers, state: ImportState) -> None:
    """Read a side file's load profile, and any tables of commitment data or emissions."""
    was_native_format = state.is_native_format
    old_profile = state.details.pop("profile", ())
    state.is_native_format = False  # The flag describes the main file, not this one.
    tables = _extract_schedule_data(grids, state, alone=True)
    for table in tables:
        apply_side_table(table, answers.columns or (), state)
    if not (tables or state.schedule_errors or "profile" in state.details):
        raise InputError("No hourly demands were found. Give the columns hour and demand.")
    if old_profile and "profile" in state.details:
        state.notes.append("This profile replaces the one that came with the units.")
    state.is_native_format = was_native_format
    state.details.setdefault("profile", old_profile)
    for grid in grids:
        for row in (row for row in grid.rows if row.filled):
            is_numeric = row.numbers or re.fullmatch(r"[0-9]\S{0,7}", row.filled[0])
            if is_numeric and not (row.is_comment or re.match("(?i)total|sum", row.filled[0])):
                state.diagnostics.ask(grid.span([row]), "has figures that are not used.")
            else:
                report_leftover(Leftover(grid, [row]), (), state.diagnostics, trust_scale=False)


def _extract_schedule_data(grids: list[Grid], state: ImportState, *, alone: bool) -> list[Table]:
    """Move any profile to `state`, and return the tables of commitment data or emissions."""
    tables = [
        table for grid in grids for table in extract_side_tables(grid, state.is_native_format)
    ]
    extract_profile(grids, state, alone=alone)
    return tables


def _reject_profile_only(grids: list[Grid], side_tables: list[Table], state: ImportState) -> None:
    """Raise an error if the file has only schedule data, or only one column of demands."""
    rows = [row for grid in grids for row in grid.rows if row.numbers]
    is_one_column = len(rows) > 3 and all(len(r.filled) == 1 and r.numbers[0] >= 1 for r in rows)
    has_schedule_data = side_tables or state.schedule_errors or "profile" in state.details
    if is_one_column or (has_schedule_data and not rows):
        raise state.side_file_error("profile")


def _neutralise_currency(layout: Layout, metadata: Metadata) -> None:
    """Write a native file's currency as $ in its headings, so that "¢" is not read as a factor."""
    currency = f"({metadata.details.get('currency')}/"
    for table in layout.tables:
        table.headings = [heading.replace(currency, "($/") for heading in table.headings]


def _report_unused_rows(layout: Layout, answers: Answers, state: ImportState) -> None:
    names = {unit.name for unit in state.units}
    names |= {name[1:] for name in names if re.fullmatch("G[0-9]+", name)}
    # A user who names every column in order has also confirmed their numbers.
    trust_scale = state.is_native_format or any(
        "=" not in answer for answer in answers.columns or ()
    )
    for leftover in layout.leftovers:
        report_leftover(leftover, names, state.diagnostics, trust_scale=trust_scale)
    for block in layout.loss_blocks:
        state.diagnostics.ask(block.span(block.rows), "holds losses that are not applied.")


def _note_source(contents: str, table: Table, state: ImportState) -> None:
    if not state.is_native_format:
        place = table.grid.place(table.rows[0]).replace("Row", "row", 1)
        state.notes.append(f"{contents} are read from the table at {place}.")


def _make_unit_readers(
    table: Table, answered: dict[int, str], answers: Answers, state: ImportState
) -> tuple[RowReader, ScheduleReader]:
    """Infer the roles in the table of units, record them in `state`, and return its readers."""
    columns = roles.filled_columns(table)
    is_order_answered = {"a", "c"} & set(answered.values()) or len(answered) == len(columns)
    quadratic = None if is_order_answered else answers.quadratic
    inferred = ColumnRoles(table, answered, quadratic, is_native_format=state.is_native_format)
    schedule_columns = ScheduleColumns(table, inferred.roles, answered, state)
    all_roles = schedule_columns.all_roles
    ambiguous = inferred.ambiguities | schedule_columns.ambiguities
    state.columns = [
        ColumnReading(
            roles.key_of(table, k),
            table.heading(k),
            all_roles[k],
            tuple(table.column(k)[:3]),
            k in ambiguous,
        )
        for k in columns
    ]
    if table.grid.is_transposed:
        state.notes.append("The table has a column for each unit, and is read across.")
    reader = _make_reader(table, inferred, all_roles, state)
    return reader, ScheduleReader(table, all_roles, state)


def _make_fuel_reader(table: Table, answers: Answers, state: ImportState) -> RowReader:
    answered = roles.parse_heading_answers(table, answers.columns or ())
    inferred = ColumnRoles(
        table, answered, answers.quadratic, is_native_format=state.is_native_format
    )
    return _make_reader(table, inferred, inferred.roles, state)


def _make_reader(
    table: Table, inferred: ColumnRoles, all_roles: list[str], state: ImportState
) -> RowReader:
    """Return a reader for the inferred roles, or raise the open question about them.

    `all_roles` also has the roles that only a schedule uses, so that they are not noted as ignored.
    """
    reader = RowReader(table, inferred.roles, is_native_format=state.is_native_format)
    state.notes += inferred.notes
    if inferred.question:
        list(reader)  # This first reports any misaligned row, which may be the cause.
        raise inferred.question
    _note_ignored_columns(table, all_roles, state)
    return reader


def _make_zone_reader(table: Table, state: ImportState) -> RowReader:
    """Return a reader for a table of zones, in which a minimum and a maximum are a zone's edges."""
    heading_roles = [_ZONE_EDGES.get(role, role) for role in map(headers.role_of, table.headings)]
    if "zone_start" in heading_roles:  # A numeric "zone" column then only numbers the zones.
        heading_roles = [
            IGNORE if role == "zones" and table.is_numeric(k) else role
            for k, role in enumerate(heading_roles)
        ]
    if "name" not in heading_roles and heading_roles[0] not in _ZONE_ROLES:
        heading_roles[0] = "name"
    for heading, role in zip(table.headings, heading_roles, strict=True):
        if role not in {*_ZONE_ROLES, IGNORE} and is_relevant_heading(heading):
            state.diagnostics.ask(table.span, f"has a column {heading} that is not used.")
    zone_roles = [role if role in _ZONE_ROLES else IGNORE for role in heading_roles]
    _note_ignored_columns(table, zone_roles, state)
    return RowReader(table, zone_roles, is_native_format=state.is_native_format)


def _note_ignored_columns(table: Table, column_roles: list[str], state: ImportState) -> None:
    ignored = [
        table.heading(k)
        for k, role in enumerate(column_roles)
        if role == IGNORE and any(table.column(k))
    ]
    width = len(column_roles)
    beyond = {k for row in table.rows for k, cell in enumerate(row.cells) if cell and k >= width}
    ignored += [f"column {k + 1}" for k in sorted(beyond)[:200]]
    if ignored:
        state.notes.append(f"Columns ignored: {', '.join(ignored)}.")


def _read_demand(metadata: Metadata, main: Table, state: ImportState) -> None:
    decimal = numbers.detect_decimal_mark(cell for row in main.rows[:50] for cell in row.cells)
    demands = metadata.demands
    if len(state.table_places) > 1:  # Each table of units may have its demand on its sheet.
        demands = metadata.demands_by_sheet.get(state.sheet) or demands
    try:
        values = {
            rounded_product(numbers.parse(note.text, decimal), note.scale) for note in demands[:50]
        }
    except InputError as error:
        state.notes.append(f"The demand {error}.")
    else:
        state.record_demands(values)
