"""Dispatch at equal incremental cost, ignoring a case's valve points and prohibited zones."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from edcore.arrays import Array
from edcore.case import Audit, Case, Model, check, servable_range
from edcore.classical import CoordinationEquations, iterate_lambda, lambda_caveats
from edcore.method import LambdaStep

_MAX_PRICE_STEPS = 120


@dataclass(frozen=True)
class LambdaResponse:
    """What the units do at one value of λ."""

    step: LambdaStep
    penalty_factors: tuple[float, ...]
    incremental: tuple[float, ...]
    """Each unit's incremental cost times its penalty factor. This is λ unless it is at a limit."""
    delivered: float
    """The total output less the loss."""
    cost: float
    """The cost on the smooth curves."""


@dataclass(frozen=True)
class EqualLambda:
    """The solution by lambda iteration, and the figures that explain it."""

    curves: list[list[tuple[float, float]]]
    """The corners of each unit's incremental cost curve, as pairs of output and price."""
    responses: list[LambdaResponse]
    """The responses at evenly rising λ, except that the solution replaces the nearest one."""
    steps: tuple[LambdaStep, ...]
    cost: float
    """The cost on the smooth curves, as are `equal_sharing_cost` and `cost_ignoring_losses`."""
    audit: Audit
    """The same dispatch, priced and checked on the full case."""
    incremental: Array
    penalty_factors: Array
    participation_factors: Array
    """Each unit's extra output for one more MW of demand. With losses they add to more than 1."""
    equal_sharing_cost: float
    cost_ignoring_losses: float | None
    """The cost if penalty factors are ignored, or None if the case has no losses."""
    caveats: tuple[str, ...]
    """Sentences that say which features of the case were ignored."""

    @property
    def delivered_incremental(self) -> Array:
        """Each unit's incremental cost times its penalty factor."""
        return self.incremental * self.penalty_factors

    def identical_units(self) -> list[list[int]]:
        """Group the indices of the units whose curves coincide at every λ."""
        groups: dict[object, list[int]] = {}
        for i, curve in enumerate(self.curves):
            factors = tuple(round(response.penalty_factors[i], 9) for response in self.responses)
            groups.setdefault((tuple(curve), factors), []).append(i)
        return list(groups.values())


def solve_equal_lambda(case: Case) -> EqualLambda:
    """Solve a case by lambda iteration, and find the units' response to other values of λ."""
    equations = CoordinationEquations(case)
    model = equations.model
    steps = tuple(estimate.step for estimate in iterate_lambda(equations))
    final = steps[-1]
    dispatch = np.array(final.dispatch)
    factors = penalty_factors(model, dispatch)
    curves = _incremental_cost_curves(equations)
    corner_prices = [
        price * factor for curve, factor in zip(curves, factors, strict=True) for _, price in curve
    ]
    prices = _round_prices(corner_prices, final.lambda_, case.scale.price_unit)
    nearest = min(prices, key=lambda price: abs(price - final.lambda_))
    stops = [final if price == nearest else equations.at(price) for price in prices]
    return EqualLambda(
        curves=curves,
        responses=[_response(model, step) for step in stops],
        steps=steps,
        cost=float(model.cost(dispatch)),
        audit=check(case, dispatch),
        incremental=model.incremental_cost(dispatch),
        penalty_factors=factors,
        participation_factors=_participation_factors(model, dispatch),
        equal_sharing_cost=float(model.cost(_equal_shares(model))),
        cost_ignoring_losses=float(model.cost(dispatch_ignoring_losses(model)))
        if model.has_losses
        else None,
        caveats=lambda_caveats(case, final.lambda_),
    )


def penalty_factors(model: Model, p: Array) -> Array:
    """Return each unit's penalty factor, 1 / (1 − ∂loss/∂P), at the outputs `p`."""
    return 1 / np.maximum(1 - model.incremental_loss(p), 1e-9)


def _incremental_cost_curves(equations: CoordinationEquations) -> list[list[tuple[float, float]]]:
    """Return the corners of each unit's incremental cost curve, as pairs of output and price."""
    return [
        [(p, 2 * a * p + b) for low, high, a, b, _ in segments for p in (low, high)]
        for segments in equations.curves
    ]


def _response(model: Model, step: LambdaStep) -> LambdaResponse:
    p = np.array(step.dispatch)
    factors = penalty_factors(model, p)
    incremental = (model.incremental_cost(p) * factors).tolist()
    delivered = model.demand + step.mismatch
    cost = float(model.cost(p))
    return LambdaResponse(step, tuple(factors.tolist()), tuple(incremental), delivered, cost)


def _round_prices(corners: list[float], solution: float, default_margin: float) -> list[float]:
    """Choose round values of λ that span the prices at the corners of the curves.

    If a few curves run very high, only the part near the solution is spanned.
    """
    low, high = min(*corners, solution), max(*corners, solution)
    high = min(high, solution + 2 * (solution - low) + 0.1 * abs(solution))
    margin = 0.05 * (high - low) or default_margin
    rough_step = (high - low + 2 * margin) / _MAX_PRICE_STEPS
    magnitude = 10 ** np.floor(np.log10(rough_step))
    step = next(m * magnitude for m in (1, 2, 5, 10) if m * magnitude >= rough_step)
    multiples = np.arange(np.floor((low - margin) / step), np.ceil((high + margin) / step) + 1)
    return [float(price) for price in multiples * step]


def _participation_factors(model: Model, dispatch: Array) -> Array:
    """Estimate the participation factors by solving again at a slightly different demand."""
    min_demand, max_demand = servable_range(model)
    size = 10 * model.case.scale.binding_tolerance
    for change in (size, -size):
        demand = model.demand + change
        if max(min_demand, 0) <= demand <= max_demand:
            equations = CoordinationEquations(replace(model.case, demand=demand))
            final = iterate_lambda(equations)[-1].step
            factors: Array = (np.array(final.dispatch) - dispatch) / change
            return factors
    return np.zeros(model.size)


def _equal_shares(model: Model) -> Array:
    """Return the dispatch that gives every unit the same output, as far as its limits allow."""
    return _find_balance(
        model,
        lambda output: np.clip(output, model.lower, model.upper),
        min(float(model.lower.min()), 0.0),
        float(model.upper.max()),
    )


def dispatch_ignoring_losses(model: Model) -> Array:
    """Return the dispatch at equal incremental cost with no penalty factors.

    It still supplies the loss.
    """
    lossless = CoordinationEquations(model.case.without(losses=True))
    slopes = [abs(price) for curve in _incremental_cost_curves(lossless) for _, price in curve]
    limit = 1e3 * (model.case.scale.price_unit + max(slopes))
    return _find_balance(model, lambda price: np.array(lossless.at(price).dispatch), -limit, limit)


def _find_balance(model: Model, rule: Callable[[float], Array], low: float, high: float) -> Array:
    """Find the dispatch in balance that `rule` gives for an argument between `low` and `high`.

    The rule may jump across the balance, so a second bisection runs between its two sides.
    """

    def bisect(outputs: Callable[[float], Array], low: float, high: float) -> tuple[Array, Array]:
        for _ in range(60):
            middle = (low + high) / 2
            if model.mismatch(outputs(middle)) < 0:
                low = middle
            else:
                high = middle
        return outputs(low), outputs(high)

    short, over = bisect(rule, low, high)
    _, balanced = bisect(lambda share: short + share * (over - short), 0.0, 1.0)
    return balanced
