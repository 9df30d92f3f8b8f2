"""Writing a case as CSV or a workbook that reads back unchanged."""

import io
from collections.abc import Mapping, Sequence

from edcore.case import (
    COMMITMENT_COLUMNS,
    COST_COLUMNS,
    EMISSION_COLUMNS,
    FUEL_COLUMNS,
    TEXT_FIELDS,
    UNIT_COLUMNS,
    Case,
    Column,
    Unit,
)
from edcore.formats import numbers
from edcore.formats.csv_text import to_csv

FORMAT, DAY_FORMAT = "edcore-table/1", "edcore-table/2"

Rows = list[list[object]]


def case_csv(case: Case) -> bytes:
    """Return the case as CSV: the units, then the other sections, each after an empty row."""
    return to_csv([row for rows in _case_sections(case).values() for row in (*rows, [])][:-1])


def case_workbook(case: Case) -> bytes:
    """Return the case as an Excel workbook, with a sheet for each section."""
    return write_workbook(_case_sections(case))


def _case_sections(case: Case) -> dict[str, Rows]:
    """Return the rows of each section that the case needs, by title."""

    def headings(columns: tuple[Column, ...]) -> list[str]:
        return [f"{column.name} ({column.measured_in(case.currency)})" for column in columns]

    scheduling = {"emission_unit": case.emission_unit, "reserve": float(case.reserve)}
    sections: dict[str, Rows] = {
        "Units": [["name", *headings(UNIT_COLUMNS), "zones (MW)"], *map(_unit_row, case.units)],
        "Case": [
            ["format", DAY_FORMAT if case.uses_schedule_fields else FORMAT],
            ["demand (MW)", float(case.demand)],
            *([key, getattr(case, key)] for key in TEXT_FIELDS),
            *([key, value] for key, value in scheduling.items() if value),
        ],
    }
    fuels: Rows = [
        [unit.name, fuel.fuel, *(float(getattr(fuel, column.name)) for column in FUEL_COLUMNS)]
        for unit in case.units
        for fuel in unit.fuels
    ]
    if fuels:
        sections["Fuels"] = [["unit", "fuel", *headings(FUEL_COLUMNS)], *fuels]
    sections |= {name: rows for name, rows in _scheduling_sections(case).items() if len(rows) > 1}
    if losses := case.losses:
        base = (
            f"per unit, base {numbers.format_exact(losses.base_mva)} MVA"
            if losses.base_mva
            else "1/MW"
        )
        names = [unit.name for unit in case.units]
        sections["Losses"] = [
            [f"Losses ({base})"],
            ["", *names],
            *([name, *map(float, row)] for name, row in zip(names, losses.B, strict=True)),
            *([["B0", *map(float, losses.B0)]] if losses.B0 else []),
            ["B00", float(losses.B00)],
        ]
    return sections


def _scheduling_sections(case: Case) -> dict[str, Rows]:
    def rows(field: str) -> Rows:
        by_unit = [(unit.name, getattr(unit, field)) for unit in case.units]
        return [[name, *map(float, vars(data).values())] for name, data in by_unit if data]

    headings = [f"{c.name} (h)" if c.unit_of_measure == "h" else c.name for c in COMMITMENT_COLUMNS]
    hours: Rows = [[hour, float(demand)] for hour, demand in enumerate(case.profile, 1)]
    return {
        "Commitment": [["unit", *headings], *rows("commitment")],
        "Emissions": [
            ["unit", *(f"emission_{c.name}" for c in EMISSION_COLUMNS)],
            *rows("emission"),
        ],
        "Profile": [["hour", "demand (MW)"], *hours],
    }


def _unit_row(unit: Unit) -> list[object]:
    values = [
        None if unit.fuels and c in COST_COLUMNS else getattr(unit, c.name) for c in UNIT_COLUMNS
    ]
    zones = " ".join(
        f"[{numbers.format_exact(start)}, {numbers.format_exact(end)}]" for start, end in unit.zones
    )
    return [unit.name, *(None if value is None else float(value) for value in values), zones]


def write_workbook(sheets: Mapping[str, Sequence[Sequence[object]]]) -> bytes:
    """Return an Excel workbook with these rows on each sheet. No cell is a formula."""
    from openpyxl import Workbook
    from openpyxl.utils import get_column_letter

    book = Workbook()
    book.remove(book.worksheets[0])
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for i, row in enumerate(rows, 1):
            for j, value in enumerate(row, 1):
                # Set the type here: openpyxl would take "=1+1" for a formula and drop a 17th digit.
                if isinstance(value, int | float):
                    sheet.cell(i, j, numbers.format_exact(value)).data_type = "n"
                elif value is not None and value != "":
                    sheet.cell(i, j, str(value)).data_type = "s"
        for j in range(1, min(sheet.max_column, 30) + 1):
            sheet.column_dimensions[get_column_letter(j)].width = 16
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()
