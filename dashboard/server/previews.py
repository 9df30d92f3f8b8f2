"""Workers for previews: the quick results that follow a handle while it is being dragged.

A rerun of the page is too slow for that, and the pool in workers.py may be busy with a study.
"""

import json
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, NamedTuple

from loky import BrokenProcessPool, cpu_count

from dashboard.server.workers import WorkerThreads, new_worker

Preview = Callable[[Any], object]
"""A function from the browser's message to its answer. Both are JSON, and it can be pickled."""

PREVIEW_TIMEOUT = 10.0
"""Seconds after which a worker is killed. A preview should take a fraction of a second."""
_MAX_WORKERS = 4


class _Request(NamedTuple):
    preview: Preview
    message: object
    answer: Future[bytes | None]


class PreviewPool(WorkerThreads):
    """Workers that serve the sessions in the order that they asked.

    A session occupies at most one worker, and has at most one request waiting.
    """

    def __init__(self, workers: int) -> None:
        super().__init__([self._serve] * workers)
        self._waiting: dict[str, _Request] = {}
        self._being_served: set[str] = set()

    def submit(self, session_key: str, preview: Preview, message: object) -> Future[bytes | None]:
        """Queue a request. Its result is JSON, or None if a newer request has replaced it."""
        self.start()
        request = _Request(preview, message, Future())
        request.answer.set_running_or_notify_cancel()  # From now on, only the pool can end it.
        with self._changed:
            if replaced := self._waiting.get(session_key):
                replaced.answer.set_result(None)
            self._waiting[session_key] = request
            self._changed.notify()
        return request.answer

    def _next_request(self) -> tuple[str, _Request] | None:
        """Wait for the oldest request of a session that has no worker. Return None on stopping."""
        with self._changed:
            while not self._stopping:
                for session_key in self._waiting:
                    if session_key not in self._being_served:
                        self._being_served.add(session_key)
                        return session_key, self._waiting.pop(session_key)
                self._changed.wait()
        return None

    def _serve(self) -> None:
        """Feed requests to one worker until the pool stops, replacing the worker if it fails."""
        worker = _new_preview_worker()
        while taken := self._next_request():
            session_key, request = taken
            try:
                request.answer.set_result(self._compute(worker, request))
            except Exception as error:  # The thread must survive to serve other users.
                request.answer.set_exception(error)
                if isinstance(error, BrokenProcessPool | TimeoutError) and not self._stopping:
                    worker.shutdown(kill_workers=True)
                    worker = _new_preview_worker()
            with self._changed:
                self._being_served.remove(session_key)
        worker.shutdown(kill_workers=True)

    def _compute(self, worker: Any, request: _Request) -> bytes:
        future = worker.submit(_answer_as_json, request.preview, request.message)
        waited = 0.0
        while not wait([future], timeout=0.25).done:
            waited += 0.25
            if self._stopping or waited > PREVIEW_TIMEOUT:
                raise TimeoutError(f"There was no answer in {PREVIEW_TIMEOUT:g} s.")
        answer: bytes = future.result()
        return answer


def _new_preview_worker() -> Any:
    """Return a worker with a higher priority than the other workers, since a user is watching."""
    return new_worker(warm=True, niceness=2)


def _answer_as_json(preview: Preview, message: object) -> bytes:
    return json.dumps(preview(message), separators=(",", ":"), allow_nan=False).encode()


PREVIEW_POOL = PreviewPool(workers=min(cpu_count(), _MAX_WORKERS))
