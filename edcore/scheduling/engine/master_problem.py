"""Which units run, and on which pieces: a mixed-integer linear model for HiGHS.

Tangents stand in for the curves and the losses. They lie below them, so the model's optimum is a
lower bound, and each schedule that is tried adds the tangents that make the model exact there.
"""

import numpy as np

from edcore.arrays import Array, Indices, Mask
from edcore.case import Commitment
from edcore.scheduling.curves import Curves
from edcore.scheduling.engine.bounds import loss_plane
from edcore.scheduling.engine.sparse import Programme, Solution
from edcore.scheduling.problem import OFF, TOLERANCE, ScheduleProblem

_FIRST_TANGENTS = 4


class MasterProblem:
    def __init__(self, day: ScheduleProblem) -> None:
        self._day, self._model = day, Programme()
        model, usable, owner = self._model, day.usable, day.owner
        self._low = low = np.where(usable, day.low[:, :OFF], 0)
        self._high = high = np.where(usable, day.high[:, :OFF], 0)

        whole_unit = np.bincount(owner)[owner] == 1
        self._used = model.columns(
            usable.shape, day.must_run[:, owner] & whole_unit, usable, whole=1
        )
        self._output = model.columns(usable.shape, np.minimum(low, 0), np.maximum(high, 0))
        self._on = self._totals(self._used, day.must_run, np.ones_like(day.must_run))
        least, most = day.by_unit(np.minimum, low), day.by_unit(np.maximum, high)
        self._p = self._totals(self._output, np.minimum(least, 0), np.maximum(most, 0))
        for end, sign in ((low, 1), (high, -1)):
            within = model.rows(usable.shape, low=0)
            model.put(within, self._output, sign)
            model.put(within, self._used, -sign * end)

        reserve = model.rows(len(low), low=day.needed - TOLERANCE)
        model.put(reserve[:, None], self._on, np.minimum(day.capacity, self._ample()))
        model.put(reserve[:, None], self._p, day.relief)
        for i, rules in enumerate(day.rules):
            self._ramp(i, self._commit(i, rules) if rules else None)
        self._curves = [(day.objective, model.columns(usable.shape, -np.inf, np.inf, cost=1))]
        if day.cap is not None:
            emitted = model.columns(usable.shape, -np.inf, np.inf)
            model.put(model.rows(1, high=day.cap), emitted)
            self._curves.append((day.emission, emitted))

        for k, share in enumerate(np.linspace(0, 1, _FIRST_TANGENTS)):
            self._tangents(low + share * (high - low), usable | (k == 0), first=k == 0)
        everywhere = np.ones(len(low), dtype=bool)
        if day.lossy:
            self._losses(most / 2, everywhere, everywhere)
        else:
            model.put(model.rows(len(low), day.demand, day.demand)[:, None], self._p)

    def solve(self, seconds: float, gap: float) -> Solution:
        return self._model.by_highs(seconds, gap)

    def read(self, x: Array) -> tuple[Indices, Array]:
        """A solution's choice and outputs."""
        choice = np.full(self._on.shape, OFF)
        hours, pieces = np.nonzero(x[self._used] > 0.5)
        choice[hours, self._day.owner[pieces]] = pieces
        return choice, np.clip(x[self._p], *self._day.ends(choice))

    def learn(self, choice: Indices, p: Array) -> None:
        """Make the model exact at these outputs."""
        at = p[:, self._day.owner]
        self._tangents(at, self._taken(choice) & (self._low < at) & (at < self._high))
        if self._day.lossy:
            self._losses(p, np.ones(len(p), dtype=bool), self._day.surplus(p) > 10 * TOLERANCE)

    def exclude(self, choice: Indices) -> None:
        taken = self._taken(choice)
        self._model.put(self._model.rows(1, high=taken.sum() - 1), self._used, 2 * taken - 1)

    def _totals(self, parts: Indices, low: Array | Mask, high: Array | Mask) -> Indices:
        """Each unit's sum over its pieces. A unit of one piece needs no column of its own."""
        model, owner = self._model, self._day.owner
        _, first, sizes = np.unique(owner, return_index=True, return_counts=True)
        totals, split = parts[:, first], sizes > 1
        totals[:, split] = model.columns(low[:, split].shape, low[:, split], high[:, split])
        sums = np.zeros_like(totals)
        sums[:, split] = model.rows(low[:, split].shape, 0, 0)
        model.put(sums, totals, -1.0 * split)
        model.put(sums[:, owner], parts, split[owner])
        return totals

    def _taken(self, choice: Indices) -> Mask:
        taken: Mask = choice[:, self._day.owner] == np.arange(len(self._day.owner))
        return taken

    def _ample(self) -> float:
        """A maximum that would cover any hour's reserve alone."""
        day = self._day
        needed = day.needed - np.minimum(self._low, 0) @ day.relief[day.owner]
        return float(needed.max() - np.minimum(day.capacity, 0).sum())

    def _commit(self, i: int, rules: Commitment) -> tuple[Indices, Indices]:
        """Minimum times as Rajan and Takriti (2005) write them. Gives the starts and the stops."""
        model, on = self._model, self._on[:, i]
        hours = len(on)
        start, stop = model.columns(hours, 0, 1, rules.cold_start), model.columns(hours, 0, 1)
        before = np.eye(1, hours)[0] * (rules.initial_hours > 0)
        change = model.rows(hours, before, before)
        model.put(change, [on, start, stop], [[1], [-1], [1]])
        model.put(change[1:], on[:-1], -1)

        ago = np.subtract.outer(np.arange(hours), np.arange(hours))
        for switch, least, sign in ((start, rules.min_up, -1), (stop, rules.min_down, 1)):
            kept = model.rows(hours, high=max(sign, 0))
            now, then = np.nonzero((ago >= 0) & (ago < max(least, 1)))
            model.put(kept[now], switch[then])
            model.put(kept, on, sign)

        # A start is charged as cold, and the difference is put right if it follows a recent stop.
        if difference := rules.hot_start - rules.cold_start:
            hot = model.columns(hours, 0, 1, difference)
            warm = np.arange(hours) - rules.initial_hours <= rules.hot_hours
            warm &= rules.initial_hours < 0
            now, then = np.nonzero((ago >= max(rules.min_down, 1)) & (ago <= rules.hot_hours))
            if difference < 0:
                model.put(model.rows(hours, high=0), [hot, start], [[1], [-1]])
                earned = model.rows(hours, high=warm)
                model.put(earned, hot)
                model.put(earned[now], stop[then], -1)
            else:
                model.put(model.rows(hours, low=warm - 1.0), [hot, start], [[1], [-1]])
                owed = model.rows(len(now), low=-1)
                model.put(owed, [hot[now], start[now], stop[then]], [[1], [-1], [-1]])
        return start, stop

    def _ramp(self, i: int, switched: tuple[Indices, Indices] | None) -> None:
        """A start or a stop frees the step, as far as the unit's limits."""
        model, p, own = self._model, self._p[:, i], self._day.owner == i
        low, high = self._low[:, own].min(), self._high[:, own].max()
        for sign, limit in ((1, self._day.rise[i]), (-1, self._day.fall[i])):
            if limit >= high - low:
                continue
            steps = model.rows(len(p) - 1, high=0)
            model.put(steps, [p[1:], p[:-1], self._on[1:, i]], [[sign], [-sign], [-limit]])
            if switched:
                start, stop = switched
                model.put(steps, start[1:], limit - max(sign * low, sign * high))
                model.put(steps, stop[1:], min(sign * low, sign * high))

    def _tangents(self, at: Array, where: Mask, first: bool = False) -> None:
        for curves, columns in self._curves:
            own: Curves = curves.of(np.arange(len(self._day.owner)))
            cut = where & (first | (own.a > 0) | (own.k > 0))
            line = own.line_under(at, self._low, self._high)
            slope, intercept = np.where(self._day.usable, line, 0)
            above = self._model.rows(cut.sum(), low=0)
            self._model.put(above, columns[cut])
            self._model.put(above, self._output[cut], -slope[cut])
            self._model.put(above, self._used[cut], -intercept[cut])

    def _losses(self, at: Array, enough: Mask, no_more: Mask) -> None:
        """In the hours given, generation must cover the loss, or must not exceed it."""
        for sign, bend, hours in zip((1, -1), self._day.loss_bends, (enough, no_more), strict=True):
            of_output, of_use, alone = loss_plane(self._day, at, bend)
            rows = self._model.rows(hours.sum(), low=-sign * alone[hours])[:, None]
            self._model.put(rows, self._output[hours], sign * of_output[hours])
            self._model.put(rows, self._used[hours], sign * of_use[hours])
