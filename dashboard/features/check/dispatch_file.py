"""Reading an uploaded dispatch as the text that could have been pasted instead."""

import csv
import io

from edcore.errors import InputError
from edcore.importer import open_file
from edcore.report import require_dispatch_length


def read_dispatch_text(data: bytes) -> str:
    """Return the text of a file. A workbook's only filled sheet becomes tab-separated text."""
    content = open_file(data, [])
    if not isinstance(content, str):
        sheets = [sheet for sheet in content if any(row.filled for row in sheet.rows)]
        if len(sheets) != 1:
            raise InputError(
                f"The workbook has {len(sheets)} sheets in use. Upload a workbook with one sheet."
            )
        text = io.StringIO()
        writer = csv.writer(text, delimiter="\t", lineterminator="\n")
        writer.writerows(row.cells for row in sheets[0].rows)
        content = text.getvalue()
    require_dispatch_length(content)
    return content
