"""A run as frames for the browser to play, in bounded space. frontend/player/tape.js reads them.

A frame is the length of its heading in four bytes, the heading in JSON, and then these, if any:

    float64  [unit]                      the best dispatch so far
    int16    [term, member, mapped unit] position, then each pull of the next move, in 1/8192 ranges
    uint8    [member, unit]              position, in 1/255 of the range
    uint8    [member]                    group
"""

import json
import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from time import process_time
from typing import Any, NamedTuple

import numpy as np

from dashboard.analysis.lanes import LEVELS, limits, mapped_units
from edcore.arrays import Array
from edcore.case import Case
from edcore.method import IterationRecord, Result, Step
from edcore.run import Search, Setup, result_of, search_of, solve_with

MOST_FRAMES, MOST_BYTES = 1_000, 3_000_000
MOST_MEMBERS, MOST_OUTPUTS = 200, 8_000
"""In one frame."""
FINE, _MOST_FINE = 8_192, 32_767.0
_JSON = json.JSONEncoder(separators=(",", ":"), allow_nan=False, default=float)


class Chunk(NamedTuple):
    """Some frames. The last piece of a run on a case has its result."""

    frames: bytes
    last: bool = False
    result: Result | None = None


class Recorder:
    """Steps a search, and keeps frames of it between `low` and `high`.

    `mapped` are the coordinates that a map may show, and `offset` is added to every cost.
    """

    def __init__(
        self,
        search: Search,
        low: Array,
        high: Array,
        mapped: Sequence[int] = (0, 1),
        *,
        offset: float = 0.0,
        result: Callable[[], Result] | None = None,
    ) -> None:
        self._search, self._mapped = search, list(mapped)
        self._low, self._span = low, np.where(high > low, high - low, 1)
        self._offset, self._result = offset, result
        most = min(MOST_MEMBERS, MOST_OUTPUTS // len(low))
        stride = math.ceil(search.setup.options.population / most)
        self._members = slice(0, most * stride, stride)
        self._frames_left, self._bytes_left, self._due = MOST_FRAMES, MOST_BYTES, 0.0

    def record(self, seconds: float) -> Chunk:
        """Go on for about this much of the processor's time."""
        search, frames, deadline = self._search, [], process_time() + seconds
        while not search.stopped and process_time() < deadline:
            if search.iteration < self._due:
                search.step()
                continue
            frame, before = self._frame(), search.latest
            reached = search.iteration
            search.step()
            # A move cut short by the budget leaves the step before it as the latest.
            moved = search.latest if search.latest is not before else None
            frames.append(frame(moved.pulls if moved else {}))
            self._plan(reached, len(frames[-1]))
        if not search.stopped:
            return Chunk(b"".join(frames))
        last = self.stop()
        return last._replace(frames=b"".join([*frames, last.frames]))

    def stop(self) -> Chunk:
        """The search as it stands, as the last frame."""
        return Chunk(self._frame(last=True)({}), True, self._result() if self._result else None)

    @property
    def _expected(self) -> int:
        """The last iteration, as far as can be told."""
        search = self._search
        if not search.iteration:
            return search.setup.options.iteration_limit or 0
        return round(search.iteration / search.progress)

    def _plan(self, reached: int, size: int) -> None:
        """Spread the frames that are left by equal ratios, since most happens early.

        While there are enough for every iteration, that keeps them all.
        """
        self._frames_left -= 1
        self._bytes_left -= size
        left = min(self._frames_left, self._bytes_left // size)
        ratio = (self._expected / max(reached, 1)) ** (1 / left) if left > 1 else math.inf
        self._due = reached * ratio - 1 if reached else 0

    def _frame(self, *, last: bool = False) -> Callable[[Mapping[str, Array]], bytes]:
        """The present frame, which waits for the pulls that lead on from it."""
        search = self._search
        step, best = search.latest or Step(search.best), search.best.x[0]
        shares = (step.population.x[self._members] - self._low) / self._span
        heading = _heading(search.history.latest or search.history.records[-1], self._offset) | {
            "expected": search.iteration if last else self._expected,
            "imbalance": search.imbalance,
            "units": len(best),
            "mapped": len(self._mapped),
            "population": len(step.population.x),
            "members": len(shares),
            "grouped": step.groups is not None,
        }

        def encoded(pulls: Mapping[str, Array]) -> bytes:
            span = self._span[self._mapped]
            terms = [shares[:, self._mapped]]
            terms += [own[self._members, self._mapped] / span for own in pulls.values()]
            return _encoded(
                heading | {"pulls": list(pulls)},
                best.astype("<f8"),
                np.rint(np.array(terms) * FINE).clip(-_MOST_FINE, _MOST_FINE).astype("<i2"),
                np.rint(shares * (LEVELS - 1)).clip(0.0, LEVELS - 1.0).astype("u1"),
                *([] if step.groups is None else [step.groups[self._members].astype("u1")]),
            )

        return encoded


def recorder_for(case: Case, setup: Setup) -> Recorder:
    search = search_of(case, setup, watch=True)
    return Recorder(
        search, *limits(case), mapped_units(case), result=partial(result_of, case, search)
    )


def solved(case: Case, setup: Setup) -> Chunk:
    """For a method that is no search."""
    return of_result(solve_with(case, setup))


def of_result(result: Result) -> Chunk:
    """What can be played of a result: its history, and the dispatches that it holds."""
    blank = IterationRecord(result.iterations, result.evaluations, result.cost, result.cost, False)
    *before, end = result.history or (blank,)
    end = end._replace(cost=result.cost, feasible=result.feasible, bound=result.lower_bound)
    dispatches = {k: step.dispatch for k, step in enumerate(result.steps, 1)}
    frames = []
    for record in (*before, end):
        best = result.dispatch if record is end else dispatches.get(record.iteration, ())
        heading = _heading(record) | {"expected": end.iteration, "units": len(best)}
        frames.append(_encoded(heading, np.array(best, dtype="<f8")))
    return Chunk(b"".join(frames), True, result)


def _heading(record: IterationRecord, offset: float = 0.0) -> dict[str, Any]:
    return {
        "iteration": record.iteration,
        "evaluations": record.evaluations,
        "cost": record.cost + offset,
        "feasible": record.feasible,
        "mean": None if record.mean_cost is None else record.mean_cost + offset,
        "bound": record.bound,
        "inside": record.inside,
    }


def _encoded(heading: Mapping[str, Any], *arrays: np.ndarray[Any, Any]) -> bytes:
    text = _JSON.encode(heading).encode()
    return b"".join([len(text).to_bytes(4, "little"), text, *(own.tobytes() for own in arrays)])
