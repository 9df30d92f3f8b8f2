"""From a draft's text to a case, or to everything that is wrong with it."""

from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

from dashboard.samples import relabel_if_edited
from dashboard.session.tables import Row, Tables, is_blank
from edcore.case import (
    COEFFICIENTS,
    COMMITMENT,
    DETAILS,
    EMISSION,
    FUEL_COLUMNS,
    LIMITS,
    RAMPS,
    Case,
    Column,
    Commitment,
    Emission,
    Fuel,
    Losses,
    Model,
    Unit,
    coefficient_order_warning,
    feasible_box,
    find_warnings,
    loss_warning,
)
from edcore.errors import CaseError, DemandError, InputError, Part, Problem
from edcore.formats import numbers, sample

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
EMISSION_COLUMNS = tuple(replace(column, name=f"emission_{column.name}") for column in EMISSION)
_OPTIONAL = {"e", "f", "cold_start", "cold_hours", *(own.name for own in RAMPS + EMISSION_COLUMNS)}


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

    @property
    def for_a_day(self) -> Case | None:
        """A day does not mind a demand that one hour with every unit running could not meet."""
        if (system := self.system) is None or system.demand or not self.problems:
            return system
        return replace(system, demand=peak) if (peak := max(system.demands)) else None


def shifted(value: float, places: int) -> float:
    """Between a share and a percentage, without the noise of multiplying."""
    return float(Decimal(repr(value)).scaleb(places))


class Parser:
    """Collects every cell that is not a number, and only then validates the case."""

    def __init__(self, draft: Tables) -> None:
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
        about: dict[str, Any] = {name: draft.fields[name] for name in (*DETAILS, "emission_unit")}
        reserve = self._number("profile", "The reserve", draft.fields["reserve"].rstrip("% "))
        about["reserve"] = shifted(reserve or 0.0, -2)
        about["profile"] = [
            self._number("profile", f"Hour {hour}: its demand", text, required=True)
            for hour, text in enumerate(draft.profile, 1)
        ]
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
        if doubt := loss_warning(system):
            self._doubts.append(Problem("losses", doubt))
        return Parsed(
            relabel_if_edited(system, sample(draft.sample)) if draft.sample else system,
            tuple(self._problems),
            (*find_warnings(system.units, system.losses), *self._doubts),
            coefficient_order_warning(system),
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
                text = row.get(column.name, "")
                values[column.name] = self._number(
                    "ramps" if column in RAMPS else part,
                    f"{who}: {column.noun}",
                    text,
                    required=column.name not in _OPTIONAL,
                )
        return {name: value for name, value in values.items() if value is not None}

    def _by_unit(self, part: Part, rows: tuple[Row, ...]) -> dict[str, list[Row]]:
        grouped: dict[str, list[Row]] = {}
        for k, row in enumerate(rows, 1):
            if row.get("unit") in self._draft.labels:
                grouped.setdefault(row["unit"], []).append(row)
            elif not is_blank(row):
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
        # These stand in for what has been reported as missing.
        limits: dict[str, Any] = {"pmin": 0.0, "pmax": 0.0}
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
            commitment=self._commitment(who, row),
            emission=self._emission(who, row),
        )

    def _commitment(self, who: str, row: Row) -> Commitment | None:
        if all(numbers.is_empty(row.get(column.name, "")) for column in COMMITMENT):
            return None
        given = self._values("commitment", who, row, COMMITMENT)
        unsaid: dict[str, Any] = {column.name: 0 for column in COMMITMENT}
        return Commitment(**(unsaid | {"cold_start": given.get("hot_start", 0)} | given))

    def _emission(self, who: str, row: Row) -> Emission | None:
        given = self._values("emissions", who, row, EMISSION_COLUMNS)
        terms = {name.removeprefix("emission_"): value for name, value in given.items()}
        return Emission(**terms) if terms else None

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
