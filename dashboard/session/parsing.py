"""Parsing a draft's text into a case, or into a list of everything that is wrong with it."""

from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

from dashboard.samples import relabel_if_edited
from dashboard.session.tables import DraftTables, Row, is_blank
from edcore.case import (
    COMMITMENT_COLUMNS,
    COST_COLUMNS,
    FUEL_COLUMNS,
    LIMIT_COLUMNS,
    RAMP_COLUMNS,
    TEXT_FIELDS,
    Case,
    Column,
    Commitment,
    Emission,
    Fuel,
    Losses,
    Model,
    Unit,
    coefficient_order_warning,
    find_warnings,
    loss_warning,
    require_feasible_box,
)
from edcore.case import EMISSION_COLUMNS as _EMISSION_FIELDS
from edcore.errors import CaseError, CasePart, CaseProblem, DemandError, InputError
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
EMISSION_COLUMNS = tuple(
    replace(column, name=f"emission_{column.name}") for column in _EMISSION_FIELDS
)
_OPTIONAL_COLUMNS = {"e", "f", "cold_start", "cold_hours"}
_OPTIONAL_COLUMNS |= {column.name for column in RAMP_COLUMNS + EMISSION_COLUMNS}


class ParsedDraft(NamedTuple):
    """The result of parsing a draft."""

    preview: Case | None
    """The case, even if its demand is wrong, so that the cost curves can still be drawn."""
    problems: tuple[CaseProblem, ...]
    """The errors, which prevent solving."""
    warnings: tuple[CaseProblem, ...] = ()
    swap_warning: str | None = None
    """A message that asks whether a and c are swapped, if they seem to be."""
    unfinished: tuple[str, ...] = ()
    """The units, hours and fields that still have empty cells, if nothing else is wrong."""

    @property
    def case(self) -> Case | None:
        """The case if it is ready to solve, or else None."""
        return None if self.problems else self.preview

    @property
    def schedule_case(self) -> Case | None:
        """The case to schedule, or None if there is none.

        Its single demand need not be one that can be met with every unit running. If that demand
        is missing, the peak of the load profile takes its place.
        """
        case = self.preview
        if case is None or case.demand or not self.problems:
            return case
        peak = max(case.demands)
        return replace(case, demand=peak) if peak else None


def shift_decimal(value: float, places: int) -> float:
    """Move the decimal point, as from a share to a percentage, without any rounding error."""
    return float(Decimal(repr(value)).scaleb(places))


class DraftParser:
    """A parser that reports every cell that is not a number, and only then validates the case."""

    def __init__(self, draft: DraftTables) -> None:
        self._draft = draft
        self._problems: list[CaseProblem] = []
        self._warnings: list[CaseProblem] = []
        self._empty_cells: list[str] = []
        """For each required cell that is empty, the unit, hour or field that it belongs to."""

    @property
    def _unfinished(self) -> tuple[str, ...]:
        has_other_problems = len(self._problems) != len(self._empty_cells)
        return () if has_other_problems else tuple(dict.fromkeys(self._empty_cells))

    def parse(self) -> ParsedDraft:
        """Return the case with everything that is wrong or doubtful about it."""
        case = self._read_case()
        if case is None:
            return ParsedDraft(None, tuple(self._problems), unfinished=self._unfinished)
        if not self._problems:
            try:
                require_feasible_box(Model(case))
            except DemandError as error:
                self._problems.append(CaseProblem("case", str(error)))
        if warning := loss_warning(case):
            self._warnings.append(CaseProblem("losses", warning))
        return ParsedDraft(
            relabel_if_edited(case, sample(self._draft.sample)) if self._draft.sample else case,
            tuple(self._problems),
            (*find_warnings(case.units, case.losses), *self._warnings),
            coefficient_order_warning(case),
            self._unfinished,
        )

    def parse_quickly(self) -> Case | None:
        """Return the case if it is valid, without checking that its demand can be met."""
        case = self._read_case()
        return None if self._problems else case

    def _read_case(self) -> Case | None:
        draft = self._draft
        zones = (
            {} if "zones" in draft.disabled_features else self._group_by_unit("zones", draft.zones)
        )
        fuels = self._group_by_unit("fuels", draft.fuels)
        units = [
            self._parse_unit(row, zones.get(row["id"], []), fuels.get(row["id"], []))
            for row in draft.units
            if row["id"] in draft.unit_labels
        ]
        details: dict[str, Any] = {
            name: draft.fields[name] for name in (*TEXT_FIELDS, "emission_unit")
        }
        percentage = draft.fields["reserve"].rstrip("% ")
        reserve = self._parse_number("profile", "The spinning reserve", percentage)
        details["reserve"] = shift_decimal(reserve or 0.0, -2)
        details["profile"] = [
            self._parse_number(
                "profile", f"Hour {hour}: its demand", text, required_for=f"Hour {hour}"
            )
            for hour, text in enumerate(draft.profile, 1)
        ]
        losses = None if "losses" in draft.disabled_features else self._parse_losses()
        is_parsed = not self._problems
        demand = self._parse_number(
            "case", "The demand", draft.fields["demand"], required_for="the demand"
        )
        return self._validate(details, units, losses, demand or 0.0) if is_parsed else None

    def _validate(
        self, details: dict[str, Any], units: list[Unit], losses: Losses | None, demand: float
    ) -> Case | None:
        try:
            return Case(demand=demand, units=tuple(units), losses=losses, **details)
        except CaseError as error:
            self._problems += error.problems
            return None

    def _parse_number(
        self, part: CasePart, subject: str, text: str, *, required_for: str = ""
    ) -> float | None:
        """Return a cell's number, or None if it is empty or invalid.

        `subject` begins the message about any problem. A cell may be empty, unless `required_for`
        names what is unfinished without it.
        """
        try:
            if not numbers.is_empty(text):
                return numbers.parse(text)
            if required_for:
                self._empty_cells.append(required_for)
                raise InputError("is empty. Type a number")
        except InputError as error:
            self._problems.append(CaseProblem(part, f"{subject} {error}."))
        return None

    def _parse_row(
        self, part: CasePart, label: str, row: Row, columns: Iterable[Column]
    ) -> dict[str, Any]:
        """Return a row's valid numbers by column. `label` names its unit in any problem."""
        values = {}
        for column in columns:
            if column.name in ("e", "f") and "ripples" in self._draft.disabled_features:
                continue
            values[column.name] = self._parse_number(
                "ramps" if column in RAMP_COLUMNS else part,
                f"{label}: {column.noun}",
                row.get(column.name, ""),
                required_for="" if column.name in _OPTIONAL_COLUMNS else label,
            )
        return {name: value for name, value in values.items() if value is not None}

    def _group_by_unit(self, part: CasePart, rows: tuple[Row, ...]) -> dict[str, list[Row]]:
        grouped: dict[str, list[Row]] = {}
        for k, row in enumerate(rows, 1):
            if row.get("unit") in self._draft.unit_labels:
                grouped.setdefault(row["unit"], []).append(row)
            elif not is_blank(row):
                self._problems.append(
                    CaseProblem(part, f"Row {k} of the {part} has no unit. Choose one.")
                )
        return grouped

    def _parse_unit(self, row: Row, zones: list[Row], fuels: list[Row]) -> Unit:
        label = self._draft.unit_labels[row["id"]]
        columns: list[Column] = list(LIMIT_COLUMNS)
        if not fuels:
            columns += COST_COLUMNS
        if "ramps" not in self._draft.disabled_features:
            columns += RAMP_COLUMNS
        if fuels and any(row.get(column.name, "").strip() for column in COST_COLUMNS):
            self._warnings.append(
                CaseProblem(
                    "units", f"{label}: its fuel segments are used instead of its own coefficients."
                )
            )
        # These are placeholders for limits that are reported as missing.
        limits: dict[str, Any] = {"pmin": 0.0, "pmax": 0.0}
        edges = [self._parse_row("zones", label, zone, ZONE_COLUMNS) for zone in zones]
        return Unit(
            row.get("name", "").strip() or label,
            **(limits | self._parse_row("units", label, row, columns)),
            zones=tuple((edge.get("start", 0.0), edge.get("end", 0.0)) for edge in edges),
            fuels=tuple(
                Fuel(
                    fuel.get("fuel", "").strip() or str(k),
                    **(limits | self._parse_row("fuels", label, fuel, FUEL_COLUMNS)),
                )
                for k, fuel in enumerate(fuels, 1)
            ),
            commitment=self._parse_commitment(label, row),
            emission=self._parse_emission(label, row),
        )

    def _parse_commitment(self, label: str, row: Row) -> Commitment | None:
        if all(numbers.is_empty(row.get(column.name, "")) for column in COMMITMENT_COLUMNS):
            return None
        values = self._parse_row("commitment", label, row, COMMITMENT_COLUMNS)
        zeros: dict[str, Any] = {column.name: 0 for column in COMMITMENT_COLUMNS}
        return Commitment(**(zeros | {"cold_start": values.get("hot_start", 0)} | values))

    def _parse_emission(self, label: str, row: Row) -> Emission | None:
        values = self._parse_row("emissions", label, row, EMISSION_COLUMNS)
        terms = {name.removeprefix("emission_"): value for name, value in values.items()}
        return Emission(**terms) if terms else None

    def _parse_losses(self) -> Losses | None:
        draft = self._draft
        labels = draft.unit_labels
        constant = self._parse_number("losses", "B00", draft.fields["B00"])
        cells = {
            (i, j): self._parse_number(
                "losses", f"B0[{labels[i]}]" if j == "B0" else f"B[{labels[i]}, {labels[j]}]", text
            )
            for i in labels
            for j, text in draft.losses.get(i, {}).items()
            if text.strip() and (j in labels or j == "B0")
        }
        if not cells and constant is None:
            return None
        base_mva = None
        if draft.fields["loss_measure"] == "per unit":
            text = draft.fields["base_mva"]
            base_mva = self._parse_number("losses", "The base", text, required_for="the base")
        has_linear_terms = any((i, "B0") in cells for i in labels)
        return Losses(
            tuple(tuple(cells.get((i, j)) or 0.0 for j in labels) for i in labels),
            tuple(cells.get((i, "B0")) or 0.0 for i in labels) if has_linear_terms else (),
            constant or 0.0,
            base_mva,
        )
