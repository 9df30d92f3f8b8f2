"""A dispatch, and the iterations that led to it, as tables of text with a heading row."""

from collections.abc import Sequence

from edcore.case import Audit, Case
from edcore.method import LambdaStep

Table = list[list[str]]

_MAX_UNIT_COLUMNS = 6


def dispatch_rows(case: Case, audit: Audit, optimum: Sequence[float] | None = None) -> Table:
    """Return a row for each unit. Columns that would be empty are left out."""
    scale = case.scale
    columns = [
        ["Unit", *(unit.name for unit in audit.units)],
        ["Output (MW)", *(scale.format_power(unit.output, 4) for unit in audit.units)],
        ["Optimal (MW)", *(scale.format_power(p, 4) for p in optimum or ())],
        [f"Cost ({case.currency}/h)", *(scale.format_cost(unit.cost) for unit in audit.units)],
        ["Fuel", *(unit.fuel for unit in audit.units)],
        ["Binding limit", *(unit.binding or "none" for unit in audit.units)],
    ]
    return [list(row) for row in zip(*(c for c in columns if any(c[1:])), strict=True)]


def lambda_rows(case: Case, steps: Sequence[LambdaStep]) -> Table:
    """Return a row for each iteration. With many units, only their total output is shown.

    As in the worked solution, ΔP is demand + loss − generation.
    """
    scale = case.scale
    shown = len(case.units) if len(case.units) <= _MAX_UNIT_COLUMNS else 0
    outputs = [f"P {unit.name} (MW)" for unit in case.units[:shown]]
    totals = ["Total (MW)", "Loss (MW)", "Mismatch ΔP (MW)"]
    rows = [["Iteration", f"λ ({case.currency}/MWh)", *outputs, *totals]]
    for k, step in enumerate(steps, 1):
        powers = map(scale.format_power, (*step.dispatch[:shown], sum(step.dispatch), step.loss))
        rows.append(
            [
                str(k),
                scale.format_price(step.lambda_),
                *powers,
                scale.format_power(-step.mismatch, 4),
            ]
        )
    return rows


def describe_marginal_units(names: Sequence[str]) -> str:
    """List the first ten marginal units, or say that there are none."""
    if not names:
        return "none: no unit can change its output freely"
    more = f" and {len(names) - 10:,} more" if len(names) > 10 else ""
    return ", ".join(names[:10]) + more


def is_numeric_column(cells: Sequence[str]) -> bool:
    """Tell whether a column's cells are numbers or dashes, and so should align right."""
    return all(cell[:1] in "-–<0123456789" and "·" not in cell for cell in cells)
