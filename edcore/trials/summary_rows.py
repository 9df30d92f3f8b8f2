"""A study's summary as rows of text."""

from collections.abc import Sequence

from edcore.case import Case
from edcore.report import Table
from edcore.text import fixed
from edcore.trials.statistics import Summary


def summary_table(summaries: Sequence[Summary], case: Case) -> Table:
    """Return a heading and a row for each summary, with the imbalance if a trial is infeasible."""
    show_imbalance = any(summary.feasible_share < 1 for summary in summaries)
    statistics = ("Best", "Mean", "Worst", "Standard deviation")
    costs = [f"{name} ({case.currency}/h)" for name in statistics]
    heading = ["Algorithm", "Constraint handling", "Trials", *costs, "Feasible", "Optimal"]
    if show_imbalance:
        heading.append("Median imbalance (MW)")
    heading += ["Evaluations", "Time (s)"]
    return [heading, *(_summary_row(summary, case, show_imbalance) for summary in summaries)]


def _summary_row(summary: Summary, case: Case, show_imbalance: bool) -> list[str]:
    row = [
        summary.label,
        summary.constraints,
        str(summary.trials),
        *map(
            case.scale.format_cost, (summary.best, summary.mean, summary.worst, summary.deviation)
        ),
        f"{summary.feasible_share:.0%}",
        "–" if summary.optimal_share is None else f"{summary.optimal_share:.0%}",
    ]
    if show_imbalance:
        row.append(f"{summary.imbalance:.2g}" if summary.imbalance > case.scale.tolerance else "0")
    return [*row, fixed(summary.evaluations, 0), fixed(summary.seconds)]
