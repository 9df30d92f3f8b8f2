"""Data written around a table: a demand, and the details of a case in the native format."""

import re
from dataclasses import dataclass, field
from itertools import takewhile
from typing import NamedTuple

from edcore.case import TEXT_FIELDS
from edcore.errors import InputError
from edcore.formats import numbers, table_file, unescape_formula
from edcore.importer.grid.grids import Grid, Row
from edcore.importer.layout.row_bounds import are_similar_in_size
from edcore.importer.vocabulary.headers import DEMAND, is_demand, is_header
from edcore.importer.vocabulary.quantities import size_in_mw

_DEMAND_NOTE = re.compile(
    rf"(?<![a-z-]){DEMAND}(?:[ ,]+(?:\(?p_?d\)?|total|(?:del? |do )?sistema?))?"
    r"(?P<before>[ _]?[\[(]?(?:in )?[kmg]w[\])]?)?"
    r"(?P<link>(?:[\t :=]|of|is|to be \w+)+)"
    r"(?P<value>[0-9](?:[0-9.,']|[ \u00a0\u202f](?=[0-9]{3}))*(?:e[-+]?[0-9]+)?)(?<![.,])"
    r"\s*(?P<after>[kmg]w)?[^0-9]*$",
    re.IGNORECASE,
)
_DEMAND_PREFIX = re.compile(r"(?:\W|total|system|power|load|the|daya)*", re.IGNORECASE)
_OTHER_LOAD_PREFIX = re.compile("(no|min|max|m..imum|peak|base)[ _]$", re.IGNORECASE)


class DemandNote(NamedTuple):
    text: str
    """The number, which is parsed once the table has shown the decimal mark."""
    scale: float
    """The size of its unit of measurement, in MW."""


@dataclass
class Metadata:
    """The details and demands found around a file's tables."""

    details: dict[str, str] = field(default_factory=dict)
    demands: list[DemandNote] = field(default_factory=list)
    demands_by_sheet: dict[str, list[DemandNote]] = field(default_factory=dict)
    commented_demands: list[DemandNote] = field(default_factory=list)
    """The demands in comments, which count only if there is no other."""


def find_format_markers(grids: list[Grid]) -> list[Row]:
    """Return the rows that mark the native format. Raise an error if its version is unknown."""
    pairs = [row for grid in grids for row in grid.rows if 0 < len(row.filled) <= 2]
    markers = [
        r for r in pairs if r.filled[0] == "format" and r.filled[-1].startswith("edcore-table/")
    ]
    if markers and markers[0].filled[1] not in (table_file.FORMAT, table_file.DAY_FORMAT):
        raise InputError(
            f"This table is {markers[0].filled[1]!r:.40}. It needs a newer Dispatch Lab."
        )
    return markers


def extract_metadata(grids: list[Grid], markers: list[Row]) -> Metadata:
    """Collect the metadata, blanking its cells so that they are not read as part of a table."""
    metadata = Metadata()
    for grid in grids:
        if not markers:
            start = len(metadata.demands)
            _extract_demands(grid, metadata)
            metadata.demands_by_sheet[grid.sheet] = metadata.demands[start:]
        elif markers[0] in grid.rows:
            _extract_details(grid.rows[grid.rows.index(markers[0]) :], metadata)
    metadata.demands = metadata.demands or metadata.commented_demands
    return metadata


def _extract_details(rows: list[Row], metadata: Metadata) -> None:
    """Extract the native format's keys and values, up to the first row of another kind."""
    for row in rows:
        key, *rest = row.filled or [""]
        if key in (*TEXT_FIELDS, "emission_unit") and len(rest) < 2:
            metadata.details[key] = unescape_formula("".join(rest))
        elif is_demand(key) and len(rest) < 2:
            metadata.demands += [DemandNote(value, 1.0) for value in rest]
        elif key != "format":
            return
        row.cells.clear()


def _extract_demands(grid: Grid, metadata: Metadata) -> None:
    header: list[str] = []
    for k, row in enumerate(grid.rows):
        label, *rest = row.filled or [""]
        if is_demand(label) and len(rest) == len(row.numbers) and are_similar_in_size(row.numbers):
            metadata.demands += [DemandNote(value, size_in_mw(label) or 1.0) for value in rest]
            row.erase()
        elif not grid.is_single_table:
            _extract_demand_note(row, header, metadata)
        if len(row.cells) <= 200 and len(metadata.demands) <= 20 and not row.numbers:
            _extract_demand_column(grid.rows, k, metadata)
        if is_header(row.cells):
            header = row.cells


def _extract_demand_note(row: Row, header: list[str], metadata: Metadata) -> None:
    """Extract a demand such as "Demand, 850" in two cells, or "Load = 850 MW" within one."""
    match = _DEMAND_NOTE.search("\t".join(row.cells[-60:])[-600:])
    if not match:
        return
    measure = match["after"] or match["before"]
    prefix = match.string[: match.start()]
    start = len(row.cells) - match.string[match.start() :].count("\t") - 1
    before = [cell for cell in row.cells[:start] if cell]
    # In a unit's row, "load" is the unit's name or type, and the next cell is one of its values.
    is_in_table = (
        before and "".join(header[start : start + 1]) and not _DEMAND_PREFIX.fullmatch(prefix)
    )
    if is_in_table or (any(map(numbers.is_number, before)) and row.cells[start - 1] and not header):
        return
    # There is also no demand in "Load 1", in "Peak load: 900" or in "Dispatch of load: 2024".
    cell_prefix = prefix.rpartition("\t")[2]
    is_only_demand = _DEMAND_PREFIX.fullmatch(cell_prefix)
    is_stated = match["link"] != " " and (is_only_demand or match["link"].strip("\t :"))
    if not (measure or is_stated) or _OTHER_LOAD_PREFIX.search(prefix):
        return
    demands = metadata.commented_demands if row.is_comment else metadata.demands
    demands.append(DemandNote(match["value"], size_in_mw(f"({measure})") or 1.0))
    row.cells[start:] = [""] * (len(row.cells) - start)
    row.cells[start] = "" if is_only_demand else cell_prefix.strip()


def _extract_demand_column(rows: list[Row], top: int, metadata: Metadata) -> None:
    """Collect the values under a heading for demand, and blank them if they are all the same."""
    for k, cell in enumerate(rows[top].cells):
        if is_demand(cell):
            block = takewhile(lambda row: row.numbers, (rows[j] for j in range(top + 1, len(rows))))
            under = [row for row in block if row.cell(k)]
            values = dict.fromkeys(row.cells[k] for row in under)
            if values and all(map(numbers.is_number, values)):
                metadata.demands += [DemandNote(value, size_in_mw(cell) or 1.0) for value in values]
                if len(values) == 1:
                    for row in (rows[top], *under):
                        row.cells[k] = ""
