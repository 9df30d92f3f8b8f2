"""A table found in a grid."""

from dataclasses import dataclass, field

from edcore.formats import numbers
from edcore.importer.diagnostics import SourceSpan
from edcore.importer.grid.grids import Grid, Row


@dataclass
class Table:
    """Rows of text cells under their headings."""

    grid: Grid
    headings: list[str]
    """One for each column. They are empty if the table has no header."""
    rows: list[Row] = field(default_factory=list)
    title: str = ""
    """The sheet's name and the text above the table."""

    def column(self, k: int) -> list[str]:
        return [row.cell(k) for row in self.rows]

    def heading(self, k: int) -> str:
        """Return a column's heading for a message, or its number if it has no heading."""
        return self.headings[k] or f"column {k + 1}"

    def is_numeric(self, k: int) -> bool:
        """Tell whether most of a column's filled cells are numbers."""
        filled = [cell for cell in self.column(k) if not numbers.is_empty(cell)]
        return 2 * sum(map(numbers.is_number, filled)) > len(filled)

    def is_row_index(self, k: int) -> bool:
        """Tell whether a column only numbers the rows, from 0 or from 1."""
        cells = [cell.removesuffix(".0") for cell in self.column(k)]
        return cells in ([str(i + first) for i in range(len(cells))] for first in (0, 1))

    @property
    def span(self) -> SourceSpan:
        """The table's place in the file, with its headings as the text to quote."""
        span = self.grid.span(self.rows)
        return span._replace(text=" ".join(filter(None, self.headings)) or span.text)
