"""The ways a search can be kept to the constraints. Any search can use any of them.

All keep each unit within its allowed outputs. They differ in what they do about the balance.
"""

import numpy as np
from numpy.random import Generator

from edcore.arrays import Array
from edcore.case import Case, Model, feasible_box, has_strong_ripple
from edcore.constraints.repair import Repair
from edcore.constraints.slack import balanced_by, slack_unit
from edcore.constraints.valve import ValveRepair
from edcore.method import Objective, Options, Population


def resolve_handling(case: Case, constraints: str) -> str:
    """The handling that `auto` stands for on this case; any other name, unchanged."""
    if constraints != "auto":
        return constraints
    strong = any(has_strong_ripple(curve) for unit in case.units for curve in unit.curves)
    return "valve" if strong else "repair"


def dispatch_objective(model: Model, options: Options) -> Objective:
    """The case as a search sees it. Raises DemandError when the demand cannot be met."""
    handling = resolve_handling(model.case, options.constraints)
    if handling == "valve":
        valve = ValveRepair(model)
        return Objective(
            model.lower,
            model.upper,
            lambda x, rng: _feasible(*valve(x, rng)),
            model.cost,
            valve.evaluations,
        )
    if handling == "repair":
        repair = Repair(model)

        def repaired(x: Array, rng: Generator) -> Population:
            p = repair(x, rng)
            return _feasible(p, model.cost(p))

        return Objective(model.lower, model.upper, repaired, model.cost)

    feasible_box(model)
    ceiling, scale = _dearest(model.case), model.case.scale
    weight, band = options.penalty_at(scale), options.tolerance_at(scale)
    slack, band = slack_unit(model), scale.slack if handling == "slack" else band

    def unbalanced(x: Array, rng: Generator) -> Population:
        p = balanced_by(model, x, slack) if handling == "slack" else model.nearest_allowed(x)
        cost, violation = model.cost(p), np.abs(model.mismatch(p))
        if handling == "penalty":
            return penalised(p, cost, violation, weight)
        return by_feasibility_rules(p, cost, violation, band, ceiling)

    return Objective(model.lower, model.upper, unbalanced, model.cost)


def penalised(x: Array, cost: Array, violation: Array, weight: float) -> Population:
    """Prakash and Sedani, eq. 9: the cost plus a quadratic penalty."""
    return Population(x, cost + weight * violation**2, cost, violation)


def by_feasibility_rules(
    x: Array, cost: Array, violation: Array, tolerance: float, ceiling: float
) -> Population:
    """Cagnina et al., section 4.2.2: feasible beats infeasible, and nearer beats further.

    `ceiling` is above every cost, which lets one number rank by those rules.
    """
    violation = np.where(violation <= tolerance, 0.0, violation)
    return Population(x, np.where(violation > 0, ceiling + violation, cost), cost, violation)


def _feasible(p: Array, cost: Array) -> Population:
    return Population(p, cost, cost, np.zeros(len(p)))


def _dearest(case: Case) -> float:
    return sum(
        max(
            abs(k.a) * p**2 + abs(k.b) * p + abs(k.c) + abs(k.e)
            for k in unit.curves
            for p in (-k.pmin, k.pmax)
        )
        for unit in case.units
    )
