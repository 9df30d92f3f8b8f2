"""Which of a file's tables holds the units, and what the others are."""

import re

from edcore.errors import AnswerError, InputError, QuestionError
from edcore.importer.grid.grids import Grid, Row
from edcore.importer.grid.table import Table
from edcore.importer.layout.leftovers import OTHER_TABLE, Aside, as_small_as_losses
from edcore.importer.layout.tables import Layout
from edcore.importer.state import Answers, ImportState
from edcore.importer.vocabulary import headers, points
from edcore.text import listed

_COSTS = {"letter", "a", "b", "cost", "heat_rate", "fuel_price", "vom"}
_ELSE = re.compile(
    r"(?:(?:transmission )?lines?|branch(?:es)?|from(?: ?bus)?|loads?|demands?|consumers?|hours?"
    r"|periods?|time|emissions?(?: coefficients)?|results?|solution)(?: data| table| id| no)?\W*",
    re.IGNORECASE,
)


def sort_tables(
    layout: Layout, answers: Answers, parts: ImportState
) -> tuple[Table, list[Table], list[Table]]:
    """The table of units, and its tables of zones and of fuels. Takes its losses too."""
    kinds: dict[str, list[Table]] = {kind: [] for kind in ("units", "zones", "fuels", "", "else")}
    for table in layout.tables:
        kinds[_kind(table, kinds, parts.is_native_format)].append(table)
    if not kinds["units"]:
        _require_units(layout, kinds["zones"], parts)
    candidates = kinds["units"] or (kinds[""] or layout.tables)[:1]
    main = candidates[chosen([t.grid.place(t.rows[0]) for t in candidates], answers, parts)]

    parts.sheet = main.grid.sheet

    def belongs(sheet: str) -> bool:
        """Not to another table of units."""
        return sheet == main.grid.sheet or all(t.grid.sheet != sheet for t in candidates)

    several = len(candidates) > 1
    zones, fuels = (
        [
            t
            for t in kinds[kind]
            if t is not main and (t.grid.sheet == main.grid.sheet or not several)
        ]
        for kind in ("zones", "fuels")
    )
    used = {id(table) for table in (main, *zones, *fuels)}
    for kind, tables in kinds.items():
        for table in (table for table in tables if id(table) not in used):
            if kind in ("units", "else") or not belongs(table.grid.sheet):
                parts.diagnostics.note_unused(table.passage)
            elif headers.header_score(table.headings) < 2:
                header = Row(table.rows[0].number - 1, [table.grid.sheet, *table.headings])
                layout.asides.append(Aside(table.grid, [header, *table.rows]))
            else:
                parts.diagnostics.ask(table.passage, OTHER_TABLE)
    for block in [block for block in layout.loss_blocks if not belongs(block.sheet)]:
        parts.diagnostics.note_unused(block.span(block.rows))
    blocks = [block for block in layout.loss_blocks if belongs(block.sheet)]
    blocks.sort(key=lambda block: block.sheet != main.grid.sheet)
    if blocks and (blocks[0].sheet == main.grid.sheet or not several or _fits(blocks[0], main)):
        parts.loss_grid = blocks.pop(0)
    layout.loss_blocks = blocks
    return main, zones, fuels


def chosen(places: list[str], answers: Answers, parts: ImportState) -> int:
    """Which of the tables of units at these places is wanted."""
    parts.tables = places
    if len(places) > 1 and answers.table is None:
        numbered = [f"{k} ({place})" for k, place in enumerate(places[:10], 1)]
        raise QuestionError(f"The file has several tables of units: {listed(numbered)}.", "table")
    if not 1 <= (answers.table or 1) <= len(places):
        raise AnswerError(f"There is no table {answers.table}; the file has {len(places)}.")
    return (answers.table or 1) - 1


def _kind(table: Table, earlier: dict[str, list[Table]], literal: bool) -> str:
    roles, units = _roles(table), earlier["units"]
    costs = roles & _COSTS
    labels = (
        table.title.rpartition("\n")[2],
        table.grid.sheet,
        next(filter(None, table.headings), ""),
    )
    if (
        not literal
        and (units or earlier[""] or "pmax" not in roles)
        and any(map(_ELSE.fullmatch, labels))
    ):
        return "else"
    if not costs and (
        roles & {"zone_start", "from"}
        or re.search("zone|poz|prohibit", table.title, re.IGNORECASE)
        or (roles & {"zones", "p0"} and "pmax" not in roles)
    ):
        return "zones"
    segments = costs and "fuel" in roles and roles & {"pmax", "to"}
    if segments and units and ("fuel" not in _roles(units[0]) or literal):
        return "fuels"
    by_points = "points" in roles or points.roles(table.headings)
    return "units" if "pmax" in roles or {"fuel", "to"} <= roles or by_points else ""


def _fits(losses: Grid, units: Table) -> bool:
    return max(len(row.numbers) for row in losses.rows) == len(units.rows)


def _roles(table: Table) -> set[str]:
    return {headers.role_of(heading).partition(":")[0] for heading in table.headings}


def _require_units(layout: Layout, zones: list[Table], parts: ImportState) -> None:
    """No header names a maximum. Say so if the file is something that is added to a case."""
    rows = [row for table in layout.tables[:1] for row in table.rows[:20]]
    sizes = [abs(value) for row in rows for value in row.numbers]
    if (layout.loss_blocks and not rows) or as_small_as_losses(sizes):
        raise parts.holding_only("losses")
    if zones and len(zones) == len(layout.tables):
        raise parts.holding_only("zones")
    if not rows:
        raise InputError(
            "No table was found. It needs a row for each unit, under a header such as "
            "name, pmin, pmax, a, b, c."
        )
