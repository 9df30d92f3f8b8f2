"""Tables of a study's rank tests and of its individual trials."""

from collections.abc import Sequence

from edcore.report import Table
from edcore.trials import SIGNIFICANCE_LEVEL, PairwiseTest, Study, Trial

RESULT_FIELDS = (
    "algorithm",
    "seed",
    "cost",
    "feasible",
    "mismatch",
    "loss",
    "evaluations",
    "seconds",
)
"""The fields of a result that are exported for each trial."""


def rank_test_table(tests: Sequence[PairwiseTest]) -> Table:
    """Return a table with a row for each pair that was tested, the smallest p-value first."""
    rows = [["Better rank", "Worse rank", "Corrected p-value", "Statistically significant?"]]
    for test in sorted(tests, key=lambda test: test.p):
        p_value = f"{test.p:.4f}" if test.p >= 1e-4 else "<0.0001"
        rows.append(
            [test.ahead, test.behind, p_value, "yes" if test.p < SIGNIFICANCE_LEVEL else "no"]
        )
    return rows


def trial_rows(study: Study, trials: Sequence[Trial]) -> list[list[object]]:
    """Return a row for each trial, at full precision and with the settings that repeat it."""
    headings: list[object] = ["label", *RESULT_FIELDS, "settings"]
    rows = [headings + [f"{unit.name} (MW)" for unit in study.case.units]]
    for trial in trials:
        changed = study.setups[trial.label].non_defaults()
        settings = " ".join(f"{name}={value}" for name, value in changed.items() if name != "seed")
        values = [getattr(trial.result, name) for name in RESULT_FIELDS]
        rows.append([trial.label, *values, settings, *trial.result.dispatch])
    return rows
