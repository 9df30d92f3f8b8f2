"""Excel workbooks, to and from grids of text."""

import io
import re
import warnings
import zipfile

from edcore.errors import InputError
from edcore.formats import escape_formula, numbers
from edcore.importer.grid.grids import Grid, Row, require_size_within_limits
from edcore.limits import MAX_UNPACKED_BYTES


def read_workbook(data: bytes, notes: list[str]) -> list[Grid]:
    """Each visible sheet, with the values that its formulas last had."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(entry.file_size for entry in archive.infolist())
        if unpacked > MAX_UNPACKED_BYTES:
            raise InputError(
                f"The workbook unpacks to {unpacked / 1e6:,.0f} MB; the most is "
                f"{MAX_UNPACKED_BYTES / 1e6:,.0f} MB. Copy the table into a new one."
            )
        with warnings.catch_warnings(action="ignore"):  # Of styles and extensions, all unused.
            return _sheets(data, notes)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged file makes it raise.
        raise InputError(
            "This file is not a readable .xlsx workbook. Save it again as .xlsx or CSV."
        ) from error


def _sheets(data: bytes, notes: list[str]) -> list[Grid]:
    from openpyxl import load_workbook

    values, formulas = (
        load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False)
    )
    grids, height, cells = [], 0, 0
    for sheet, written in zip(values.worksheets, formulas.worksheets, strict=True):
        if sheet.sheet_state != "visible":
            notes.append(f"The hidden sheet {sheet.title} is not read.")
            continue
        rows: list[Row] = []
        for either in (sheet, written):
            either.reset_dimensions()
        pairs = zip(sheet.iter_rows(), written.iter_rows(values_only=True), strict=True)
        for number, (row, raw) in enumerate(pairs, 1):
            # A formula that was never worked out must not pass for an empty cell.
            texts = [
                _text(formula) if cell.value is None else _shown(cell.value, cell.number_format)
                for cell, formula in zip(row, raw, strict=True)
            ]
            if any(texts) and all(cell.font.strike for cell in row if cell.value is not None):
                texts = [f"# Struck out: {' '.join(texts)}"]
            height, cells = height + any(texts), cells + max(len(texts), 1)
            require_size_within_limits(height, cells)
            if any(texts) or (rows and rows[-1].filled):
                rows.append(Row(number, texts))
        width = max((len(row.cells) for row in rows), default=0)
        require_size_within_limits(height, width * len(rows))
        for kept in rows:
            kept.cells.extend([""] * (width - len(kept.cells)))
        grids.append(Grid(rows, sheet.title))
    return grids


def _shown(value: object, style: str | None) -> str:
    """With the per cent sign, or the unit of power, that the cell's format adds to a number."""
    if type(value) not in (int, float) or style in (None, "General"):
        return _text(value)
    positive = str(style).partition(";")[0]
    if "%" in re.sub(r'"[^"]*"|\\.', "", positive):
        return f"{_text(float(f'{value * 100:.14g}'))}%"  # type: ignore[operator]
    measure = re.search(r"(?:%|[kG]W)(?=\W*$)", positive.replace("\\", ""))
    return _text(value) + (f" {measure[0]}" if measure else "")


def _text(value: object) -> str:
    if isinstance(value, float):
        text = numbers.typed(value)
        # A true number is no thousands group, whatever text cells beside it look like.
        return f"{text}0" if len(text.partition(".")[2]) == 3 and "e" not in text else text
    text = "" if value is None else str(value).strip()
    # Grids hold text as a CSV file would, and there this apostrophe would be taken for a guard.
    return escape_formula(text) if text.startswith("'") else text
