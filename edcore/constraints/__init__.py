"""Constraint handling: how any search is kept to the limits and the power balance."""

from edcore.constraints.handling import (
    by_feasibility_rules,
    dispatch_objective,
    penalised,
    resolve_handling,
)
from edcore.constraints.repair import Repair, step_to_deliver
from edcore.constraints.slack import slack_unit
from edcore.constraints.valve import balance_with_cheapest_unit, taking_remainder

__all__ = [
    "Repair",
    "balance_with_cheapest_unit",
    "by_feasibility_rules",
    "dispatch_objective",
    "penalised",
    "resolve_handling",
    "slack_unit",
    "step_to_deliver",
    "taking_remainder",
]
