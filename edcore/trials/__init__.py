"""Repeated trials of several algorithms, their statistics, and running them in parallel."""

from typing import TYPE_CHECKING

from edcore.lazy import import_on_first_use
from edcore.trials.processes import KILLED, ONE_THREAD, ignore_working_folder
from edcore.trials.statistics import (
    SIGNIFICANCE,
    Groups,
    PairwiseTest,
    Summary,
    cautions,
    conclusion,
    grouped,
    pairwise_tests,
    summarise,
    unequal_budgets,
)
from edcore.trials.study import (
    DEFAULT_EVALUATIONS,
    Study,
    Task,
    Trial,
    labelled,
    run_trial,
    trial_of,
)
from edcore.trials.summary_rows import summary_table

if TYPE_CHECKING:
    from edcore.trials.parallel import run_study
else:
    # This loads loky.
    __getattr__, __dir__ = import_on_first_use(__name__, {"run_study": "edcore.trials.parallel"})

__all__ = [
    "DEFAULT_EVALUATIONS",
    "KILLED",
    "ONE_THREAD",
    "SIGNIFICANCE",
    "Groups",
    "PairwiseTest",
    "Study",
    "Summary",
    "Task",
    "Trial",
    "cautions",
    "conclusion",
    "grouped",
    "ignore_working_folder",
    "labelled",
    "pairwise_tests",
    "run_study",
    "run_trial",
    "summarise",
    "summary_table",
    "trial_of",
    "unequal_budgets",
]
