"""The worker processes that record searches. Each advances several searches in turn.

A search cannot move between processes, and a call in the main pool may take long, so recordings
have separate workers. Each plugin has a worker to itself, so that it delays no other runs.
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
    Job,
    WorkerThreads,
    crash_message,
    new_worker,
    plugin_files_in,
    report_failure,
    timeout_message,
)

_TURN_SECONDS = 0.06
_FIRST_TURN_SECONDS = 0.018
"""The first turn is short, so that every user's run starts to play immediately."""

_recorders: dict[str, Recorder] = {}
"""The unfinished recorders of a worker process, by the id of their recording."""


class Recording(Job[Chunk]):
    """The job of recording a search, chunk by chunk.

    If it is stopped or no longer wanted, the search ends at the iteration that it has reached.
    """

    def __init__(
        self,
        make_recorder: partial[Recorder],
        is_wanted: Callable[[], bool],
        *,
        all_frames: bool = True,
    ) -> None:
        super().__init__(is_wanted)
        self.make_recorder = make_recorder
        self.plugin_files = plugin_files_in(make_recorder.args)
        self.all_frames = all_frames
        """False to record only the initial population."""
        self.stopping = not all_frames
        self.turns = 0

    @property
    def request(self) -> object:
        return self.make_recorder.func, self.make_recorder.args, self.all_frames

    def start(self) -> None:
        """Record from the start. A retry has a new id, because browsers keep what they fetched."""
        if self.ended.is_set():
            self.id = uuid4().hex
            self.results = {}
            self.error = ""
            self.stopping = not self.all_frames
            self.turns = 0
            self.ended.clear()
        RECORDER_POOL.submit(self)

    def stop(self, error: str = "") -> None:
        """Ask for the search to end at its next turn, which records its last frame."""
        self.stopping = True


class RecorderPool(WorkerThreads):
    """Workers that each have a queue of recordings, and give each recording short turns."""

    def __init__(self, workers: int) -> None:
        self._queues: list[list[Recording]] = [[] for _ in range(workers)]
        self._plugin_queues: dict[str, list[Recording]] = {}
        super().__init__([partial(self._serve, queue, for_plugin=False) for queue in self._queues])

    def submit(self, recording: Recording) -> None:
        with self._changed:
            self._queue_for(recording).append(recording)
            self._changed.notify_all()
        self.start()

    def _queue_for(self, recording: Recording) -> list[Recording]:
        """Return the shortest queue, or the queue of the recording's plugin."""
        if not recording.plugin_files:
            return min(self._queues, key=len)
        (file,) = recording.plugin_files
        if file not in self._plugin_queues:
            self._plugin_queues[file] = []
            self._targets.append(partial(self._serve, self._plugin_queues[file], for_plugin=True))
        return self._plugin_queues[file]

    def _next_recording(self, queue: list[Recording]) -> Recording | None:
        """Wait for a recording to advance. Return None when the pool stops.

        One that is stopping goes first. Otherwise the one with the fewest turns does, so that a
        short run never waits for a long one.
        """
        with self._changed:
            self._changed.wait_for(lambda: queue or self._stopping)
            if self._stopping:
                return None
            return min(queue, key=lambda recording: (not recording.stopping, recording.turns))

    def _serve(self, queue: list[Recording], *, for_plugin: bool) -> None:
        """Run a queue's recordings in one worker, which is replaced if it crashes or hangs."""
        worker = _warm_worker(for_plugin)
        while recording := self._next_recording(queue):
            try:
                self._run_turn(worker, recording)
            except (BrokenProcessPool, TimeoutError) as error:
                if isinstance(error, TimeoutError):
                    message = timeout_message(*recording.plugin_files)
                else:
                    message = crash_message(recording.plugin_files)
                # A recording that has not begun is retried, but only once: it may be the cause.
                for queued in list(queue):
                    has_failed = queued.turns > 0 or (for_plugin and queued is recording)
                    queued.error = message if has_failed else ""
                recording.turns += 1
                worker.shutdown(kill_workers=True)
                worker = _warm_worker(for_plugin)
            except BaseException as error:  # The thread must survive to serve other users.
                recording.error = report_failure(error)
            with self._changed:
                for done in [queued for queued in queue if queued.error or queued.ended.is_set()]:
                    queue.remove(done)
                    done.ended.set()
        worker.shutdown(kill_workers=True)

    def _run_turn(self, worker: Any, recording: Recording) -> None:
        """Have the worker record one chunk. Raises TimeoutError if a plugin does not respond."""
        has_begun = bool(recording.results)
        if recording.stopping or not recording.is_wanted():
            seconds = None
        else:
            seconds = _TURN_SECONDS if has_begun else _FIRST_TURN_SECONDS
        make_recorder = None if has_begun else recording.make_recorder
        future = worker.submit(_record_chunk, recording.id, make_recorder, seconds)
        submitted_at = monotonic()
        while not wait([future], timeout=0.25).done:
            if self._stopping:
                return
            if recording.plugin_files and monotonic() - submitted_at > PLUGIN_TIMEOUT:
                raise TimeoutError
        chunk = future.result()
        recording.turns += 1
        if chunk.frames or not has_begun:
            recording.results[len(recording.results)] = chunk
        if chunk.is_last:
            recording.ended.set()


def _warm_worker(for_plugin: bool) -> Any:
    """Start a worker that is ready to record."""
    # A user is watching, so it has a higher priority than the main pool's workers.
    worker = new_worker(for_plugin=for_plugin, niceness=3)
    worker.submit(_preload)
    return worker


def _preload() -> None:
    """Do nothing. To call this, a worker imports this module, and so all that a recording needs."""


def _record_chunk(
    recording_id: str, make_recorder: Callable[[], Recorder] | None, seconds: float | None
) -> Chunk:
    """Advance a search for `seconds` in a worker, or end it if that is None.

    `make_recorder` is given only for the first chunk. A recorder that raises is discarded.
    """
    recorder = make_recorder() if make_recorder else _recorders.pop(recording_id)
    chunk = recorder.stop() if seconds is None else recorder.record(seconds)
    if not chunk.is_last:
        _recorders[recording_id] = recorder
    return chunk


RECORDER_POOL = RecorderPool(workers=min(cpu_count(), 4))
