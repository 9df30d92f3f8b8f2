"""A table's rows as values by role, with every bad cell named."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass

from edcore.case.equipment import Interval
from edcore.errors import InputError
from edcore.files import numbers
from edcore.files.safe_csv import unguarded
from edcore.files.table_reader import cells, measures
from edcore.files.table_reader.grids import Row
from edcore.files.table_reader.layout import Table
from edcore.files.table_reader.roles import IGNORE

_TRAILING = {IGNORE, "zones", "zone_start", "zone_end"}
_OPTIONAL = _TRAILING | {"e", "f", "p0", "ramp", "ramp_up", "ramp_down"}


class Records:
    """The rows of a table whose columns have their roles."""

    def __init__(self, table: Table, roles: Sequence[str], *, literal: bool = False) -> None:
        self.table, self.roles, self.literal = table, list(roles), literal
        used = [k for k, role in enumerate(roles) if role not in (IGNORE, "name", "fuel", "zones")]
        self.decimal = numbers.decimal_mark(
            piece for k in used for cell in table.column(k) for piece in numbers.within(cell)
        )
        self.megawatts = measures.megawatts(self.heading("pmax")) or 1.0
        """The size of the table's unit of power, where a column names none of its own."""
        self._labelled = max((k for k, h in enumerate(table.headings) if h), default=len(roles) - 1)
        beyond = table.column(self._labelled + 1)
        self._beyond_is_a_column = self._labelled + 1 < len(roles) and (
            all(beyond) or roles[self._labelled + 1] != IGNORE
        )

    def __iter__(self) -> Iterator["Record"]:
        for row in self.table.rows:
            record = Record(self, row)
            self._require_in_line(record)
            yield record

    def has(self, *roles: str) -> bool:
        return any(role in self.roles for role in roles)

    def heading(self, role: str) -> str:
        return self.table.headings[self.roles.index(role)] if role in self.roles else ""

    def _require_in_line(self, record: "Record") -> None:
        """A cell too many or too few shifts the rest under the wrong headings."""
        row, edge = record.row, self._labelled + 1
        if numbers.is_number("".join(row.cells[edge : edge + 1])) and not self._beyond_is_a_column:
            raise InputError(
                f"{record.place} has more cells than the header's {edge}. Look for a stray "
                "separator, or a comma inside a number."
            )
        allowed = _TRAILING if self.table.grid.spaced else _OPTIONAL
        if not allowed.issuperset(self.roles[len(row.cells) :]):
            raise InputError(
                f"{record.place} has {len(row.cells)} cells but the header has {edge}. Put a dash "
                "in any cell that is meant to be empty."
            )


@dataclass(frozen=True)
class Record:
    records: Records
    row: Row

    @property
    def name(self) -> str:
        return self.label("name")

    @property
    def place(self) -> str:
        return self.records.table.grid.place(self.row) + (f" ({self.name})" if self.name else "")

    def label(self, role: str) -> str:
        text = unguarded(self.text(role))
        return (
            text
            if self.records.literal
            else ""
            if numbers.is_empty(text)
            else " ".join(text.split())
        )

    def text(self, role: str) -> str:
        return self._cell(self.records.roles.index(role)) if role in self.records.roles else ""

    def number(self, role: str) -> float | None:
        """Times any factor in its heading. None for an empty cell, or a missing column."""
        return self._number(self.records.roles.index(role)) if role in self.records.roles else None

    def required(self, role: str, read: Callable[[str], float | None]) -> float:
        value = read(role)
        if value is None:
            with self.blaming(role):
                raise InputError("is empty")
        return value

    def power(self, role: str) -> float | None:
        """In MW."""
        return self._power(self.records.roles.index(role)) if role in self.records.roles else None

    def zones(self) -> list[Interval]:
        roles, found = self.records.roles, []
        for k in (k for k, role in enumerate(roles) if role == "zones"):
            with self._blaming(k):
                pairs = cells.zones(self._cell(k), self.records.decimal)
            found += [(self._scaled(k, start), self._scaled(k, end)) for start, end in pairs]
        starts, ends = (
            [k for k, r in enumerate(roles) if r == role] for role in ("zone_start", "zone_end")
        )
        if len(starts) != len(ends):
            raise InputError("Zones in columns need a start and an end column for each zone.")
        for first, last in zip(starts, ends, strict=True):
            start, end = self._power(first), self._power(last)
            if start is not None and end is not None and (start or end):
                found.append((start, end))
            elif start or end:
                with self._blaming(first if start is None else last):
                    raise InputError("is empty, but the zone's other edge is given")
        return found

    def blaming(self, role: str) -> AbstractContextManager[None]:
        """Turns a phrase raised about this cell into a sentence that says where it is."""
        return self._blaming(self.records.roles.index(role))

    @contextmanager
    def _blaming(self, k: int) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            table = self.records.table
            what = (
                " of ".join(
                    filter(None, [table.headings[k], "unit " * self.name.isdecimal() + self.name])
                )
                or "the cell"
            )
            raise InputError(f"{table.grid.place(self.row, k)}: {what} {error}.") from None

    def _cell(self, k: int) -> str:
        return self.row.cells[k] if k < len(self.row.cells) else ""

    def _number(self, k: int) -> float | None:
        if numbers.is_empty(self._cell(k)):
            return None
        with self._blaming(k):
            value = numbers.parse(self._cell(k), self.records.decimal)
        return scaled(value, measures.multiplier(self.records.table.headings[k]))

    def _power(self, k: int) -> float | None:
        value = self._number(k)
        return None if value is None else self._scaled(k, value)

    def _scaled(self, k: int, value: float) -> float:
        size = measures.megawatts(self.records.table.headings[k]) or self.records.megawatts
        return scaled(value, size)


def scaled(value: float, factor: float) -> float:
    """The product without the stray last digit that multiplying leaves: 7.2 × 1.1 is 7.92."""
    return value if factor == 1 else float(f"{value * factor:.14g}")
