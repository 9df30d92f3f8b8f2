"""The best outputs for one choice of pieces, by Clarabel.

Quadratic costs with ramps are one quadratic programme. Losses and emissions are followed by
solving again about the last answer, with their curvature in the objective (Newton's method).
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from edcore.arrays import Array, Indices, Mask
from edcore.scheduling.curves import Curves
from edcore.scheduling.engine.sparse import Programme
from edcore.scheduling.problem import OFF, TOLERANCE, ScheduleProblem
from edcore.scheduling.switching import switches

_ROUNDS = 50
_SETTLED = 1e-6


@dataclass(frozen=True, eq=False)
class Subproblem:
    """A point, and the multipliers that go with it."""

    day: ScheduleProblem
    choice: Indices
    p: Array
    prices: Array
    ramp_prices: Array
    """Of the step into each hour but the first: negative if the rise binds, positive the fall."""
    cap_price: float = 0.0

    @property
    def ramped(self) -> Mask:
        """Which units' steps into each hour but the first are limited."""
        on = self.choice != OFF
        ramped: Mask = on[1:] & on[:-1] & np.isfinite(np.minimum(self.day.rise, self.day.fall))
        return ramped

    @property
    def excess(self) -> float:
        """Emission beyond the cap."""
        cap = self.day.cap
        return 0.0 if cap is None else float(self._emission.value(self.p).sum()) - cap

    @property
    def feasible(self) -> bool:
        steps, day = np.diff(self.p, axis=0), self.day
        steep = np.maximum(steps - day.rise, -steps - day.fall)[self.ramped].max(initial=0)
        broken = max(np.abs(day.surplus(self.p)).max(), steep, self.excess / len(self.p) / 10)
        return bool(max(broken, self.reserve_shortfall.max(initial=0)) <= 3 * TOLERANCE)

    @property
    def reserve_shortfall(self) -> Array:
        """In each hour. Empty where the choice of pieces alone settles the reserve."""
        day = self.day
        if not day.relief.any():
            return np.empty(0)
        shortfall: Array = day.needed - (self.choice != OFF) @ day.capacity - self.p @ day.relief
        return shortfall

    @property
    def value(self) -> float:
        starts = sum(
            switch.cost
            for rules, on in zip(self.day.rules, (self.choice != OFF).T, strict=True)
            if rules
            for switch in switches(rules, on)
        )
        return float(self.day.objective.of(self.choice).value(self.p).sum()) + starts

    @property
    def slopes(self) -> Array:
        """Of the aim, with emissions charged at the cap's price."""
        aim = self.day.objective.of(self.choice)
        return aim.slope(self.p) + self.cap_price * self._emission.slope(self.p)

    def on_day(self, day: ScheduleProblem) -> "Subproblem":
        """The same point of a day that differs in its ranges, or in the unit of its aim."""
        factor = self.day.objective_unit / day.objective_unit
        prices, ramp_prices = factor * self.prices, factor * self.ramp_prices
        return Subproblem(day, self.choice, self.p, prices, ramp_prices, factor * self.cap_price)

    def hessians(self, bends: Array) -> Array:
        """Of the Lagrangian in each hour, over the outputs that can move. For a day with losses."""
        free = np.less(*self.day.ends(self.choice))
        whole = 2 * self.prices[:, None, None] * self.day.B + bends[:, None] * np.eye(len(free.T))
        hessians: Array = whole * free[:, None] * free[..., None]
        return hessians

    @property
    def _emission(self) -> Curves:
        return self.day.emission.of(self.choice)


def solve_subproblem(day: ScheduleProblem, choice: Indices, start: Array) -> Subproblem:
    """If none are feasible, the nearest that were found: for a day that aims at nothing else."""
    p = np.clip(start, *day.ends(choice))
    point = Subproblem(day, choice, p, np.zeros(len(p)), np.zeros_like(p[1:]))
    point, blocked = _settle(point, elastic=False)
    if blocked:
        rules = (None,) * len(day.rules)
        aimless = replace(day, objective=day.objective.times(0), rules=rules)
        nearest, _ = _settle(
            Subproblem(aimless, choice, p, 0 * point.prices, 0 * p[1:]), elastic=True
        )
        if not nearest.feasible:
            return nearest
        point, _ = _settle(replace(point, p=nearest.p), elastic=False)
    return point


def _settle(point: Subproblem, elastic: bool) -> tuple[Subproblem, bool]:
    """The last point, or the last feasible one; and whether a step could not be made."""
    kept = point if point.feasible else None
    caps: list[tuple[Array, float]] = []
    for _ in range(_ROUNDS):
        if point.day.cap is not None:
            slopes = point.day.emission.of(point.choice).slope(point.p)
            # Earlier tangents of convex curves stay true, and keep the steps from circling.
            convex = min(point.day.emission.a.min(), point.day.emission.k.min()) >= 0
            caps = [*caps[-5:] * int(convex), (slopes, (slopes * point.p).sum() - point.excess)]
        if (moved := _step(point, caps, elastic)) is None:
            return kept or point, True
        change = np.abs(moved.p - point.p)
        point = moved
        kept = point if point.feasible else kept
        if change.max() < _SETTLED or (point.feasible and (elastic or change.max() < 1e-4)):
            break
    return kept or point, kept is None


def _step(point: Subproblem, caps: list[tuple[Array, float]], elastic: bool) -> Subproblem | None:
    """When elastic, the constraints may be broken, and how far they are is what is minimised."""
    day, p, ramped = point.day, point.p, point.ramped
    low, high = day.ends(point.choice)
    model = Programme()
    slopes = day.objective.of(point.choice).slope(p)
    move = model.columns(p.shape, low - p, high - p, np.where(low < high, slopes, 0))

    balance = model.rows(len(p), -day.surplus(p), -day.surplus(p))
    model.put(balance[:, None], move, day.delivery(p))
    steps = np.diff(p, axis=0)
    ramps = model.rows(ramped.sum(), (-day.fall - steps)[ramped], (day.rise - steps)[ramped])
    model.put(ramps, move[1:][ramped])
    model.put(ramps, move[:-1][ramped], -1)
    shortfall = point.reserve_shortfall
    reserve = model.rows(len(shortfall), low=shortfall)
    model.put(reserve[:, None], move[: len(reserve)], day.relief)
    capped = model.rows(len(caps), high=[limit - (slopes * p).sum() for slopes, limit in caps])
    for row, (slopes, _) in zip(capped, caps, strict=True):
        model.put(row, move, slopes)
    if elastic:
        for sign in (1, -1):
            for rows in (balance, ramps, reserve):
                model.put(rows, model.columns(len(rows), 0, math.inf, 1), sign)
        model.put(capped, model.columns(1, 0, math.inf, 0.01), -1)

    if (found := model.by_clarabel(_curvature(point))) is None:
        return None
    x, duals = found
    ramp_prices = np.zeros_like(steps)
    ramp_prices[ramped] = duals[ramps]
    p = np.clip(p + x[move], low, high)
    return Subproblem(
        day, point.choice, p, duals[balance], ramp_prices, max(-duals[capped].sum(), 0)
    )


def _curvature(point: Subproblem) -> sparse.spmatrix:
    """The Lagrangian's, with whatever is concave taken as straight."""
    day, choice, p = point.day, point.choice, point.p
    bends = day.objective.of(choice).bend(p) + point.cap_price * day.emission.of(choice).bend(p)
    if not day.lossy:
        return sparse.diags(np.maximum(bends, 0).ravel())
    values, vectors = np.linalg.eigh(point.hessians(bends))
    return sparse.block_diag(list((vectors * np.maximum(values, 0)[:, None]) @ vectors.mT))
