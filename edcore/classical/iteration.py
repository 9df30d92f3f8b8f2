"""The updates of λ: the rule that was asked for, and fallbacks where it makes no progress."""

import math
from typing import Literal, NamedTuple

import numpy as np

from edcore.classical.equations import CoordinationEquations
from edcore.method import LambdaStep

UPDATES = ("secant", "gradient", "bisection")
_MAX_GRADIENT_STEPS = 40
"""Around a jump in output, gradient steps could cycle for ever."""

Rule = Literal["start", "tenth", "further", "secant", "gradient", "midpoint", "jump", "tie"]
"""How a λ was found. "tenth" is a move of 10%, and "further" a longer one the same way. "jump" is
the price of a jump in output, and "tie" shares the mismatch among the units that jump at λ."""


class LambdaEstimate(NamedTuple):
    """One iteration, and how its λ was found."""

    step: LambdaStep
    rule: Rule
    sources: tuple[LambdaStep, ...] = ()
    """The earlier steps that the rule used."""


def iterate_lambda(
    equations: CoordinationEquations,
    update: str = "secant",
    start: float | None = None,
    tolerance: float = 0.0,
) -> tuple[LambdaEstimate, ...]:
    """Return every estimate of λ in turn. The last is in balance, or within the tolerance."""
    scale, at = equations.scale, equations.at
    first = _initial_guess(equations) if start is None else start
    estimates = [LambdaEstimate(at(first), "start")]
    # The latest steps with a shortfall and with a surplus bracket λ.
    short: LambdaStep | None = None
    over: LambdaStep | None = None
    widths = [math.inf] * 3
    by_secant = update == "secant"
    while abs((latest := estimates[-1].step).mismatch) > max(scale.solver_tolerance, tolerance):
        if latest.mismatch < 0:
            short = latest
        else:
            over = latest
        low = short.lambda_ if short else -math.inf
        high = over.lambda_ if over else math.inf
        recent = tuple(estimate.step for estimate in estimates[-2:])
        if short and over:
            widths.append(high - low)
            if high - low <= _price_tolerance(equations, latest.lambda_):
                tie = equations.balance_between(latest.lambda_, short, over)
                return (*estimates, LambdaEstimate(tie, "tie", (short, over)))
        by_gradient = update == "gradient" and len(estimates) <= _MAX_GRADIENT_STEPS
        if by_gradient and low < (price := _gradient_update(equations, latest)) < high:
            estimate = LambdaEstimate(at(price), "gradient", (latest,))
        elif short is None or over is None:
            price, rule = _extrapolate(recent, scale.price_unit, use_secant=by_secant)
            estimate = LambdaEstimate(at(price), rule, recent)
        elif by_secant and _is_converging(estimates) and low < _secant_update(*recent) < high:
            estimate = LambdaEstimate(at(_secant_update(*recent)), "secant", recent)
        elif update == "bisection" or widths[-1] > widths[-4] / 2:  # Not halved in three steps.
            estimate = LambdaEstimate(at((low + high) / 2), "midpoint", (short, over))
        else:
            estimate = _estimate_at_jump(equations, short, over)
        estimates.append(estimate)
    return tuple(estimates)


def _initial_guess(equations: CoordinationEquations) -> float:
    """Return the mean incremental cost at mid-range, to three figures as a person would pick it."""
    slopes = [b + a * (low + high) for curves in equations.curves for low, high, a, b, _ in curves]
    return float(f"{sum(slopes) / len(slopes):.3g}")


def _gradient_update(equations: CoordinationEquations, step: LambdaStep) -> float:
    """Return the next λ by the gradient method, or NaN if no unit is marginal."""
    total = sum(term.slope for term in equations.unit_equations(step))
    return step.lambda_ - step.mismatch / total if total > 0 else math.nan


def _is_converging(estimates: list[LambdaEstimate]) -> bool:
    """Tell whether the last step halved the mismatch, or is only the second."""
    before, latest = (abs(estimate.step.mismatch) for estimate in estimates[-2:])
    return len(estimates) == 2 or latest < before / 2


def _secant_update(one: LambdaStep, other: LambdaStep) -> float:
    """Return the λ at which the line through two steps has no mismatch, or NaN if it is level."""
    rise = other.mismatch - one.mismatch
    return one.lambda_ - one.mismatch * (other.lambda_ - one.lambda_) / rise if rise else math.nan


def _extrapolate(
    recent: tuple[LambdaStep, ...], price_unit: float, *, use_secant: bool
) -> tuple[float, Rule]:
    """Return the next λ and its rule, while every mismatch so far has the same sign."""
    latest = recent[-1]
    direction = -math.copysign(1, latest.mismatch)
    if len(recent) == 1:
        if abs(latest.lambda_) < 1e-9 * price_unit:
            return latest.lambda_ + direction * price_unit, "further"
        return latest.lambda_ + direction * 0.1 * abs(latest.lambda_), "tenth"
    stride = abs(latest.lambda_ - recent[0].lambda_)
    improvement = abs(recent[0].mismatch) - abs(latest.mismatch)
    strides = min(abs(latest.mismatch) / improvement, 10) if use_secant and improvement > 0 else 2
    rule: Rule = "secant" if use_secant and improvement > 0 and strides < 10 else "further"
    return latest.lambda_ + direction * stride * strides, rule


def _estimate_at_jump(
    equations: CoordinationEquations, short: LambdaStep, over: LambdaStep
) -> LambdaEstimate:
    """Try the average cost of the power between two steps: interpolation is slow at a jump."""
    costs = equations.model.cost(np.array([short.dispatch, over.dispatch]))
    price = float(costs[1] - costs[0]) / (over.mismatch - short.mismatch)
    price = min(max(price, short.lambda_), over.lambda_)
    offset = _price_tolerance(equations, price)
    below, above = equations.at(price - offset), equations.at(price + offset)
    if below.mismatch < 0 < above.mismatch:
        return LambdaEstimate(equations.balance_between(price, below, above), "tie", (short, over))
    return LambdaEstimate(above if below.mismatch < 0 else below, "jump", (short, over))


def _price_tolerance(equations: CoordinationEquations, price: float) -> float:
    return 1e-9 * max(abs(price), equations.scale.price_unit)
