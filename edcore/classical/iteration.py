"""Guessing λ, by the rule asked for wherever that rule makes progress."""

import math
from typing import Literal, NamedTuple

import numpy as np

from edcore.classical.equations import CoordinationEquations
from edcore.method import LambdaStep

UPDATES = ("secant", "gradient", "bisection")
_MOST_GRADIENTS = 40
"""Around a jump in output they could circle for ever."""

Rule = Literal["start", "tenth", "further", "secant", "gradient", "midpoint", "jump", "tie"]


class LambdaEstimate(NamedTuple):
    step: LambdaStep
    rule: Rule
    """How its λ was found."""
    sources: tuple[LambdaStep, ...] = ()
    """The earlier steps that the rule used."""


def iterate(
    equations: CoordinationEquations,
    update: str = "secant",
    start: float | None = None,
    tolerance: float = 0.0,
) -> tuple[LambdaEstimate, ...]:
    """Every guess at λ in turn. The last is in balance, or within the tolerance."""
    scale, at = equations.scale, equations.at
    guesses = [LambdaEstimate(at(_first_guess(equations) if start is None else start), "start")]
    short: LambdaStep | None = None
    over: LambdaStep | None = None
    widths = [math.inf] * 3
    while abs((latest := guesses[-1].step).mismatch) > max(scale.slack, tolerance):
        short, over = (latest, over) if latest.mismatch < 0 else (short, latest)
        low, high = short.lambda_ if short else -math.inf, over.lambda_ if over else math.inf
        recent = tuple(guess.step for guess in guesses[-2:])
        if short and over:
            widths.append(high - low)
            if high - low <= _nudge(equations, latest.lambda_):
                tie = equations.between(latest.lambda_, short, over)
                return (*guesses, LambdaEstimate(tie, "tie", (short, over)))
        by_gradient = update == "gradient" and len(guesses) <= _MOST_GRADIENTS
        if by_gradient and low < (price := _by_gradient(equations, latest)) < high:
            guess = LambdaEstimate(at(price), "gradient", (latest,))
        elif short is None or over is None:
            price, rule = _further(recent, scale.price_unit, interpolating=update == "secant")
            guess = LambdaEstimate(at(price), rule, recent)
        elif update == "secant" and _gaining(guesses) and low < _interpolated(*recent) < high:
            guess = LambdaEstimate(at(_interpolated(*recent)), "secant", recent)
        elif update == "bisection" or widths[-1] > widths[-4] / 2:
            guess = LambdaEstimate(at((low + high) / 2), "midpoint", (short, over))
        else:
            guess = _at_a_jump(equations, short, over)
        guesses.append(guess)
    return tuple(guesses)


def _first_guess(equations: CoordinationEquations) -> float:
    """The mean incremental cost at mid-range, to three figures as a person would pick it."""
    slopes = [b + a * (low + high) for own in equations.curves for low, high, a, b, _ in own]
    return float(f"{sum(slopes) / len(slopes):.3g}")


def _by_gradient(equations: CoordinationEquations, step: LambdaStep) -> float:
    """NaN where no unit is free to move."""
    total = sum(term.slope for term in equations.terms(step))
    return step.lambda_ - step.mismatch / total if total > 0 else math.nan


def _gaining(guesses: list[LambdaEstimate]) -> bool:
    before, latest = (abs(guess.step.mismatch) for guess in guesses[-2:])
    return len(guesses) == 2 or latest < before / 2


def _interpolated(one: LambdaStep, other: LambdaStep) -> float:
    """Where the line through two guesses balances; NaN if it is level."""
    rise = other.mismatch - one.mismatch
    return one.lambda_ - one.mismatch * (other.lambda_ - one.lambda_) / rise if rise else math.nan


def _further(
    recent: tuple[LambdaStep, ...], from_zero: float, *, interpolating: bool
) -> tuple[float, Rule]:
    """The next guess while all so far have erred the same way."""
    latest = recent[-1]
    direction = -math.copysign(1, latest.mismatch)
    if len(recent) == 1:
        if abs(latest.lambda_) < 1e-9 * from_zero:
            return latest.lambda_ + direction * from_zero, "further"
        return latest.lambda_ + direction * 0.1 * abs(latest.lambda_), "tenth"
    stride = abs(latest.lambda_ - recent[0].lambda_)
    gained = abs(recent[0].mismatch) - abs(latest.mismatch)
    strides = min(abs(latest.mismatch) / gained, 10) if interpolating and gained > 0 else 2
    rule: Rule = "secant" if interpolating and gained > 0 and strides < 10 else "further"
    return latest.lambda_ + direction * stride * strides, rule


def _at_a_jump(
    equations: CoordinationEquations, short: LambdaStep, over: LambdaStep
) -> LambdaEstimate:
    """Interpolation crawls where output jumps. Try the price of the power in between."""
    costs = equations.model.cost(np.array([short.dispatch, over.dispatch]))
    price = float(costs[1] - costs[0]) / (over.mismatch - short.mismatch)
    price = min(max(price, short.lambda_), over.lambda_)
    below, above = (equations.at(price + side * _nudge(equations, price)) for side in (-1, 1))
    if below.mismatch < 0 < above.mismatch:
        return LambdaEstimate(equations.between(price, below, above), "tie", (short, over))
    return LambdaEstimate(above if below.mismatch < 0 else below, "jump", (short, over))


def _nudge(equations: CoordinationEquations, price: float) -> float:
    return 1e-9 * max(abs(price), equations.scale.price_unit)
