"""Reading of a unit's commitment data and emission curve from its row."""

import re
from typing import Any, cast

from edcore.case import EMISSION_COLUMNS, Commitment, Emission
from edcore.errors import InputError
from edcore.formats import numbers
from edcore.importer.columns.roles import SCHEDULE_ROLES, Role
from edcore.importer.columns.schedule_columns import mass_unit_of
from edcore.importer.grid.grids import Row
from edcore.importer.grid.table import Table
from edcore.importer.state import ImportState
from edcore.importer.values.records import RowReader, RowValues, rounded_product
from edcore.importer.vocabulary import headers, quantities

_IS_ON = dict.fromkeys(("on", "true", "yes", "1"), True)
_IS_ON |= dict.fromkeys(("off", "false", "no", "0"), False)
_COMMITMENT_ROLES = [cast(Role, role) for role in SCHEDULE_ROLES if not role.startswith("emission")]
_EMISSION_ROLES = {
    column.name: cast(Role, f"emission_{column.name}") for column in EMISSION_COLUMNS
}
_POWERS = {"a": 2, "b": 1, "c": 0, "k": 0, "r": 1}
"""The power of P that each emission coefficient multiplies."""


class ScheduleReader:
    """A reader of the data in a table's rows that only a schedule uses.

    Errors are not raised but added to the state, because a single hour does not need this data.
    """

    def __init__(self, table: Table, roles: list[str], state: ImportState):
        self.reader = RowReader(table, roles, is_native_format=state.is_native_format)
        self._state = state
        headings = [self.reader.heading(_EMISSION_ROLES[name]) for name in "abck"]
        masses = set(map(mass_unit_of, headings)) - {""}
        if len(masses) > 1:
            self.add_error(
                f"The emission columns mix {' and '.join(sorted(masses))}. Use one of them."
            )
        elif masses and not state.is_native_format:
            state.details["emission_unit"] = f"{masses.pop()}/h"

    def add_error(self, message: str) -> None:
        self._state.schedule_errors.append(InputError(message))

    def read_fields(self, row: Row) -> dict[str, Any]:
        """Return the unit's fields `commitment` and `emission`, or those that the row gives."""
        record = RowValues(self.reader, row)
        try:
            fields = {
                "commitment": self._read_commitment(record),
                "emission": self._read_emission(record),
            }
        except InputError as error:
            self._state.schedule_errors.append(error)
            return {}
        return {name: value for name, value in fields.items() if value}

    def _read_emission(self, record: RowValues) -> Emission | None:
        terms = {}
        for name, role in _EMISSION_ROLES.items():
            if (value := record.number(role)) is not None:
                size = quantities.size_in_mw(self.reader.heading(role)) or self.reader.power_scale
                terms[name] = rounded_product(value, size ** -_POWERS[name])
        return Emission(**terms) if terms else None

    def _read_commitment(self, record: RowValues) -> Commitment | None:
        """Return the row's commitment data, with a note for each default that is assumed."""
        reader, notes = self.reader, self._state.notes
        if reader.has("committable") or headers.is_pypsa(reader.table.headings):
            is_committable = _IS_ON.get(record.text("committable").lower(), False)
        else:
            is_committable = any(not numbers.is_empty(record.text(r)) for r in _COMMITMENT_ROLES)
        if not is_committable:
            if reader.has(*_COMMITMENT_ROLES) and not reader.is_native_format:
                notes.append("A unit with no unit commitment data runs in every hour.")
            return None
        up = self._read_hours(record, "min_up")
        down = self._read_hours(record, "min_down")
        cooling = self._read_hours(record, "cold_hours")
        either = self._read_start_cost(record, "start_cost")
        hot = self._read_start_cost(record, "hot_start")
        cold = self._read_start_cost(record, "cold_start")
        costs = [cost for cost in (hot, either, cold) if cost is not None]
        if up is None or down is None:
            notes.append("A minimum up or down time that is not given is taken as 1 hour.")
        if not costs:
            notes.append("A start-up cost that is not given is taken as 0.")
            costs = [0.0]
        if len(costs) == 1 and costs[0]:
            notes.append("With one start-up cost given, hot and cold starts cost the same.")
        if cooling is None and costs[0] != costs[-1]:
            notes.append("With no cooling time given, a start is cold after the minimum down time.")
        hours: dict[str, Any] = {
            "min_up": 1 if up is None else up,
            "min_down": 1 if down is None else down,
            "cold_hours": cooling or 0,
        }
        hours["initial_hours"] = self._read_initial_hours(record, sum(hours.values()) + 1)
        return Commitment(hot_start=costs[0], cold_start=costs[-1], **hours)

    def _read_initial_hours(self, record: RowValues, long_time: float) -> float:
        """Return the hours that the unit has been on before hour 1, or minus its hours off.

        `long_time` exceeds all the unit's minimum times, and is used where no hours are given.
        """
        reader, notes = self.reader, self._state.notes
        role: Role = "initial_hours"
        column = reader.table.column(reader.roles.index(role)) if reader.has(role) else []
        values = {cell.lower() for cell in column if cell}
        if hours_off := self._read_hours(record, "hours_off"):
            return -hours_off
        is_in_hours = "time" in reader.heading(role).lower() or reader.is_native_format
        if record.text(role) and values <= set(_IS_ON) and values != {"1"} and not is_in_hours:
            notes.append(
                "The initial state gives no hours, so each unit is taken to have been on or off "
                "for a long time."
            )
            return long_time if _IS_ON[record.text(role).lower()] else -long_time
        hours = self._read_hours(record, role)
        if hours is None:
            notes.append(
                "A unit with no initial state is taken as on before hour 1, and free to stop."
            )
            return long_time
        if values == {"1"} and not is_in_hours:
            notes.append("An initial state of 1 is taken as on for one hour.")
        if hours == 0 and is_in_hours and not reader.is_native_format:
            return -long_time  # As in PyPSA, no time up means that the unit is off.
        return hours

    def _read_hours(self, record: RowValues, role: Role) -> float | None:
        measure = quantities.measure_of(self.reader.heading(role))
        if re.search(r"\b(?:min|mins|minutes|days?)\b", measure):
            raise record.cell_error(role, "is needed in hours")
        return record.number(role)

    def _read_start_cost(self, record: RowValues, role: Role) -> float | None:
        heading = self.reader.heading(role)
        is_power_or_heat = quantities.size_in_mw(heading) or quantities.size_in_gj(heading)
        if is_power_or_heat and not self.reader.is_native_format:
            raise record.cell_error(role, "is needed as the cost of one start-up, in money")
        return record.number(role)
