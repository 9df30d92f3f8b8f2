"""A case as a textbook would state it, in HTML."""

from collections.abc import Sequence
from html import escape

from dashboard.exports.markup import heading, paragraphs, to_html
from edcore.case import (
    COMMITMENT,
    EMISSION,
    LIMITS,
    RAMPS,
    Case,
    Column,
    Losses,
    coefficient_order_warning,
    loss_warning,
)
from edcore.formats import case_file, numbers
from edcore.report import cost_formula
from edcore.text import number

_COLUMNS_ACROSS, _MOST_MATRIX_UNITS = 7, 60


def problem(case: Case, *, constant_first: bool = False) -> str:
    """The units and the losses, but not the demand."""
    units = case.units
    rules = [
        "P is in MW." + " The sine is of radians." * case.rippled,
        "A unit with several fuels burns the one in whose range it runs; where two meet, the "
        "cheaper." * any(unit.fuels for unit in units),
        "A unit may run at the edge of a prohibited zone, but not inside it."
        * any(unit.zones for unit in units),
        "An output may differ from the previous one by no more than the ramp limits."
        * any(unit.p0 is not None for unit in units),
    ]
    return (
        _costs(case, constant_first)
        + _constraints(case)
        + paragraphs(" ".join(filter(None, rules)))
        + (_losses(case, case.losses) if case.losses else paragraphs("There are no losses."))
    )


def day_rules(case: Case) -> str:
    """What only a schedule uses, but for the profile."""
    idle = [unit for unit in case.units if unit.ramps_from_nothing]
    emits = [(u.name, u.emission) for u in case.units if u.emission]
    stops = [(u.name, u.commitment) for u in case.units if u.commitment]
    tables = [
        _by_unit([(unit.name, unit) for unit in idle], RAMPS[1:], ""),
        _by_unit(stops, COMMITMENT, case.currency),
        _by_unit(emits, EMISSION, case.emitted_in),
    ]
    rules = [
        "Ramp limits bind between hours in which a unit runs.",
        "A unit with no minimum times runs in every hour. A start is hot after at most the "
        "minimum down time and the cooling time.",
        "A running unit emits Quadratic·P² + Linear·P + Constant + Factor·exp(Rate·P).",
    ]
    reserve = f"The running units' maxima must exceed the demand by {number(100 * case.reserve)}%."
    return "".join(
        f'<p class="lead">{rule}</p>{table}'
        for rule, table in zip(rules, tables, strict=True)
        if table
    ) + paragraphs(reserve * bool(case.reserve))


def data_doubts(case: Case) -> str:
    doubts = (coefficient_order_warning(case), loss_warning(case))
    return paragraphs(*(f"Check the data. {own}" for own in doubts if own))


def how_to_repeat(title: str, script: str, case: Case) -> str:
    """A script, and the case file that it may load."""
    return (
        f"{heading(title)}<pre>{escape(script)}</pre>"
        f"<details><summary>case.json</summary><pre>{escape(case_file.dumps(case))}</pre></details>"
    )


def _by_unit(owners: Sequence[tuple[str, object]], columns: Sequence[Column], measure: str) -> str:
    rows = [[name, *(numbers.typed(getattr(own, c.name)) for c in columns)] for name, own in owners]
    return to_html([["Unit", *(c.heading(measure) for c in columns)], *rows]) if rows else ""


def _costs(case: Case, constant_first: bool) -> str:
    limits = [column.heading(case.currency) for column in LIMITS]
    rows = [["Unit", "Fuel", f"Cost ({case.currency}/h)", *limits]]
    rows += [
        [
            unit.name,
            curve.fuel,
            cost_formula(case, unit, curve, constant_first=constant_first),
            numbers.typed(curve.pmin),
            numbers.typed(curve.pmax),
        ]
        for unit in case.units
        for curve in unit.curves
    ]
    return _filled_columns(rows)


def _constraints(case: Case) -> str:
    rows = [
        [
            unit.name,
            *(numbers.typed(getattr(unit, column.name)) for column in RAMPS),
            "; ".join(
                f"{numbers.typed(start)} to {numbers.typed(end)}" for start, end in unit.zones
            ),
        ]
        for unit in case.units
        if unit.zones or unit.p0 is not None
    ]
    heading = ["Unit", *(column.heading(case.currency) for column in RAMPS), "Prohibited (MW)"]
    return _filled_columns([heading, *rows]) if rows else ""


def _losses(case: Case, losses: Losses) -> str:
    linear, constant, base = any(losses.B0), bool(losses.B00), numbers.typed(losses.base_mva)
    terms = [f"PᵀBP / {base}" if base else "PᵀBP", "B0·P" * linear]
    terms.append((f"B00·{base}" if base else "B00") * constant)
    said = (
        f"The loss in MW is {' + '.join(filter(None, terms))}, with "
        + (f"coefficients in per unit on {base} MVA." if base else "B in 1/MW.")
        + f" B00 is {numbers.typed(losses.B00)}." * constant
    )
    names = [unit.name for unit in case.units]
    if len(names) > _MOST_MATRIX_UNITS:
        return paragraphs(said, "The coefficients are too many to print. The case file has them.")
    rows = [*zip(names, losses.B, strict=True), *[("B0", losses.B0)] * linear]
    blocks = (slice(k, k + _COLUMNS_ACROSS) for k in range(0, len(names), _COLUMNS_ACROSS))
    return f'<p class="lead">{escape(said)}</p>\n' + "".join(
        to_html(
            [["B", *names[own]], *([name, *map(numbers.typed, row[own])] for name, row in rows)]
        )
        for own in blocks
    )


def _filled_columns(rows: list[list[str]]) -> str:
    return to_html(list(zip(*(c for c in zip(*rows, strict=True) if any(c[1:])), strict=True)))
