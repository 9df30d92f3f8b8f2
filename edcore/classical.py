"""The textbook method: find the price λ at which the units' own choices meet the demand."""

import math
from dataclasses import dataclass
from itertools import pairwise
from time import perf_counter

import numpy as np

from edcore.arrays import Array
from edcore.case import Case
from edcore.case.audit import check
from edcore.case.equipment import Unit
from edcore.case.model import Model
from edcore.case.reach import feasible_box
from edcore.case.scale import Scale
from edcore.constraints.repair import step_to_deliver
from edcore.method import Direct
from edcore.method.history import Record
from edcore.method.result import LambdaStep, Result

_MAX_SWEEPS = 500


@dataclass(frozen=True, kw_only=True)
class Lambda(Direct):
    name = "lambda"
    title = "Lambda iteration"
    citation = "Wood and Wollenberg 1984"
    explanation = r"""
At the optimum of smooth, convex costs, every unit not at a limit has the same incremental cost
once its losses are allowed for:

$$\frac{dF_i}{dP_i} \cdot \frac{1}{1 - \partial P_L / \partial P_i} = \lambda$$

Guess $\lambda$, find each output, and compare the total with demand plus loss. Move $\lambda$ by
10% for the second guess, and interpolate from then on. Units with linear costs that tie at the
final $\lambda$ share what is left in proportion to their ranges.

The method cannot see ripples or zones. Its dispatch is priced and checked on the real case.
"""

    def solve(self, case: Case) -> Result:
        started = perf_counter()
        model = Model(case)
        feasible_box(model)
        steps = Coordination(case).iterate()
        audit = check(case, steps[-1].dispatch)
        costs = model.cost(np.array([step.dispatch for step in steps])).tolist()
        return Result(
            **vars(audit),
            algorithm=self.name,
            seconds=perf_counter() - started,
            stopped="in balance",
            iterations=len(steps),
            lambda_=steps[-1].lambda_,
            steps=steps,
            notes=ignored(case, steps[-1].lambda_),
            history=tuple(
                Record(k, 0, cost, cost, feasible=audit.feasible and k == len(steps))
                for k, cost in enumerate(costs, 1)
            ),
        )


class Coordination:
    """The coordination equations of a case with its ripples and zones taken out."""

    def __init__(self, case: Case) -> None:
        self.model = Model(case.without(ripples=True, zones=True))
        self._scale = case.scale
        self.curves = [_reachable_curves(unit) for unit in case.units]

    def at(self, price: float) -> LambdaStep:
        """The outputs at which each unit's incremental cost, as delivered, is this price."""
        model = self.model
        p = model.lower.copy()
        for _ in range(_MAX_SWEEPS):  # With losses each output depends on the others.
            before = p.copy()
            for i, curves in enumerate(self.curves):
                own, worth = 0.0, 1.0
                if model.lossy:
                    own = model.B[i, i]
                    worth = 1 - model.B0[i] - 2 * (model.B[i] @ p - own * p[i])
                p[i] = _best_output(curves, price * worth, price * own)
            if not model.lossy or np.abs(p - before).max() < 1e-10 * self._scale.power_unit:
                break
        return self._step(price, p)

    def iterate(self) -> tuple[LambdaStep, ...]:
        """Every guess at λ in turn. The last is in balance."""
        steps = [self.at(self._first_guess())]
        short: LambdaStep | None = None
        over: LambdaStep | None = None
        widths = [math.inf] * 3
        while abs((latest := steps[-1]).mismatch) > self._scale.slack:
            short, over = (latest, over) if latest.mismatch < 0 else (short, latest)
            if short is None or over is None:
                steps.append(self.at(_further(steps, self._scale.price_unit)))
                continue
            widths.append(over.lambda_ - short.lambda_)
            price = _interpolated(*steps[-2:])
            gaining = len(steps) == 2 or abs(latest.mismatch) < abs(steps[-2].mismatch) / 2
            if widths[-1] <= self._nudge(latest.lambda_):
                return (*steps, self._shared(latest.lambda_, short, over))
            if gaining and short.lambda_ < price < over.lambda_:
                steps.append(self.at(price))
            elif widths[-1] > widths[-4] / 2:
                steps.append(self.at((short.lambda_ + over.lambda_) / 2))
            else:
                steps.append(self._at_a_jump(short, over))
        return tuple(steps)

    def _first_guess(self) -> float:
        """The mean incremental cost at mid-range, to three figures as a person would pick it."""
        slopes = [b + a * (low + high) for own in self.curves for low, high, a, b, _ in own]
        return float(f"{sum(slopes) / len(slopes):.3g}")

    def _at_a_jump(self, short: LambdaStep, over: LambdaStep) -> LambdaStep:
        """Interpolation crawls where output jumps. Try the price of the power in between."""
        costs = self.model.cost(np.array([short.dispatch, over.dispatch]))
        price = float(costs[1] - costs[0]) / (over.mismatch - short.mismatch)
        price = min(max(price, short.lambda_), over.lambda_)
        below, above = self.at(price - self._nudge(price)), self.at(price + self._nudge(price))
        if below.mismatch < 0 < above.mismatch:
            return self._shared(price, below, above)
        return above if below.mismatch < 0 else below

    def _nudge(self, price: float) -> float:
        return 1e-9 * max(abs(price), self._scale.price_unit)

    def _shared(self, price: float, short: LambdaStep, over: LambdaStep) -> LambdaStep:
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

    def _step(self, price: float, p: Array) -> LambdaStep:
        model = self.model
        return LambdaStep(price, tuple(p.tolist()), float(model.loss(p)), float(model.mismatch(p)))


def ignored(case: Case, price: float) -> tuple[str, ...]:
    """What keeps the method's dispatch from being trusted as the optimum of this case."""
    units, model = case.units, Model(case)
    unseen = {
        "valve-point ripples": [u for u in units if any(k.has_ripple for k in u.curves)],
        "prohibited zones": [u for u in units if u.ranges != (u.window,)],
        "non-convex shape of the cost curves": [u for u in units if not _convex(u, case.scale)],
    }
    notes = [
        f"Lambda iteration ignored the {what} ({_some(which)})."
        for what, which in unseen.items()
        if which
    ]
    bend = price * model.B
    if model.lossy and np.linalg.eigvalsh(bend)[0] < -1e-9 * np.abs(bend).max():
        notes.append("At this λ the losses are not convex, so equal λ need not be the optimum.")
    return tuple(notes)


def _some(units: list[Unit]) -> str:
    more = f" and {len(units) - 3:,} more" if len(units) > 4 else ""
    return ", ".join(unit.name for unit in units[: 3 if more else 4]) + more


def _reachable_curves(unit: Unit) -> list[tuple[float, ...]]:
    """Low, high, a, b and c of each segment within the ramp limits."""
    floor, ceiling = unit.window
    trimmed = [(max(k.pmin, floor), min(k.pmax, ceiling), k.a, k.b, k.c) for k in unit.curves]
    return [curve for curve in trimmed if curve[0] <= curve[1]]


def _convex(unit: Unit, scale: Scale) -> bool:
    curves = _reachable_curves(unit)
    for (_, p, a1, b1, c1), (_, _, a2, b2, c2) in pairwise(curves):
        before, after = (a1 * p + b1) * p + c1, (a2 * p + b2) * p + c2
        joined = math.isclose(before, after, abs_tol=1e-6 * scale.cost_unit)
        if not joined or 2 * a1 * p + b1 > 2 * a2 * p + b2 + 1e-9 * scale.price_unit:
            return False
    return all(a >= 0 or low == high for low, high, a, _, _ in curves)


def _best_output(curves: list[tuple[float, ...]], price: float, extra: float) -> float:
    """Where cost − price·P + extra·P² is least."""
    options = []
    for low, high, a, b, c in curves:
        bend, slope = a + extra, b - price
        outputs = (min(max(-slope / (2 * bend), low), high),) if bend > 0 else (low, high)
        options += [((bend * p + slope) * p + c, p) for p in outputs]
    return min(options)[1]


def _interpolated(one: LambdaStep, other: LambdaStep) -> float:
    """Where the line through two guesses balances; NaN if it is level."""
    rise = other.mismatch - one.mismatch
    return one.lambda_ - one.mismatch * (other.lambda_ - one.lambda_) / rise if rise else math.nan


def _further(steps: list[LambdaStep], from_zero: float) -> float:
    """The next guess while all so far have erred the same way."""
    latest = steps[-1]
    direction = -math.copysign(1, latest.mismatch)
    if len(steps) == 1:
        return latest.lambda_ + direction * (0.1 * abs(latest.lambda_) or from_zero)
    stride = abs(latest.lambda_ - steps[-2].lambda_)
    gained = abs(steps[-2].mismatch) - abs(latest.mismatch)
    strides = min(abs(latest.mismatch) / gained, 10) if gained > 0 else 2
    return latest.lambda_ + direction * stride * strides
