"""Recording searches, in worker processes that each keep several going by turns.

A search cannot move between processes, so these are not the pool's, whose calls may be long.
"""

from collections.abc import Callable
from concurrent.futures import wait
from functools import partial
from typing import Any

from loky import BrokenProcessPool, cpu_count

from dashboard.analysis.tape import Camera, Piece
from dashboard.server.workers import Crew, Work, failure, new_worker
from edcore.trials.processes import KILLED

_FIRST_TURN, _TURN = 0.018, 0.06
"""Seconds. The first is short, so that everyone's run starts to play at once."""

_cameras: dict[str, Camera] = {}
"""In a worker process, by recording."""


class Recording(Work[Piece]):
    """A search that `camera` sets up. Stopped, or no longer wanted, it ends where it stands."""

    def __init__(self, camera: Callable[[], Camera], wanted: Callable[[], bool]) -> None:
        super().__init__(wanted)
        self.camera = camera
        self.stopping = False
        self.turns = 0

    def stop(self, error: str = "") -> None:
        self.stopping = True


class Studio(Crew):
    def __init__(self, workers: int) -> None:
        self._benches: list[list[Recording]] = [[] for _ in range(workers)]
        super().__init__([partial(self._serve, bench) for bench in self._benches])

    def submit(self, recording: Recording) -> None:
        self.start()
        with self._changed:
            min(self._benches, key=len).append(recording)
            self._changed.notify_all()

    def _next(self, bench: list[Recording]) -> Recording | None:
        """That which is to end, or has had fewest turns, so that no short run waits for a long."""
        with self._changed:
            self._changed.wait_for(lambda: bench or self._stopping)
            if self._stopping:
                return None
            return min(bench, key=lambda own: (not own.stopping, own.turns))

    def _serve(self, bench: list[Recording]) -> None:
        worker = _warm_worker()
        while recording := self._next(bench):
            try:
                self._turn(worker, recording)
            except BrokenProcessPool:
                # One that has not begun is tried again, but not for ever: it may be the cause.
                for own in list(bench):
                    own.error = KILLED if own.turns else ""
                recording.turns += 1
                worker.shutdown(kill_workers=True)
                worker = _warm_worker()
            except Exception as error:  # The thread must live on to serve everyone else.
                recording.error = failure(error)
            with self._changed:
                for own in [own for own in bench if own.error or own.ended.is_set()]:
                    bench.remove(own)
                    own.ended.set()
        worker.shutdown(kill_workers=True)

    def _turn(self, worker: Any, recording: Recording) -> None:
        begun = bool(recording.results)
        ending = recording.stopping or not recording.wanted()
        seconds = None if ending else _TURN if begun else _FIRST_TURN
        future = worker.submit(_film, recording.id, None if begun else recording.camera, seconds)
        while not wait([future], timeout=0.25).done:
            if self._stopping:
                return
        piece = future.result()
        recording.turns += 1
        if piece.frames or not begun:
            recording.results[len(recording.results)] = piece
        if piece.last:
            recording.ended.set()


def _warm_worker() -> Any:
    worker = new_worker(niceness=3)  # Somebody is watching, so it goes before the pool.
    worker.submit(_ready)
    return worker


def _ready() -> None:
    """Calling it makes a worker import this module, and so all that a recording needs."""


def _film(name: str, camera: Callable[[], Camera] | None, seconds: float | None) -> Piece:
    """Go on for so long; or for None, end. A camera that fails is not kept."""
    own = camera() if camera else _cameras.pop(name)
    piece = own.stop() if seconds is None else own.film(seconds)
    if not piece.last:
        _cameras[name] = own
    return piece


STUDIO = Studio(workers=min(cpu_count(), 4))
