"""Classification of a file's tables: which holds the units, and what the others hold."""

import re
from enum import Enum, auto
from typing import NamedTuple

from edcore.errors import AnswerError, InputError, QuestionError
from edcore.importer.grid.grids import Grid, Row
from edcore.importer.grid.table import Table
from edcore.importer.layout.leftovers import RELEVANT_TABLE, Leftover, is_loss_sized
from edcore.importer.layout.tables import Layout
from edcore.importer.state import Answers, ImportState
from edcore.importer.vocabulary import headers, points
from edcore.text import join_words

_COST_ROLES = {headers.LETTER, "a", "b", "cost", "heat_rate", "fuel_price", "vom"}
_UNRELATED_TITLE = re.compile(
    r"(?:(?:transmission )?lines?|branch(?:es)?|from(?: ?bus)?|loads?|demands?|consumers?|hours?"
    r"|periods?|time|emissions?(?: coefficients)?|results?|solution)(?: data| table| id| no)?\W*",
    re.IGNORECASE,
)


class _Kind(Enum):
    UNITS = auto()
    ZONES = auto()
    FUELS = auto()
    UNKNOWN = auto()
    UNRELATED = auto()


class SelectedTables(NamedTuple):
    units: Table
    zones: list[Table]
    fuels: list[Table]


def select_tables(layout: Layout, answers: Answers, state: ImportState) -> SelectedTables:
    """Choose the table of units and those that go with it, and report the other tables.

    The loss matrix that goes with the units is moved from `layout` to `state`.
    """
    by_kind: dict[_Kind, list[Table]] = {kind: [] for kind in _Kind}
    for table in layout.tables:
        by_kind[_classify(table, by_kind, state.is_native_format)].append(table)
    if not by_kind[_Kind.UNITS]:
        _require_possible_units(layout, by_kind[_Kind.ZONES], state)
    candidates = by_kind[_Kind.UNITS] or (by_kind[_Kind.UNKNOWN] or layout.tables)[:1]
    main = candidates[choose_table([t.grid.place(t.rows[0]) for t in candidates], answers, state)]
    state.sheet = main.grid.sheet
    is_single = len(candidates) == 1
    sheets_of_other_units = {table.grid.sheet for table in candidates} - {state.sheet}

    def is_companion(table: Table) -> bool:
        return table is not main and (is_single or table.grid.sheet == state.sheet)

    zones = list(filter(is_companion, by_kind[_Kind.ZONES]))
    fuels = list(filter(is_companion, by_kind[_Kind.FUELS]))
    used = {id(table) for table in (main, *zones, *fuels)}
    for kind, tables in by_kind.items():
        for table in (table for table in tables if id(table) not in used):
            if kind in (_Kind.UNITS, _Kind.UNRELATED) or table.grid.sheet in sheets_of_other_units:
                state.diagnostics.note_unused(table.span)
            elif headers.count_roles(table.headings) < 2:
                header = Row(table.rows[0].number - 1, [table.grid.sheet, *table.headings])
                layout.leftovers.append(Leftover(table.grid, [header, *table.rows]))
            else:
                state.diagnostics.ask(table.span, RELEVANT_TABLE)
    for block in layout.loss_blocks:
        if block.sheet in sheets_of_other_units:
            state.diagnostics.note_unused(block.span(block.rows))
    blocks = [block for block in layout.loss_blocks if block.sheet not in sheets_of_other_units]
    blocks.sort(key=lambda block: block.sheet != state.sheet)
    if blocks and (blocks[0].sheet == state.sheet or is_single or _has_size_of(blocks[0], main)):
        state.loss_grid = blocks.pop(0)
    layout.loss_blocks = blocks
    return SelectedTables(main, zones, fuels)


def choose_table(places: list[str], answers: Answers, state: ImportState) -> int:
    """Return the index of the wanted table of units, asking if there are several `places`."""
    state.table_places = places
    if len(places) > 1 and answers.table is None:
        numbered = [f"{k} ({place})" for k, place in enumerate(places[:10], 1)]
        raise QuestionError(
            f"The file has several tables of units: {join_words(numbered)}.", "table"
        )
    if not 1 <= (answers.table or 1) <= len(places):
        raise AnswerError(f"There is no table {answers.table}; the file has {len(places)}.")
    return (answers.table or 1) - 1


def _classify(table: Table, earlier: dict[_Kind, list[Table]], is_native_format: bool) -> _Kind:
    """Return the kind of a table, from its headings, its title and the tables before it."""
    roles = _heading_roles(table)
    units = earlier[_Kind.UNITS]
    has_costs = bool(roles & _COST_ROLES)
    labels = (
        table.title.rpartition("\n")[2],
        table.grid.sheet,
        next(filter(None, table.headings), ""),
    )
    may_be_unrelated = units or earlier[_Kind.UNKNOWN] or "pmax" not in roles
    if not is_native_format and may_be_unrelated and any(map(_UNRELATED_TITLE.fullmatch, labels)):
        return _Kind.UNRELATED
    if not has_costs and (
        roles & {"zone_start", "from"}
        or re.search("zone|poz|prohibit", table.title, re.IGNORECASE)
        or (roles & {"zones", "p0"} and "pmax" not in roles)
    ):
        return _Kind.ZONES
    has_segments = has_costs and "fuel" in roles and roles & {"pmax", "to"}
    if has_segments and units and (is_native_format or "fuel" not in _heading_roles(units[0])):
        return _Kind.FUELS
    has_points = "points" in roles or points.find_point_columns(table.headings)
    has_limits = "pmax" in roles or {"fuel", "to"} <= roles
    return _Kind.UNITS if has_limits or has_points else _Kind.UNKNOWN


def _has_size_of(losses: Grid, units: Table) -> bool:
    return max(len(row.numbers) for row in losses.rows) == len(units.rows)


def _heading_roles(table: Table) -> set[str]:
    """Return the roles that the headings name, with every lettered one as plain LETTER."""
    return {headers.role_of(heading).partition(":")[0] for heading in table.headings}


def _require_possible_units(layout: Layout, zones: list[Table], state: ImportState) -> None:
    """Raise an error if a file with no clear table of units is a side file, or has no table."""
    rows = [row for table in layout.tables[:1] for row in table.rows[:20]]
    sizes = [abs(value) for row in rows for value in row.numbers]
    if (layout.loss_blocks and not rows) or is_loss_sized(sizes):
        raise state.side_file_error("losses")
    if zones and len(zones) == len(layout.tables):
        raise state.side_file_error("zones")
    if not rows:
        raise InputError(
            "No table was found. It needs a row for each unit, under a header such as "
            "name, pmin, pmax, a, b, c."
        )
