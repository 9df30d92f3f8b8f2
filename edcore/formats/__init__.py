"""The project's file formats, the sample cases, and numbers and CSV as text."""

from typing import TYPE_CHECKING

from edcore.formats import case_file, numbers
from edcore.formats.csv_text import (
    escape_formula,
    sniff_delimiter,
    to_csv,
    unescape_formula,
    without_delimiter_hint,
)
from edcore.formats.migration import without_placeholder_profile
from edcore.formats.samples import sample, sample_names
from edcore.lazy import import_on_first_use

if TYPE_CHECKING:
    from edcore.formats import run_file, table_file
    from edcore.formats.run_file import SavedRun
else:
    # Solving a sample needs neither module. Python imports one when it is asked for by name.
    __getattr__, __dir__ = import_on_first_use(__name__, {"SavedRun": "edcore.formats.run_file"})

__all__ = [
    "SavedRun",
    "case_file",
    "escape_formula",
    "numbers",
    "run_file",
    "sample",
    "sample_names",
    "sniff_delimiter",
    "table_file",
    "to_csv",
    "unescape_formula",
    "without_delimiter_hint",
    "without_placeholder_profile",
]
