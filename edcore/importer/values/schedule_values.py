"""From a row's cells to a unit's rules of commitment and its emission curve."""

import re
from typing import Any

from edcore.case import EMISSION, Commitment, Emission
from edcore.errors import InputError
from edcore.formats import numbers
from edcore.importer.columns.roles import DAY_ROLES
from edcore.importer.columns.schedule_columns import mass_of
from edcore.importer.grid.grids import Row
from edcore.importer.grid.table import Table
from edcore.importer.state import ImportState
from edcore.importer.values.records import RowReader, RowValues, scaled
from edcore.importer.vocabulary import headers, quantities

_STATES = {"on": 1, "true": 1, "yes": 1, "1": 1, "off": 0, "false": 0, "no": 0, "0": 0}
_RULES = [role for role in DAY_ROLES if not role.startswith("emission")]
_POWERS = {"a": 2, "b": 1, "c": 0, "k": 0, "r": 1}


class DayRows:
    def __init__(self, table: Table, roles: list[str], parts: ImportState):
        self.records, self._parts = RowReader(table, roles, literal=parts.is_native_format), parts
        masses = {mass_of(self.records.heading(f"emission_{term}")) for term in "abck"} - {""}
        if len(masses) > 1:
            self.fault(f"The emission columns mix {' and '.join(sorted(masses))}. Use one of them.")
        elif masses and not parts.is_native_format:
            parts.details["emission_unit"] = f"{masses.pop()}/h"

    def fault(self, message: str) -> None:
        self._parts.day_faults.append(InputError(message))

    def of(self, row: Row) -> dict[str, Any]:
        """A unit's fields, for those of the two that the row gives."""
        record = RowValues(self.records, row)
        try:
            found = {"commitment": self._commitment(record), "emission": self._emission(record)}
        except InputError as error:
            self._parts.day_faults.append(error)
            return {}
        return {name: value for name, value in found.items() if value}

    def _emission(self, record: RowValues) -> Emission | None:
        terms = {}
        for name in (column.name for column in EMISSION):
            if (value := record.number(role := f"emission_{name}")) is not None:
                size = quantities.megawatts(self.records.heading(role)) or self.records.megawatts
                terms[name] = scaled(value, size ** -_POWERS[name])
        return Emission(**terms) if terms else None

    def _commitment(self, record: RowValues) -> Commitment | None:
        records, notes = self.records, self._parts.notes
        switchable = _STATES.get(record.text("committable").lower())
        given = any(not numbers.is_empty(record.text(role)) for role in _RULES)
        if records.has("committable") or headers.is_pypsa(records.table.headings):
            given = bool(switchable)
        if not given:
            if records.has(*_RULES) and not records.literal:
                notes.append("A unit with no rules for starting and stopping runs in every hour.")
            return None
        up, down, cooling = (self._hours(record, r) for r in ("min_up", "min_down", "cold_hours"))
        either, hot, cold = (
            self._cost(record, r) for r in ("start_cost", "hot_start", "cold_start")
        )
        starts = [cost for cost in (hot, either, cold) if cost is not None] or [0.0]
        assumed = {
            "A minimum up or down time that is not given is taken as 1 hour.": None in (up, down),
            "A start whose cost is not given is taken as free.": either is hot is cold is None,
            "With one start-up cost given, hot and cold starts cost the same.": len(starts) == 1
            and any(starts),
            "With no cooling time given, a start is cold after the minimum down time.": (
                cooling is None and starts[0] != starts[-1]
            ),
        }
        notes += [note for note, applies in assumed.items() if applies]
        rules: dict[str, Any] = {
            "min_up": 1 if up is None else up,
            "min_down": 1 if down is None else down,
            "cold_hours": cooling or 0,
        }
        rules["initial_hours"] = self._initial(record, sum(rules.values()) + 1)
        return Commitment(hot_start=starts[0], cold_start=starts[-1], **rules)

    def _initial(self, record: RowValues, long: float) -> float:
        records, role = self.records, "initial_hours"
        column = records.table.column(records.roles.index(role)) if records.has(role) else []
        states = {cell.lower() for cell in column if cell}
        if off := self._hours(record, "hours_off"):
            return -off
        counted = "time" in records.heading(role).lower() or records.literal
        if record.text(role) and states <= set(_STATES) and states != {"1"} and not counted:
            self._parts.notes.append(
                "The initial state gives no hours, so each unit is taken as long on or long off."
            )
            return long if _STATES[record.text(role).lower()] else -long
        if (hours := self._hours(record, role)) is not None:
            if states == {"1"} and not counted:
                self._parts.notes.append("An initial state of 1 is taken as on for one hour.")
            return hours or -long * (counted and not records.literal)
        self._parts.notes.append(
            "A unit with no initial state is taken as on before hour 1, and free to stop."
        )
        return long

    def _hours(self, record: RowValues, role: str) -> float | None:
        if re.search(
            r"\b(?:min|mins|minutes|days?)\b", quantities.parts(self.records.heading(role))[1]
        ):
            with record.blaming(role):
                raise InputError("is needed in hours")
        return record.number(role)

    def _cost(self, record: RowValues, role: str) -> float | None:
        heading = self.records.heading(role)
        if not self.records.literal and (
            quantities.megawatts(heading) or quantities.gigajoules(heading)
        ):
            with record.blaming(role):
                raise InputError("is needed as the money that one start costs")
        return record.number(role)
