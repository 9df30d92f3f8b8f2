"""Rows of text under their headings."""

from dataclasses import dataclass, field

from edcore.formats import numbers
from edcore.importer.diagnostics import SourceSpan
from edcore.importer.grid.grids import Grid, Row


@dataclass
class Table:
    grid: Grid
    headings: list[str]
    """Empty text where the table has no header."""
    rows: list[Row] = field(default_factory=list)
    title: str = ""
    """The sheet's name and the text above the table."""

    def column(self, k: int) -> list[str]:
        return [row.cell(k) for row in self.rows]

    def heading(self, k: int) -> str:
        return self.headings[k] or f"column {k + 1}"

    def is_numeric(self, k: int) -> bool:
        filled = [cell for cell in self.column(k) if not numbers.is_empty(cell)]
        return 2 * sum(map(numbers.is_number, filled)) > len(filled)

    def is_count(self, k: int) -> bool:
        """Whether a column only numbers the rows."""
        cells = [cell.removesuffix(".0") for cell in self.column(k)]
        return cells in ([str(i + first) for i in range(len(cells))] for first in (0, 1))

    @property
    def passage(self) -> SourceSpan:
        whole = self.grid.span(self.rows)
        return whole._replace(text=" ".join(filter(None, self.headings)) or whole.text)
