"""Tables of a repeated experiment, with the reported results, our findings and the optimum."""

from collections.abc import Sequence

from dashboard.features.compare.study_tables import RESULT_FIELDS
from dashboard.papers.verdicts import Reproduction, reproduction_table
from edcore.report import Table

SUMMARY_TEXT_COLUMNS = 4
"""The number of columns at the left of the summary table that hold text, not numbers."""


def screen_tables(reproductions: Sequence[Reproduction]) -> list[Table]:
    """Return the findings and the costs as two tables, if there are two models to make one wide."""
    table = reproduction_table(reproductions)
    if all(reproduction.is_paper_model for reproduction in reproductions):
        return [table]
    findings = [1, 2, table[0].index(reproductions[0].mismatch_heading)]
    costs = [k for k in range(1, len(table[0])) if k not in findings]
    return [[[row[k] for k in (0, *columns)] for row in table] for columns in (findings, costs)]


def summary_table(reproductions: Sequence[Reproduction]) -> Table:
    """Return a table with a row for each reported result under each model."""
    headings = ["Row", "Model", "Handling", "Finding", "Optimum", "Reported best", "Our best"]
    headings += ["Reported mean", "Our mean", reproductions[0].mismatch_heading, "Trials"]
    rows = [headings]
    for reproduction in reproductions:
        reported, trials = reproduction.row, reproduction.trials
        values = (
            reproduction.optimum,
            reported.best,
            reproduction.best,
            reported.mean,
            reproduction.mean,
        )
        rows.append(
            [
                reported.label,
                _model_name(reproduction),
                trials[0].result.constraints or "",
                reproduction.finding,
                *map(reproduction.format_value, values),
                reproduction.median_mismatch,
                str(len(trials)),
            ]
        )
    return rows


def trial_rows(reproductions: Sequence[Reproduction]) -> list[list[object]]:
    """Return a row for each trial, at full precision and with the settings that repeat it."""
    experiment = reproductions[0].experiment
    if experiment.sample:
        variables = [f"{unit.name} (MW)" for unit in experiment.case(is_paper_model=True).units]
    else:
        variables = ["x", "y"]
    headings: list[object] = ["paper", "experiment", "label", "model", "finding", "optimum"]
    headings += ["reported best", "reported mean", "reported worst", "objective", *RESULT_FIELDS]
    headings += ["case", "B00 (MW)", "settings", *variables]
    rows = [headings]
    for reproduction in reproductions:
        reported = reproduction.row
        settings = experiment.setup(
            reported, is_paper_model=reproduction.is_paper_model
        ).non_defaults()
        finding, constant_loss = reproduction.finding, _constant_loss(reproduction)
        for trial in reproduction.trials:
            rows.append(
                [
                    experiment.paper,
                    experiment.title,
                    reported.label,
                    _model_name(reproduction),
                    finding,
                    reproduction.optimum,
                    reported.best,
                    reported.mean,
                    reported.worst,
                    reproduction.value(trial.result),
                    *(getattr(trial.result, name) for name in RESULT_FIELDS),
                    experiment.sample or reported.function,
                    constant_loss,
                    " ".join(f"{name}={value}" for name, value in settings.items()),
                    *trial.result.dispatch,
                ]
            )
    return rows


def _constant_loss(reproduction: Reproduction) -> float | None:
    """Return the model's B00 in MW, or None if it has no losses."""
    experiment = reproduction.experiment
    losses = (
        experiment.case(is_paper_model=reproduction.is_paper_model).losses
        if experiment.sample
        else None
    )
    return round(losses.B00 * (losses.base_mva or 1), 9) if losses else None


def _model_name(reproduction: Reproduction) -> str:
    return "the paper's" if reproduction.is_paper_model else "ours"
