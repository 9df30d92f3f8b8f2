"""The coordination equations: what each unit chooses to make when it is paid a price λ."""

from typing import NamedTuple

import numpy as np

from edcore.arrays import Array
from edcore.case import Case, Model, Unit
from edcore.constraints import step_to_deliver
from edcore.method import LambdaStep

_MAX_SWEEPS = 500

Curve = tuple[float, float, float, float, float]
"""Low, high, a, b and c."""


class Term(NamedTuple):
    """One unit's equation at one step: P = (λ·worth − b) / (2·(a + λ·own))."""

    curve: Curve
    own: float
    """Its diagonal entry of B."""
    worth: float
    """1 − B0 − 2·ΣBP over the other units: what arrives of its first MW."""
    wanted: float | None
    """P by the equation, before any limit. None where the cost does not bend upwards."""
    free: bool
    slope: float
    """∂P/∂λ with the other outputs held; zero unless it is free."""


class CoordinationEquations:
    """The equations of a case with its ripples and zones taken out."""

    def __init__(self, case: Case) -> None:
        self.model = Model(case.without(ripples=True, zones=True))
        self.scale = case.scale
        self.curves = [reachable_curves(unit) for unit in case.units]

    def at(self, price: float) -> LambdaStep:
        """The outputs at which each unit's incremental cost, as delivered, is this price."""
        model = self.model
        p = model.lower.copy()
        for _ in range(_MAX_SWEEPS):  # With losses each output depends on the others.
            before = p.copy()
            for i, curves in enumerate(self.curves):
                own, worth = self._losses_of(i, p)
                p[i] = _best_output(curves, price * worth, price * own)
            if not model.lossy or np.abs(p - before).max() < 1e-10 * self.scale.power_unit:
                break
        return self._step(price, p)

    def terms(self, step: LambdaStep) -> list[Term]:
        p, price, terms = np.array(step.dispatch), step.lambda_, []
        for i, (curves, output) in enumerate(zip(self.curves, step.dispatch, strict=True)):
            curve = next((k for k in curves if output <= k[1]), curves[-1])
            low, high, a, b, _ = curve
            own, worth = self._losses_of(i, p)
            bend = a + price * own
            wanted = (price * worth - b) / (2 * bend) if bend > 0 else None
            free = wanted is not None and low < wanted < high and low < output < high
            free = free and abs((wanted or 0.0) - output) <= self.scale.near
            slope = (worth * a + own * b) / (2 * bend**2) if free else 0.0
            terms.append(Term(curve, own, worth, wanted, free, slope))
        return terms

    def settled(self, step: LambdaStep) -> LambdaStep:
        """With its imbalance shared out by the room that units have: the free ones', if enough."""
        model, p = self.model, np.array(step.dispatch)
        limits = model.upper if step.mismatch < 0 else model.lower
        free = [term.free for term in self.terms(step)]
        far = self._step(step.lambda_, np.where(free, limits, p))
        if far.mismatch * step.mismatch >= 0:
            far = self._step(step.lambda_, limits)
        if far.mismatch * step.mismatch >= 0:  # The demand is at the very end of what can be met.
            return far
        short, over = (step, far) if step.mismatch < 0 else (far, step)
        return self.between(step.lambda_, short, over)

    def between(self, price: float, short: LambdaStep, over: LambdaStep) -> LambdaStep:
        """The balanced dispatch on the line between two."""
        model, start = self.model, np.array(short.dispatch)
        line = np.array(over.dispatch) - start
        slope = line @ (1 - model.incremental_loss(start))
        bend = line @ model.B @ line if model.lossy else 0.0
        # The root at which delivery is rising, even if it falls at first.
        share = step_to_deliver(np.array(-short.mismatch), np.array(slope), np.array(bend))
        if not 0 <= share <= 1 + 1e-9:
            share = slope / bend - share
        return self._step(price, start + share * line)

    def _losses_of(self, i: int, p: Array) -> tuple[float, float]:
        """A term's `own` and `worth`."""
        model = self.model
        if not model.lossy:
            return 0.0, 1.0
        own = float(model.B[i, i])
        return own, float(1 - model.B0[i] - 2 * (model.B[i] @ p - own * p[i]))

    def _step(self, price: float, p: Array) -> LambdaStep:
        model = self.model
        return LambdaStep(price, tuple(p.tolist()), float(model.loss(p)), float(model.mismatch(p)))


def reachable_curves(unit: Unit) -> list[Curve]:
    """Low, high, a, b and c of each segment within the ramp limits."""
    floor, ceiling = unit.window
    trimmed = [(max(k.pmin, floor), min(k.pmax, ceiling), k.a, k.b, k.c) for k in unit.curves]
    return [curve for curve in trimmed if curve[0] <= curve[1]]


def _best_output(curves: list[Curve], price: float, extra: float) -> float:
    """Where cost − price·P + extra·P² is least."""
    options = []
    for low, high, a, b, c in curves:
        bend, slope = a + extra, b - price
        outputs = (min(max(-slope / (2 * bend), low), high),) if bend > 0 else (low, high)
        options += [((bend * p + slope) * p + c, p) for p in outputs]
    return min(options)[1]
