"""Recording searches, in worker processes that each keep several going by turns.

A search cannot move between processes, so these are not the pool's, whose calls may be long.
Each file of somebody's own has a worker to itself, so that it can hold up no other's runs.
"""

from collections.abc import Callable
from concurrent.futures import wait
from functools import partial
from time import monotonic
from typing import Any
from uuid import uuid4

from loky import BrokenProcessPool, cpu_count

from dashboard.analysis.recording import Chunk, Recorder
from dashboard.server.workers import (
    PLUGIN_TIMEOUT,
    Crew,
    Job,
    failure,
    killed,
    new_worker,
    plugin_files,
    silent,
)

_FIRST_TURN, _TURN = 0.018, 0.06
"""Seconds. The first is short, so that everyone's run starts to play at once."""

_cameras: dict[str, Recorder] = {}
"""In a worker process, by recording."""


class Recording(Job[Chunk]):
    """A search that `camera` sets up. Stopped, or no longer wanted, it ends where it stands."""

    def __init__(
        self, camera: partial[Recorder], wanted: Callable[[], bool], *, whole: bool = True
    ) -> None:
        super().__init__(wanted)
        self.make_recorder = camera
        self.files = plugin_files(camera.args)
        self.whole = whole
        """False to record only the starting population."""
        self.stopping = not whole
        self.turns = 0

    @property
    def request(self) -> object:
        return self.make_recorder.func, self.make_recorder.args, self.whole

    def start(self) -> None:
        """Record from the start. A second try has a new id, as browsers keep what they fetched."""
        if self.ended.is_set():
            self.id, self.results, self.error = uuid4().hex, {}, ""
            self.stopping, self.turns = not self.whole, 0
            self.ended.clear()
        RECORDER_POOL.submit(self)

    def stop(self, error: str = "") -> None:
        self.stopping = True


class RecorderPool(Crew):
    def __init__(self, workers: int) -> None:
        self._benches: list[list[Recording]] = [[] for _ in range(workers)]
        self._own_benches: dict[str, list[Recording]] = {}
        super().__init__([partial(self._serve, bench, own=False) for bench in self._benches])

    def submit(self, recording: Recording) -> None:
        with self._changed:
            self._bench_for(recording).append(recording)
            self._changed.notify_all()
        self.start()

    def _bench_for(self, recording: Recording) -> list[Recording]:
        if not recording.files:
            return min(self._benches, key=len)
        (file,) = recording.files
        if file not in self._own_benches:
            self._own_benches[file] = []
            self._duties.append(partial(self._serve, self._own_benches[file], own=True))
        return self._own_benches[file]

    def _next(self, bench: list[Recording]) -> Recording | None:
        """That which is to end, or has had fewest turns, so that no short run waits for a long."""
        with self._changed:
            self._changed.wait_for(lambda: bench or self._stopping)
            if self._stopping:
                return None
            return min(bench, key=lambda own: (not own.stopping, own.turns))

    def _serve(self, bench: list[Recording], *, own: bool) -> None:
        worker = _warm_worker(own)
        while recording := self._next(bench):
            try:
                self._turn(worker, recording)
            except (BrokenProcessPool, TimeoutError) as error:
                files = recording.files
                why = silent(*files) if isinstance(error, TimeoutError) else killed(files)
                # One that has not begun is tried again, but not for ever: it may be the cause.
                for other in list(bench):
                    other.error = why if other.turns or (own and other is recording) else ""
                recording.turns += 1
                worker.shutdown(kill_workers=True)
                worker = _warm_worker(own)
            except BaseException as error:  # The thread must live on to serve everyone else.
                recording.error = failure(error)
            with self._changed:
                for over in [other for other in bench if other.error or other.ended.is_set()]:
                    bench.remove(over)
                    over.ended.set()
        worker.shutdown(kill_workers=True)

    def _turn(self, worker: Any, recording: Recording) -> None:
        begun = bool(recording.results)
        ending = recording.stopping or not recording.wanted()
        seconds = None if ending else _TURN if begun else _FIRST_TURN
        future = worker.submit(
            _film, recording.id, None if begun else recording.make_recorder, seconds
        )
        asked = monotonic()
        while not wait([future], timeout=0.25).done:
            if self._stopping:
                return
            if recording.files and monotonic() - asked > PLUGIN_TIMEOUT:
                raise TimeoutError
        piece = future.result()
        recording.turns += 1
        if piece.frames or not begun:
            recording.results[len(recording.results)] = piece
        if piece.last:
            recording.ended.set()


def _warm_worker(own: bool) -> Any:
    worker = new_worker(own=own, niceness=3)  # Somebody is watching, so it goes before the pool.
    worker.submit(_ready)
    return worker


def _ready() -> None:
    """Calling it makes a worker import this module, and so all that a recording needs."""


def _film(name: str, camera: Callable[[], Recorder] | None, seconds: float | None) -> Chunk:
    """Go on for so long; or for None, end. A camera that fails is not kept."""
    own = camera() if camera else _cameras.pop(name)
    piece = own.stop() if seconds is None else own.record(seconds)
    if not piece.last:
        _cameras[name] = own
    return piece


RECORDER_POOL = RecorderPool(workers=min(cpu_count(), 4))
