"""A result as text and tables: the gap, cost formulas, and the worked solution."""

from typing import TYPE_CHECKING

from edcore.lazy import import_on_first_use
from edcore.report.cost_formulas import cost_formula, describe_unit_cost, format_cost_formula
from edcore.report.gap import (
    describe_gap,
    format_gap_percent,
    format_percent,
    is_at_optimum,
    percent_above,
    reaches_optimum,
    reference_cost,
)
from edcore.report.rounded_outputs import (
    RoundedAudit,
    check_rounded,
    require_dispatch_length,
    split_outputs,
)
from edcore.report.tables import (
    Table,
    describe_marginal_units,
    dispatch_rows,
    is_numeric_column,
    lambda_rows,
)
from edcore.report.worked_solution.lines import Fraction, Section, as_text

if TYPE_CHECKING:
    from edcore.report.worked_solution.solution import WorkedSolution
else:
    __getattr__, __dir__ = import_on_first_use(
        __name__, {"WorkedSolution": "edcore.report.worked_solution.solution"}
    )

__all__ = [
    "Fraction",
    "RoundedAudit",
    "Section",
    "Table",
    "WorkedSolution",
    "as_text",
    "check_rounded",
    "cost_formula",
    "describe_gap",
    "describe_marginal_units",
    "describe_unit_cost",
    "dispatch_rows",
    "format_cost_formula",
    "format_gap_percent",
    "format_percent",
    "is_at_optimum",
    "is_numeric_column",
    "lambda_rows",
    "percent_above",
    "reaches_optimum",
    "reference_cost",
    "require_dispatch_length",
    "split_outputs",
]
