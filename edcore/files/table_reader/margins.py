"""What is noted around a table: a demand, and the details that our own exports carry."""

import re
from dataclasses import dataclass, field

from edcore.case.columns import DETAILS
from edcore.errors import InputError
from edcore.files import numbers
from edcore.files.safe_csv import unguarded
from edcore.files.table_reader.grids import Grid, Row
from edcore.files.table_reader.measures import megawatts

FORMAT = "edcore-table/1"

_WORD = r"(?:demand|load|p_?d|p_?load|last|bedarf|nachfrage|demanda|demande)"
_MEASURE = r"(?P<before>[ _]?[\[(]?(?:in )?[kmg]w[\])]?)?"
_NOTE = re.compile(
    rf"(?<![a-z-]){_WORD}(?:[ ,]+\(?p_?d\)?)?{_MEASURE}(?P<link>(?:[\t :=]|of|is)+)"
    r"(?P<value>[0-9](?:[0-9.,']|[ \u00a0\u202f](?=[0-9]{3}))*(?:e[-+]?[0-9]+)?)(?<![.,])"
    r"\s*(?P<after>[kmg]w)?[^0-9]*$",
    re.IGNORECASE,
)
_HEADING = re.compile(rf"(?:total |system |power )*{_WORD}{_MEASURE}:?", re.IGNORECASE)


@dataclass
class Margins:
    own_format: bool = False
    """Written by us, so that every name is literal and `a` is the quadratic coefficient."""
    details: dict[str, str] = field(default_factory=dict)
    demands: list[tuple[str, float]] = field(default_factory=list)
    """As text, each with the size in MW of its unit of measurement."""


def take_margins(grids: list[Grid]) -> Margins:
    """Collect the notes, blanking their cells so that they are not read as part of a table."""
    pairs = [row for grid in grids for row in grid.rows if 0 < len(row.filled) <= 2]
    marks = [
        r for r in pairs if r.filled[0] == "format" and r.filled[-1].startswith("edcore-table/")
    ]
    if marks and marks[0].filled[1] != FORMAT:
        raise InputError(
            f"This table is {marks[0].filled[1]!r:.40}. It needs a newer Dispatch Lab."
        )
    margins = Margins(own_format=bool(marks))
    for grid in grids:
        if not marks:
            for row, below in zip(grid.rows, [*grid.rows[1:], None], strict=False):
                _take_demand(row, margins)
                _take_demand_column(row, below, grid, margins)
        elif marks[0] in grid.rows:
            _take_details(grid.rows[grid.rows.index(marks[0]) :], margins)
    return margins


def _take_details(rows: list[Row], margins: Margins) -> None:
    for row in rows:
        key, *rest = row.filled or [""]
        if key in DETAILS and len(rest) < 2:
            margins.details[key] = unguarded("".join(rest))
        elif _HEADING.fullmatch(key) and len(rest) < 2:
            margins.demands += [(value, 1.0) for value in rest]
        elif key != "format":
            return
        row.cells.clear()


def _take_demand(row: Row, margins: Margins) -> None:
    """Such as "Demand, 850" in two cells, or "Load = 850 MW" in one or in a title."""
    tail = row.cells[-60:]
    text = "\t".join(tail)
    found = _NOTE.search(text[-600:])
    # A unit may be called "Load 1": within one cell, a demand needs a sign or a unit.
    if not found or (found["link"] == " " and not (found["after"] or found["before"])):
        return
    if re.search(
        "(no|min|max|minimum|maximum|peak|base)[ _]$", found.string[: found.start()], re.I
    ):
        return
    margins.demands.append(
        (found["value"], megawatts(f"({found['after'] or found['before']})") or 1.0)
    )
    cells = found.string[found.start() :].count("\t") + 1
    row.cells[-cells:] = [""] * cells


def _take_demand_column(row: Row, below: Row | None, grid: Grid, margins: Margins) -> None:
    """A heading with one value under it, or the same value all the way down."""
    if below is None or len(row.cells) > 200 or len(margins.demands) > 20:
        return
    for k, cell in enumerate(row.cells):
        if (
            len(cell) < 40
            and _HEADING.fullmatch(cell)
            and numbers.is_number("".join(below.cells[k : k + 1]))
        ):
            under = [r for r in grid.rows if r.number > row.number and "".join(r.cells[k : k + 1])]
            values = dict.fromkeys(r.cells[k] for r in under)
            margins.demands += [(value, megawatts(cell) or 1.0) for value in values]
            for blanked in (row, *under) if len(values) == 1 else ():
                blanked.cells[k] = ""
