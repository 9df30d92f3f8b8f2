"""Repeated trials of several algorithms, their statistics, and running them in parallel."""

from typing import TYPE_CHECKING

from edcore.lazy import import_on_first_use
from edcore.trials.processes import SINGLE_THREAD_ENV, WORKER_KILLED_MESSAGE, ignore_working_folder
from edcore.trials.statistics import (
    SIGNIFICANCE_LEVEL,
    PairwiseTest,
    Summary,
    TrialGroups,
    describe_unequal_budgets,
    fairness_warnings,
    group_trials,
    pairwise_tests,
    state_conclusion,
    summarise,
)
from edcore.trials.study import (
    DEFAULT_EVALUATIONS,
    Study,
    Task,
    Trial,
    label_setups,
    make_trial,
    run_trial,
)
from edcore.trials.summary_rows import summary_table

if TYPE_CHECKING:
    from edcore.trials.parallel import run_study
else:
    # This loads loky.
    __getattr__, __dir__ = import_on_first_use(__name__, {"run_study": "edcore.trials.parallel"})

__all__ = [
    "DEFAULT_EVALUATIONS",
    "SIGNIFICANCE_LEVEL",
    "SINGLE_THREAD_ENV",
    "WORKER_KILLED_MESSAGE",
    "PairwiseTest",
    "Study",
    "Summary",
    "Task",
    "Trial",
    "TrialGroups",
    "describe_unequal_budgets",
    "fairness_warnings",
    "group_trials",
    "ignore_working_folder",
    "label_setups",
    "make_trial",
    "pairwise_tests",
    "run_study",
    "run_trial",
    "state_conclusion",
    "summarise",
    "summary_table",
]
