"""A draft: a case as it is being typed, which need not be valid."""

import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import astuple, dataclass, replace
from functools import cached_property
from hashlib import sha256
from itertools import count
from typing import Any, Literal

from dashboard.session.parsing import EMISSION_COLUMNS, DraftParser, ParsedDraft, shift_decimal
from dashboard.session.tables import DraftTables, Row
from edcore.case import (
    COMMITMENT_COLUMNS,
    FUEL_COLUMNS,
    TEXT_FIELDS,
    UNIT_COLUMNS,
    Case,
    Column,
    Fuel,
    Losses,
    Unit,
    find_swapped_units,
)
from edcore.errors import InputError
from edcore.formats import numbers, sample, without_placeholder_profile

DAY_FIELDS = ("reserve", "emission_unit")
"""The fields that only a schedule uses. The spinning reserve is typed as a percentage."""
FIELDS = (*TEXT_FIELDS, "demand", "B00", "loss_measure", "base_mva", *DAY_FIELDS)
_FEATURE_COLUMNS = {
    "ripples": ("e", "f"),
    "zones": ("start", "end"),
    "ramps": ("p0", "ramp_up", "ramp_down"),
}


@dataclass(frozen=True)
class Draft(DraftTables):
    """The text of a case, with the ways to edit it. Every edit returns a new draft."""

    @classmethod
    def from_sample(cls, name: str) -> "Draft":
        """Return a draft of the sample case with this name."""
        return replace(cls.from_case(sample(name)), sample=name)

    @classmethod
    def blank(cls, name: str) -> "Draft":
        """Return a draft of three units, with nothing typed but their names."""
        fields = dict.fromkeys(FIELDS, "") | {"name": name, "currency": "$", "base_mva": "100"}
        fields |= {"ripple_origin": "segment", "loss_measure": "MW"}
        units = tuple({"id": str(k), "name": f"G{k + 1}"} for k in range(3))
        return cls(fields, units, zones=(), fuels=(), losses={})

    @classmethod
    def from_case(cls, case: Case) -> "Draft":
        """Return a draft that has this case's numbers as text."""
        units = {str(k): unit for k, unit in enumerate(case.units)}
        losses = case.losses or Losses(())
        loss_rows = {
            i: dict(zip(units, map(numbers.format_exact, row), strict=True))
            for i, row in zip(units, losses.B, strict=False)
        }
        for row, linear in zip(loss_rows.values(), losses.B0, strict=False):
            row["B0"] = numbers.format_exact(linear)
        return cls(
            fields={name: getattr(case, name) for name in TEXT_FIELDS}
            | {
                "demand": numbers.format_exact(case.demand),
                "B00": numbers.format_exact(losses.B00 or None),
                "loss_measure": "MW" if losses.base_mva is None else "per unit",
                "base_mva": numbers.format_exact(losses.base_mva or 100),
                "reserve": numbers.format_exact(shift_decimal(case.reserve, 2) or None),
                "emission_unit": case.emission_unit,
            },
            units=tuple(
                {"id": i, "name": unit.name} | _cells(unit, UNIT_COLUMNS) | _day_cells(unit)
                for i, unit in units.items()
            ),
            zones=tuple(
                {"unit": i, "start": numbers.format_exact(start), "end": numbers.format_exact(end)}
                for i, unit in units.items()
                for start, end in unit.zones
            ),
            fuels=tuple(
                {"unit": i, "fuel": fuel.fuel} | _cells(fuel, FUEL_COLUMNS)
                for i, unit in units.items()
                for fuel in unit.fuels
            ),
            losses=loss_rows,
            profile=tuple(map(numbers.format_exact, without_placeholder_profile(case).profile)),
        )

    @cached_property
    def parsed(self) -> ParsedDraft:
        return DraftParser(self).parse()

    @cached_property
    def is_unedited_sample(self) -> bool:
        """Whether it is an unedited sample case, so that loading that again would lose nothing."""
        return bool(self.sample) and replace(
            self, disabled_features=frozenset()
        ) == Draft.from_sample(self.sample)

    def to_dict(self) -> dict[str, Any]:
        """Return the draft in the form that is saved in the browser."""
        return {
            "fields": self.fields,
            "units": self.units,
            "zones": self.zones,
            "fuels": self.fuels,
            "losses": self.losses,
            "sample": self.sample,
            "profile": self.profile,
            "off": sorted(self.disabled_features),
        }

    @cached_property
    def digest(self) -> str:
        """A hash of its content, by which browser tabs identify a case."""
        return sha256(json.dumps(self.to_dict(), sort_keys=True).encode()).hexdigest()[:16]

    @property
    def name(self) -> str:
        """Its name as it is shown. An edited sample case has a name that says so."""
        case = self.parsed.preview if self.sample else None
        return case.name if case else self.fields["name"].strip()

    @property
    def loss_base(self) -> float | None:
        """The base in MVA if the loss coefficients are in per unit and it is a number, or None."""
        text = self.fields["base_mva"]
        if self.fields["loss_measure"] == "per unit":
            with suppress(InputError):
                return numbers.parse(text)
        return None

    def has_feature(self, feature: str) -> bool:
        """Tell whether anything is typed for a feature that can be switched off, or it is off."""
        if feature in self.disabled_features:
            return True
        if feature == "losses":
            texts = [self.fields["B00"], *(t for row in self.losses.values() for t in row.values())]
        else:
            rows = self.zones if feature == "zones" else self.units + self.fuels
            texts = [row.get(column, "") for row in rows for column in _FEATURE_COLUMNS[feature]]
        return any(text.strip() for text in texts)

    def with_swap_corrected(self) -> "Draft":
        """Return a copy with a and c exchanged in the units that seem to have them swapped."""
        ids = list(self.unit_labels)
        case = self.parsed.preview
        swapped_ids = {ids[i] for i in find_swapped_units(case)} if case else set()

        def exchange(rows: tuple[Row, ...], id_column: str) -> tuple[Row, ...]:
            return tuple(
                {**row, "a": row.get("c", ""), "c": row.get("a", "")}
                if row.get(id_column) in swapped_ids
                else row
                for row in rows
            )

        return replace(self, units=exchange(self.units, "id"), fuels=exchange(self.fuels, "unit"))

    def with_cells(self, cells: Mapping[tuple[str, str], str]) -> "Draft":
        """Return a copy with these cells of the table of units, keyed by unit id and column."""
        rows = {row["id"]: dict(row) for row in self.units}
        for (unit_id, column), text in cells.items():
            rows.setdefault(unit_id, {"id": unit_id})[column] = text
        return replace(self, units=tuple(rows.values()))

    def with_field(self, name: str, text: str) -> "Draft":
        return replace(self, fields={**self.fields, name: text})

    def with_hours(self, demands: Mapping[int, str]) -> "Draft":
        """Return a copy with these demands in the load profile, keyed by hour from 0.

        The profile ends with the last hour that is not empty.
        """
        hours = dict(enumerate(self.profile)) | dict(demands)
        last = max((hour for hour, text in hours.items() if text.strip()), default=-1)
        return replace(self, profile=tuple(hours.get(hour, "") for hour in range(last + 1)))

    def with_unrestricted_commitment(self) -> "Draft":
        """Return a copy with unit commitment data that restrict nothing.

        Every unit is on before the first hour, and may start or stop in any hour.
        """
        cells = {"min_up": "1", "min_down": "1", "hot_start": "0", "initial_hours": "1"}
        return self.with_cells({(i, name): cells[name] for i in self.unit_labels for name in cells})

    def with_units(self, units: Iterable[Row]) -> "Draft":
        """Return a copy with these units, less the zones, fuels and losses of any removed unit."""
        units = tuple(units)
        kept_keys = {row["id"] for row in units} | {"", "B0"}
        if all(row["id"] in kept_keys for row in self.units):
            return replace(self, units=units)
        return replace(
            self,
            units=units,
            zones=tuple(row for row in self.zones if row.get("unit", "") in kept_keys),
            fuels=tuple(row for row in self.fuels if row.get("unit", "") in kept_keys),
            losses={
                i: {j: text for j, text in row.items() if j in kept_keys}
                for i, row in self.losses.items()
                if i in kept_keys
            },
        )

    def with_unit_row(self, table: Literal["zones", "fuels"], row: Row) -> "Draft":
        """Return a copy with another zone or fuel, after those of its unit and of earlier units."""
        rows: tuple[Row, ...] = getattr(self, table)
        ids = list(self.unit_labels)
        up_to_its_unit = ids[: ids.index(row["unit"]) + 1]
        after = [k + 1 for k, other in enumerate(rows) if other.get("unit") in up_to_its_unit]
        position = max(after, default=0)
        inserted: Any = (*rows[:position], row, *rows[position:])
        return replace(self, **{table: inserted})

    def unused_unit_name(self) -> str:
        """Return a name for another unit, such as G7."""
        names = (f"G{k}" for k in count(len(self.unit_labels) + 1))
        return next(name for name in names if name not in self.unit_labels.values())

    def with_losses(self, cells: Mapping[tuple[str, str], str], *, mirror: bool) -> "Draft":
        """Return a copy with these loss coefficients. With `mirror`, B[i, j] also sets B[j, i]."""
        losses = {i: dict(row) for i, row in self.losses.items()}
        for (i, j), text in cells.items():
            losses.setdefault(i, {})[j] = text
            if mirror and j != "B0" and (j, i) not in cells:
                losses.setdefault(j, {})[i] = text
        return replace(self, losses=losses)


def _cells(owner: Unit | Fuel, columns: tuple[Column, ...]) -> dict[str, str]:
    """Return the text of a unit's or a fuel's cells. Unused coefficients are empty."""
    unused = ["a", "b", "c"] if isinstance(owner, Unit) and owner.fuels else []
    if not (owner.e or owner.f):
        unused += ["e", "f"]
    names = (column.name for column in columns)
    return {
        name: "" if name in unused else numbers.format_exact(getattr(owner, name)) for name in names
    }


def _day_cells(unit: Unit) -> dict[str, str]:
    """Return the text of a unit's commitment and emission cells.

    Unused cells are left out, so that a sample case saved as edlab-work/1 still equals that sample.
    """
    cells: dict[str, str] = {}
    if unit.commitment:
        for column in COMMITMENT_COLUMNS:
            cells[column.name] = numbers.format_exact(getattr(unit.commitment, column.name))
    if unit.emission:
        for column, term in zip(EMISSION_COLUMNS, astuple(unit.emission), strict=True):
            # The linear term is always written, so that a curve of zeros is not lost.
            if term or column.name == "emission_b":
                cells[column.name] = numbers.format_exact(term)
    return cells
