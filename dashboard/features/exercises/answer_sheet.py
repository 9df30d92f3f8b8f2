"""Reading a class's answers from our template or a form's export. No row is dropped silently."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dashboard.features.exercises.handouts import answer_headings
from dashboard.features.exercises.variants import Recipe
from edcore.case import Case
from edcore.errors import InputError
from edcore.formats import numbers, sniff_delimiter, unescape_formula, without_delimiter_hint
from edcore.importer import Row, open_file, require_size_within_limits
from edcore.limits import MAX_MW, MAX_UNITS
from edcore.report import split_outputs
from edcore.text import count

MAX_ROWS = 10_000
_MAX_COLUMNS = MAX_UNITS + 200
_VARIANT_HEADING = r"\b(?:variante?|version|sheet)\b"
_ADDED_BY_A_QUIZ = re.compile(r"^(?:points|feedback) - |\[(?:score|feedback)\]$", re.IGNORECASE)
_SUBSCRIPTS_TO_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


class AnswerSheet(NamedTuple):
    """An uploaded table of answers, with notes on any part of the file that was not read."""

    headings: list[str]
    rows: list[Row]
    notes: list[str]


class AnswerColumns(NamedTuple):
    """The indices of the columns that hold each part of an answer, empty if there are none."""

    variant: tuple[int, ...]
    name: tuple[int, ...]
    outputs: tuple[int, ...]
    """One column for each unit in order, or one that holds all the outputs."""
    cost: tuple[int, ...]


class Answer(NamedTuple):
    """One student's row of the sheet."""

    row: int
    name: str
    variant: int | None
    outputs: tuple[float, ...] = ()
    """Empty if there are none, or they cannot be read."""
    cost: str = ""
    error: str = ""
    """The reason why the row cannot be read, if it cannot."""


class _SplitScore(NamedTuple):
    """How well a delimiter splits a sheet. Scores are compared field by field, in this order."""

    has_columns: bool = False
    has_headings: bool = False
    headings_fully_split: bool = False
    rows_as_wide_as_headings: int = 0
    column_count: int = 0


def read_sheet(data: bytes) -> AnswerSheet:
    """Read a CSV file or a workbook. Of several worksheets, prefer the first that has headings."""
    notes: list[str] = []
    content = open_file(data, notes)
    if isinstance(content, str):
        rows = _read_csv(content)
    else:
        worksheets = [sheet for sheet in content if any(row.filled for row in sheet.rows)]
        worksheets.sort(key=lambda sheet: _find_heading_row(sheet.rows) is None)
        notes += [f"The sheet {other.sheet} is not read." for other in worksheets[1:]]
        rows = worksheets[0].rows if worksheets else []
    rows = [row for row in rows if row.filled]
    top = _find_heading_row(rows) or 0
    notes += [f"Row {row.number} is above the headings, and is not read." for row in rows[:top]]
    answer_rows = rows[top + 1 :]
    if not answer_rows:
        raise InputError("The file needs a row of headings, and answers under it.")
    if len(answer_rows) > MAX_ROWS or len(rows[top].cells) > _MAX_COLUMNS:
        raise InputError(
            f"The file can have at most {MAX_ROWS:,} answers and {_MAX_COLUMNS:,} columns."
        )
    return AnswerSheet([unescape_formula(cell) for cell in rows[top].cells], answer_rows, notes)


def guess_columns(sheet: AnswerSheet, case: Case) -> AnswerColumns:
    """Identify the columns from their headings. Where two could be meant, choose neither."""
    template_headings = answer_headings(case)
    other_headings = {
        k: numbers.normalise_text(heading[:300].translate(_SUBSCRIPTS_TO_DIGITS))
        for k, heading in enumerate(sheet.headings)
        if not _ADDED_BY_A_QUIZ.search(heading) and heading not in template_headings
    }

    def matching(pattern: str, excluding: str | None = None) -> list[int]:
        wanted = re.compile(pattern, re.IGNORECASE)
        return [
            k
            for k, heading in other_headings.items()
            if wanted.search(heading)
            and not (excluding and re.search(excluding, heading, re.IGNORECASE))
        ]

    def unique(*candidates: list[int]) -> tuple[int, ...]:
        """Return the first list of candidates that is not empty, if it has just one column."""
        columns = next(filter(None, candidates), [])
        return tuple(columns) if len(columns) == 1 else ()

    *template_outputs, template_cost = (
        [k for k, heading in enumerate(sheet.headings) if heading == expected]
        for expected in template_headings
    )
    outputs: list[int] = []
    for i, unit in enumerate(case.units):
        outputs += unique(
            template_outputs[i]
            or matching(rf"(?<![^\W_]){re.escape(unit.name)}(?![^\W_])", excluding="cost")
            or matching(rf"\b(?:pg?|unit|generator|output)[ _]?{i + 1}\b", excluding="cost")
        )
    if len(set(outputs)) != len(case.units):
        outputs = list(unique(matching(r"\b(?:outputs|dispatch)\b", excluding="cost")))
    return AnswerColumns(
        variant=unique(matching(r"\bvariante?\b"), matching(_VARIANT_HEADING)),
        name=tuple(matching(r"\b(?:sur)?name\b") or matching(r"student|e-?mail|username")),
        outputs=tuple(outputs),
        cost=unique(
            template_cost,
            matching("total cost"),
            matching(r"\bcost\b", excluding="incremental|marginal"),
        ),
    )


def read_answers(
    sheet: AnswerSheet, columns: AnswerColumns, recipe: Recipe, variant_count: int
) -> list[Answer]:
    """Return an answer for every row, with an `error` if the row cannot be read.

    Raises InputError if the columns of the variant and the outputs have not been chosen.
    """
    unit_count = len(recipe.case.units)
    if not columns.variant:
        raise InputError("Choose the column that holds each student's variant.")
    if len(columns.outputs) not in (1, unit_count):
        raise InputError(
            f"Choose {count(unit_count, 'column')} of outputs, in the units' order, or one that "
            "holds them all."
        )
    output_cells = (row.cell(k) for row in sheet.rows for k in columns.outputs)
    decimal_commas = numbers.detect_decimal_mark(output_cells) == ","
    code_columns = [
        k for k, heading in enumerate(sheet.headings) if heading.lower() in ("set", "set code")
    ]
    answers = []
    for row in sheet.rows:
        name = " ".join(filter(None, (unescape_formula(row.cell(k)) for k in columns.name)))
        answer = Answer(row.number, name, None, cost="".join(map(row.cell, columns.cost)))
        try:
            variant = _parse_variant(row.cell(columns.variant[0]), variant_count)
            answer = answer._replace(variant=variant)
            if any(row.cells[len(sheet.headings) :]):
                raise InputError(
                    "It has more cells than there are headings. Is there an extra comma?"
                )
            for code in (row.cell(k) for k in code_columns):
                if code.upper() not in ("", recipe.code):
                    raise InputError(f"It is from set {code[:20]}, and this is set {recipe.code}.")
            cells = [row.cell(k) for k in columns.outputs]
            if any(cells):
                outputs = tuple(_parse_outputs(cells, recipe.case, decimal_commas))
                answer = answer._replace(outputs=outputs)
        except InputError as error:
            answer = answer._replace(error=str(error))
        answers.append(answer)
    return answers


def _read_csv(text: str) -> list[Row]:
    require_size_within_limits(text.count("\n"), sum(map(text.count, ",;\t")))
    text = without_delimiter_hint(text)
    delimiter = sniff_delimiter(text[:100_000], _score_split)
    rows: list[Row] = []
    try:
        for cells in csv.reader(io.StringIO(text), delimiter=delimiter, strict=True):
            rows.append(Row(len(rows) + 1, [cell.strip() for cell in cells]))
    except csv.Error:
        raise InputError(f"Row {len(rows) + 1} has a quotation mark in the wrong place.") from None
    return rows


def _score_split(rows: list[list[str]]) -> _SplitScore:
    """Rate a way of splitting a sheet: by its headings, then by the rows that are as wide."""
    rows = [cells for cells in rows if any(cells)]
    recognised = next((cells for cells in rows[:10] if _is_heading_row(cells)), None)
    headings = recognised or next(iter(rows), [])
    if len(headings) < 2:
        return _SplitScore()
    # "G1, MW" has a comma in any kind of file, but a tab or a semicolon is rare in a heading.
    other_delimiters = sum(cell.count("\t") + cell.count(";") for cell in headings)
    return _SplitScore(
        has_columns=True,
        has_headings=recognised is not None,
        headings_fully_split=2 * other_delimiters < len(headings),
        rows_as_wide_as_headings=sum(len(cells) == len(headings) for cells in rows),
        column_count=len(headings),
    )


def _find_heading_row(rows: Sequence[Row]) -> int | None:
    return next((k for k, row in enumerate(rows[:10]) if _is_heading_row(row.filled)), None)


def _is_heading_row(cells: Sequence[str]) -> bool:
    """Tell whether a row has several filled cells, one of which names the variant's column.

    This excludes an answer that says "Variant 7", and a title such as "Answer sheet".
    """
    filled = [cell for cell in cells if cell]
    pattern = _VARIANT_HEADING + r"(?!\W*\d)"
    return len(filled) > 1 and any(re.search(pattern, cell[:300], re.IGNORECASE) for cell in filled)


def _parse_variant(text: str, variant_count: int) -> int:
    """Return the number in text such as "7", "007", "#7", "7.0" or "Variant 7"."""
    match = re.fullmatch(
        r"(?:[^\W\d]+[ .-]*)?#?0*([0-9]{1,6})(?:[.,]0{1,2})?", numbers.normalise_text(text)
    )
    if not match:
        raise InputError(f"Its variant is {text!r:.40}." if text else "It has no variant.")
    variant = int(match[1])
    if not 1 <= variant <= variant_count:
        raise InputError(
            f"Its variant is {match[1]}, and the set has {count(variant_count, 'variant')}."
        )
    return variant


def _parse_outputs(cells: list[str], case: Case, decimal_commas: bool) -> Iterator[float]:
    """Yield each unit's output, from one cell for each unit or from one cell that holds them all.

    Students differ in their decimal marks, so 1,200 and 1.200 are refused where they are ambiguous.
    """
    texts = cells if len(cells) == len(case.units) else split_outputs(cells[0], case)
    if len(texts) != len(case.units):
        raise InputError(f"It has {count(len(texts), 'output')} for {len(case.units)} units.")
    decimal_commas = decimal_commas or numbers.detect_decimal_mark(texts) == ","
    for unit, text in zip(case.units, texts, strict=True):
        known_mark: numbers.DecimalMark = "," if decimal_commas and "," in text else None
        try:
            if not text:
                raise InputError("is empty")
            output = numbers.parse(
                unescape_formula(text), known_mark, dots_may_group=decimal_commas
            )
            if abs(output) > MAX_MW:
                raise InputError(f"is {output:g}, which is too large for any unit")
        except InputError as error:
            raise InputError(f"{unit.name}'s output {error}.") from None
        yield output
