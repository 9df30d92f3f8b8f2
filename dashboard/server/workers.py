"""One bounded pool of worker processes, which all visitors share by turns.

Somebody's own algorithm may hang, crash or change its process, so it has other workers.
"""

import gc
import math
import os
import signal
import sys
import threading
from collections import Counter, deque
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import wait
from contextlib import suppress
from functools import lru_cache, partial
from multiprocessing import active_children, resource_tracker
from typing import Any, Generic, Literal, TypeVar
from uuid import uuid4

from loky import BrokenProcessPool, ProcessPoolExecutor, cpu_count

from edcore.errors import InputError
from edcore.plugins import Plugin, PluginError
from edcore.run import Setup
from edcore.text import listed
from edcore.trials import KILLED, ONE_THREAD, ignore_working_folder

T = TypeVar("T")
Duty = Literal["single", "bulk", "own"]

PLUGIN_TIMEOUT = 30.0
"""Seconds to wait for a file's answer. Its watchdog is quicker, but only stops what computes."""
_SLOW = "slow"
_IDLE = 60.0
"""Seconds after which a worker for own algorithms gives its memory back."""


class Job(Generic[T]):
    """What goes on off the page's path. Results are kept as they arrive, however it ends."""

    def __init__(self, wanted: Callable[[], bool]) -> None:
        self.id, self.wanted = uuid4().hex, wanted
        self.results: dict[int, T] = {}
        self.error = ""
        self.ended = threading.Event()
        self.asked = -math.inf
        """When a page last showed that it is waiting for this."""

    @property
    def size(self) -> int:
        """How many results its progress is counted in."""
        return 1

    @property
    def complete(self) -> bool:
        return self.ended.is_set() and not self.error

    @property
    def request(self) -> object:
        """What was asked for. Jobs with equal requests give the same results."""
        return self.id

    def start(self) -> None:
        """Hand what is left of it to the workers. A plain job has nothing left."""

    def finished(self) -> list[T]:
        """The results so far, in order."""
        return [result for _, result in sorted(self.results.copy().items())]

    def stop(self, error: str = "") -> None:
        self.error = error
        self.ended.set()


class Batch(Job[T]):
    """Calls of one function. Work on it stops, even mid-call, once `wanted` says no."""

    def __init__(
        self,
        function: Callable[..., T],
        calls: Sequence[tuple[Any, ...]],
        wanted: Callable[[], bool],
        *,
        slow: bool = False,
    ) -> None:
        super().__init__(wanted)
        self.function, self.calls = function, calls
        self.lane = _SLOW if slow else self.id
        """What its use of workers is counted under."""
        self.files = plugin_files(argument for call in calls for argument in call)
        self.waiting: deque[int] = deque()
        self.round = 0
        """Counts stops, so that a call from before one is not taken for a call after it."""

    @property
    def complete(self) -> bool:
        return len(self.results) == len(self.calls)

    @property
    def size(self) -> int:
        return len(self.calls)

    @property
    def request(self) -> object:
        return self.function, self.calls

    def start(self) -> None:
        POOL.submit(self)

    def stop(self, error: str = "") -> None:
        self.round += 1
        super().stop(error)


class Crew:
    """Threads that each feed one worker process, and wait on `_changed` for something to do."""

    def __init__(self, duties: Sequence[Callable[[], None]]) -> None:
        self._duties = list(duties)
        self._changed = threading.Condition()
        self._threads: list[threading.Thread] = []
        self._stopping = False

    def start(self) -> None:
        ignore_working_folder()
        with self._changed:
            for duty in self._duties[len(self._threads) :]:
                self._threads.append(threading.Thread(target=duty, daemon=True))
                self._threads[-1].start()

    def stop(self) -> None:
        with self._changed:
            self._stopping = True
            self._changed.notify_all()
        for thread in self._threads:
            thread.join()
        # Forget dead workers and free their semaphores, which would be reported as leaked.
        active_children()
        gc.collect()


class Pool(Crew):
    """Each worker has an executor of its own, so that it can be killed, or die, without harm to
    the others. One is kept for single calls, such as a proof, and slow calls together get half of
    the rest. As many again serve the batches that have own algorithms, and none of those may take
    them all."""

    def __init__(self, bulk_workers: int) -> None:
        duties: list[Duty] = ["single", "own"]
        duties += ["bulk", "own"] * bulk_workers
        super().__init__([partial(self._serve, duty) for duty in duties])
        self._bulk_workers, self._taken = bulk_workers, Counter[str]()
        self._queue: deque[Batch[Any]] = deque()

    def submit(self, batch: Batch[Any]) -> None:
        """Queue the calls that have no result yet."""
        self.start()
        with self._changed:
            batch.error = ""
            batch.waiting = deque(k for k in range(len(batch.calls)) if k not in batch.results)
            if batch.waiting:
                batch.ended.clear()
                self._queue.appendleft(batch)
                self._changed.notify_all()
            else:
                batch.ended.set()

    def _next(self, duty: Duty) -> tuple[Batch[Any], int, int] | None:
        """One call from the batch that has waited longest for its turn."""
        with self._changed:
            while not self._stopping:
                for batch in self._queue:
                    if not batch.ended.is_set() and not batch.wanted():
                        batch.stop()
                self._queue = deque(
                    dict.fromkeys(b for b in self._queue if b.waiting and not b.ended.is_set())
                )
                if chosen := next((b for b in self._queue if self._suits(b, duty)), None):
                    self._taken[chosen.lane] += 1
                    self._queue.remove(chosen)
                    self._queue.append(chosen)
                    return chosen, chosen.waiting.popleft(), chosen.round
                self._changed.wait()
        return None

    def _suits(self, batch: Batch[Any], duty: Duty) -> bool:
        if batch.files:
            return duty == "own" and self._taken[batch.id] < self._bulk_workers
        if batch.lane == _SLOW:
            return duty == "bulk" and self._taken[_SLOW] < max(self._bulk_workers // 2, 1)
        return duty == "bulk" or (duty == "single" and len(batch.calls) == 1)

    def _serve(self, duty: Duty) -> None:
        worker = new_worker(warm=duty == "single", own=duty == "own")
        while turn := self._next(duty):
            if not self._call(worker, *turn):
                worker.shutdown(kill_workers=True)
                worker = new_worker(warm=duty == "single" and not self._stopping, own=duty == "own")
            with self._changed:
                self._taken -= Counter([turn[0].lane])
                self._changed.notify_all()
        worker.shutdown(kill_workers=True)

    def _call(self, worker: Any, batch: Batch[Any], k: int, round_: int) -> bool:
        """Whether the worker is fit for another call."""
        try:
            future = worker.submit(batch.function, *batch.calls[k])
        except BrokenProcessPool:  # It died while idle, so no call is to blame.
            with self._changed:
                batch.waiting.appendleft(k)
                self._queue.appendleft(batch)
            return False
        while not wait([future], timeout=0.25).done:
            if batch.round == round_ and not batch.wanted():
                batch.stop()
            if batch.round != round_ or self._stopping:
                return False
        try:
            batch.results.setdefault(k, future.result())
        except BrokenProcessPool:
            batch.stop(killed(batch.files))
            return False
        except BaseException as error:  # The thread must live on to serve everyone else.
            batch.stop(failure(error))
        if batch.complete:
            batch.ended.set()
        return True


def plugin_files(arguments: Iterable[object]) -> list[str]:
    """Of the own algorithms in these setups, or in what holds a `setup`."""
    setups = (getattr(argument, "setup", argument) for argument in arguments)
    methods = (setup.method for setup in setups if isinstance(setup, Setup))
    return sorted({own.declared.source.file for own in methods if isinstance(own, Plugin)})


def killed(files: Sequence[str]) -> str:
    if not files:
        return KILLED
    return f"{listed(files, 'or')}: Its process crashed, or was killed for lack of memory."


def silent(file: str) -> str:
    return f"{file}: It gave no answer in {PLUGIN_TIMEOUT:g} s, and was stopped."


@lru_cache(maxsize=1_000)
def tell_the_host(mistake: str) -> None:
    """Once, however many visitors meet it."""
    print(mistake, file=sys.stderr, flush=True)


def failure(error: BaseException) -> str:
    if isinstance(error, PluginError):
        tell_the_host(str(error))
    return str(error) if isinstance(error, InputError) else f"The work failed: {error!r}"


def new_worker(*, warm: bool = False, own: bool = False, niceness: int = 15) -> Any:
    worker = ProcessPoolExecutor(
        1,
        timeout=_IDLE if own else None,
        initializer=_step_aside,
        initargs=[niceness],
        env=ONE_THREAD,
    )
    if sys.platform != "win32":
        # The process inherits this thread's mask, which shields it from Ctrl+C while it starts.
        # Starting the tracker would lift the mask, so that comes first.
        resource_tracker.ensure_running()
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    if warm:
        worker.submit(int)
    return worker


def _step_aside(niceness: int) -> None:
    """Let the server's own answers come first, and leave Ctrl+C to it: it stops its workers."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        with suppress(OSError):
            os.nice(niceness)


POOL = Pool(bulk_workers=min(cpu_count(), 6))
