"""A class's answers, from our template or a form's export. Every row is accounted for."""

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

MOST_ROWS, _MOST_COLUMNS = 10_000, MAX_UNITS + 200
_VARIANT = r"\b(?:variante?|version|sheet)\b"
_ADDED_BY_A_QUIZ = re.compile(r"^(?:points|feedback) - |\[(?:score|feedback)\]$", re.IGNORECASE)


class Sheet(NamedTuple):
    headings: list[str]
    rows: list[Row]
    notes: list[str]


class Columns(NamedTuple):
    """Counted from 0. Where one may be absent, it is a tuple."""

    variant: tuple[int, ...]
    name: tuple[int, ...]
    outputs: tuple[int, ...]
    """One for each unit in order, or one that holds them all."""
    cost: tuple[int, ...]


class Answer(NamedTuple):
    row: int
    name: str
    variant: int | None
    outputs: tuple[float, ...] = ()
    """Empty if there are none, or they cannot be read."""
    cost: str = ""
    fault: str = ""


def read_sheet(data: bytes) -> Sheet:
    notes: list[str] = []
    content = open_file(data, notes)
    if isinstance(content, str):
        rows = _rows_of(content)
    else:
        used = [sheet for sheet in content if any(row.filled for row in sheet.rows)]
        used.sort(key=lambda sheet: _heading_at(sheet.rows) is None)
        notes += [f"The sheet {other.sheet} is not read." for other in used[1:]]
        rows = used[0].rows if used else []
    rows = [row for row in rows if row.filled]
    first = _heading_at(rows) or 0
    notes += [f"Row {row.number} is above the headings, and not read." for row in rows[:first]]
    if len(rows) < first + 2:
        raise InputError("The file needs a row of headings, and answers under it.")
    if len(rows) > MOST_ROWS + first + 1 or len(rows[first].cells) > _MOST_COLUMNS:
        raise InputError(f"The most is {MOST_ROWS:,} answers, in {_MOST_COLUMNS:,} columns.")
    return Sheet([unescape_formula(cell) for cell in rows[first].cells], rows[first + 1 :], notes)


def guess_columns(sheet: Sheet, case: Case) -> Columns:
    """Where two columns could be meant, neither is taken."""
    asked = answer_headings(case)
    others = {
        k: numbers.plain(heading[:300].translate(str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")))
        for k, heading in enumerate(sheet.headings)
        if not _ADDED_BY_A_QUIZ.search(heading) and heading not in asked
    }

    def matching(pattern: str, but: str = "$^") -> list[int]:
        found, barred = (re.compile(own, re.IGNORECASE).search for own in (pattern, but))
        return [k for k, heading in others.items() if found(heading) and not barred(heading)]

    def only(*choices: list[int]) -> tuple[int, ...]:
        found = next(filter(None, choices), [])
        return tuple(found) if len(found) == 1 else ()

    ours = [[k for k, own in enumerate(sheet.headings) if own == heading] for heading in asked]
    outputs = [
        k
        for place, unit in enumerate(case.units)
        for k in only(
            ours[place]
            or matching(rf"(?<![^\W_]){re.escape(unit.name)}(?![^\W_])", "cost")
            or matching(rf"\b(?:pg?|unit|generator|output)[ _]?{place + 1}\b", "cost")
        )
    ]
    if len(set(outputs)) != len(case.units):
        outputs = list(only(matching(r"\b(?:outputs|dispatch)\b", "cost")))
    return Columns(
        variant=only(matching(r"\bvariante?\b"), matching(_VARIANT)),
        name=tuple(matching(r"\b(?:sur)?name\b") or matching(r"student|e-?mail|username")),
        outputs=tuple(outputs),
        cost=only(ours[-1], matching("total cost"), matching(r"\bcost\b", r"incremental|marginal")),
    )


def read_answers(sheet: Sheet, columns: Columns, recipe: Recipe, variants: int) -> list[Answer]:
    """Raises InputError until the columns have been chosen."""
    size = len(recipe.case.units)
    if not columns.variant:
        raise InputError("Choose the column that holds each student's variant.")
    if len(columns.outputs) not in (1, size):
        raise InputError(
            f"Choose {count(size, 'column')} of outputs, in the units' order, or one that holds "
            "them all."
        )
    cells = (row.cell(k) for row in sheet.rows for k in columns.outputs)
    commas = numbers.decimal_mark(cells) == ","
    sets = [k for k, own in enumerate(sheet.headings) if own.lower() in ("set", "set code")]
    answers = []
    for row in sheet.rows:
        name = " ".join(filter(None, (unescape_formula(row.cell(k)) for k in columns.name)))
        answer = Answer(row.number, name, None, cost="".join(map(row.cell, columns.cost)))
        try:
            answer = answer._replace(variant=_variant(row.cell(columns.variant[0]), variants))
            if any(row.cells[len(sheet.headings) :]):
                raise InputError("It has more cells than there are headings. Is a comma astray?")
            for code in (row.cell(k) for k in sets):
                if code.upper() not in ("", recipe.code):
                    raise InputError(f"It is from set {code[:20]}, and this is set {recipe.code}.")
            given = [row.cell(k) for k in columns.outputs]
            if any(given):
                answer = answer._replace(outputs=tuple(_outputs(given, recipe.case, commas)))
        except InputError as error:
            answer = answer._replace(fault=str(error))
        answers.append(answer)
    return answers


def _rows_of(text: str) -> list[Row]:
    require_size_within_limits(text.count("\n"), sum(map(text.count, ",;\t")))
    text = without_delimiter_hint(text)
    delimiter = sniff_delimiter(text[:100_000], _score)
    rows: list[Row] = []
    try:
        for cells in csv.reader(io.StringIO(text), delimiter=delimiter, strict=True):
            rows.append(Row(len(rows) + 1, [cell.strip() for cell in cells]))
    except csv.Error:
        raise InputError(f"Row {len(rows) + 1} has a quotation mark out of place.") from None
    return rows


def _score(rows: list[list[str]]) -> tuple[int, ...]:
    """Rate a way of splitting a sheet: by its headings, then by the rows that are as wide."""
    rows = [cells for cells in rows if any(cells)]
    found = next((cells for cells in rows[:10] if _is_heading(list(filter(None, cells)))), None)
    headings = found or next(iter(rows), [])
    if len(headings) < 2:
        return (0,)
    # "G1, MW" has a comma in any kind of file, but a tab or a semicolon is rarely part of a heading.
    unsplit = sum(cell.count("\t") + cell.count(";") for cell in headings)
    as_wide = sum(len(cells) == len(headings) for cells in rows)
    return 1, found is not None, 2 * unsplit < len(headings), as_wide, len(headings)


def _heading_at(rows: Sequence[Row]) -> int | None:
    return next((k for k, row in enumerate(rows[:10]) if _is_heading(row.filled)), None)


def _is_heading(cells: Sequence[str]) -> bool:
    """An answer may say "Variant 7" too, and a title "Answer sheet"."""
    named = (re.search(_VARIANT + r"(?!\W*\d)", cell[:300], re.IGNORECASE) for cell in cells)
    return len(list(filter(None, cells))) > 1 and any(named)


def _variant(text: str, variants: int) -> int:
    found = re.fullmatch(r"(?:[^\W\d]+[ .-]*)?#?0*([0-9]{1,6})(?:[.,]0{1,2})?", numbers.plain(text))
    if not found:
        raise InputError(f"Its variant is {text!r:.40}." if text else "It has no variant.")
    if not 1 <= int(found[1]) <= variants:
        raise InputError(
            f"Its variant is {found[1]}, and the set has {count(variants, 'variant')}."
        )
    return int(found[1])


def _outputs(given: list[str], case: Case, commas: bool) -> Iterator[float]:
    """Students differ in their decimal marks, so 1,200 and 1.200 are read only where it is sure."""
    given = given if len(given) == len(case.units) else split_outputs(given[0], case)
    if len(given) != len(case.units):
        raise InputError(f"It has {count(len(given), 'output')} for {len(case.units)} units.")
    commas = commas or numbers.decimal_mark(given) == ","
    for unit, text in zip(case.units, given, strict=True):
        sure: numbers.Decimal = "," if commas and "," in text else None
        try:
            if not text:
                raise InputError("is empty")
            if abs(output := numbers.parse(unescape_formula(text), sure, wary=commas)) > MAX_MW:
                raise InputError(f"is {output:g}, which is beyond any unit")
        except InputError as error:
            raise InputError(f"{unit.name}'s output {error}.") from None
        yield output
