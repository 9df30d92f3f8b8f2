"""A run being watched. The page advances it a slice at a time, so a closed tab costs nothing."""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

from dashboard.server.background import computed, offer_proof
from edcore.case import Case
from edcore.files.run_file import SavedRun
from edcore.method import Algorithm
from edcore.method.result import Result
from edcore.run import Run, solve_as
from edcore.run.settings import Setup

_FRAME = 0.1
_SLICE = 0.05
_TURN = 0.08
"""The server's time allowed for each run's frame when many are going."""

_last_frames: dict[int, float] = {}
_turn = threading.Lock()


class LiveRun:
    """Raises InputError for settings that cannot be run."""

    def __init__(self, case: Case, setup: Setup, result: Result | None = None) -> None:
        self.case, self.setup, self.result = case, setup, result
        self.active = self.playing = result is None
        self.error = ""
        self._run: Run | None = None
        self._played, self._ticked = 0.0, monotonic()
        if result is None and isinstance(setup.method, Algorithm):
            self._run = Run(case, setup.method.name, watch=True, **setup.values())
            self._refresh(self._run)

    @property
    def steppable(self) -> bool:
        return self.active and self._run is not None

    @property
    def progress(self) -> float:
        return self._run.progress if self._run else 0.0 if self.active else 1.0

    @property
    def saved(self) -> SavedRun | None:
        return SavedRun(self.case, self.setup, self.result) if self.result else None

    def tick(self, duration: float) -> None:
        """Go on at a pace that would finish in `duration` seconds; flat out for zero."""
        if not self.playing:
            return
        now = _last_frames[id(self)] = monotonic()
        if self._run is None:
            batch = computed(solve_as, [(self.case, self.setup)])
            self.result, self.error = batch.results.get(0), batch.error
            if self.result:
                offer_proof(self.case, self.result)
            if self.result or self.error:
                self.stop()
            return
        elapsed, self._ticked = min(now - self._ticked, 2 * frame_interval()), now
        # Most of what happens in a search happens early, so the start is played slowly.
        self._played = min(self._played, self.progress**0.5)
        self._played += elapsed / duration if duration else 1
        self._run.advance(
            progress=self._played**2 if self._played < 1 else math.inf, seconds=_SLICE
        )
        self._refresh(self._run)

    def step(self) -> None:
        self.playing = False
        if self._run:
            self._run.step()
            self._played = self.progress**0.5
            self._refresh(self._run)

    def toggle(self) -> None:
        self.playing, self._ticked = self.active and not self.playing, monotonic()

    def stop(self) -> None:
        self.active = self.playing = False
        self._run = None
        _last_frames.pop(id(self), None)

    def _refresh(self, run: Run) -> None:
        self.result = run.result()
        if run.done:
            self.stop()


@contextmanager
def in_turn() -> Iterator[None]:
    """Threads that make frames together mostly wait for the interpreter, and so do clicks.

    Nobody waits for longer than a frame, however slow somebody else's is.
    """
    taken = _turn.acquire(timeout=frame_interval())
    try:
        yield
    finally:
        if taken:
            _turn.release()


def frame_interval() -> float:
    """Ten frames a second, or fewer as more runs share the server, so that clicks get through."""
    recent = monotonic() - 5
    for run, when in _last_frames.copy().items():
        if when < recent:
            _last_frames.pop(run, None)
    return max(_FRAME, _TURN * len(_last_frames))
