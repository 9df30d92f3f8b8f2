"""The figures of an optimal dispatch that the System page shows."""

from dataclasses import dataclass

import numpy as np

from dashboard.analysis.equal_lambda import penalty_factors
from dashboard.analysis.marginal import marginal_cost
from edcore.case import Binding, Case, Model, Unit
from edcore.method import Result
from edcore.report import reference_cost


@dataclass(frozen=True)
class UnitAtOptimum:
    """One unit at its optimal output."""

    unit: Unit
    output: float
    cost: float
    incremental: float
    """Its incremental cost times its penalty factor. Where that jumps, the value nearest to λ."""
    penalty_factor: float
    binding: Binding


@dataclass(frozen=True)
class Optimum:
    """The result of branch and bound. Unless it is `proven`, it is only the best so far."""

    case: Case
    cost: float
    lower_bound: float
    proven: bool
    loss: float
    lambda_: float | None
    """The marginal cost, or None if no unit is marginal or the result is not proven."""
    units: dict[str, UnitAtOptimum]
    """By the ids of the draft's rows, which a unit keeps through any edit."""

    @classmethod
    def of(cls, case: Case, unit_ids: list[str], result: Result) -> "Optimum":
        """Collect the figures of a result of branch and bound."""
        model, p = Model(case), np.array(result.dispatch)
        factors = penalty_factors(model, p)
        price = marginal_cost(model, result) if result.proven else None
        pmin, pmax = np.array([(unit.pmin, unit.pmax) for unit in case.units]).T
        offset = np.minimum(case.scale.binding_tolerance, (pmax - pmin) / 2)
        below, above = (
            factors * model.incremental_cost(np.clip(side, pmin + offset, pmax - offset))
            for side in (p - offset, p + offset)
        )
        target = (below + above) / 2 if price is None else price
        incremental = np.clip(target, np.minimum(below, above), np.maximum(below, above))
        units = {
            unit_id: UnitAtOptimum(
                unit,
                report.output,
                report.cost,
                float(incremental[i]),
                float(factors[i]),
                Binding(report.binding),
            )
            for i, (unit_id, unit, report) in enumerate(
                zip(unit_ids, case.units, result.units, strict=True)
            )
        }
        return cls(
            case, result.cost, reference_cost(result), result.proven, result.loss, price, units
        )


def margin_changes(before: Optimum, case: Case, index: int) -> tuple[float, float]:
    """Return how an edit changed a unit's incremental cost and its penalty factor.

    Both are measured at the outputs from before the edit, so the case must have the same units.
    """
    p = np.array([unit.output for unit in before.units.values()])
    old, new = Model(before.case), Model(case)
    slopes = new.incremental_cost(p) - old.incremental_cost(p)
    factors = penalty_factors(new, p) - penalty_factors(old, p)
    return float(slopes[index]), float(factors[index])
