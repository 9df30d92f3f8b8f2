"""The kinds of constraint handling. Any search can use any of them.

All keep each unit within its allowed outputs. They differ in how they treat the power balance.
"""

import numpy as np
from numpy.random import Generator

from edcore.arrays import Array
from edcore.case import Case, Model, has_strong_valve_points, require_feasible_box
from edcore.constraints.repair import Repair
from edcore.constraints.slack import balance_with_slack, slack_unit
from edcore.constraints.valve import ValveRepair
from edcore.method import Objective, Options, Population


def resolve_handling(case: Case, constraints: str) -> str:
    """Return the handling that "auto" means for this case, or any other name unchanged."""
    if constraints != "auto":
        return constraints
    strong = any(has_strong_valve_points(curve) for unit in case.units for curve in unit.curves)
    return "valve" if strong else "repair"


def dispatch_objective(model: Model, options: Options) -> Objective:
    """Return the case as a search sees it. Raises DemandError when the demand cannot be met."""
    handling = resolve_handling(model.case, options.constraints)
    if handling == "valve":
        valve = ValveRepair(model)
        return Objective(
            model.lower,
            model.upper,
            lambda x, rng: _feasible_population(*valve(x, rng)),
            model.cost,
            valve.evaluations,
        )
    if handling == "repair":
        repair = Repair(model)

        def evaluate_repaired(x: Array, rng: Generator) -> Population:
            p = repair(x, rng)
            return _feasible_population(p, model.cost(p))

        return Objective(model.lower, model.upper, evaluate_repaired, model.cost)

    require_feasible_box(model)  # Raises DemandError, as the two repairs do.
    scale = model.case.scale
    ceiling = _cost_ceiling(model.case)
    weight = options.penalty_at(scale)
    tolerance = scale.solver_tolerance if handling == "slack" else options.tolerance_at(scale)
    slack = slack_unit(model)

    def evaluate_unrepaired(x: Array, rng: Generator) -> Population:
        p = balance_with_slack(model, x, slack) if handling == "slack" else model.nearest_allowed(x)
        cost, violation = model.cost(p), np.abs(model.mismatch(p))
        if handling == "penalty":
            return rank_by_penalty(p, cost, violation, weight)
        return rank_by_feasibility_rules(p, cost, violation, tolerance, ceiling)

    return Objective(model.lower, model.upper, evaluate_unrepaired, model.cost)


def rank_by_penalty(x: Array, cost: Array, violation: Array, weight: float) -> Population:
    """Rank points by their cost plus a quadratic penalty (Prakash and Sedani, eq. 9)."""
    return Population(x, cost + weight * violation**2, cost, violation)


def rank_by_feasibility_rules(
    x: Array, cost: Array, violation: Array, tolerance: float, ceiling: float
) -> Population:
    """Rank feasible points by cost, and after them the others by their violation.

    These are the rules of Cagnina et al., section 4.2.2. `ceiling` is above every cost, so that one
    fitness value can express them.
    """
    violation = np.where(violation <= tolerance, 0.0, violation)
    return Population(x, np.where(violation > 0, ceiling + violation, cost), cost, violation)


def _feasible_population(p: Array, cost: Array) -> Population:
    return Population(p, cost, cost, np.zeros(len(p)))


def _cost_ceiling(case: Case) -> float:
    """Return a cost that no dispatch within the limits exceeds."""
    return sum(
        max(
            abs(k.a) * p**2 + abs(k.b) * p + abs(k.c) + abs(k.e)
            for k in unit.curves
            for p in (-k.pmin, k.pmax)
        )
        for unit in case.units
    )
