"""A study's summary as rows of text."""

from collections.abc import Sequence

from edcore.case import Case
from edcore.report import Table
from edcore.text import fixed
from edcore.trials.statistics import Summary


def summary_table(summaries: Sequence[Summary], case: Case) -> Table:
    costs = [f"{name} ({case.currency}/h)" for name in ("Best", "Mean", "Worst", "Deviation")]
    heading = ["Algorithm", "Handling", "Trials", *costs, "Feasible", "Optimal"]
    unbalanced = any(s.feasible_share < 1 for s in summaries)
    return [
        [*heading, *["Median imbalance (MW)"] * unbalanced, "Evaluations", "Time (s)"],
        *(
            [
                s.label,
                s.constraints,
                str(s.trials),
                *map(case.scale.cost, (s.best, s.mean, s.worst, s.deviation)),
                f"{s.feasible_share:.0%}",
                "–" if s.optimal_share is None else f"{s.optimal_share:.0%}",
                *[f"{s.imbalance:.2g}" if s.imbalance > case.scale.tolerance else "0"] * unbalanced,
                fixed(s.evaluations, 0),
                fixed(s.seconds),
            ]
            for s in summaries
        ),
    ]
