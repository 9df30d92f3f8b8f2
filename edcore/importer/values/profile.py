"""Hourly demands, down a column or along a row, and a reserve that is noted beside them."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise, starmap
from typing import NamedTuple

from edcore.errors import InputError
from edcore.formats import numbers
from edcore.importer.diagnostics import SourceSpan
from edcore.importer.grid.grids import Grid, Row
from edcore.importer.layout.row_bounds import is_series
from edcore.importer.state import ImportState
from edcore.importer.values.records import scaled
from edcore.importer.vocabulary import headers, quantities
from edcore.importer.vocabulary.hours import follows, is_demand, is_hour
from edcore.text import count

_IDLE = re.compile("price|cost|lambda|temp|^(?:date|day|month|year|id|no|index|)$")
_LISTED = re.compile(r"\s*(?:\w+ ?= ?)?\[([^\[\]]*)\][\s;]*")
_RESERVE = re.compile(
    r"(?:spinning )?reserve(?: margin| requirement)?(?P<before> ?[(\[]?(?:%|mw)[)\]]?)?[\s:=]+"
    r"(?P<value>[0-9][0-9.,]*(?:e-[0-9]+)?) ?(?P<after>%|mw)?(?: of (?:the )?(?:demand|load))?",
    re.IGNORECASE,
)


class _Series(NamedTuple):
    heading: str
    place: str
    hours: list[str]
    """Empty if they are not labelled."""
    values: list[str]


def take_profile(grids: list[Grid], parts: ImportState, *, alone: bool) -> None:
    """Its cells are blanked. When the file is `alone` for this, bare numbers will do."""
    found = [series for grid in grids for series in _labelled(grid, parts)]
    for row in (row for grid in grids for row in grid.rows if 0 < len(row.filled) <= 3):
        _take_reserve(row, parts)
    if not found and alone:
        found = [series for grid in grids for series in _bare(grid)]
    if found:
        parts.no_demand = "The file gives several demands."
        try:
            parts.details["profile"] = profile = _joined(found)
        except InputError as error:
            parts.day_faults.append(error)
        else:
            hours = count(len(profile), "hour")
            first = next(iter(found[0].hours), "1")
            start = f", whose hour 1 is {first[:30]}" * (first != "1" and len(found) == 1)
            note = f"{found[0].place} begins a profile of {hours}{start}."
            parts.notes += [note] * (not parts.is_native_format)


def _labelled(grid: Grid, parts: ImportState) -> Iterator[_Series]:
    above: Row | None = None
    for k, row in enumerate(grid.rows):
        label, *rest = row.filled or [""]
        if parts.is_native_format:
            if row.cell(0) == "hour" and row.cell(1) == "demand (MW)":
                yield from _down(grid, k, parts)
        elif len(rest) > 1 and is_demand(label) and numbers.is_number(rest[0]):
            yield from _across(grid, row, above)
        elif len(row.cells) <= 200 and not row.numbers and any(map(is_demand, row.filled)):
            yield from _down(grid, k, parts)
        above = row if row.filled else above


def _across(grid: Grid, row: Row, above: Row | None) -> Iterator[_Series]:
    start, end = row.cells.index(row.filled[0]), max(k for k, c in enumerate(row.cells) if c) + 1
    timed = above if above and above.filled and is_hour(above.filled[0]) else None
    values = row.cells[start + 1 : end]
    if timed or (all(map(numbers.is_number, row.filled[1:])) and is_series(row.numbers)):
        hours = timed.filled[1:] if timed else []
        values += [""] * (len(hours) - len(values))
        yield _Series(row.cells[start], grid.place(row), hours, values)
        for own in filter(None, (row, timed)):
            own.cells[:] = [""] * len(own.cells)


def _down(grid: Grid, top: int, parts: ImportState) -> Iterator[_Series]:
    """Under a heading that stands alone or has the hours beside it: other loads may be buses'."""
    header = grid.rows[top]
    taken: dict[int, list[Row]] = {}
    for k in (k for k, cell in enumerate(header.cells) if is_demand(cell)):
        timed = [j for j, cell in enumerate(header.cells) if is_hour(cell)]
        hour = max((j for j in timed if j < k), default=next(iter(timed), None))
        if hour is None and len(header.filled) > 1:
            continue
        own = {k} if hour is None else {hour, k}
        body = list(_body((grid.rows[j] for j in range(top + 1, len(grid.rows))), hour, k))
        if len(body) > 1 or (body and parts.is_native_format):
            if wide := next((row for row in body if row.cell(len(header.cells))), None):
                why = "has more cells than the profile has headings. Is a comma part of a number?"
                parts.day_faults.append(InputError(f"{grid.span([wide]).cited} {why}"))
            hours = [] if hour is None else [row.cell(hour) for row in body]
            yield _Series(header.cells[k], grid.place(body[0]), hours, [r.cell(k) for r in body])
            taken |= dict.fromkeys(own, body)
    if taken and headers.header_score(c for k, c in enumerate(header.cells) if k not in taken) < 2:
        body = max(taken.values(), key=len)
        others = {k: cell for k, cell in enumerate(header.cells) if cell and k not in taken}
        figures = [k for k in others if any(numbers.is_number(row.cell(k)) for row in body)]
        _account_for_others(others, figures, grid.span([header]), parts)
        taken |= dict.fromkeys(others, body)
    for k, body in taken.items():
        for row in (header, *body):
            row.cells[k : k + 1] = [""] * (k < len(row.cells))


def _body(below: Iterable[Row], hour: int | None, demand: int) -> Iterator[Row]:
    """It ends at a word such as Total, or at a gap after which the hours do not go on."""
    last, gap = "", False
    for row in below:
        first = row.cell(demand if hour is None else hour)
        if not row.filled:
            gap = True
            continue
        if (gap and (hour is None or not follows(last, first))) or not (
            any(map(str.isdigit, first)) or (not first and numbers.is_number(row.cell(demand)))
        ):
            return
        last, gap = first, False
        yield row


def _account_for_others(
    headings: dict[int, str], figures: list[int], passage: SourceSpan, parts: ImportState
) -> None:
    """An unknown column of figures could be a supply, a reserve or a duration."""
    bearing = [headings[k] for k in figures if not _IDLE.search(headers.name_of(headings[k]))]
    if bearing and not parts.diagnostics.is_acknowledged(passage):
        why = f"has {bearing[0]} beside the hourly demand, and that is not applied."
        parts.day_faults.append(parts.diagnostics.question(passage, why))
    elif headings:
        parts.notes.append(f"Columns ignored beside the profile: {', '.join(headings.values())}.")


def _bare(grid: Grid) -> Iterator[_Series]:
    """One row or one column of numbers, or two columns or rows of which the first is the hour."""
    for row in (row for row in grid.rows if 0 < len(row.cells) < 2_000):
        if listed := _LISTED.fullmatch(grid.text(row)):
            row.cells[:] = re.findall(r"[^\s,;]+", listed[1])
    figures = [k for k, row in enumerate(grid.rows) if row.numbers and not row.is_comment]
    if not figures:
        return
    rows = [row for row in grid.rows[figures[0] : figures[-1] + 1] if not row.is_comment]
    width = len(rows[0].filled)
    if width > 1 or not any(row.filled for row in rows[1::2]):  # Else a gap may be a lost hour.
        rows = [row for row in rows if row.filled]
    cells = [row.filled or [""] for row in rows]
    if any(len(own) != width for own in cells):
        return
    if width == 1 or (width == 2 and len(cells) > 1 and not follows(*cells[0])) or len(cells) > 2:
        cells = [list(column) for column in zip(*cells, strict=True)]
    last = [cell.rstrip(",;") for cell in cells[-1]]
    only_hours = last[0] in ("0", "1") and all(starmap(follows, pairwise(last)))
    if len(cells) <= 2 and len(cells[-1]) > 1 and not only_hours:
        top = [own for own in grid.rows[: figures[0]] if own.filled][-1:]
        heading, hours = "".join(own.filled[-1] for own in top), cells[0] * (len(cells) - 1)
        yield _Series(heading, grid.place(rows[0]), hours, cells[-1])
        for row in rows + top * bool(quantities.megawatts(heading)):
            row.cells[:] = [""] * len(row.cells)


def _joined(found: list[_Series]) -> tuple[float, ...]:
    """A long profile may be printed in several blocks, if their hours are numbered."""
    decimal = numbers.decimal_mark(value for series in found for value in series.values)
    hours: list[tuple[str, float]] = []
    for heading, place, labels, values in found:
        if quantities.is_share(heading) or re.search(r"(?i)\bp\.?u\b|per unit", heading):
            raise InputError(f"{place}: the hourly demands are shares. Give them in MW.")
        if labels and len(labels) != len(values):
            raise InputError(f"{place} has {len(values)} demands for {count(len(labels), 'hour')}.")
        size = (quantities.megawatts(heading) or 1.0) * quantities.multiplier(heading)
        for k, text in enumerate(values):
            label = labels[k] if labels else ""
            try:
                if numbers.is_empty(text):
                    raise InputError("is empty")
                hours.append((label, scaled(numbers.parse(text, decimal), size)))
            except InputError as error:
                raise InputError(
                    f"In the profile from {place.lower()}, hour {label or k + 1} {error}."
                ) from None
    labels = [label for label, _ in hours]
    if all(map(str.isdecimal, labels)) and len(set(labels)) == len(labels):
        hours.sort(key=lambda hour: int(hour[0][:9]))
    elif len(found) > 1:
        raise InputError(
            f"{found[0].place} and {found[1].place.lower()} each begin hourly demands. Keep one, "
            "or number the hours through both."
        )
    for (one, _), (next_, _) in pairwise(hours):
        if (one or next_) and not follows(one, next_):
            raise InputError(
                f"The profile goes from {one!r:.30} to {next_!r:.30}, which is not one hour. "
                "Give a demand for every hour."
            )
    return tuple(demand for _, demand in hours)


def _take_reserve(row: Row, parts: ImportState) -> None:
    text = " ".join(row.filled)[:200]
    if not (found := _RESERVE.fullmatch(text)) or (parts.is_native_format and len(row.filled) != 2):
        return
    measure = (found["before"] or "") + (found["after"] or "")
    row.cells[:] = [""] * len(row.cells)
    try:
        value = numbers.parse(found["value"])
        if "%" not in measure and (measure or value >= 1) and not parts.is_native_format:
            raise InputError("is needed as a share of the demand, such as 10%")
    except InputError as error:
        parts.day_faults.append(InputError(f"The reserve, {text!r:.40}, {error}."))
    else:
        parts.details["reserve"] = share = scaled(value, 0.01 if "%" in measure else 1)
        note = f"A reserve of {numbers.typed(scaled(share, 100))}% is read from the file."
        parts.notes += [note] * (not parts.is_native_format)
