"""From the tables of one file to the parts of a case."""

import re
from collections.abc import Sequence

from edcore.case.equipment import Unit
from edcore.case.limits import MAX_UNITS
from edcore.errors import InputError, QuestionError
from edcore.files import numbers
from edcore.files.parts import Answers, ColumnReading, Parts
from edcore.files.table_reader import headers, measures
from edcore.files.table_reader.grids import Grid
from edcore.files.table_reader.guess import Guess
from edcore.files.table_reader.layout import Layout, Table, find_tables, headerless
from edcore.files.table_reader.margins import Margins, take_margins
from edcore.files.table_reader.records import Records, scaled
from edcore.files.table_reader.reshaping import tidied
from edcore.files.table_reader.roles import IGNORE, named, require_distinct
from edcore.files.table_reader.units import read_units, with_fuels, with_zones
from edcore.text import listed

_ZONE_EDGES = {"pmin": "zone_start", "from": "zone_start", "pmax": "zone_end", "to": "zone_end"}
_ZONE_ROLES = {"name", "zones", "zone_start", "zone_end", "p0", "ramp", "ramp_up", "ramp_down"}


def read_tables(grids: list[Grid], answers: Answers, parts: Parts) -> None:
    """Fill in `parts`, which keeps what was made out even if an error follows."""
    margins = take_margins(grids)
    parts.literal = literal = margins.own_format
    layout = find_tables(grids, literal=literal)
    for table in layout.tables if literal else ():  # Any text may be a currency, even "¢".
        own = f"({margins.details.get('currency')}/"
        table.headings = [heading.replace(own, "($/") for heading in table.headings]
    layout.tables = layout.tables if literal else tidied(layout.tables)
    main, zones, fuels = _sort_tables(grids, layout, answers, parts)
    if len(main.rows) > 10 * MAX_UNITS or (
        len(main.rows) > MAX_UNITS + 1 and "fuel" not in _roles(main)
    ):
        raise InputError(f"The table has {len(main.rows):,} rows. The most is {MAX_UNITS:,} units.")
    records = _records(main, layout, answers, parts)
    units = read_units(records, parts.notes, fuels_follow=bool(fuels or answers.fuels))
    for table in zones:
        units = with_zones(units, _zone_records(table, literal))
        parts.notes += [] if literal else [f"Zones or ramp limits are read from {_where(table)}."]
    for table in fuels:
        units = with_fuels(units, _fuel_records(table, answers.quadratic, parts), parts.notes)
        parts.notes += [] if literal else [f"Fuel segments are read from {_where(table)}."]
    parts.units = units
    parts.loss_grid = _loss_grid(layout, main, several=len(parts.tables) > 1)
    signs = filter(None, map(measures.currency, main.headings))
    parts.details |= {"currency": next(signs, "$")} | margins.details
    if answers.demand is None:
        parts.demand = _demand(margins, records.decimal, parts)
    if layout.ignored:
        more = [f"{len(layout.ignored) - 5:,} more"] if len(layout.ignored) > 5 else []
        parts.notes.append(f"Not read as units: {listed(layout.ignored[:5] + more)}.")


def zones_from(grids: list[Grid], units: Sequence[Unit]) -> list[Unit]:
    layout = find_tables(grids)
    table = tidied(layout.tables)[0] if layout.tables else headerless(grids, layout)
    if not layout.tables:  # A unit, then its zones: in one cell, or edge by edge.
        edges = all(numbers.is_number(cell) or numbers.is_empty(cell) for cell in table.column(1))
        pairs = ["from", "to"] * len(table.headings) if edges else ["zones"] * len(table.headings)
        table.headings = ["unit", *pairs[: len(table.headings) - 1]]
    records = _zone_records(table, literal=False)
    if not records.has("zones", "zone_start"):
        raise InputError("A table of zones needs the columns unit, from, to.")
    return with_zones(units, records)


def fuels_from(grids: list[Grid], answers: Answers, parts: Parts) -> list[Unit]:
    tables = tidied(find_tables(grids).tables)
    if not tables:
        raise InputError("A table of fuels needs a header: unit, fuel, pmin, pmax, a, b, c.")
    return with_fuels(parts.units, _fuel_records(tables[0], answers.quadratic, parts), parts.notes)


def _roles(table: Table) -> set[str]:
    return {headers.role_of(heading).partition(":")[0] for heading in table.headings}


def _where(table: Table) -> str:
    return f"the table at {table.grid.place(table.rows[0]).replace('Row', 'row', 1)}"


def _sort_tables(
    grids: list[Grid], layout: Layout, answers: Answers, parts: Parts
) -> tuple[Table, list[Table], list[Table]]:
    """The table of units, and its tables of zones and of fuels."""
    candidates: list[Table] = []
    zones, fuels = [], []
    for table in layout.tables:
        roles = _roles(table)
        costs = roles & {"letter", "a", "b", "cost", "heat_rate", "fuel_price", "vom"}
        titled = re.search("zone|poz|prohibit", table.title, re.IGNORECASE)
        if not costs and (
            roles & {"zone_start", "from"}
            or titled
            or (roles & {"zones", "p0"} and "pmax" not in roles)
        ):
            zones.append(table)
        elif (
            costs
            and "fuel" in roles
            and candidates
            and ("fuel" not in _roles(candidates[0]) or parts.literal)
        ):
            fuels.append(table)
        elif "pmax" in roles or {"fuel", "to"} <= roles:
            candidates.append(table)
        elif len(layout.tables) > 1:
            layout.ignored.append(_where(table))
    if not candidates:
        return (layout.tables[0] if layout.tables else headerless(grids, layout)), [], []
    parts.tables = [table.grid.place(table.rows[0]) for table in candidates]
    if len(candidates) > 1 and answers.table is None:
        numbered = [f"{k} ({place})" for k, place in enumerate(parts.tables[:10], 1)]
        raise QuestionError(
            f"The file has several tables of units: {listed(numbered)}.",
            "table",
        )
    if not 1 <= (answers.table or 1) <= len(candidates):
        raise InputError(f"There is no table {answers.table}; the file has {len(candidates)}.")
    main = candidates[(answers.table or 1) - 1]
    if len(candidates) > 1:
        layout.ignored += [_where(table) for table in zones + fuels if table.grid is not main.grid]
        zones, fuels = ([t for t in tables if t.grid is main.grid] for tables in (zones, fuels))
    return main, zones, fuels


def _records(table: Table, layout: Layout, answers: Answers, parts: Parts) -> Records:
    guess = Guess(
        table,
        answers.quadratic if answers.columns is None else None,
        remarks=layout.remarks,
        literal=parts.literal,
    )
    shown = [k for k, heading in enumerate(table.headings) if heading or any(table.column(k))]
    roles = guess.roles
    if answers.columns is not None:
        roles = named(table, shown, answers.columns)
    parts.columns = [
        ColumnReading(table.heading(k), roles[k], tuple(table.column(k)[:3])) for k in shown
    ]
    if answers.columns is None:
        parts.notes += guess.notes
        if guess.question:
            list(Records(table, roles))  # A row out of line would explain the doubt.
            raise guess.question
    require_distinct(table, roles)
    if table.grid.transposed:
        parts.notes.append("The table has a column for each unit, and is read across.")
    if ignored := [table.heading(k) for k in shown if roles[k] == IGNORE and any(table.column(k))]:
        parts.notes.append(f"Columns ignored: {', '.join(ignored)}.")
    return Records(table, roles, literal=parts.literal)


def _zone_records(table: Table, literal: bool) -> Records:
    roles = [_ZONE_EDGES.get(role, role) for role in map(headers.role_of, table.headings)]
    if "zone_start" in roles:  # Then a "zone" column only numbers them.
        roles = [IGNORE if role == "zones" else role for role in roles]
    if "name" not in roles and roles[0] not in _ZONE_ROLES:
        roles[0] = "name"
    return Records(
        table, [role if role in _ZONE_ROLES else IGNORE for role in roles], literal=literal
    )


def _fuel_records(table: Table, quadratic: str | None, parts: Parts) -> Records:
    guess = Guess(table, quadratic, literal=parts.literal)
    if guess.question:
        raise guess.question
    require_distinct(table, guess.roles)
    parts.notes += guess.notes
    return Records(table, guess.roles, literal=parts.literal)


def _loss_grid(layout: Layout, main: Table, *, several: bool) -> Grid | None:
    blocks = [b for b in layout.loss_blocks if not several or b.sheet == main.grid.sheet]
    layout.ignored += [
        f"losses on sheet {b.sheet}" for b in layout.loss_blocks if b not in blocks[:1]
    ]
    return blocks[0] if blocks else None


def _demand(margins: Margins, decimal: numbers.Decimal, parts: Parts) -> float | None:
    try:
        values = {scaled(numbers.parse(text, decimal), size) for text, size in margins.demands[:50]}
    except InputError as error:
        parts.notes.append(f"The demand {error}.")
        return None
    if len(values) > 1:
        parts.notes.append("The file gives several demands, so none of them is used.")
    elif values and not parts.literal:
        parts.notes.append(f"The demand, {numbers.typed(min(values))} MW, is read from the file.")
    return values.pop() if len(values) == 1 else None
