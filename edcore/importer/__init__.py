"""The importer, which reads a case from a table, a workbook or a script in any common layout.

Each stage imports only those before it: `vocabulary`, `grid`, `layout`, `columns`, `values` and
`scripts`. `reading` runs them. No stage drops anything: what it does not use goes to `diagnostics`.
"""

from edcore.importer.assembly import is_schedule_data_required
from edcore.importer.columns.roles import IGNORE, REPEATABLE_ROLES, ROLES
from edcore.importer.diagnostics import Diagnostics
from edcore.importer.grid.grids import Grid, Row, require_size_within_limits
from edcore.importer.layout.row_bounds import are_similar_in_size
from edcore.importer.reading import Reading, as_grids, open_file, read
from edcore.importer.state import Answers, ColumnReading, File, ImportState, Purpose
from edcore.importer.values.profile import extract_profile
from edcore.importer.vocabulary.headers import is_header
from edcore.importer.vocabulary.hours import is_hour

__all__ = [
    "IGNORE",
    "REPEATABLE_ROLES",
    "ROLES",
    "Answers",
    "ColumnReading",
    "Diagnostics",
    "File",
    "Grid",
    "ImportState",
    "Purpose",
    "Reading",
    "Row",
    "are_similar_in_size",
    "as_grids",
    "extract_profile",
    "is_header",
    "is_hour",
    "is_schedule_data_required",
    "open_file",
    "read",
    "require_size_within_limits",
]
