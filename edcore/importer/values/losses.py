"""A loss matrix, bare or labelled, with or without B0, B00, a scale factor and a per-unit base."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from edcore.case import Losses, Unit
from edcore.errors import InputError, QuestionError
from edcore.formats import numbers, unescape_formula
from edcore.importer.diagnostics import Diagnostics
from edcore.importer.grid.grids import Grid, Row
from edcore.importer.state import ImportState
from edcore.importer.values.records import scaled
from edcore.importer.values.units import find_unit
from edcore.text import count, number

_PART = re.compile(
    r"\[?b_?\{?(?:(?P<B00>00|oo)|(?P<B0>[0o]i?|i[0o])|(?P<B>ij)?)\}?\]?(?![a-z0-9])", re.I
)
_POWER = r"(?:10\^?[({]?-[0-9]+[)}]?|10\^[({]?\+?[0-9]+[)}]?|1(?:\.0*)?e[-+]?[0-9]+|0[.,]0*1|10+)"
_SCALE = re.compile(
    rf"(?:(?<![0-9.] )(?<![0-9.a-z])[x×*]|(?<=b)[x×*]"
    rf"|scale(?: factor)?|factor|multiplier|multiplied by|times)[ :=]*({_POWER})(?![0-9.])"
    rf"|(?<![0-9.])({_POWER}) ?[x×*] ?$|(?<=\()(10\^?-[0-9]+)(?=[ )])",
    re.I,
)
_BASE = re.compile(
    r"(?:s?base[ _]?(?:mva)?|mva base)[ :=(\[]*(?:mva[)\]]?)?[ :=]*(?:of )?([0-9.]+)"
    r"|([0-9.]+) ?mva",
    re.I,
)
_ARITHMETIC = re.compile(
    r"(?<!^n)(?<!^n )=|[0-9] ?[*×%]|[*×/] ?[0-9]|\^|divid|multipl|times|hal[fv]|doubl|scal", re.I
)
_PER_UNIT = re.compile(r"per[ -]unit|\bp\.?u\b", re.I)


_Matrix = list[list[float | None]]


@dataclass
class _Block:
    """The rows of numbers under each label, and what the text around them says."""

    rows: dict[str, list[tuple[Row, str, list[str]]]] = field(
        default_factory=lambda: {"B": [], "B0": [], "B00": []}
    )
    scales: dict[str, float] = field(default_factory=dict)
    columns: list[str] = field(default_factory=list)
    base: float | None = None
    per_unit: bool = False


def read_losses(grid: Grid, base_mva: float | None, parts: ImportState) -> Losses:
    units, notes = parts.units, parts.notes
    size, block = len(units), _sort_rows(grid, units, parts.diagnostics)
    _label_bare_rows(block, size)
    decimal = numbers.decimal_mark(
        c for rows in block.rows.values() for _, _, cells in rows for c in cells
    )
    values = {
        part: [
            [_value(grid, row, cell, decimal, block.scales.get(part, 1)) for cell in cells]
            for row, _, cells in rows
        ]
        for part, rows in block.rows.items()
    }
    notes += [
        f"{part} is multiplied by {number(s)}." for part, s in block.scales.items() if values[part]
    ]
    if any(value is None for rows in values.values() for row in rows for value in row):
        notes.append("A dash among the losses is taken as 0, or in B as its mirror image.")
    matrix = _square(grid, block, values["B"], size, notes)
    linear, constant = ([v or 0.0 for row in values[part] for v in row] for part in ("B0", "B00"))
    if len(constant) > 1:
        raise InputError(f"B00 is one number, but {len(constant)} were found.")
    down = _order([label for _, label, _ in block.rows["B"]], units, notes)
    across = _order(block.columns, units, notes) or down or list(range(size))
    ordered = [[matrix[i][j] for j in across] for i in down or across]
    if base_mva is None and block.base is None and block.per_unit:
        raise QuestionError(
            "The losses are in per unit, but no base is given.",
            "base_mva",
        )
    base = block.base if base_mva is None else None if base_mva == 1 else base_mva
    notes.append(
        "B is read in 1/MW." if base is None else f"B is read in per unit on {number(base)} MVA."
    )
    return Losses(
        tuple(tuple(_filled(ordered, i, j) for j in range(size)) for i in range(size)),
        tuple(linear[j] for j in across) if len(linear) == size else tuple(linear),
        sum(constant, 0.0),
        base,
    )


def _sort_rows(grid: Grid, units: Sequence[Unit], ledger: Diagnostics) -> _Block:
    block, part = _Block(), "B"
    names = {unit.name for unit in units}
    for row in grid.rows:
        cells = [unescape_formula(cell) for cell in row.filled]
        if not cells:
            continue
        if (
            part == "B"
            and not block.rows["B"]
            and not block.columns
            and _is_header(row, cells, names)
        ):
            block.columns = cells[-len(units) - (cells[-1].upper() == "B0" and "B0" not in names) :]
        elif (
            part == "B"
            and len(block.rows["B"]) < len(units)
            and cells[0] in names
            and len(cells) > len(units)
        ):
            block.rows["B"].append((row, cells[0], cells[1:]))
        elif all(map(numbers.is_number, cells)):
            block.rows[part].append((row, "", cells))
        elif row.is_comment and _is_data(numbers.plain(" ".join(cells))):
            ledger.note_unused(grid.span([row]))
        else:
            part, used = _read_line(row, cells, block, part)
            passage = grid.span([row])
            if not used and not row.is_comment and _ARITHMETIC.search(passage.text):
                ledger.ask(passage, "may change the losses, but is not understood.")
            elif not used:
                ledger.note_unused(passage)
    return block


def _is_data(comment: str) -> bool:
    """Commented out, rather than a remark on the scale or the base."""
    remark = _SCALE.search(comment) or _BASE.search(comment)
    return "=" in comment or (numbers.is_number(comment.split()[-1].rstrip(";")) and not remark)


def _is_header(row: Row, cells: list[str], names: set[str]) -> bool:
    """The units' names or numbers, after an empty or labelled corner."""
    size = len(names)
    labels = cells[:-1] if cells[-1].upper() == "B0" and "B0" not in names else cells
    if len(labels) not in (size, size + 1):
        return False
    tail = labels[-size:]
    cornered = len(labels) > size or not row.cells[0]
    if set(tail) == names or set(tail) == {str(k) for k in range(1, size + 1)}:
        return size > 1 or (cornered and len(labels) == 1)
    return size > 1 and all(re.fullmatch(r"[^\W\d][\w ]{0,30}\d|[A-Z]", label) for label in tail)


def _read_line(row: Row, cells: list[str], block: _Block, part: str) -> tuple[str, bool]:
    """A row with words in it. Returns the part that the next rows belong to, and whether anything
    in the row was used."""
    whole = numbers.plain(" ".join(cells))
    if re.search(r"[0-9] ?\*? ?P\(?[0-9]\)?\^?2", whole):
        raise InputError("A loss formula is not read. Write its coefficients as a matrix B.")
    label = _PART.match(whole)
    part = (label.lastgroup or "B") if label else part
    text = _take_scales(whole, block, part)
    rest, rows = text[label.end() :] if label else text, block.rows[part]
    figures = [k for k, c in enumerate(cells) if numbers.is_number(c) or numbers.is_empty(c)]
    words = [
        word.strip(",;") for word in re.sub(r"\([^()]*\)|MW\b", "", rest).lstrip(" :=").split()
    ]
    title = (
        not rows and not label and all(cells[k].isdecimal() for k in figures) and len(figures) < 2
    )
    if label and "=" in rest:
        rows += [(row, "", list(filter(None, words)))] * any(words)
    elif text == whole and figures and not title and (label or 2 * len(figures) >= len(cells)):
        rows.append((row, "" if label else " ".join(cells[: figures[0]]), cells[figures[0] :]))
    elif words and all(map(numbers.is_number, words)):
        rows.append((row, "", words))
    else:
        return part, bool(label) or text != whole
    return part, True


def _take_scales(text: str, block: _Block, part: str) -> str:
    """Note any per-unit base and scale factor, and return the text without them."""
    block.per_unit |= bool(_PER_UNIT.search(text))
    if base := _BASE.search(text):
        block.base = numbers.roughly([(base[1] or base[2]).rstrip(".")])[0]
        text = text[: base.start()] + text[base.end() :]
    if scale := _SCALE.search(text):
        written = re.sub("[(){}]", "", next(filter(None, scale.groups())))
        (factor,) = numbers.roughly([re.sub("^10-", "10^-", written)])
        # "B × 10⁴" heads numbers that have been multiplied already: B itself is always small.
        factor = min(factor, 1 / factor) if factor else 0.0
        everything = re.search(r"\ball\b", text, re.IGNORECASE)
        block.scales |= dict.fromkeys(block.rows if everything else [part], factor)
        text = f"{text[: scale.start()]} {text[scale.end() :]}"
    return text


def _label_bare_rows(block: _Block, size: int) -> None:
    """Make out counts, row numbers, a last column of B0, and unlabelled rows of B0 and B00."""
    rows = block.rows["B"]
    for k, counts in ((0, size), (size, size), (size + 1, 1)):  # Before B, B0 and B00.
        counted = len(rows) > max(k + 1, size) and len(rows[k + 1][2]) >= counts
        if size > 1 and counted and rows[k][2] in ([str(counts)], [str(counts)] * 2):
            del rows[k]
    firsts = {cells[0] for _, label, cells in rows[:size] if not label and len(cells) > size}
    if firsts == {str(k) for k in range(1, size + 1)}:
        rows[:size] = [(row, cells[0], cells[1:]) for row, _, cells in rows[:size]]
    if len(block.columns) > size:
        block.columns.pop()
        block.rows["B0"] = [(row, "", [cells.pop()]) for row, _, cells in rows[:size]]
    for part, length in (("B0", size), ("B00", 1)):
        if (
            len(rows) > size
            and not block.rows[part]
            and len(rows[size][2]) == length
            and not rows[size][1]
        ):
            block.rows[part].append(rows.pop(size))


def _value(grid: Grid, row: Row, cell: str, decimal: numbers.Decimal, scale: float) -> float | None:
    try:
        return None if numbers.is_blank(cell) else scaled(numbers.parse(cell, decimal), scale)
    except InputError as error:
        place = grid.place(row, row.cells.index(cell) if cell in row.cells else None)
        raise InputError(f"{place}: a loss coefficient {error}.") from None


def _filled(matrix: _Matrix, i: int, j: int) -> float:
    if i == j and matrix[i][i] is None:
        raise InputError(f"B has a dash on its diagonal, for unit {i + 1}. Write its number, or 0.")
    return next(value for value in (matrix[i][j], matrix[j][i], 0.0) if value is not None)


def _square(grid: Grid, block: _Block, rows: _Matrix, size: int, notes: list[str]) -> _Matrix:
    lengths = [len(row) for row in rows]
    rising = list(range(1, size + 1))
    if size > 1 and lengths in (rising, rising[::-1]):
        notes.append("B is given as a triangle, and is mirrored.")
        if lengths == rising:
            return [[rows[max(i, j)][min(i, j)] for j in range(size)] for i in range(size)]
        return [[rows[min(i, j)][abs(i - j)] for j in range(size)] for i in range(size)]
    if len(rows) != size:
        raise InputError(
            f"B has {count(len(rows), 'row')}, but there are {count(size, 'unit')}. "
            "It needs a row for each."
        )
    for (row, _, _), length in zip(block.rows["B"], lengths, strict=True):
        if length != size:
            raise InputError(
                f"{grid.place(row)}: this row of B has {count(length, 'number')}, "
                f"but there are {count(size, 'unit')}."
            )
    return rows


def _order(labels: list[str], units: Sequence[Unit], notes: list[str]) -> list[int]:
    """For each unit, its place among the labels; empty when they do not name the units."""
    if not any(labels):
        return []
    exact = {unit.name: i for i, unit in enumerate(units)}
    found = [exact[label] if label in exact else find_unit(units, label) for label in labels]
    if set(found) != set(range(len(units))):
        notes.append("B's labels are not the units' names, so it is taken in the units' order.")
        return []
    return sorted(range(len(found)), key=lambda k: found[k] or 0)
