"""A case as it is being typed: tables of text, which need not be valid."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from dashboard.samples import owned_up
from edcore.case import Case
from edcore.case.columns import (
    COEFFICIENTS,
    DETAILS,
    FUEL_COLUMNS,
    LIMITS,
    RAMPS,
    UNIT_COLUMNS,
    Column,
)
from edcore.case.equipment import Fuel, Losses, Unit
from edcore.case.model import Model
from edcore.case.plausibility import loss_doubt, order_doubt, swapped_units
from edcore.case.reach import feasible_box
from edcore.case.validation import doubts
from edcore.errors import CaseError, DemandError, InputError, Part, Problem
from edcore.files import numbers
from edcore.files.numbers import typed
from edcore.files.samples import sample

Row = Mapping[str, str]

ZONE_COLUMNS = (
    Column(
        "start",
        "zone's start",
        "MW",
        "The unit may run at this output, but not just above.",
        "From",
    ),
    Column("end", "zone's end", "MW", "The unit may run at this output, but not just below.", "To"),
)
FIELDS = (*DETAILS, "demand", "B00", "loss_measure", "base_mva")


class Parsed(NamedTuple):
    system: Case | None
    """Also where only the demand is wrong, so that the curves can still be drawn."""
    problems: tuple[Problem, ...]
    doubts: tuple[Problem, ...] = ()
    query: str | None = None
    """Whether a and c were typed the wrong way round."""
    unfinished: tuple[str, ...] = ()
    """Whose cells are still empty, if nothing else is wrong."""

    @property
    def case(self) -> Case | None:
        """Ready to solve."""
        return None if self.problems else self.system


@dataclass(frozen=True)
class Draft:
    """Zones, fuels and losses refer to a unit by its row's "id", so they follow it when renamed."""

    fields: Row
    units: tuple[Row, ...]
    zones: tuple[Row, ...]
    fuels: tuple[Row, ...]
    losses: Mapping[str, Row]
    """For each unit, its row of B by unit, and its "B0". What is absent is zero."""
    off: frozenset[str] = frozenset()
    """Features that are left out of the case but keep their data."""
    sample: str = ""
    """The sample that it began as."""

    @classmethod
    def of_sample(cls, name: str) -> "Draft":
        return replace(cls.of(sample(name)), sample=name)

    @classmethod
    def blank(cls, name: str) -> "Draft":
        """Three units with nothing typed but their names."""
        fields = dict.fromkeys(FIELDS, "") | {"name": name, "currency": "$", "base_mva": "100"}
        fields |= {"ripple_origin": "segment", "loss_measure": "MW"}
        return cls(fields, tuple({"id": str(k), "name": f"G{k + 1}"} for k in range(3)), (), (), {})

    @classmethod
    def of(cls, case: Case) -> "Draft":
        units = {str(k): unit for k, unit in enumerate(case.units)}
        losses = case.losses or Losses(())
        rows = {
            i: dict(zip(units, map(typed, row), strict=True))
            for i, row in zip(units, losses.B, strict=False)
        }
        for row, linear in zip(rows.values(), losses.B0, strict=False):
            row["B0"] = typed(linear)
        return cls(
            fields={name: getattr(case, name) for name in DETAILS}
            | {
                "demand": typed(case.demand),
                "B00": typed(losses.B00 or None),
                "loss_measure": "MW" if losses.base_mva is None else "per unit",
                "base_mva": typed(losses.base_mva or 100),
            },
            units=tuple(
                {"id": i, "name": u.name} | _cells(u, UNIT_COLUMNS) for i, u in units.items()
            ),
            zones=tuple(
                {"unit": i, "start": typed(start), "end": typed(end)}
                for i, unit in units.items()
                for start, end in unit.zones
            ),
            fuels=tuple(
                {"unit": i, "fuel": fuel.fuel} | _cells(fuel, FUEL_COLUMNS)
                for i, unit in units.items()
                for fuel in unit.fuels
            ),
            losses=rows,
        )

    @cached_property
    def labels(self) -> dict[str, str]:
        """Each unit's name by its id, told apart while two are the same. Blank rows have none."""
        labels: dict[str, str] = {}
        taken = set()
        for k, row in enumerate(self.units, 1):
            if not _blank(row):
                name = row.get("name", "").strip() or f"Row {k}"
                labels[row["id"]] = f"{name} (row {k})" if name in taken else name
                taken.add(name)
        return labels

    @cached_property
    def parsed(self) -> Parsed:
        return _Parser(self).parse()

    @cached_property
    def is_a_sample(self) -> bool:
        """Whether nothing in it would be lost by loading its sample again."""
        return bool(self.sample) and replace(self, off=frozenset()) == Draft.of_sample(self.sample)

    @property
    def name(self) -> str:
        system = self.parsed.system if self.sample else None
        return system.name if system else self.fields["name"].strip()

    def unswapped(self) -> "Draft":
        """With a and c exchanged in the units that the query is about."""
        ids, system = list(self.labels), self.parsed.system
        queried = {ids[i] for i in swapped_units(system)} if system else set()

        def turned(rows: tuple[Row, ...], owner: str) -> tuple[Row, ...]:
            return tuple(
                {**row, "a": row.get("c", ""), "c": row.get("a", "")}
                if row.get(owner) in queried
                else row
                for row in rows
            )

        return replace(self, units=turned(self.units, "id"), fuels=turned(self.fuels, "unit"))

    def with_cells(self, cells: Mapping[tuple[str, str], str]) -> "Draft":
        """Of the table of units, by id and column."""
        rows = {row["id"]: dict(row) for row in self.units}
        for (unit, column), text in cells.items():
            rows.setdefault(unit, {"id": unit})[column] = text
        return replace(self, units=tuple(rows.values()))

    def with_field(self, name: str, text: str) -> "Draft":
        return replace(self, fields={**self.fields, name: text})

    def with_units(self, units: Iterable[Row]) -> "Draft":
        """A unit that is gone takes its zones, fuels and loss coefficients with it."""
        units = tuple(units)
        kept = {row["id"] for row in units} | {"", "B0"}
        if all(row["id"] in kept for row in self.units):
            return replace(self, units=units)
        return replace(
            self,
            units=units,
            zones=tuple(row for row in self.zones if row.get("unit", "") in kept),
            fuels=tuple(row for row in self.fuels if row.get("unit", "") in kept),
            losses={
                i: {j: text for j, text in row.items() if j in kept}
                for i, row in self.losses.items()
                if i in kept
            },
        )

    def with_losses(self, cells: Mapping[tuple[str, str], str], *, mirror: bool) -> "Draft":
        losses = {i: dict(row) for i, row in self.losses.items()}
        for (i, j), text in cells.items():
            losses.setdefault(i, {})[j] = text
            if mirror and j != "B0" and (j, i) not in cells:
                losses.setdefault(j, {})[i] = text
        return replace(self, losses=losses)


def _cells(owner: Unit | Fuel, columns: tuple[Column, ...]) -> dict[str, str]:
    unused = ["a", "b", "c"] if isinstance(owner, Unit) and owner.fuels else []
    unused += [] if owner.e or owner.f else ["e", "f"]
    return {c.name: "" if c.name in unused else typed(getattr(owner, c.name)) for c in columns}


def _blank(row: Row) -> bool:
    return not any(text.strip() for name, text in row.items() if name != "id")


class _Parser:
    """Collects every cell that is not a number, and only then validates the case."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._problems: list[Problem] = []
        self._doubts: list[Problem] = []
        self._empty: list[str] = []

    @property
    def _unfinished(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self._empty)) if len(self._empty) == len(self._problems) else ()

    def parse(self) -> Parsed:
        draft = self._draft
        zones = {} if "zones" in draft.off else self._by_unit("zones", draft.zones)
        fuels = self._by_unit("fuels", draft.fuels)
        units = [
            self._unit(row, zones.get(row["id"], []), fuels.get(row["id"], []))
            for row in draft.units
            if row["id"] in draft.labels
        ]
        about: dict[str, Any] = {name: draft.fields[name] for name in DETAILS}
        losses = None if "losses" in draft.off else self._losses()
        sound = not self._problems
        demand = self._number("case", "The demand", draft.fields["demand"], required=True)
        system = self._validated(about, units, losses, demand or 0.0) if sound else None
        if system is None:
            return Parsed(None, tuple(self._problems), unfinished=self._unfinished)
        if not self._problems:
            try:
                feasible_box(Model(system))
            except DemandError as error:
                self._problems.append(Problem("case", str(error)))
        if doubt := loss_doubt(system):
            self._doubts.append(Problem("losses", doubt))
        return Parsed(
            owned_up(system, sample(draft.sample)) if draft.sample else system,
            tuple(self._problems),
            (*doubts(system.units, system.losses), *self._doubts),
            order_doubt(system),
            self._unfinished,
        )

    def _validated(
        self, about: dict[str, Any], units: list[Unit], losses: Losses | None, demand: float
    ) -> Case | None:
        try:
            return Case(demand=demand, units=tuple(units), losses=losses, **about)
        except CaseError as error:
            self._problems += error.problems
            return None

    def _number(self, part: Part, what: str, text: str, *, required: bool = False) -> float | None:
        try:
            if not numbers.is_empty(text):
                return numbers.parse(text)
            if required:
                self._empty.append(what.rpartition(": ")[0] or what.lower())
                raise InputError("is empty. Type a number")
        except InputError as error:
            self._problems.append(Problem(part, f"{what} {error}."))
        return None

    def _values(self, part: Part, who: str, row: Row, columns: Iterable[Column]) -> dict[str, Any]:
        values = {}
        for column in columns:
            ripple = column.name in ("e", "f")
            if not (ripple and "ripples" in self._draft.off):
                required = not ripple and column not in RAMPS
                text = row.get(column.name, "")
                values[column.name] = self._number(
                    "ramps" if column in RAMPS else part,
                    f"{who}: {column.noun}",
                    text,
                    required=required,
                )
        return {name: value for name, value in values.items() if value is not None}

    def _by_unit(self, part: Part, rows: tuple[Row, ...]) -> dict[str, list[Row]]:
        grouped: dict[str, list[Row]] = {}
        for k, row in enumerate(rows, 1):
            if row.get("unit") in self._draft.labels:
                grouped.setdefault(row["unit"], []).append(row)
            elif not _blank(row):
                self._problems.append(
                    Problem(part, f"Row {k} of the {part} has no unit. Choose one.")
                )
        return grouped

    def _unit(self, row: Row, zones: list[Row], fuels: list[Row]) -> Unit:
        who = self._draft.labels[row["id"]]
        columns = (
            LIMITS + (() if fuels else COEFFICIENTS) + (() if "ramps" in self._draft.off else RAMPS)
        )
        if fuels and any(row.get(column.name, "").strip() for column in COEFFICIENTS):
            self._doubts.append(
                Problem(
                    "units", f"{who}: its fuel segments are used instead of its own coefficients."
                )
            )
        limits = {"pmin": 0.0, "pmax": 0.0}  # Stand in for what has been reported as missing.
        edges = [self._values("zones", who, zone, ZONE_COLUMNS) for zone in zones]
        return Unit(
            row.get("name", "").strip() or who,
            **(limits | self._values("units", who, row, columns)),
            zones=tuple((edge.get("start", 0.0), edge.get("end", 0.0)) for edge in edges),
            fuels=tuple(
                Fuel(
                    fuel.get("fuel", "").strip() or str(k),
                    **(limits | self._values("fuels", who, fuel, FUEL_COLUMNS)),
                )
                for k, fuel in enumerate(fuels, 1)
            ),
        )

    def _losses(self) -> Losses | None:
        draft, labels = self._draft, self._draft.labels
        constant = self._number("losses", "B00", draft.fields["B00"])
        cells = {
            (i, j): self._number(
                "losses", f"B0[{labels[i]}]" if j == "B0" else f"B[{labels[i]}, {labels[j]}]", text
            )
            for i in labels
            for j, text in draft.losses.get(i, {}).items()
            if text.strip() and (j in labels or j == "B0")
        }
        if not cells and constant is None:
            return None
        per_unit = draft.fields["loss_measure"] == "per unit"
        linear = any((i, "B0") in cells for i in labels)
        return Losses(
            tuple(tuple(cells.get((i, j)) or 0.0 for j in labels) for i in labels),
            tuple(cells.get((i, "B0")) or 0.0 for i in labels) if linear else (),
            constant or 0.0,
            self._number("losses", "The base", draft.fields["base_mva"], required=True)
            if per_unit
            else None,
        )
