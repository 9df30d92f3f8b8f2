"""Checking a dispatch that was typed or printed, and so has been rounded."""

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
from edcore.text import listed

_OUR_HEADINGS = ("unit", "output (mw)")


@dataclass(frozen=True)
class RoundedAudit:
    audit: Audit
    tolerance: float
    """MW allowed to each unit."""
    balance_tolerance: float
    cost_rounding: float
    """How much the cost could differ if the outputs had all their digits."""

    @property
    def allowance(self) -> str:
        if self.balance_tolerance == self.audit.scale.tolerance:
            return "The outputs are taken as exact, with no allowance for rounding."
        each, balance = map(numbers.typed, (self.tolerance, self.balance_tolerance))
        return f"Tolerance: {each} MW for each unit and {balance} MW for the balance."


def require_brief(text: str) -> None:
    if len(text) > 300 * MAX_UNITS:
        raise InputError("That is too much text for a dispatch. Give one output for each unit.")


def split_outputs(text: str, case: Case) -> list[str]:
    """The outputs in a row, a column, each after its unit's name, or our own dispatch table."""
    require_brief(text)
    if (pairs := _our_table(text)) is not None:
        return _in_order(pairs, case)
    text = text.strip().strip("[]()")
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    if named := _by_name(lines, case):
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
    """Check outputs given as text. By default each may be off by half its last usual digit,
    and the balance by that much for every unit. Whole numbers throughout are taken as exact."""
    if tolerance is not None and not 0 <= tolerance <= 1e3:
        raise InputError(f"The tolerance is {tolerance:g} MW. Give one from 0 to 1,000.")
    mark = numbers.decimal_mark(outputs)
    dispatch = []
    for place, text in enumerate(outputs, 1):
        try:
            dispatch.append(numbers.parse(text, mark))
        except InputError as error:
            raise InputError(f"Output {place} {error}.") from None
    places = [numbers.decimals(t) for t, p in zip(outputs, dispatch, strict=True) if p % 1]
    rounding = float(f"0.5e-{median_high(places)}") if places else 0.0
    rounding = min(rounding, case.scale.power_unit / 2)  # 0.003 MW may be exactly 3 kW.
    least, in_all = case.scale.tolerance, float(f"{rounding * len(dispatch):.12g}")
    each = max(rounding if tolerance is None else tolerance, least)
    balance = max(in_all, least) if tolerance is None else each
    audit = check(case, dispatch, tolerance=each, balance_tolerance=balance)
    costs = Model(case).unit_costs(np.array(dispatch) + np.array([[0], [-rounding], [rounding]]))
    return RoundedAudit(audit, each, balance, float(np.abs(costs[1:] - costs[0]).max(axis=0).sum()))


def _our_table(text: str) -> list[tuple[str, str]] | None:
    """Each row's unit and output, if the text has our headings."""
    text = without_delimiter_hint(text.lstrip("\ufeff")).strip()
    delimiter = sniff_delimiter(text.partition("\n")[0], lambda rows: (_has_our_headings(rows),))
    try:
        rows = list(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return None
    if not _has_our_headings(rows):
        return None
    unit, output = map(_headings(rows[0]).index, _OUR_HEADINGS)
    padded = (row + [""] * len(rows[0]) for row in rows[1:] if "".join(row).strip())
    return [(unescape_formula(row[unit]).strip(), row[output].strip()) for row in padded]


def _has_our_headings(rows: list[list[str]]) -> bool:
    return bool(rows) and set(_OUR_HEADINGS) <= set(_headings(rows[0]))


def _headings(row: list[str]) -> list[str]:
    return [numbers.plain(cell).lower() for cell in row]


def _in_order(pairs: list[tuple[str, str]], case: Case) -> list[str]:
    """By name, so the rows may have been sorted."""
    given = [name for name, _ in pairs]
    counts, names = Counter(given), [unit.name for unit in case.units]
    faults = {
        "has no row for": [name for name in names if name not in counts],
        "has more than one row for": [name for name, times in counts.items() if times > 1],
        "names units that this case lacks:": list(counts.keys() - set(names)),
    }
    for fault, which in faults.items():
        if which:
            some = listed([name[:40] for name in sorted(which)[:5]] + ["others"] * (len(which) > 5))
            raise InputError(f"The table {fault} {some}. Is it the dispatch of another case?")
    outputs = dict(pairs)
    return [outputs[name] for name in names]


def _by_name(lines: list[str], case: Case) -> list[str]:
    """Lines of a label and an output: by name where the labels are the units', else in order."""
    pairs = [re.fullmatch(r"(.{1,200}?)[\s:=;,]+?(\S+?)(?:\s*MW)?,?", line) for line in lines]
    labelled = [(pair[1].strip(), pair[2].lstrip(":=;,")) for pair in pairs if pair]
    if len(labelled) != len(lines) or len(lines) != len(case.units):
        return []
    given = dict(labelled)
    if set(given) == {unit.name for unit in case.units}:
        return [given[unit.name] for unit in case.units]
    serial = [re.sub("[^0-9]", "", label) for label, _ in labelled]
    in_order = serial == [str(place) for place in range(1, len(lines) + 1)]
    if in_order and not any(re.search("[.,]", label) for label, _ in labelled) and len(lines) > 1:
        return [output for _, output in labelled]
    return []
