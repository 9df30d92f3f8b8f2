"""The marginal cost λ of an optimal dispatch."""

import numpy as np

from dashboard.analysis.equal_lambda import penalty_factors
from edcore.case import Audit, Model


def marginal_cost(model: Model, optimum: Audit) -> float | None:
    """Return the cost of delivering one more MW, or None if no unit is marginal.

    It is the incremental cost times the penalty factor of the units that no constraint holds.
    """
    p = np.array(optimum.dispatch)
    is_marginal = [not unit.binding for unit in optimum.units]
    prices = (model.incremental_cost(p) * penalty_factors(model, p))[is_marginal]
    return float(np.median(prices)) if len(prices) else None
