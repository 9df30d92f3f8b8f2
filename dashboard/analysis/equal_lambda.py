"""Equal incremental cost, on the case with its ripples and zones taken out."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from edcore.arrays import Array
from edcore.case import Audit, Case, Model, check, servable
from edcore.classical import CoordinationEquations, iterate, lambda_caveats
from edcore.method import LambdaStep

_PRICES = 120


@dataclass(frozen=True)
class Response:
    """What the units do at one price."""

    step: LambdaStep
    factors: tuple[float, ...]
    """The penalty factors, which move with the outputs."""
    incremental: tuple[float, ...]
    """Each unit's incremental cost times its penalty factor: λ, unless it is at a limit."""
    delivered: float


@dataclass(frozen=True)
class EqualLambda:
    curves: list[list[tuple[float, float]]]
    """The corners of each unit's incremental cost, as outputs and prices."""
    responses: list[Response]
    """By rising price. One of them is the answer."""
    steps: tuple[LambdaStep, ...]
    cost: float
    """On the smooth curves, like the two costs below."""
    real: Audit
    """The same dispatch, priced and checked on the real case."""
    incremental: Array
    penalty_factors: Array
    participation: Array
    """Each unit's extra output for one more MW of demand. With losses they add to more than 1."""
    equal_sharing_cost: float
    loss_blind_cost: float | None
    ignored: tuple[str, ...]

    @property
    def delivered_incremental(self) -> Array:
        return self.incremental * self.penalty_factors

    def delivered_curves(self, response: Response) -> list[list[float]]:
        """The prices of `curves`, times the penalty factors of that response."""
        return [
            [price * factor for _, price in curve]
            for curve, factor in zip(self.curves, response.factors, strict=True)
        ]


def equal_lambda(case: Case) -> EqualLambda:
    method = CoordinationEquations(case)
    model, steps = method.model, tuple(guess.step for guess in iterate(method))
    answer = np.array(steps[-1].dispatch)
    factors = penalty_factors(model, answer)
    curves = [
        [(p, 2 * a * p + b) for low, high, a, b, _ in own for p in (low, high)]
        for own in method.curves
    ]
    corners = [price * k for own, k in zip(curves, factors, strict=True) for _, price in own]
    prices = _prices(corners, steps[-1].lambda_, case.scale.price_unit)
    tried = sorted([*map(method.at, prices), steps[-1]], key=lambda step: step.lambda_)
    return EqualLambda(
        curves=curves,
        responses=[_response(model, step) for step in tried],
        steps=steps,
        cost=float(model.cost(answer)),
        real=check(case, answer),
        incremental=model.incremental_cost(answer),
        penalty_factors=factors,
        participation=_participation(model, answer),
        equal_sharing_cost=float(model.cost(_equal_shares(model))),
        loss_blind_cost=float(model.cost(loss_blind_dispatch(model))) if model.lossy else None,
        ignored=lambda_caveats(case, steps[-1].lambda_),
    )


def penalty_factors(model: Model, p: Array) -> Array:
    return 1 / np.maximum(1 - model.incremental_loss(p), 1e-9)


def _response(model: Model, step: LambdaStep) -> Response:
    p = np.array(step.dispatch)
    factors = penalty_factors(model, p)
    incremental = (model.incremental_cost(p) * factors).tolist()
    return Response(step, tuple(factors.tolist()), tuple(incremental), model.demand + step.mismatch)


def _prices(corners: list[float], answer: float, least_margin: float) -> list[float]:
    """Round prices over the curves, or over the part near the answer if a few run very high."""
    low, high = min(*corners, answer), max(*corners, answer)
    high = min(high, answer + 2 * (answer - low) + 0.1 * abs(answer))
    margin = 0.05 * (high - low) or least_margin
    rough = (high - low + 2 * margin) / _PRICES
    size = 10 ** np.floor(np.log10(rough))
    step = next(m * size for m in (1, 2, 5, 10) if m * size >= rough)
    multiples = np.arange(np.floor((low - margin) / step), np.ceil((high + margin) / step) + 1)
    return [float(price) for price in multiples * step]


def _participation(model: Model, answer: Array) -> Array:
    least, most = servable(model)
    little = 10 * model.case.scale.near
    for nudge in (little, -little):
        if max(least, 0) <= model.demand + nudge <= most:
            moved = iterate(
                CoordinationEquations(replace(model.case, demand=model.demand + nudge))
            )[-1].step
            shares: Array = (np.array(moved.dispatch) - answer) / nudge
            return shares
    return np.zeros(model.size)


def _equal_shares(model: Model) -> Array:
    """The same output from every unit, as far as its limits allow."""
    return _in_balance(
        model,
        lambda level: np.clip(level, model.lower, model.upper),
        min(float(model.lower.min()), 0.0),
        float(model.upper.max()),
    )


def loss_blind_dispatch(model: Model) -> Array:
    """Equal incremental costs with no penalty factors, still covering the loss."""
    blind = CoordinationEquations(model.case.without(losses=True))
    slopes = [
        abs(2 * a * p + b)
        for own in blind.curves
        for low, high, a, b, _ in own
        for p in (low, high)
    ]
    reach = 1e3 * (model.case.scale.price_unit + max(slopes))
    return _in_balance(model, lambda price: np.array(blind.at(price).dispatch), -reach, reach)


def _in_balance(model: Model, rule: Callable[[float], Array], low: float, high: float) -> Array:
    """Bisect along a rule for sharing, and then between its two sides, in case it jumps."""

    def bisect(outputs: Callable[[float], Array], low: float, high: float) -> list[Array]:
        for _ in range(60):
            middle = (low + high) / 2
            low, high = (middle, high) if model.mismatch(outputs(middle)) < 0 else (low, middle)
        return [outputs(low), outputs(high)]

    short, over = bisect(rule, low, high)
    return bisect(lambda share: short + share * (over - short), 0.0, 1.0)[1]
