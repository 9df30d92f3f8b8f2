"""Scheduling a load profile: dynamic dispatch, unit commitment and emissions."""

from typing import TYPE_CHECKING

from edcore.lazy import import_on_first_use
from edcore.scheduling.checking import check_schedule, commitment_violations
from edcore.scheduling.priority import priority_list
from edcore.scheduling.problem import build_problem
from edcore.scheduling.result import Schedule
from edcore.scheduling.solving import DEFAULT_TIME_LIMIT, schedule, schedule_with_commitment
from edcore.scheduling.switching import state_after
from edcore.scheduling.tables import (
    describe_optimality,
    format_emission,
    hour_rows,
    output_rows,
    price_reasons,
    total_rows,
)

if TYPE_CHECKING:
    from edcore.scheduling.engine.outer_approximation import optimise
    from edcore.scheduling.infeasibility import least_emission
else:
    # These load SciPy and Clarabel.
    __getattr__, __dir__ = import_on_first_use(
        __name__,
        {
            "least_emission": "edcore.scheduling.infeasibility",
            "optimise": "edcore.scheduling.engine.outer_approximation",
        },
    )

__all__ = [
    "DEFAULT_TIME_LIMIT",
    "Schedule",
    "build_problem",
    "check_schedule",
    "commitment_violations",
    "describe_optimality",
    "format_emission",
    "hour_rows",
    "least_emission",
    "optimise",
    "output_rows",
    "price_reasons",
    "priority_list",
    "schedule",
    "schedule_with_commitment",
    "state_after",
    "total_rows",
]
