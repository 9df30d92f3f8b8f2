"""Constraint handling: how any search is kept to the limits and the power balance."""

from edcore.constraints.handling import (
    dispatch_objective,
    rank_by_feasibility_rules,
    rank_by_penalty,
    resolve_handling,
)
from edcore.constraints.repair import Repair, step_to_deliver
from edcore.constraints.slack import slack_unit
from edcore.constraints.valve import balance_with_cheapest_unit, balancing_outputs

__all__ = [
    "Repair",
    "balance_with_cheapest_unit",
    "balancing_outputs",
    "dispatch_objective",
    "rank_by_feasibility_rules",
    "rank_by_penalty",
    "resolve_handling",
    "slack_unit",
    "step_to_deliver",
]
