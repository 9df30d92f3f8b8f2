"""A case as a textbook would state it, in HTML."""

from collections.abc import Sequence
from html import escape

from dashboard.exports.markup import heading, paragraphs, to_html
from edcore.case import (
    COMMITMENT_COLUMNS,
    EMISSION_COLUMNS,
    LIMIT_COLUMNS,
    RAMP_COLUMNS,
    Case,
    Column,
    Losses,
    coefficient_order_warning,
    loss_warning,
)
from edcore.formats import case_file, numbers
from edcore.report import cost_formula
from edcore.text import number

_MATRIX_COLUMNS_PER_TABLE = 7
_MAX_MATRIX_UNITS = 60


def problem_html(case: Case, *, constant_first: bool = False) -> str:
    """State a case's units and losses in HTML. The demand is left for the caller to state."""
    units = case.units
    rules = ["P is in MW."]
    if case.has_valve_points:
        rules.append("The argument of the sine is in radians.")
    if any(unit.fuels for unit in units):
        rules.append(
            "A unit with several fuels burns the one whose range contains its output. Where two "
            "ranges meet, it burns the cheaper."
        )
    if any(unit.zones for unit in units):
        rules.append("A unit may run at the edge of a prohibited zone, but not inside it.")
    if any(unit.p0 is not None for unit in units):
        rules.append("An output may differ from the previous one by no more than the ramp limits.")
    return (
        _cost_table(case, constant_first)
        + _constraint_table(case)
        + paragraphs(" ".join(rules))
        + (_loss_tables(case, case.losses) if case.losses else paragraphs("There are no losses."))
    )


def schedule_data_html(case: Case) -> str:
    """State in HTML the data that only a schedule uses, except for the load profile."""
    ramps = [(unit.name, unit) for unit in case.units if unit.has_ramps_without_p0]
    commitments = [(unit.name, unit.commitment) for unit in case.units if unit.commitment]
    emissions = [(unit.name, unit.emission) for unit in case.units if unit.emission]
    html = ""
    if ramps:
        html += _lead_paragraph("Ramp limits apply between hours in which a unit runs.")
        html += _unit_table(ramps, RAMP_COLUMNS[1:], "")
    if commitments:
        html += _lead_paragraph(
            "A unit with no minimum up and down times runs in every hour. A start-up is hot if the "
            "unit has been off for no more than its minimum down time plus its cooling time."
        )
        html += _unit_table(commitments, COMMITMENT_COLUMNS, case.currency)
    if emissions:
        html += _lead_paragraph("A running unit emits a·P² + b·P + c + k·exp(r·P).")
        html += _unit_table(emissions, EMISSION_COLUMNS, case.emission_total_unit)
    if case.reserve:
        html += paragraphs(
            "For spinning reserve, the running units' maxima must exceed the demand by "
            f"{number(100 * case.reserve)}%."
        )
    return html


def data_warnings_html(case: Case) -> str:
    """Return a paragraph for each warning that the case's data may have been entered wrongly."""
    warnings = (coefficient_order_warning(case), loss_warning(case))
    return paragraphs(*(f"Check the data. {warning}" for warning in warnings if warning))


def repeat_script_html(title: str, script: str, case: Case) -> str:
    """Return an HTML section with a script, and the case file that the script may load."""
    return (
        f"{heading(title)}<pre>{escape(script)}</pre>"
        f"<details><summary>case.json</summary><pre>{escape(case_file.dumps(case))}</pre></details>"
    )


def _lead_paragraph(text: str) -> str:
    """Return a paragraph that is printed on the same page as the table after it."""
    return f'<p class="lead">{escape(text)}</p>\n'


def _unit_table(
    records: Sequence[tuple[str, object]], columns: Sequence[Column], measure: str
) -> str:
    """Tabulate pairs of a unit's name and an object that has an attribute for each column."""
    rows = [["Unit", *(column.heading(measure) for column in columns)]]
    for name, record in records:
        rows.append(
            [name, *(numbers.format_exact(getattr(record, column.name)) for column in columns)]
        )
    return to_html(rows)


def _cost_table(case: Case, constant_first: bool) -> str:
    limits = [column.heading(case.currency) for column in LIMIT_COLUMNS]
    rows = [["Unit", "Fuel", f"Cost ({case.currency}/h)", *limits]]
    rows += [
        [
            unit.name,
            curve.fuel,
            cost_formula(case, unit, curve, constant_first=constant_first),
            numbers.format_exact(curve.pmin),
            numbers.format_exact(curve.pmax),
        ]
        for unit in case.units
        for curve in unit.curves
    ]
    return to_html(_drop_empty_columns(rows))


def _constraint_table(case: Case) -> str:
    """Tabulate the ramp limits and prohibited zones, or return "" if there are none."""
    rows = [
        [
            unit.name,
            *(numbers.format_exact(getattr(unit, column.name)) for column in RAMP_COLUMNS),
            "; ".join(
                f"{numbers.format_exact(start)} to {numbers.format_exact(end)}"
                for start, end in unit.zones
            ),
        ]
        for unit in case.units
        if unit.zones or unit.p0 is not None
    ]
    if not rows:
        return ""
    titles = [
        "Unit",
        *(column.heading(case.currency) for column in RAMP_COLUMNS),
        "Prohibited zones (MW)",
    ]
    return to_html(_drop_empty_columns([titles, *rows]))


def _loss_tables(case: Case, losses: Losses) -> str:
    """State the loss formula and its coefficients, split into tables that fit across a page."""
    formula = _describe_losses(losses)
    names = [unit.name for unit in case.units]
    if len(names) > _MAX_MATRIX_UNITS:
        return paragraphs(
            formula, "The coefficients are too many to print. The case file has them."
        )
    rows = list(zip(names, losses.B, strict=True))
    if any(losses.B0):
        rows.append(("B0", losses.B0))
    html = _lead_paragraph(formula)
    for first in range(0, len(names), _MATRIX_COLUMNS_PER_TABLE):
        columns = slice(first, first + _MATRIX_COLUMNS_PER_TABLE)
        body = [[name, *map(numbers.format_exact, row[columns])] for name, row in rows]
        html += to_html([["B", *names[columns]], *body])
    return html


def _describe_losses(losses: Losses) -> str:
    """Give the loss formula, the units of its coefficients and any constant term, in sentences."""
    base = numbers.format_exact(losses.base_mva)
    terms = [f"PᵀBP / {base}" if base else "PᵀBP"]
    if any(losses.B0):
        terms.append("B0·P")
    if losses.B00:
        terms.append(f"B00·{base}" if base else "B00")
    measure = f"coefficients in per unit on {base} MVA" if base else "B in 1/MW"
    text = f"The loss in MW is {' + '.join(terms)}, with {measure}."
    if losses.B00:
        text += f" B00 is {numbers.format_exact(losses.B00)}."
    return text


def _drop_empty_columns(rows: list[list[str]]) -> list[tuple[str, ...]]:
    """Remove the columns that have nothing below their heading."""
    columns = [column for column in zip(*rows, strict=True) if any(column[1:])]
    return list(zip(*columns, strict=True))
