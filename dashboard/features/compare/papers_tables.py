"""A paper's experiment as rows, each with what is printed, the finding and the optimum."""

from collections.abc import Sequence

from dashboard.features.compare.study_tables import FIGURES
from dashboard.papers.verdicts import Reproduction
from edcore.report import Table


def summary_table(found: Sequence[Reproduction]) -> Table:
    heading = ["Row", "Terms", "Handling", "Finding", "Optimum", "Printed best", "Our best"]
    rows = [[*heading, "Printed mean", "Our mean", found[0].imbalance_heading, "Trials"]]
    for own in found:
        figures = map(own.shown, (own.optimum, own.row.best, own.best, own.row.mean, own.mean))
        said = own.row.label, _terms(own), own.trials[0].result.constraints or "", own.finding
        rows.append([*said, *figures, own.imbalance, str(len(own.trials))])
    return rows


def trial_rows(found: Sequence[Reproduction]) -> list[list[object]]:
    """A row for each trial, with every digit and the settings that repeat it."""
    experiment = found[0].experiment
    units = experiment.case(own=True).units if experiment.sample else ()
    heading: list[object] = ["paper", "experiment", "label", "terms", "finding", "optimum"]
    heading += ["printed best", "printed mean", "printed worst", "objective", *FIGURES]
    rows = [
        [*heading, "system", "B00 (MW)", "settings", *([f"{u.name} (MW)" for u in units] or "xy")]
    ]
    for own in found:
        row, losses = own.row, experiment.case(own=own.own).losses if units else None
        about = [experiment.paper, experiment.title, row.label, _terms(own), own.finding]
        printed = [own.optimum, row.best, row.mean, row.worst]
        data = [
            experiment.sample or row.function,
            losses and round(losses.B00 * (losses.base_mva or 1), 9),
        ]
        settings = experiment.setup(row, own=own.own).non_defaults()
        given = " ".join(f"{name}={value}" for name, value in settings.items())
        for result in (trial.result for trial in own.trials):
            values = [own.value(result), *(getattr(result, name) for name in FIGURES)]
            rows.append([*about, *printed, *values, *data, given, *result.dispatch])
    return rows


def _terms(verdict: Reproduction) -> str:
    return "the paper's" if verdict.own else "ours"
