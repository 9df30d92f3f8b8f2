"""The coordination equations, which give each unit's output at a marginal price λ."""

from typing import NamedTuple

import numpy as np

from edcore.arrays import Array
from edcore.case import Case, Model, Unit
from edcore.constraints import step_to_deliver
from edcore.method import LambdaStep

_MAX_SWEEPS = 500

QuadraticSegment = tuple[float, float, float, float, float]
"""A quadratic segment: its lowest and highest output, and its coefficients a, b and c."""


class UnitEquation(NamedTuple):
    """One unit's coordination equation at one iteration: P = (λ·d − b) / (2·(a + λ·Bᵢᵢ))."""

    curve: QuadraticSegment
    b_ii: float
    """Bᵢᵢ, its diagonal entry of B."""
    delivery_factor: float
    """d = 1 − B0ᵢ − 2·ΣBᵢⱼPⱼ over the other units: the share of its first MW that is delivered."""
    unconstrained_output: float | None
    """P by the equation, before any limit. None where the denominator is not positive."""
    is_marginal: bool
    """Whether the equation sets its output, and not a limit."""
    slope: float
    """∂P/∂λ with the other outputs held; zero unless the unit is marginal."""


class CoordinationEquations:
    """The equations of a case, without its valve points and prohibited zones."""

    def __init__(self, case: Case) -> None:
        self.model = Model(case.without(ripples=True, zones=True))
        self.scale = case.scale
        self.curves = [reachable_curves(unit) for unit in case.units]

    def at(self, price: float) -> LambdaStep:
        """Return the dispatch at which incremental cost times penalty factor equals the price."""
        model = self.model
        p = model.lower.copy()
        for _ in range(_MAX_SWEEPS):  # With losses each output depends on the others.
            before = p.copy()
            for i, curves in enumerate(self.curves):
                b_ii, delivery = self._loss_terms(i, p)
                p[i] = _best_output(curves, price * delivery, price * b_ii)
            if not model.has_losses or np.abs(p - before).max() < 1e-10 * self.scale.power_unit:
                break
        return self._step(price, p)

    def unit_equations(self, step: LambdaStep) -> list[UnitEquation]:
        """Return each unit's equation at that iteration."""
        p, price = np.array(step.dispatch), step.lambda_
        terms = []
        for i, (curves, output) in enumerate(zip(self.curves, step.dispatch, strict=True)):
            curve = next((k for k in curves if output <= k[1]), curves[-1])
            low, high, a, b, _ = curve
            b_ii, delivery = self._loss_terms(i, p)
            curvature = a + price * b_ii
            target = (price * delivery - b) / (2 * curvature) if curvature > 0 else None
            marginal = (
                target is not None
                and low < target < high
                and low < output < high
                and abs(target - output) <= self.scale.binding_tolerance
            )
            slope = (delivery * a + b_ii * b) / (2 * curvature**2) if marginal else 0.0
            terms.append(UnitEquation(curve, b_ii, delivery, target, marginal, slope))
        return terms

    def rebalance(self, step: LambdaStep) -> LambdaStep:
        """Share the mismatch by the room that units have: only the marginal ones, if enough."""
        model, p = self.model, np.array(step.dispatch)
        limits = model.upper if step.mismatch < 0 else model.lower
        marginal = [term.is_marginal for term in self.unit_equations(step)]
        extreme = self._step(step.lambda_, np.where(marginal, limits, p))
        if extreme.mismatch * step.mismatch >= 0:
            extreme = self._step(step.lambda_, limits)
        if extreme.mismatch * step.mismatch >= 0:  # The demand is at the end of the possible range.
            return extreme
        short, over = (step, extreme) if step.mismatch < 0 else (extreme, step)
        return self.balance_between(step.lambda_, short, over)

    def balance_between(self, price: float, short: LambdaStep, over: LambdaStep) -> LambdaStep:
        """Return the balanced dispatch on the line from a shortfall to a surplus."""
        model, start = self.model, np.array(short.dispatch)
        direction = np.array(over.dispatch) - start
        slope = direction @ (1 - model.incremental_loss(start))
        curvature = direction @ model.B @ direction if model.has_losses else 0.0
        # The root at which delivery is rising, even if it falls at first.
        share = step_to_deliver(np.array(-short.mismatch), np.array(slope), np.array(curvature))
        if not 0 <= share <= 1 + 1e-9:
            share = slope / curvature - share
        return self._step(price, start + share * direction)

    def _loss_terms(self, i: int, p: Array) -> tuple[float, float]:
        """Return Bᵢᵢ and d for unit i's `UnitEquation`."""
        model = self.model
        if not model.has_losses:
            return 0.0, 1.0
        b_ii = float(model.B[i, i])
        return b_ii, float(1 - model.B0[i] - 2 * (model.B[i] @ p - b_ii * p[i]))

    def _step(self, price: float, p: Array) -> LambdaStep:
        model = self.model
        return LambdaStep(price, tuple(p.tolist()), float(model.loss(p)), float(model.mismatch(p)))


def reachable_curves(unit: Unit) -> list[QuadraticSegment]:
    """Return the unit's quadratic segments, trimmed to its ramp limits."""
    floor, ceiling = unit.effective_limits
    trimmed = [(max(k.pmin, floor), min(k.pmax, ceiling), k.a, k.b, k.c) for k in unit.curves]
    return [curve for curve in trimmed if curve[0] <= curve[1]]


def _best_output(curves: list[QuadraticSegment], price: float, extra: float) -> float:
    """Return the output that minimises cost − price·P + extra·P²."""
    candidates = []
    for low, high, a, b, c in curves:
        curvature, slope = a + extra, b - price
        outputs = [min(max(-slope / (2 * curvature), low), high)] if curvature > 0 else [low, high]
        candidates += [((curvature * p + slope) * p + c, p) for p in outputs]
    return min(candidates)[1]
