"""A study's rank tests, and every one of its trials, as rows."""

from collections.abc import Sequence

from edcore.report import Table
from edcore.trials import SIGNIFICANCE, PairwiseTest, Study, Trial

FIGURES = ("algorithm", "seed", "cost", "feasible", "mismatch", "loss", "evaluations", "seconds")


def contest_table(tests: Sequence[PairwiseTest]) -> Table:
    rows = [["Ranks ahead", "of", "Corrected p", "Larger than chance?"]]
    for ahead, behind, p in sorted(tests, key=lambda test: test.p):
        shown = f"{p:.4f}" if p >= 1e-4 else "<0.0001"
        rows.append([ahead, behind, shown, "yes" if p < SIGNIFICANCE else "can't tell"])
    return rows


def trial_rows(study: Study, trials: Sequence[Trial]) -> list[list[object]]:
    """A row for each trial, with every digit and the settings that repeat it."""
    heading: list[object] = ["label", *FIGURES, "settings"]
    rows = [heading + [f"{unit.name} (MW)" for unit in study.case.units]]
    for trial in trials:
        settings = study.setups[trial.label].non_defaults()
        given = " ".join(f"{name}={value}" for name, value in settings.items() if name != "seed")
        values = [getattr(trial.result, name) for name in FIGURES]
        rows.append([trial.label, *values, given, *trial.result.dispatch])
    return rows
