"""The tree of branch and bound, explored lowest bound first until that meets the best cost."""

import heapq
import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from edcore.arrays import Array
from edcore.case import Model
from edcore.constraints import Repair, balance_with_cheapest_unit, balancing_outputs
from edcore.exact.branching import BranchLimit, Region, branch_on_unit, find_interchangeable
from edcore.exact.dual import Dual, DualPoint, LossCurvature
from edcore.exact.pieces import Pieces, cost
from edcore.exact.polish import polish
from edcore.exact.totals import TooManyTotalsError, TotalsBound

_MAX_ANCHORINGS = 3
"""How often one node may move the point at which losses are estimated."""
_NODES_BEFORE_TOTALS = 300
"""After this many nodes, and one for each unit, the totals bound alternates with the tree."""
_MAX_TOTALS_ROUNDS = 60


@dataclass(order=True)
class Node:
    """An unexplored part of the problem, with the bound, price and anchor of its parent."""

    bound: float
    age: int
    """Negative, so that of equal bounds the newest is taken and the search goes deep."""
    region: Region = field(compare=False)
    branch: BranchLimit | None = field(compare=False)
    """Still to be applied to the region, which two siblings share until then."""
    price: float = field(compare=False)
    anchor: Array = field(compare=False)


@dataclass(frozen=True)
class NodeRelaxation:
    """A node's bound, and the nearly optimal outputs that go with it."""

    best: DualPoint
    p: Array
    """Balanced under the loss estimate, with the marginal unit between two of its minimisers."""
    marginal: int
    span: Array
    """Those two outputs."""
    curvature_error: float
    """How much more that unit costs than the bound assumes; infinite inside a zone."""
    loss_errors: Array
    """The cost that the loss estimate misses, by each unit's distance from the anchor."""


class Tree:
    """The search tree. `dispatch` is always feasible, and no feasible one costs under `bound`."""

    def __init__(self, model: Model) -> None:
        self._model, self._scale = model, model.case.scale
        self._negligible_power = 1e-9 * min(self._scale.power_unit, 10)
        """A power this small is only rounding error."""
        self._root = Pieces.of(model.case)
        self._twins = find_interchangeable(model, self._root)
        self._curvature = LossCurvature.of(model)
        middle = (model.lower + model.upper) / 2
        self.dispatch = Repair(model)(middle[None], np.random.default_rng(0))[0]
        self.cost = float(model.cost(self.dispatch))
        self.nodes = self._nodes_created = 0
        self._closed_bound = math.inf
        """The lowest bound of any node that has been closed."""
        everything = Region(np.arange(len(self._root.unit)), model.lower, model.upper)
        cost_range = float(model.cost(model.upper) - model.cost(model.lower))
        self._price = cost_range / max(
            float((model.upper - model.lower).sum()), self._scale.power_unit
        )
        self._open = [Node(-math.inf, 0, everything, None, self._price, self.dispatch)]
        self._totals_bound = -math.inf
        self._totals_steps = self._bound_by_totals()

    @property
    def bound(self) -> float:
        lowest = min(self._closed_bound, self._open[0].bound if self._open else math.inf)
        return min(self.cost, max(lowest, self._totals_bound))

    @property
    def finished(self) -> bool:
        return not self._open or max(self._open[0].bound, self._totals_bound) >= self._cutoff

    @property
    def _tolerance(self) -> float:
        """The gap at which a node is closed. It is tighter than a proof needs."""
        size, tie = abs(self.cost), self._scale.cost_tolerance
        return max(min(tie / 10, 1e-6 * size), 1e-12 * size, 1e-6 * tie)

    @property
    def _cutoff(self) -> float:
        """The bound at which a node cannot improve on the best dispatch."""
        return self.cost - self._tolerance

    def step(self) -> None:
        """Bound the most promising node, and close or split it."""
        if self.nodes >= _NODES_BEFORE_TOTALS + self._model.size:
            next(self._totals_steps, None)
        node = heapq.heappop(self._open)
        self.nodes += 1
        region = node.branch.restrict(node.region, self._root) if node.branch else node.region
        if region is None:
            return
        pieces = self._root.take(region.rows).within(region.low, region.high)
        low, high = pieces.box
        if self._close_at_corner(low, high):
            return
        anchor, price, bound = np.clip(node.anchor, low, high), node.price, node.bound
        for anchoring in range(_MAX_ANCHORINGS):
            relaxed = self._relax(pieces, anchor, price)
            price, bound = relaxed.best.price, max(bound, relaxed.best.bound)
            if bound >= self._cutoff:
                self._closed_bound = min(self._closed_bound, bound)
                return
            is_last = anchoring == _MAX_ANCHORINGS - 1
            if is_last or relaxed.loss_errors.sum() <= relaxed.curvature_error:
                break
            anchor = polish(self._model, pieces, relaxed.p, price)
            self._try_candidates(anchor[None], price)
        self._split(region, pieces, relaxed, anchor, bound)

    def refine(self) -> None:
        """Polish the outputs, which near a flat optimum are less exact than the cost."""
        self._try_candidates(
            polish(self._model, self._root, self.dispatch, self._price)[None], self._price
        )

    def _bound_by_totals(self) -> Iterator[None]:
        """Raise a bound that holds for every node, yielding after each small part of the work."""
        model = self._model
        price = self._relax(self._root, self.dispatch, self._price).best.price
        if not TotalsBound.is_valid_for(model, price):
            return
        totals = TotalsBound(model, self._root, price)
        with suppress(TooManyTotalsError):
            for _ in range(_MAX_TOTALS_ROUNDS):
                before = self.cost
                outcome = yield from totals.round(self.dispatch, before, self._tolerance / 2)
                self._totals_bound = max(self._totals_bound, outcome.bound)
                if outcome.p is not None:
                    self._try_candidates(
                        np.array([outcome.p, polish(model, self._root, outcome.p, price)]), price
                    )
                if not outcome.refined and not (model.has_losses and self.cost < before):
                    return

    def _close_at_corner(self, low: Array, high: Array) -> bool:
        """Return True if the box meets the demand nowhere, or only at a corner, which is tried."""
        corners = np.array([low, high])
        surplus = self._model.mismatch(corners)
        if surplus[0] < -self._negligible_power and surplus[1] > self._negligible_power:
            return False
        for corner in corners[np.abs(surplus) <= self._scale.solver_tolerance]:
            self._keep_if_cheaper(corner, float(self._model.cost(corner)), self._price)
        return True

    def _relax(self, pieces: Pieces, anchor: Array, price: float) -> NodeRelaxation:
        """Maximise a node's bound, try the dispatches that it gives, and measure its errors."""
        model = self._model
        dual = Dual(model, pieces, self._curvature, anchor)
        short, over = dual.maximise(price, self._cutoff, self._tolerance / 10)
        best = max(short, over, key=lambda point: point.bound)
        if best.bound >= self._cutoff:
            return NodeRelaxation(best, best.p, 0, best.p, 0.0, best.p)

        # Move units across one at a time, so that only one is left in between.
        gains = dual.delivery(over.p, best.price) - dual.delivery(short.p, best.price)
        reached = np.flatnonzero((gains.cumsum() >= short.shortfall) & (gains > 0))
        i = int(reached[0] if len(reached) else np.abs(gains).argmax())
        share = np.clip((short.shortfall - gains[:i].sum()) / gains[i], 0, 1) if gains[i] else 0.0
        span = np.array([short.p[i], over.p[i]])
        candidates = np.tile(np.concatenate([over.p[:i], short.p[i:]]), (3, 1))
        candidates[:, i] = span[0] + share * (span[1] - span[0]), *span
        p = candidates[0].copy()
        self._try_candidates(candidates, best.price)

        ends = cost(pieces.coefficients[:, [short.rows[i], over.rows[i]]], span)
        containing = (pieces.unit == i) & (pieces.low <= p[i]) & (p[i] <= pieces.high)
        true_cost = cost(pieces.coefficients[:, containing], p[[i]]).min(initial=math.inf)
        curvature_error = float(true_cost - ends[0] - share * (ends[1] - ends[0]))
        loss_errors = np.zeros(model.size)
        if model.has_losses:
            move = p - anchor
            curvature = self._curvature.under if best.price >= 0 else self._curvature.over
            missed = np.abs(move * (model.B @ move - curvature * move))
            # At a price near zero the estimate misses little cost, but can miss a mismatch.
            loss_errors = missed * max(abs(best.price), 1e-3 * self._scale.price_unit)
            curvature_error += (
                best.price * curvature[i] * (share - 1) * share * (span[1] - span[0]) ** 2
            )
        return NodeRelaxation(best, p, i, np.sort(span), curvature_error, loss_errors)

    def _split(
        self, region: Region, pieces: Pieces, relaxed: NodeRelaxation, anchor: Array, bound: float
    ) -> None:
        """Branch on the unit that causes the largest error in the bound."""
        unit, span, best = relaxed.marginal, relaxed.span, relaxed.best
        at = relaxed.p[unit]
        if relaxed.loss_errors.sum() > max(relaxed.curvature_error, 0):
            unit = int(relaxed.loss_errors.argmax())
            span = np.sort([relaxed.p[unit], anchor[unit]])
            at = span.mean()
        if span[1] - span[0] < self._negligible_power:
            # Only rounding error is left: halve the widest range, or accept the bound as it is.
            box = np.array(pieces.box)
            unit = int((box[1] - box[0]).argmax())
            span, at = box[:, unit], box[:, unit].mean()
            if span[1] - span[0] < self._negligible_power:
                self._closed_bound = min(self._closed_bound, bound)
                return
        # A piece that would raise the bound past the best dispatch is never needed again.
        useful = best.values - best.values[best.rows][pieces.unit] <= self.cost - best.bound
        region = region._replace(rows=region.rows[useful])
        for branch in branch_on_unit(pieces, self._twins[unit], unit, span, float(at)):
            self._nodes_created += 1
            heapq.heappush(
                self._open, Node(bound, -self._nodes_created, region, branch, best.price, relaxed.p)
            )

    def _try_candidates(self, candidates: Array, price: float) -> None:
        """Balance each candidate with one unit, and keep the cheapest if it is the best so far."""
        model = self._model
        p = model.nearest_allowed(candidates)
        balancing = balancing_outputs(model, p)
        balanced = np.abs(model.mismatch(p)) <= self._negligible_power
        balancing[balanced] = p[balanced]
        p, costs = balance_with_cheapest_unit(
            model, p, balancing, model.nearest_allowed(balancing) == balancing
        )
        self._keep_if_cheaper(p[costs.argmin()], float(costs.min()), price)

    def _keep_if_cheaper(self, dispatch: Array, dispatch_cost: float, price: float) -> None:
        if dispatch_cost < self.cost:
            self.dispatch, self.cost, self._price = dispatch, dispatch_cost, price
