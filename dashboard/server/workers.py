"""Background jobs, and the bounded pool of worker processes that all sessions share in turn.

A plugin may hang, crash or alter its process, so plugins run in separate workers.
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
from enum import Enum, auto
from functools import lru_cache, partial
from multiprocessing import active_children, resource_tracker
from typing import Any, Generic, NamedTuple, TypeVar
from uuid import uuid4

from loky import BrokenProcessPool, ProcessPoolExecutor, cpu_count

from edcore.errors import InputError
from edcore.plugins import Plugin, PluginError
from edcore.run import Setup
from edcore.text import join_words
from edcore.trials import SINGLE_THREAD_ENV, WORKER_KILLED_MESSAGE, ignore_working_folder

T = TypeVar("T")

PLUGIN_TIMEOUT = 30.0
"""Seconds to wait for a plugin. Its watchdog acts sooner, but only stops code that is computing."""
_PLUGIN_IDLE_TIMEOUT = 60.0
"""Seconds after which an idle worker for plugins exits, to free its memory."""
_SLOW_QUOTA = "slow"
"""The quota of workers that all slow batches share."""


class Job(Generic[T]):
    """A computation in the background. Its results are kept as they arrive, however it ends."""

    def __init__(self, is_wanted: Callable[[], bool]) -> None:
        self.id = uuid4().hex
        self.is_wanted = is_wanted
        self.results: dict[int, T] = {}
        self.error = ""
        self.ended = threading.Event()
        self.last_polled = -math.inf
        """When a page last showed that it is waiting for this job."""

    @property
    def size(self) -> int:
        """The number of results that its progress is counted in."""
        return 1

    @property
    def complete(self) -> bool:
        """Whether all its results have arrived."""
        return self.ended.is_set() and not self.error

    @property
    def request(self) -> object:
        """What was asked for. Jobs with equal requests give the same results."""
        return self.id

    def start(self) -> None:
        """Hand the remaining work to the workers. The base class has none."""

    def ordered_results(self) -> list[T]:
        """Return the results so far, in order."""
        return [result for _, result in sorted(self.results.copy().items())]

    def stop(self, error: str = "") -> None:
        """End the job, with a message for the user if it has failed."""
        self.error = error
        self.ended.set()


class Batch(Job[T]):
    """A job of many calls to one function. It stops, even mid-call, once `is_wanted` is false."""

    def __init__(
        self,
        function: Callable[..., T],
        calls: Sequence[tuple[Any, ...]],
        is_wanted: Callable[[], bool],
        *,
        slow: bool = False,
    ) -> None:
        super().__init__(is_wanted)
        self.function = function
        self.calls = calls
        self.quota = _SLOW_QUOTA if slow else self.id
        """The key under which the pool counts the workers that it occupies."""
        self.plugin_files = plugin_files_in(argument for call in calls for argument in call)
        """The files of the plugins that it runs."""
        self.pending: deque[int] = deque()
        """The indices of the calls that no worker has taken yet."""
        self.stop_count = 0
        """Tells a call that began before a stop from one that began after it."""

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
        self.stop_count += 1
        super().stop(error)


class WorkerThreads:
    """Threads that each feed one worker process, and wait on `_changed` for something to do."""

    def __init__(self, targets: Sequence[Callable[[], None]]) -> None:
        self._targets = list(targets)
        self._changed = threading.Condition()
        self._threads: list[threading.Thread] = []
        self._stopping = False

    def start(self) -> None:
        """Start a thread for each target that has none yet."""
        ignore_working_folder()
        with self._changed:
            for target in self._targets[len(self._threads) :]:
                self._threads.append(threading.Thread(target=target, daemon=True))
                self._threads[-1].start()

    def stop(self) -> None:
        """End the threads and their workers, and wait until they have gone."""
        with self._changed:
            self._stopping = True
            self._changed.notify_all()
        for thread in self._threads:
            thread.join()
        # Forget dead workers and free their semaphores, which would be reported as leaked.
        active_children()
        gc.collect()


class _Role(Enum):
    """Which batches a worker takes."""

    SINGLE = auto()
    """Batches of one call, such as a proof, so that they never wait for a large batch."""
    BULK = auto()
    """Any batch without plugins. Slow batches together may occupy half of these workers."""
    PLUGIN = auto()
    """Batches with plugins. One batch may occupy all of these workers but one."""


class _Call(NamedTuple):
    """One call of a batch, with the batch's `stop_count` at the time that a worker took it."""

    batch: Batch[Any]
    number: int
    stop_count: int


class Pool(WorkerThreads):
    """Workers that take calls from the queued batches in turn.

    Each has a separate executor, so that it can be killed, or die, without harming the others.
    There is one worker for single calls, `bulk_workers` for any calls, and as many as those
    together for plugins.
    """

    def __init__(self, bulk_workers: int) -> None:
        roles = [_Role.SINGLE, _Role.PLUGIN] + [_Role.BULK, _Role.PLUGIN] * bulk_workers
        super().__init__([partial(self._serve, role) for role in roles])
        self._bulk_workers = bulk_workers
        self._busy_workers = Counter[str]()
        """By quota."""
        self._queue: deque[Batch[Any]] = deque()

    def submit(self, batch: Batch[Any]) -> None:
        """Queue the calls that have no result yet."""
        self.start()
        with self._changed:
            batch.error = ""
            batch.pending = deque(k for k in range(len(batch.calls)) if k not in batch.results)
            if batch.pending:
                batch.ended.clear()
                self._queue.appendleft(batch)
                self._changed.notify_all()
            else:
                batch.ended.set()

    def _next_call(self, role: _Role) -> _Call | None:
        """Wait for a call from the batch whose turn it is. Return None when the pool stops."""
        with self._changed:
            while not self._stopping:
                self._prune_queue()
                for batch in self._queue:
                    if self._can_take(role, batch):
                        self._busy_workers[batch.quota] += 1
                        self._queue.remove(batch)
                        self._queue.append(batch)
                        return _Call(batch, batch.pending.popleft(), batch.stop_count)
                self._changed.wait()
        return None

    def _prune_queue(self) -> None:
        """Stop the batches that are not wanted. Drop duplicates, and those with nothing to do."""
        for batch in self._queue:
            if not batch.ended.is_set() and not batch.is_wanted():
                batch.stop()
        active = (batch for batch in self._queue if batch.pending and not batch.ended.is_set())
        self._queue = deque(dict.fromkeys(active))

    def _can_take(self, role: _Role, batch: Batch[Any]) -> bool:
        if batch.plugin_files:
            return role is _Role.PLUGIN and self._busy_workers[batch.id] < self._bulk_workers
        if batch.quota == _SLOW_QUOTA:
            max_slow = max(self._bulk_workers // 2, 1)
            return role is _Role.BULK and self._busy_workers[_SLOW_QUOTA] < max_slow
        return role is _Role.BULK or (role is _Role.SINGLE and len(batch.calls) == 1)

    def _serve(self, role: _Role) -> None:
        """Feed calls to one worker until the pool stops, replacing the worker when necessary."""
        warm = role is _Role.SINGLE
        for_plugin = role is _Role.PLUGIN
        worker = new_worker(warm=warm, for_plugin=for_plugin)
        while call := self._next_call(role):
            if not self._run_call(worker, call):
                worker.shutdown(kill_workers=True)
                worker = new_worker(warm=warm and not self._stopping, for_plugin=for_plugin)
            with self._changed:
                # Subtracting a Counter also deletes a key whose count reaches zero.
                self._busy_workers -= Counter([call.batch.quota])
                self._changed.notify_all()
        worker.shutdown(kill_workers=True)

    def _run_call(self, worker: Any, call: _Call) -> bool:
        """Make a call and store its result. Tell whether the worker can be used again."""
        batch = call.batch
        try:
            future = worker.submit(batch.function, *batch.calls[call.number])
        except BrokenProcessPool:  # The worker died while idle, so this call is not the cause.
            with self._changed:
                batch.pending.appendleft(call.number)
                self._queue.appendleft(batch)
            return False
        while not wait([future], timeout=0.25).done:
            if batch.stop_count == call.stop_count and not batch.is_wanted():
                batch.stop()
            if batch.stop_count != call.stop_count or self._stopping:
                return False
        try:
            batch.results.setdefault(call.number, future.result())
        except BrokenProcessPool:
            batch.stop(crash_message(batch.plugin_files))
            return False
        except BaseException as error:  # The thread must survive to serve other users.
            batch.stop(report_failure(error))
        if batch.complete:
            batch.ended.set()
        return True


def plugin_files_in(arguments: Iterable[object]) -> list[str]:
    """Return the files of the plugins in any arguments that are a Setup, or have a `setup`."""
    setups = (getattr(argument, "setup", argument) for argument in arguments)
    methods = (setup.method for setup in setups if isinstance(setup, Setup))
    return sorted({method.declared.source.file for method in methods if isinstance(method, Plugin)})


def crash_message(files: Sequence[str]) -> str:
    """Return the message for a worker that died, naming any plugin files that it was running."""
    if not files:
        return WORKER_KILLED_MESSAGE
    return f"{join_words(files, 'or')}: Its process crashed, or was killed for lack of memory."


def timeout_message(file: str) -> str:
    """Return the message for a plugin that did not respond in time."""
    return f"{file}: It gave no answer in {PLUGIN_TIMEOUT:g} s, and was stopped."


@lru_cache(maxsize=1_000)
def log_once(message: str) -> None:
    """Print an error in the server's terminal, only once however many users meet it."""
    print(message, file=sys.stderr, flush=True)


def report_failure(error: BaseException) -> str:
    """Return the user's message for an exception in a worker. A plugin's error is also logged."""
    if isinstance(error, PluginError):
        log_once(str(error))
    return str(error) if isinstance(error, InputError) else f"The computation failed: {error!r}"


def new_worker(*, warm: bool = False, for_plugin: bool = False, niceness: int = 15) -> Any:
    """Return an executor of one process, which starts at once if `warm`, or else on first use."""
    worker = ProcessPoolExecutor(
        1,
        timeout=_PLUGIN_IDLE_TIMEOUT if for_plugin else None,
        initializer=_initialise_worker,
        initargs=[niceness],
        env=SINGLE_THREAD_ENV,
    )
    if sys.platform != "win32":
        # The process inherits this thread's signal mask, which shields it from Ctrl+C while it
        # starts. Starting the tracker would clear the mask, so that comes first.
        resource_tracker.ensure_running()
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    if warm:
        worker.submit(int)
    return worker


def _initialise_worker(niceness: int) -> None:
    """Lower the worker's priority below the server's. Ignore Ctrl+C: the server stops workers."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        with suppress(OSError):
            os.nice(niceness)


POOL = Pool(bulk_workers=min(cpu_count(), 6))
