"""What a handle or a slider does to the draft. A preview and its release use the same change."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from dashboard.session.draft import Draft
from dashboard.session.tables import Row
from edcore.case import COST_COLUMNS, FUEL_COLUMNS
from edcore.errors import InputError
from edcore.formats import numbers
from edcore.limits import MAX_COEFFICIENT

MAX_CHANGES = 100
_MAX_DEMAND_LENGTH = 100
_COLUMNS = {
    "units": {column.name for column in FUEL_COLUMNS},
    "zones": {"start", "end"},
    "fuels": {column.name for column in COST_COLUMNS},
}
_NOT_APPLICABLE = "That change was not made, because it does not fit the case as it is now."


def apply_change(draft: Draft, change: Any, *, mirror: bool) -> Draft:
    """Return the draft with a change from the browser made, or raise InputError.

    A change is {"demand": text}, or else has these keys:
        table: "units", "zones", "fuels" or "losses".
        unit: The unit's id.
        row: For zones and fuels, which of that unit's rows. One past its last zone adds a zone.
        cells: The new numbers, by column. The columns of "losses" are units' ids, and "B0".

    Making a change twice is the same as making it once. With `mirror`, B[i, j] also sets B[j, i].
    """
    match change:
        case {"demand": str(text)} if len(text) <= _MAX_DEMAND_LENGTH:
            return draft.with_field("demand", text)
        case {"table": str(table), "unit": str(unit_id), "cells": dict(values)}:
            columns = {*draft.unit_labels, "B0"} if table == "losses" else _COLUMNS.get(table)
            if unit_id not in draft.unit_labels or not columns or not set(values) <= columns:
                raise InputError(_NOT_APPLICABLE)
            cells = {column: _as_text(value) for column, value in values.items()}
            if table == "losses":
                by_position = {(unit_id, column): text for column, text in cells.items()}
                return draft.with_losses(by_position, mirror=mirror)
            if table == "units":
                return _with_unit_cells(draft, unit_id, cells)
            rows: Any = _with_row_cells(draft, table, unit_id, change.get("row"), cells)
            return replace(draft, **{table: rows})
    raise InputError(_NOT_APPLICABLE)


def _as_text(value: object) -> str:
    if not isinstance(value, int | float) or not abs(value) <= MAX_COEFFICIENT:
        raise InputError(_NOT_APPLICABLE)
    return numbers.format_exact(float(value))


def _with_unit_cells(draft: Draft, unit_id: str, cells: Row) -> Draft:
    """Set a unit's cells. A fuel segment that ends at one of its limits moves with that limit."""
    unit = next(row for row in draft.units if row["id"] == unit_id)

    def moved_edges(fuel: Row) -> Mapping[str, str]:
        return {
            limit: cells[limit]
            for limit in ("pmin", "pmax")
            if limit in cells and _is_same_number(fuel.get(limit, ""), unit.get(limit, ""))
        }

    fuels = tuple(
        {**fuel, **moved_edges(fuel)} if fuel.get("unit") == unit_id else fuel
        for fuel in draft.fuels
    )
    edited = draft.with_cells({(unit_id, column): text for column, text in cells.items()})
    return replace(edited, fuels=fuels)


def _is_same_number(one: str, other: str) -> bool:
    try:
        return numbers.parse(one) == numbers.parse(other)
    except InputError:
        return False


def _with_row_cells(
    draft: Draft, table: str, unit_id: str, row_number: object, cells: Row
) -> tuple[Row, ...]:
    """Return the zones or the fuels, with these cells set in one of a unit's rows."""
    rows: list[Row] = list(getattr(draft, table))
    positions = [k for k, row in enumerate(rows) if row.get("unit") == unit_id]
    if table == "zones" and row_number == len(positions):
        return draft.with_unit_row("zones", {"unit": unit_id, **cells}).zones
    if not isinstance(row_number, int) or not 0 <= row_number < len(positions):
        raise InputError(_NOT_APPLICABLE)
    position = positions[row_number]
    rows[position] = {**rows[position], **cells}
    return tuple(rows)
