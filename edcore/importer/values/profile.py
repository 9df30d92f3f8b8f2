"""Reading of a load profile from a column or a row, and of a spinning reserve noted beside it."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise, starmap
from typing import NamedTuple

from edcore.errors import InputError
from edcore.formats import numbers
from edcore.importer.diagnostics import SourceSpan
from edcore.importer.grid.grids import Grid, Row
from edcore.importer.layout.row_bounds import are_similar_in_size
from edcore.importer.state import ImportState
from edcore.importer.values.records import rounded_product
from edcore.importer.vocabulary import headers, quantities
from edcore.importer.vocabulary.hours import is_hour, is_hourly_demand, is_next_hour
from edcore.limits import MAX_COLUMNS
from edcore.text import count

_IRRELEVANT_HEADING = re.compile("price|cost|lambda|temp|^(?:date|day|month|year|id|no|index|)$")
_ARRAY = re.compile(r"\s*(?:\w+ ?= ?)?\[([^\[\]]*)\][\s;]*")
_RESERVE = re.compile(
    r"(?:spinning )?reserve(?: margin| requirement)?(?P<before> ?[(\[]?(?:%|mw)[)\]]?)?[\s:=]+"
    r"(?P<value>[0-9][0-9.,]*(?:e-[0-9]+)?) ?(?P<after>%|mw)?(?: of (?:the )?(?:demand|load))?",
    re.IGNORECASE,
)

# These bound the work on a huge row. A longer one cannot be what is looked for.
_MAX_RESERVE_CELLS, _MAX_UNLABELLED_CELLS = 3, 2_000


class _Series(NamedTuple):
    """One row or column of hourly demands, as text."""

    heading: str
    place: str
    hours: list[str]
    """The hours' labels, if there are any."""
    values: list[str]


def extract_profile(grids: list[Grid], state: ImportState, *, alone: bool) -> None:
    """Move any load profile and reserve from the grids to `state`, blanking their cells.

    If the profile is `alone` in its file, its numbers need no heading.
    """
    blocks = [series for grid in grids for series in _extract_labelled(grid, state)]
    for row in (
        row for grid in grids for row in grid.rows if 0 < len(row.filled) <= _MAX_RESERVE_CELLS
    ):
        _extract_reserve(row, state)
    if not blocks and alone:
        blocks = [series for grid in grids for series in _extract_unlabelled(grid)]
    if not blocks:
        return
    state.no_demand_message = "The file gives several demands."
    try:
        profile = _parse_profile(blocks)
    except InputError as error:
        state.schedule_errors.append(error)
        return
    state.details["profile"] = profile
    if not state.is_native_format:
        note = f"{blocks[0].place} begins a profile of {count(len(profile), 'hour')}"
        first_hour = next(iter(blocks[0].hours), "1")
        if first_hour != "1" and len(blocks) == 1:
            note += f". The hour labelled {first_hour[:30]} becomes hour 1"
        state.notes.append(f"{note}.")


def _extract_labelled(grid: Grid, state: ImportState) -> Iterator[_Series]:
    """Yield each row or column that has a heading for demand."""
    above: Row | None = None
    for k, row in enumerate(grid.rows):
        label, *rest = row.filled or [""]
        if state.is_native_format:
            if row.cell(0) == "hour" and row.cell(1) == "demand (MW)":
                yield from _extract_columns(grid, k, state)
        elif len(rest) > 1 and is_hourly_demand(label) and numbers.is_number(rest[0]):
            yield from _extract_row(grid, row, above)
        elif (
            len(row.cells) <= MAX_COLUMNS
            and not row.numbers
            and any(map(is_hourly_demand, row.filled))
        ):
            yield from _extract_columns(grid, k, state)
        if row.filled:
            above = row


def _extract_row(grid: Grid, row: Row, above: Row | None) -> Iterator[_Series]:
    """Yield a row of demands, if it is under a row of hours or its values are of similar size."""
    start = row.cells.index(row.filled[0])
    end = max(k for k, cell in enumerate(row.cells) if cell) + 1
    hour_row = above if above and above.filled and is_hour(above.filled[0]) else None
    values = row.cells[start + 1 : end]
    if hour_row or (
        all(map(numbers.is_number, row.filled[1:])) and are_similar_in_size(row.numbers)
    ):
        hours = hour_row.filled[1:] if hour_row else []
        values += [""] * (len(hours) - len(values))
        yield _Series(row.cells[start], grid.place(row), hours, values)
        row.erase()
        if hour_row:
            hour_row.erase()


def _extract_columns(grid: Grid, top: int, state: ImportState) -> Iterator[_Series]:
    """Yield the columns of demands under the header in row `top`.

    A heading must be alone or have hours beside it, because other loads may be those of buses.
    """
    header = grid.rows[top]
    used: dict[int, list[Row]] = {}
    hour_columns = [j for j, cell in enumerate(header.cells) if is_hour(cell)]
    for k in (k for k, cell in enumerate(header.cells) if is_hourly_demand(cell)):
        hour = max((j for j in hour_columns if j < k), default=next(iter(hour_columns), None))
        if hour is None and len(header.filled) > 1:
            continue
        body = list(_profile_rows((grid.rows[j] for j in range(top + 1, len(grid.rows))), hour, k))
        if len(body) > 1 or (body and state.is_native_format):
            if wide := next((row for row in body if row.cell(len(header.cells))), None):
                reason = (
                    "has more cells than the profile has headings. Is a comma part of a number?"
                )
                state.schedule_errors.append(InputError(f"{grid.span([wide]).citation} {reason}"))
            hours = [] if hour is None else [row.cell(hour) for row in body]
            yield _Series(header.cells[k], grid.place(body[0]), hours, [r.cell(k) for r in body])
            used |= dict.fromkeys([k] if hour is None else [hour, k], body)
    others = {k: cell for k, cell in enumerate(header.cells) if cell and k not in used}
    if used and headers.count_roles(others.values()) < 2:
        body = max(used.values(), key=len)
        numeric = [k for k in others if any(numbers.is_number(row.cell(k)) for row in body)]
        _report_other_columns(others, numeric, grid.span([header]), state)
        used |= dict.fromkeys(others, body)
    for k, body in used.items():
        for row in (header, *body):
            if k < len(row.cells):
                row.cells[k] = ""


def _profile_rows(below: Iterable[Row], hour: int | None, demand: int) -> Iterator[Row]:
    """Yield rows up to a word such as "Total", or a gap after which the hours do not continue."""
    previous = ""
    follows_gap = False
    for row in below:
        if not row.filled:
            follows_gap = True
            continue
        label = row.cell(demand if hour is None else hour)
        if follows_gap and (hour is None or not is_next_hour(previous, label)):
            return
        lacks_only_label = not label and numbers.is_number(row.cell(demand))
        if not (any(map(str.isdigit, label)) or lacks_only_label):
            return
        previous = label
        follows_gap = False
        yield row


def _report_other_columns(
    headings: dict[int, str], numeric: list[int], span: SourceSpan, state: ImportState
) -> None:
    """Ask about an unknown column of numbers, which could be a supply, a reserve or a duration."""
    relevant = [k for k in numeric if not _IRRELEVANT_HEADING.search(headers.name_of(headings[k]))]
    if relevant and not state.diagnostics.is_acknowledged(span):
        reason = f"has {headings[relevant[0]]} beside the hourly demand, which is not used."
        state.schedule_errors.append(state.diagnostics.make_question(span, reason))
    elif headings:
        state.notes.append(f"Columns ignored beside the profile: {', '.join(headings.values())}.")


def _extract_unlabelled(grid: Grid) -> Iterator[_Series]:
    """Yield a single row or column of numbers, or the second of two if the first is the hours."""
    for row in (row for row in grid.rows if 0 < len(row.cells) < _MAX_UNLABELLED_CELLS):
        if array := _ARRAY.fullmatch(grid.text(row)):
            row.cells[:] = re.findall(r"[^\s,;]+", array[1])
    numeric = [k for k, row in enumerate(grid.rows) if row.numbers and not row.is_comment]
    if not numeric:
        return
    rows = [row for row in grid.rows[numeric[0] : numeric[-1] + 1] if not row.is_comment]
    width = len(rows[0].filled)
    is_double_spaced = not any(row.filled for row in rows[1::2])
    if width > 1 or is_double_spaced:  # Otherwise an empty row may be a missing hour.
        rows = [row for row in rows if row.filled]
    lines = [row.filled or [""] for row in rows]
    if any(len(line) != width for line in lines):
        return
    is_hour_and_demand = width == 2 and len(lines) > 1 and not is_next_hour(*lines[0])
    if width == 1 or is_hour_and_demand or len(lines) > 2:  # The series runs down the rows.
        lines = [list(column) for column in zip(*lines, strict=True)]
    last = [cell.rstrip(",;") for cell in lines[-1]]
    has_only_hours = last[0] in ("0", "1") and all(starmap(is_next_hour, pairwise(last)))
    if len(lines) > 2 or len(last) < 2 or has_only_hours:
        return
    above = [row for row in grid.rows[: numeric[0]] if row.filled]
    heading = above[-1].filled[-1] if above else ""
    yield _Series(heading, grid.place(rows[0]), lines[0] if len(lines) == 2 else [], lines[-1])
    for row in rows:
        row.erase()
    if quantities.size_in_mw(heading):
        above[-1].erase()


def _parse_profile(blocks: list[_Series]) -> tuple[float, ...]:
    """Return the demands in MW. Several blocks are joined only if their hours are numbered."""
    decimal = numbers.detect_decimal_mark(value for series in blocks for value in series.values)
    hours: list[tuple[str, float]] = []
    for heading, place, labels, values in blocks:
        if quantities.is_share(heading) or re.search(r"(?i)\bp\.?u\b|per unit", heading):
            raise InputError(f"{place}: the hourly demands are relative values. Give them in MW.")
        if labels and len(labels) != len(values):
            raise InputError(f"{place} has {len(values)} demands for {count(len(labels), 'hour')}.")
        size = (quantities.size_in_mw(heading) or 1.0) * quantities.multiplier(heading)
        for k, text in enumerate(values):
            label = labels[k] if labels else ""
            try:
                if numbers.is_empty(text):
                    raise InputError("is empty")
                hours.append((label, rounded_product(numbers.parse(text, decimal), size)))
            except InputError as error:
                raise InputError(
                    f"In the profile from {place.lower()}, hour {label or k + 1} {error}."
                ) from None
    labels = [label for label, _ in hours]
    if all(map(str.isdecimal, labels)) and len(set(labels)) == len(labels):
        hours.sort(key=lambda hour: int(hour[0][:9]))  # int() refuses thousands of digits.
    elif len(blocks) > 1:
        raise InputError(
            f"{blocks[0].place} and {blocks[1].place.lower()} each begin hourly demands. Keep one, "
            "or continue the hour numbers from the first into the second."
        )
    for (label, _), (next_label, _) in pairwise(hours):
        if (label or next_label) and not is_next_hour(label, next_label):
            raise InputError(
                f"The profile goes from {label!r:.30} to {next_label!r:.30}, which is not one "
                "hour. Give a demand for every hour."
            )
    return tuple(demand for _, demand in hours)


def _extract_reserve(row: Row, state: ImportState) -> None:
    """Move a reserve such as "Reserve, 10%" from the row to `state`."""
    text = " ".join(row.filled)[:200]
    match = _RESERVE.fullmatch(text)
    if not match or (state.is_native_format and len(row.filled) != 2):
        return
    measure = (match["before"] or "") + (match["after"] or "")
    row.erase()
    try:
        value = numbers.parse(match["value"])
        if "%" not in measure and (measure or value >= 1) and not state.is_native_format:
            raise InputError("must be given as a share of the demand, such as 10%")
    except InputError as error:
        state.schedule_errors.append(InputError(f"The reserve, {text!r:.40}, {error}."))
        return
    share = rounded_product(value, 0.01 if "%" in measure else 1)
    state.details["reserve"] = share
    if not state.is_native_format:
        state.notes.append(
            f"A reserve of {numbers.format_exact(rounded_product(share, 100))}% is read from the "
            "file."
        )
