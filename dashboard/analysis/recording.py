"""A run encoded as frames for the browser to play, in a bounded number of bytes.

frontend/player/recording.js reads them. A frame is the length of its header in four bytes, the
header in JSON, and then those of these arrays that it has:

    float64  [unit]                           the best dispatch so far
    int16    [term, individual, mapped unit]  the position, and then each velocity component of the
                                              next move, in 1/8192 of the unit's range
    uint8    [individual, unit]               the position, in 1/255 of the unit's range
    uint8    [individual]                     the group

The mapped units are the few that a contour plot can show. In the header, "members" is the number
of individuals in the frame and "pulls" names the velocity components.
"""

import json
import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from time import process_time
from typing import Any, NamedTuple

import numpy as np

from dashboard.analysis.lanes import LEVELS, mapped_units, output_limits
from edcore.arrays import Array
from edcore.case import Case
from edcore.method import IterationRecord, Result, Step
from edcore.run import Search, Setup, make_result, solve_with, start_search

MAX_FRAMES = 1_000
MAX_BYTES = 3_000_000
_MAX_INDIVIDUALS_PER_FRAME = 200
_MAX_OUTPUTS_PER_FRAME = 8_000
_FINE_STEPS = 8_192
_MAX_INT16 = 32_767.0
_JSON = json.JSONEncoder(separators=(",", ":"), allow_nan=False, default=float)


class Chunk(NamedTuple):
    """Some consecutive frames. The last chunk of a run on a case also has the run's result."""

    frames: bytes
    is_last: bool = False
    result: Result | None = None


class Recorder:
    """A driver that steps a search and encodes frames of it.

    Positions are encoded relative to the bounds `low` and `high`. `mapped` lists the coordinates
    that a contour plot may show, `offset` is added to every cost, and `result` makes the run's
    result at the end.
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
        self._search = search
        self._mapped = list(mapped)
        self._low = low
        self._span = np.where(high > low, high - low, 1)
        self._offset = offset
        self._make_result = result
        max_individuals = min(_MAX_INDIVIDUALS_PER_FRAME, _MAX_OUTPUTS_PER_FRAME // len(low))
        stride = math.ceil(search.setup.options.population / max_individuals)
        self._individuals = slice(0, max_individuals * stride, stride)
        self._frames_left = MAX_FRAMES
        self._bytes_left = MAX_BYTES
        self._next_frame_at = 0.0

    def record(self, seconds: float) -> Chunk:
        """Continue the search for about this much processor time, and return the new frames."""
        search = self._search
        frames = []
        deadline = process_time() + seconds
        while not search.stopped and process_time() < deadline:
            if search.iteration < self._next_frame_at:
                search.step()
                continue
            encode_frame = self._capture_frame()
            previous_step, iteration = search.latest, search.iteration
            search.step()
            # If the budget ends in the middle of a move, the latest step is still the previous one.
            new_step = search.latest if search.latest is not previous_step else None
            frames.append(encode_frame(new_step.pulls if new_step else {}))
            self._schedule_next_frame(iteration, len(frames[-1]))
        if not search.stopped:
            return Chunk(b"".join(frames))
        final = self.stop()
        return final._replace(frames=b"".join([*frames, final.frames]))

    def stop(self) -> Chunk:
        """End the recording, with the present state of the search as its last frame."""
        encode_frame = self._capture_frame(is_final=True)
        return Chunk(encode_frame({}), True, self._make_result() if self._make_result else None)

    @property
    def _expected_iterations(self) -> int:
        """An estimate of the iteration at which the search will end."""
        search = self._search
        if not search.iteration:
            return search.setup.options.iteration_limit or 0
        return round(search.iteration / search.progress)

    def _schedule_next_frame(self, iteration: int, frame_size: int) -> None:
        """Choose the iteration of the next frame, after one has been recorded at `iteration`.

        The remaining frames are spaced geometrically, since a search changes most at its start.
        Every iteration is recorded for as long as there are enough frames left for all of them.
        """
        self._frames_left -= 1
        self._bytes_left -= frame_size
        remaining = min(self._frames_left, self._bytes_left // frame_size)
        if remaining > 1:
            ratio = (self._expected_iterations / max(iteration, 1)) ** (1 / remaining)
        else:
            ratio = math.inf
        self._next_frame_at = iteration * ratio - 1 if iteration else 0

    def _capture_frame(self, *, is_final: bool = False) -> Callable[[Mapping[str, Array]], bytes]:
        """Capture the present state, and return a function that encodes it as a frame.

        That function takes the velocity components, which are known only after the next step.
        """
        search = self._search
        step = search.latest or Step(search.best)
        best = search.best.x[0]
        positions = (step.population.x[self._individuals] - self._low) / self._span
        header = _header(search.history.latest or search.history.records[-1], self._offset) | {
            "expected": search.iteration if is_final else self._expected_iterations,
            "imbalance": search.imbalance,
            "units": len(best),
            "mapped": len(self._mapped),
            "population": len(step.population.x),
            "members": len(positions),
            "grouped": step.groups is not None,
        }

        def encode_frame(components: Mapping[str, Array]) -> bytes:
            span = self._span[self._mapped]
            terms = [positions[:, self._mapped]]
            terms += [term[self._individuals, self._mapped] / span for term in components.values()]
            arrays = [
                best.astype("<f8"),
                np.rint(np.array(terms) * _FINE_STEPS).clip(-_MAX_INT16, _MAX_INT16).astype("<i2"),
                np.rint(positions * (LEVELS - 1)).clip(0.0, LEVELS - 1.0).astype("u1"),
            ]
            if step.groups is not None:
                arrays.append(step.groups[self._individuals].astype("u1"))
            return _encode(header | {"pulls": list(components)}, *arrays)

        return encode_frame


def recorder_for(case: Case, setup: Setup) -> Recorder:
    """Make a recorder for a search on a case."""
    search = start_search(case, setup, watch=True)
    return Recorder(
        search, *output_limits(case), mapped_units(case), result=partial(make_result, case, search)
    )


def solve_to_chunk(case: Case, setup: Setup) -> Chunk:
    """Solve a case with a method that has no population, and return the whole recording."""
    return chunk_from_result(solve_with(case, setup))


def chunk_from_result(result: Result) -> Chunk:
    """Make a recording of a finished run from its history and the dispatches that it holds."""
    default = IterationRecord(
        result.iterations, result.evaluations, result.cost, result.cost, False
    )
    *earlier, final = result.history or (default,)
    final = final._replace(cost=result.cost, feasible=result.feasible, bound=result.lower_bound)
    dispatches = {k: step.dispatch for k, step in enumerate(result.steps, 1)}
    frames = []
    for record in (*earlier, final):
        best = result.dispatch if record is final else dispatches.get(record.iteration, ())
        header = _header(record) | {"expected": final.iteration, "units": len(best)}
        frames.append(_encode(header, np.array(best, dtype="<f8")))
    return Chunk(b"".join(frames), True, result)


def _header(record: IterationRecord, offset: float = 0.0) -> dict[str, Any]:
    return {
        "iteration": record.iteration,
        "evaluations": record.evaluations,
        "cost": record.cost + offset,
        "feasible": record.feasible,
        "mean": None if record.mean_cost is None else record.mean_cost + offset,
        "bound": record.bound,
        "inside": record.inside,
    }


def _encode(header: Mapping[str, Any], *arrays: np.ndarray[Any, Any]) -> bytes:
    text = _JSON.encode(header).encode()
    return b"".join([len(text).to_bytes(4, "little"), text, *(array.tobytes() for array in arrays)])
