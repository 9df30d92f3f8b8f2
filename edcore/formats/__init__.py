"""The project's file formats, the sample cases, and numbers and CSV as text."""

from edcore.formats import case_file, numbers, run_file, table_file
from edcore.formats.csv_text import (
    escape_formula,
    sniff_delimiter,
    to_csv,
    unescape_formula,
    without_delimiter_hint,
)
from edcore.formats.migration import without_placeholder_profile
from edcore.formats.run_file import SavedRun
from edcore.formats.samples import sample, sample_names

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
