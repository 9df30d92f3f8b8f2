"""A table's rows as values by role, with every bad cell named."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass

from edcore.case import Interval
from edcore.errors import InputError
from edcore.formats import numbers, unescape_formula
from edcore.importer.columns.roles import DAY_ROLES, IGNORE, ROLES
from edcore.importer.grid import cells
from edcore.importer.grid.grids import Row
from edcore.importer.grid.table import Table
from edcore.importer.vocabulary import headers, points, quantities

_TRAILING = {IGNORE, "zones", "zone_start", "zone_end", "point_output", "point_cost", *DAY_ROLES}
_RAMPS = {"p0", "ramp", "ramp_up", "ramp_down"}
_OPTIONAL = _TRAILING | _RAMPS | {"e", "f"}
_SHARES = _RAMPS | {"pmin", "min_pu", "max_pu", "efficiency"}
# Here "n/a" is a value that is not known, where elsewhere it is a feature that a unit lacks.
_NEEDED = {"pmin", "pmax", "min_pu", "a", "b", "c", "vom", "loss"}


class RowReader:
    """The rows of a table whose columns have their roles."""

    def __init__(self, table: Table, roles: Sequence[str], *, literal: bool = False) -> None:
        self.table, self.roles, self.literal = table, list(roles), literal
        used = [
            k
            for k, role in enumerate(roles)
            if role not in (IGNORE, "name", "fuel", "zones", "points")
        ]
        self.decimal = numbers.decimal_mark(
            piece for k in used for cell in table.column(k) for piece in numbers.within(cell)
        )
        self.megawatts = quantities.megawatts(self.heading("pmax")) or 1.0
        """The size of the table's unit of power, where a column names none of its own."""
        first = (
            table.grid.text(table.rows[0])
            if table.rows and table.grid.lines and not literal
            else ""
        )
        foreign = any(headers.english_name(h) != headers.name_of(h) for h in table.headings)
        self.dots_may_group = bool(first) and not self.decimal and (foreign or ";" in first)
        """Where the decimal mark is often a comma, and no number says whether it is here."""
        self._labelled = max((k for k, h in enumerate(table.headings) if h), default=len(roles) - 1)
        beyond = table.column(self._labelled + 1)
        self._beyond_is_a_column = self._labelled + 1 < len(roles) and (
            all(beyond) or roles[self._labelled + 1] != IGNORE
        )

    def __iter__(self) -> Iterator["RowValues"]:
        for row in self.table.rows:
            record = RowValues(self, row)
            self._require_in_line(record)
            yield record

    def has(self, *roles: str) -> bool:
        return any(role in self.roles for role in roles)

    def heading(self, role: str) -> str:
        return self.table.headings[self.roles.index(role)] if role in self.roles else ""

    def _require_in_line(self, record: "RowValues") -> None:
        """A cell too many or too few shifts the rest under the wrong headings."""
        row, edge = record.row, self._labelled + 1
        if numbers.is_number(row.cell(edge)) and not self._beyond_is_a_column:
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
class RowValues:
    records: RowReader
    row: Row

    @property
    def name(self) -> str:
        return self.label("name")

    @property
    def place(self) -> str:
        return self.records.table.grid.place(self.row) + (f" ({self.name})" if self.name else "")

    def label(self, role: str) -> str:
        text = unescape_formula(self.text(role))
        return (
            text
            if self.records.literal
            else ""
            if numbers.is_empty(text)
            else " ".join(text.split())
        )

    def text(self, role: str) -> str:
        return self.row.cell(self.records.roles.index(role)) if role in self.records.roles else ""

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

    def power_or_share(self, role: str, capacity: float) -> float | None:
        """In MW, from megawatts or from a share of the capacity."""
        heading, headings = self.records.heading(role), self.records.table.headings
        share = quantities.is_share(heading) and not quantities.is_share(
            self.records.heading("pmax")
        )
        by_pypsa = headers.is_pypsa(headings) and headers.name_of(heading).startswith("ramplimit")
        if share or by_pypsa or role.endswith("_pu") or self.text(role).endswith("%"):
            return None if (value := self.number(role)) is None else scaled(capacity, value)
        return self.power(role)

    def zones(self) -> list[Interval]:
        found = [
            (self._scaled(k, start), self._scaled(j, end))
            for k, j, start, end in self._pairs("zones", "zone_start", "zone_end")
        ]
        return [zone for zone in found if any(zone)]  # Zeros pad a row to its neighbours' length.

    def points(self) -> list[Interval]:
        """Each output in MW, with its cost."""
        found = self._pairs("points", "point_output", "point_cost")
        padded = [pair for k, pair in enumerate(found) if any(pair[2:]) or k == 0]
        return [(self._scaled(k, output), cost) for k, _, output, cost in padded]

    def _pairs(self, listed: str, first: str, second: str) -> list[tuple[int, int, float, float]]:
        """From cells that list them, and from columns two by two: both columns and both values."""
        roles, found = self.records.roles, []
        lists, firsts, seconds = (
            [k for k, own in enumerate(roles) if own == role] for role in (listed, first, second)
        )
        for k in lists:
            with self._blaming(k):
                pairs = cells.pairs(self.row.cell(k), self.records.decimal, listed)
            found += [(k, k, *pair) for pair in pairs]
        if len(firsts) != len(seconds):
            raise InputError(
                f"Each column for the {ROLES[first]} needs one for the {ROLES[second]}."
            )
        for own in (firsts, seconds) if listed == "points" else ():
            own.sort(key=lambda k: points.number_of(self.records.table.headings[k]))
        for k, j in zip(firsts, seconds, strict=True):
            one, other = self._number(k), self._number(j)
            if one is not None and other is not None:
                found.append((k, j, one, other))
            elif one or other:
                with self._blaming(k if one is None else j):
                    raise InputError("is empty, but the other of its pair is given")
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

    def _number(self, k: int) -> float | None:
        text, role = self.row.cell(k), self.records.roles[k]
        if numbers.is_blank(text) or (numbers.is_empty(text) and role not in _NEEDED):
            return None
        with self._blaming(k):
            if text.endswith("%") and role in _SHARES:
                return scaled(numbers.parse(text[:-1], self.records.decimal), 0.01)
            value = numbers.parse(text, self.records.decimal, wary=self.records.dots_may_group)
        return scaled(value, quantities.multiplier(self.records.table.headings[k]))

    def _power(self, k: int) -> float | None:
        if self.row.cell(k).endswith("%"):
            with self._blaming(k):
                raise InputError(f"is {self.row.cell(k)!r:.40}, but is needed in MW")
        value = self._number(k)
        return None if value is None else self._scaled(k, value)

    def _scaled(self, k: int, value: float) -> float:
        size = quantities.megawatts(self.records.table.headings[k]) or self.records.megawatts
        return scaled(value, size)


def scaled(value: float, factor: float) -> float:
    """The product without the stray last digit that multiplying leaves: 7.2 × 1.1 is 7.92."""
    return value if factor == 1 else float(f"{value * factor:.14g}")
