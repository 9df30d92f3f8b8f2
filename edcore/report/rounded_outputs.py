"""Checking a dispatch that was typed or copied from a paper, and so has been rounded."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median_high

import numpy as np

from edcore.case import Audit, Case, Model, check
from edcore.errors import InputError
from edcore.formats import numbers, sniff_delimiter, unescape_formula, without_delimiter_hint
from edcore.limits import MAX_UNITS
from edcore.text import join_words

_DISPATCH_HEADINGS = ("unit", "output (mw)")


@dataclass(frozen=True)
class RoundedAudit:
    """The audit of a rounded dispatch, with the tolerances that it was checked to."""

    audit: Audit
    tolerance: float
    """The tolerance on each unit's constraints, in MW."""
    balance_tolerance: float
    cost_rounding: float
    """How much the cost could differ if the outputs had all their digits."""

    @property
    def tolerance_note(self) -> str:
        """A sentence that states the tolerances."""
        if self.balance_tolerance == self.audit.scale.tolerance:
            return "The outputs are taken as exact, with no allowance for rounding."
        each, balance = map(numbers.format_exact, (self.tolerance, self.balance_tolerance))
        return f"Tolerance: {each} MW for each unit and {balance} MW for the balance."


def require_dispatch_length(text: str) -> None:
    """Raise InputError if the text is too long to be a dispatch."""
    if len(text) > 300 * MAX_UNITS:
        raise InputError("That is too much text for a dispatch. Give one output for each unit.")


def split_outputs(text: str, case: Case) -> list[str]:
    """Split text into outputs. It may be a row, a column, labelled lines or a dispatch table."""
    require_dispatch_length(text)
    if (pairs := _read_dispatch_table(text)) is not None:
        return _order_by_unit(pairs, case)
    text = text.strip().strip("[]()")
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    if named := _read_labelled_lines(lines, case):
        return named
    spaced = [cell.strip(",") for cell in re.split(r"[\s;]+", text)]
    spaced = [cell for cell in spaced if cell.lower() not in ("", "mw")]
    # A comma separates outputs unless spaces alone already give one for each unit.
    if len(spaced) == len(case.units):
        return spaced
    return [part for cell in spaced for part in cell.split(",") if part]


def check_rounded(
    case: Case, outputs: Sequence[str], tolerance: float | None = None
) -> RoundedAudit:
    """Check outputs that are given as text, allowing for their rounding.

    By default each may be off by half of the last decimal place that is usual among them, and the
    balance by that much for every unit. If all are whole numbers, they are taken as exact.
    """
    if tolerance is not None and not 0 <= tolerance <= 1e3:
        raise InputError(f"The tolerance is {tolerance:g} MW. Give one from 0 to 1,000.")
    mark = numbers.detect_decimal_mark(outputs)
    dispatch = []
    for position, text in enumerate(outputs, 1):
        try:
            dispatch.append(numbers.parse(text, mark))
        except InputError as error:
            raise InputError(f"Output {position} {error}.") from None
    decimals = [numbers.decimal_places(t) for t, p in zip(outputs, dispatch, strict=True) if p % 1]
    rounding = float(f"0.5e-{median_high(decimals)}") if decimals else 0.0
    rounding = min(rounding, case.scale.power_unit / 2)  # 0.003 MW may be exactly 3 kW.
    total_rounding = float(f"{rounding * len(dispatch):.12g}")
    each = max(rounding if tolerance is None else tolerance, case.scale.tolerance)
    balance = max(total_rounding, case.scale.tolerance) if tolerance is None else each
    audit = check(case, dispatch, tolerance=each, balance_tolerance=balance)
    costs = Model(case).unit_costs(np.array(dispatch) + np.array([[0], [-rounding], [rounding]]))
    cost_rounding = float(np.abs(costs[1:] - costs[0]).max(axis=0).sum())
    return RoundedAudit(audit, each, balance, cost_rounding)


def _read_dispatch_table(text: str) -> list[tuple[str, str]] | None:
    """Return each row's unit and output, or None if the text lacks a dispatch table's headings."""
    text = without_delimiter_hint(text.lstrip("\ufeff")).strip()
    first_line = text.partition("\n")[0]
    delimiter = sniff_delimiter(first_line, lambda rows: (_has_dispatch_headings(rows),))
    try:
        rows = list(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return None
    if not _has_dispatch_headings(rows):
        return None
    unit, output = map(_normalise_headings(rows[0]).index, _DISPATCH_HEADINGS)
    padded = (row + [""] * len(rows[0]) for row in rows[1:] if "".join(row).strip())
    return [(unescape_formula(row[unit]).strip(), row[output].strip()) for row in padded]


def _has_dispatch_headings(rows: list[list[str]]) -> bool:
    return bool(rows) and set(_DISPATCH_HEADINGS) <= set(_normalise_headings(rows[0]))


def _normalise_headings(row: list[str]) -> list[str]:
    return [numbers.normalise_text(cell).lower() for cell in row]


def _order_by_unit(pairs: list[tuple[str, str]], case: Case) -> list[str]:
    """Match outputs to units by name, and return them in the case's order."""
    counts = Counter(name for name, _ in pairs)
    names = [unit.name for unit in case.units]
    if missing := [name for name in names if name not in counts]:
        raise _wrong_units_error("has no row for", missing)
    if repeated := [name for name, times in counts.items() if times > 1]:
        raise _wrong_units_error("has more than one row for", repeated)
    if unknown := list(counts.keys() - set(names)):
        raise _wrong_units_error("names units that this case lacks:", unknown)
    outputs = dict(pairs)
    return [outputs[name] for name in names]


def _wrong_units_error(fault: str, names: list[str]) -> InputError:
    shown = [name[:40] for name in sorted(names)[:5]]
    if len(names) > 5:
        shown.append("others")
    return InputError(f"The table {fault} {join_words(shown)}. Is it the dispatch of another case?")


def _read_labelled_lines(lines: list[str], case: Case) -> list[str]:
    """Read lines of a label and an output, or return [] if the lines are not of that form.

    The labels must be the units' names in any order, or be numbered from 1.
    """
    pairs = [re.fullmatch(r"(.{1,200}?)[\s:=;,]+?(\S+?)(?:\s*MW)?,?", line) for line in lines]
    labelled = [(pair[1].strip(), pair[2].lstrip(":=;,")) for pair in pairs if pair]
    if len(labelled) != len(lines) or len(lines) != len(case.units):
        return []
    outputs = dict(labelled)
    if set(outputs) == {unit.name for unit in case.units}:
        return [outputs[unit.name] for unit in case.units]
    label_numbers = [re.sub("[^0-9]", "", label) for label, _ in labelled]
    in_order = label_numbers == [str(position) for position in range(1, len(lines) + 1)]
    if in_order and not any(re.search("[.,]", label) for label, _ in labelled) and len(lines) > 1:
        return [output for _, output in labelled]
    return []
