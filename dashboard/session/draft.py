"""A case as it is being typed, which need not be valid: where it starts, and its edits."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import astuple, dataclass, replace
from functools import cached_property
from hashlib import sha256
from typing import Any

from dashboard.session.parsing import EMISSION_COLUMNS, Parsed, Parser, shifted
from dashboard.session.tables import Row, Tables
from edcore.case import (
    COMMITMENT,
    DETAILS,
    FUEL_COLUMNS,
    UNIT_COLUMNS,
    Case,
    Column,
    Fuel,
    Losses,
    Unit,
    swapped_units,
)
from edcore.formats import numbers, sample, without_placeholder_profile

DAY_FIELDS = ("reserve", "emission_unit")
"""The reserve is a percentage."""
FIELDS = (*DETAILS, "demand", "B00", "loss_measure", "base_mva", *DAY_FIELDS)


@dataclass(frozen=True)
class Draft(Tables):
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
            i: dict(zip(units, map(numbers.typed, row), strict=True))
            for i, row in zip(units, losses.B, strict=False)
        }
        for row, linear in zip(rows.values(), losses.B0, strict=False):
            row["B0"] = numbers.typed(linear)
        return cls(
            fields={name: getattr(case, name) for name in DETAILS}
            | {
                "demand": numbers.typed(case.demand),
                "B00": numbers.typed(losses.B00 or None),
                "loss_measure": "MW" if losses.base_mva is None else "per unit",
                "base_mva": numbers.typed(losses.base_mva or 100),
                "reserve": numbers.typed(shifted(case.reserve, 2) or None),
                "emission_unit": case.emission_unit,
            },
            units=tuple(
                {"id": i, "name": u.name} | _cells(u, UNIT_COLUMNS) | _day_cells(u)
                for i, u in units.items()
            ),
            zones=tuple(
                {"unit": i, "start": numbers.typed(start), "end": numbers.typed(end)}
                for i, unit in units.items()
                for start, end in unit.zones
            ),
            fuels=tuple(
                {"unit": i, "fuel": fuel.fuel} | _cells(fuel, FUEL_COLUMNS)
                for i, unit in units.items()
                for fuel in unit.fuels
            ),
            losses=rows,
            profile=tuple(map(numbers.typed, without_placeholder_profile(case).profile)),
        )

    @cached_property
    def parsed(self) -> Parsed:
        return Parser(self).parse()

    @cached_property
    def is_a_sample(self) -> bool:
        """Whether nothing in it would be lost by loading its sample again."""
        return bool(self.sample) and replace(self, off=frozenset()) == Draft.of_sample(self.sample)

    def to_dict(self) -> dict[str, Any]:
        """Give it as it is kept in the browser."""
        tables = ("fields", "units", "zones", "fuels", "losses", "sample", "profile")
        return {name: getattr(self, name) for name in tables} | {"off": sorted(self.off)}

    @cached_property
    def digest(self) -> str:
        """A hash of its content, by which tabs tell each other's cases apart."""
        return sha256(json.dumps(self.to_dict(), sort_keys=True).encode()).hexdigest()[:16]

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

    def with_hours(self, demands: Mapping[int, str]) -> "Draft":
        """Hours are counted from 0. The profile ends with the last that is not empty."""
        hours = dict(enumerate(self.profile)) | dict(demands)
        last = max((hour for hour, text in hours.items() if text.strip()), default=-1)
        return replace(self, profile=tuple(hours.get(hour, "") for hour in range(last + 1)))

    def with_free_starts(self) -> "Draft":
        """Every unit is on before the first hour, and may stop and start as it likes."""
        free = {"min_up": "1", "min_down": "1", "hot_start": "0", "initial_hours": "1"}
        return self.with_cells({(i, name): free[name] for i in self.labels for name in free})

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
    return {
        c.name: "" if c.name in unused else numbers.typed(getattr(owner, c.name)) for c in columns
    }


def _day_cells(unit: Unit) -> dict[str, str]:
    """None that it does not use, so that a sample kept in edlab-work/1 is still that sample."""
    cells: dict[str, str] = {}
    if unit.commitment:
        cells |= {own.name: numbers.typed(getattr(unit.commitment, own.name)) for own in COMMITMENT}
    if curve := unit.emission:
        terms = zip(EMISSION_COLUMNS, astuple(curve), strict=True)
        cells |= {
            own.name: numbers.typed(term) for own, term in terms if term or own.title == "Linear"
        }
    return cells
