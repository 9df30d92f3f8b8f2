"""A result as text and tables: the gap, cost formulas, and the worked solution."""

from edcore.report.cost_formulas import cost_formula, formula, written
from edcore.report.gap import (
    bracketed_percent,
    describe_gap,
    is_at_optimum,
    percent,
    percent_above,
    reaches_optimum,
    reference_cost,
)
from edcore.report.rounded_outputs import RoundedAudit, check_rounded, require_brief, split_outputs
from edcore.report.tables import Table, dispatch_rows, is_figures, lambda_rows, marginal_units
from edcore.report.worked_solution.lines import Fraction, Section, as_text
from edcore.report.worked_solution.solution import WorkedSolution

__all__ = [
    "Fraction",
    "RoundedAudit",
    "Section",
    "Table",
    "WorkedSolution",
    "as_text",
    "bracketed_percent",
    "check_rounded",
    "cost_formula",
    "describe_gap",
    "dispatch_rows",
    "formula",
    "is_at_optimum",
    "is_figures",
    "lambda_rows",
    "marginal_units",
    "percent",
    "percent_above",
    "reaches_optimum",
    "reference_cost",
    "require_brief",
    "split_outputs",
    "written",
]
