"""What is noted around a table: a demand, and the details that our own exports carry."""

import re
from dataclasses import dataclass, field
from itertools import takewhile

from edcore.case import DETAILS
from edcore.errors import InputError
from edcore.formats import numbers, table_file, unescape_formula
from edcore.importer.grid.grids import Grid, Row
from edcore.importer.layout.row_bounds import is_series
from edcore.importer.vocabulary.headers import DEMAND, is_demand, is_header
from edcore.importer.vocabulary.quantities import megawatts

_NOTE = re.compile(
    rf"(?<![a-z-]){DEMAND}(?:[ ,]+(?:\(?p_?d\)?|total|(?:del? |do )?sistema?))?"
    r"(?P<before>[ _]?[\[(]?(?:in )?[kmg]w[\])]?)?"
    r"(?P<link>(?:[\t :=]|of|is|to be \w+)+)"
    r"(?P<value>[0-9](?:[0-9.,']|[ \u00a0\u202f](?=[0-9]{3}))*(?:e[-+]?[0-9]+)?)(?<![.,])"
    r"\s*(?P<after>[kmg]w)?[^0-9]*$",
    re.IGNORECASE,
)
_LEAD = re.compile(r"(?:\W|total|system|power|load|the|daya)*", re.IGNORECASE)


@dataclass
class Margins:
    details: dict[str, str] = field(default_factory=dict)
    demands: list[tuple[str, float]] = field(default_factory=list)
    """As text, each with the size in MW of its unit of measurement."""
    by_sheet: dict[str, list[tuple[str, float]]] = field(default_factory=dict)
    commented: list[tuple[str, float]] = field(default_factory=list)
    """The demands in comments, which count only where there is no other."""


def format_marks(grids: list[Grid]) -> list[Row]:
    """The rows that say that we wrote the file."""
    pairs = [row for grid in grids for row in grid.rows if 0 < len(row.filled) <= 2]
    marks = [
        r for r in pairs if r.filled[0] == "format" and r.filled[-1].startswith("edcore-table/")
    ]
    if marks and marks[0].filled[1] not in (table_file.FORMAT, table_file.DAY_FORMAT):
        raise InputError(
            f"This table is {marks[0].filled[1]!r:.40}. It needs a newer Dispatch Lab."
        )
    return marks


def take_margins(grids: list[Grid], marks: list[Row]) -> Margins:
    """Collect the notes, blanking their cells so that they are not read as part of a table."""
    margins = Margins()
    for grid in grids:
        if not marks:
            before = len(margins.demands)
            _take_demands(grid, margins)
            margins.by_sheet[grid.sheet] = margins.demands[before:]
        elif marks[0] in grid.rows:
            _take_details(grid.rows[grid.rows.index(marks[0]) :], margins)
    margins.demands = margins.demands or margins.commented
    return margins


def _take_details(rows: list[Row], margins: Margins) -> None:
    for row in rows:
        key, *rest = row.filled or [""]
        if key in (*DETAILS, "emission_unit") and len(rest) < 2:
            margins.details[key] = unescape_formula("".join(rest))
        elif is_demand(key) and len(rest) < 2:
            margins.demands += [(value, 1.0) for value in rest]
        elif key != "format":
            return
        row.cells.clear()


def _take_demands(grid: Grid, margins: Margins) -> None:
    header: list[str] = []
    for k, row in enumerate(grid.rows):
        label, *rest = row.filled or [""]
        if is_demand(label) and len(rest) == len(row.numbers) and is_series(row.numbers):
            margins.demands += [(value, megawatts(label) or 1.0) for value in rest]
            row.cells[:] = [""] * len(row.cells)
        elif not grid.whole:
            _take_demand(row, header, margins)
        if len(row.cells) <= 200 and len(margins.demands) <= 20 and not row.numbers:
            _take_demand_column(grid.rows, k, margins)
        header = row.cells if is_header(row.cells) else header


def _take_demand(row: Row, header: list[str], margins: Margins) -> None:
    """Such as "Demand, 850" in two cells, or "Load = 850 MW" in one or in a title."""
    found = _NOTE.search("\t".join(row.cells[-60:])[-600:])
    if not found:
        return
    measure, lead = found["after"] or found["before"], found.string[: found.start()]
    start = len(row.cells) - found.string[found.start() :].count("\t") - 1
    before = [cell for cell in row.cells[:start] if cell]
    # In a unit's row, "load" is its name or its kind, and the next cell is its own.
    inside = before and "".join(header[start : start + 1]) and not _LEAD.fullmatch(lead)
    if inside or (any(map(numbers.is_number, before)) and row.cells[start - 1] and not header):
        return
    # Nor is it a demand in "Load 1", in "Peak load: 900" or in "Dispatch of load: 2024".
    sentence = lead.rpartition("\t")[2]
    stated = found["link"] != " " and (_LEAD.fullmatch(sentence) or found["link"].strip("\t :"))
    if not (measure or stated) or re.search("(no|min|max|m..imum|peak|base)[ _]$", lead, re.I):
        return
    demands = margins.commented if row.is_comment else margins.demands
    demands.append((found["value"], megawatts(f"({measure})") or 1.0))
    row.cells[start:] = [""] * (len(row.cells) - start)
    row.cells[start] = "" if _LEAD.fullmatch(sentence) else sentence.strip()


def _take_demand_column(rows: list[Row], top: int, margins: Margins) -> None:
    """A heading with one value under it, or the same value all the way down."""
    for k, cell in enumerate(rows[top].cells):
        if is_demand(cell):
            block = takewhile(lambda row: row.numbers, (rows[j] for j in range(top + 1, len(rows))))
            under = [row for row in block if row.cell(k)]
            values = dict.fromkeys(row.cells[k] for row in under)
            if values and all(map(numbers.is_number, values)):
                margins.demands += [(value, megawatts(cell) or 1.0) for value in values]
                for blanked in (rows[top], *under) if len(values) == 1 else ():
                    blanked.cells[k] = ""
