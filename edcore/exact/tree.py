"""Lagrangian branch and bound: best bound first, until it meets the best dispatch."""

import heapq
import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from edcore.arrays import Array
from edcore.case import Model
from edcore.constraints import Repair, cheapest_taker, taking_remainder
from edcore.exact.branching import Half, Region, halves, interchangeable
from edcore.exact.dual import Dual, LossCurvature, Priced
from edcore.exact.pieces import Pieces, cost
from edcore.exact.polish import polish
from edcore.exact.totals import TooManyTotalsError, Totals

_ANCHORINGS = 3
"""How often one node may move the point at which losses are estimated."""
_PATIENCE = 300
"""After this many nodes, and one for each unit, the bound over totals takes turns with the tree."""
_MOST_ROUNDS = 60


@dataclass(order=True)
class Node:
    bound: float
    age: int
    """Negative, so that of equal bounds the newest is taken and the search goes deep."""
    region: Region = field(compare=False)
    half: Half | None = field(compare=False)
    """Still to be applied to the region, which two siblings share until then."""
    price: float = field(compare=False)
    anchor: Array = field(compare=False)


@dataclass(frozen=True)
class Relaxed:
    """A node's bound, and the nearly optimal outputs that go with it."""

    best: Priced
    p: Array
    """Balanced by the loss estimate, with one unit between two of its best responses."""
    marginal: int
    span: Array
    """Those two responses."""
    bend_error: float
    """How much more that unit costs than the bound assumes; infinite inside a zone."""
    loss_errors: Array
    """What each unit's distance from the anchor hides from the bound."""


class Tree:
    """At every moment `dispatch` is feasible, and no feasible dispatch costs under `bound`."""

    def __init__(self, model: Model) -> None:
        self._model, self._scale = model, model.case.scale
        self._speck = 1e-9 * min(self._scale.power_unit, 10)
        """Power that is only rounding."""
        self._root = Pieces.of(model.case)
        self._twins = interchangeable(model, self._root)
        self._curvature = LossCurvature.of(model)
        middle = (model.lower + model.upper) / 2
        self.dispatch = Repair(model)(middle[None], np.random.default_rng(0))[0]
        self.cost = float(model.cost(self.dispatch))
        self.nodes = self._made = 0
        self._closed = math.inf
        everything = Region(np.arange(len(self._root.unit)), model.lower, model.upper)
        extra = float(model.cost(model.upper) - model.cost(model.lower))
        self._price = extra / max(float((model.upper - model.lower).sum()), self._scale.power_unit)
        self._open = [Node(-math.inf, 0, everything, None, self._price, self.dispatch)]
        self._floor, self._totals = -math.inf, self._bound_by_totals()

    @property
    def bound(self) -> float:
        lowest = min(self._closed, self._open[0].bound if self._open else math.inf)
        return min(self.cost, max(lowest, self._floor))

    @property
    def finished(self) -> bool:
        return not self._open or max(self._open[0].bound, self._floor) >= self._enough

    @property
    def _tolerance(self) -> float:
        """Tighter than was asked, most of all where the costs are small numbers."""
        size, tie = abs(self.cost), self._scale.tie
        return max(min(tie / 10, 1e-6 * size), 1e-12 * size, 1e-6 * tie)

    @property
    def _enough(self) -> float:
        return self.cost - self._tolerance

    def step(self) -> None:
        """Bound the most promising node, and close or split it."""
        if self.nodes >= _PATIENCE + self._model.size:
            next(self._totals, None)
        node = heapq.heappop(self._open)
        self.nodes += 1
        region = node.half.of(node.region, self._root) if node.half else node.region
        if region is None:
            return
        pieces = self._root.take(region.rows).within(region.low, region.high)
        low, high = pieces.box
        if self._settled_by_a_corner(low, high):
            return
        anchor, price, bound = np.clip(node.anchor, low, high), node.price, node.bound
        for anchoring in range(_ANCHORINGS):
            relaxed = self._relax(pieces, anchor, price)
            price, bound = relaxed.best.price, max(bound, relaxed.best.bound)
            if bound >= self._enough:
                self._closed = min(self._closed, bound)
                return
            if relaxed.loss_errors.sum() <= relaxed.bend_error or anchoring == _ANCHORINGS - 1:
                break
            anchor = polish(self._model, pieces, relaxed.p, price)
            self._offer(anchor[None], price)
        self._split(region, pieces, relaxed, anchor, bound)

    def refine(self) -> None:
        """Settle the outputs themselves, which are less exact than a flat optimum's cost."""
        self._offer(polish(self._model, self._root, self.dispatch, self._price)[None], self._price)

    def _bound_by_totals(self) -> Iterator[None]:
        """Raises the floor under every node, a little work at a time."""
        model = self._model
        price = self._relax(self._root, self.dispatch, self._price).best.price
        if not Totals.suits(model, price):
            return
        totals = Totals(model, self._root, price)
        with suppress(TooManyTotalsError):
            for _ in range(_MOST_ROUNDS):
                before = self.cost
                found = yield from totals.round(self.dispatch, before, self._tolerance / 2)
                self._floor = max(self._floor, found.bound)
                if found.p is not None:
                    self._offer(
                        np.array([found.p, polish(model, self._root, found.p, price)]), price
                    )
                if not found.refined and not (model.lossy and self.cost < before):
                    return

    def _settled_by_a_corner(self, low: Array, high: Array) -> bool:
        """Whether the box meets the demand nowhere, or only at its top or bottom corner."""
        corners = np.array([low, high])
        surplus = self._model.mismatch(corners)
        if surplus[0] < -self._speck and surplus[1] > self._speck:
            return False
        for corner in corners[np.abs(surplus) <= self._scale.slack]:
            self._keep(corner, float(self._model.cost(corner)), self._price)
        return True

    def _relax(self, pieces: Pieces, anchor: Array, price: float) -> Relaxed:
        model = self._model
        dual = Dual(model, pieces, self._curvature, anchor)
        short, over = dual.maximise(price, self._enough, self._tolerance / 10)
        best = max(short, over, key=lambda priced: priced.bound)
        if best.bound >= self._enough:
            return Relaxed(best, best.p, 0, best.p, 0.0, best.p)

        # Move units across one at a time, so that only one is left in between.
        gains = dual.delivery(over.p, best.price) - dual.delivery(short.p, best.price)
        reached = np.flatnonzero((gains.cumsum() >= short.shortfall) & (gains > 0))
        i = int(reached[0] if len(reached) else np.abs(gains).argmax())
        share = np.clip((short.shortfall - gains[:i].sum()) / gains[i], 0, 1) if gains[i] else 0.0
        span = np.array([short.p[i], over.p[i]])
        trials = np.tile(np.concatenate([over.p[:i], short.p[i:]]), (3, 1))
        trials[:, i] = span[0] + share * (span[1] - span[0]), *span
        p = trials[0].copy()
        self._offer(trials, best.price)

        ends = cost(pieces.coefficients[:, [short.rows[i], over.rows[i]]], span)
        own = (pieces.unit == i) & (pieces.low <= p[i]) & (p[i] <= pieces.high)
        true = cost(pieces.coefficients[:, own], p[[i]]).min(initial=math.inf)
        bend_error = float(true - ends[0] - share * (ends[1] - ends[0]))
        loss_errors = np.zeros(model.size)
        if model.lossy:
            move = p - anchor
            bend = self._curvature.under if best.price >= 0 else self._curvature.over
            hidden = np.abs(move * (model.B @ move - bend * move))
            # At a price near zero the estimate hides little cost, but can still hide imbalance.
            loss_errors = hidden * max(abs(best.price), 1e-3 * self._scale.price_unit)
            bend_error += best.price * bend[i] * (share - 1) * share * (span[1] - span[0]) ** 2
        return Relaxed(best, p, i, np.sort(span), bend_error, loss_errors)

    def _split(
        self, region: Region, pieces: Pieces, relaxed: Relaxed, anchor: Array, bound: float
    ) -> None:
        unit, span, best = relaxed.marginal, relaxed.span, relaxed.best
        at = relaxed.p[unit]
        if relaxed.loss_errors.sum() > max(relaxed.bend_error, 0):
            unit = int(relaxed.loss_errors.argmax())
            span = np.sort([relaxed.p[unit], anchor[unit]])
            at = span.mean()
        if span[1] - span[0] < self._speck:
            # Only rounding is left to blame: halve the widest unit, or accept the bound as it is.
            box = np.array(pieces.box)
            unit = int((box[1] - box[0]).argmax())
            span, at = box[:, unit], box[:, unit].mean()
            if span[1] - span[0] < self._speck:
                self._closed = min(self._closed, bound)
                return
        # A piece that would raise the bound past the best dispatch is never needed again.
        useful = best.values - best.values[best.rows][pieces.unit] <= self.cost - best.bound
        region = region._replace(rows=region.rows[useful])
        for half in halves(pieces, self._twins[unit], unit, span, float(at)):
            self._made += 1
            heapq.heappush(
                self._open, Node(bound, -self._made, region, half, best.price, relaxed.p)
            )

    def _offer(self, trials: Array, price: float) -> None:
        """Balance each trial with one unit, and keep the cheapest if it is the best so far."""
        model = self._model
        p = model.nearest_allowed(trials)
        taking = taking_remainder(model, p)
        balanced = np.abs(model.mismatch(p)) <= self._speck
        taking[balanced] = p[balanced]
        p, costs = cheapest_taker(model, p, taking, model.nearest_allowed(taking) == taking)
        self._keep(p[costs.argmin()], float(costs.min()), price)

    def _keep(self, dispatch: Array, dispatch_cost: float, price: float) -> None:
        if dispatch_cost < self.cost:
            self.dispatch, self.cost, self._price = dispatch, dispatch_cost, price
