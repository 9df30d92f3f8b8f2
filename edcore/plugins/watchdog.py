"""Interrupting a call that computes for too long, in any thread and on any system."""

import ctypes
import threading
from collections.abc import Callable
from time import monotonic, process_time, sleep
from typing import NamedTuple, TypeVar

T = TypeVar("T")

CALL_TIMEOUT = 10.0
"""In seconds of processor time, so that neither a busy machine nor a breakpoint uses it up."""


class _Call(NamedTuple):
    """A call in progress, with its thread and the times at which it began."""

    thread_id: int
    wall_start: float
    cpu_start: float
    token: object
    """Makes calls that began at the same time unequal."""


_lock = threading.RLock()
_calls: set[_Call] = set()
_watcher = threading.Thread()


class CallTimeout(BaseException):
    """The interruption of a slow call. It is not an Exception, which that call might catch."""

    def __str__(self) -> str:
        return f"{CALL_TIMEOUT:g} s"


def call_with_timeout(function: Callable[[], T]) -> T:
    """Return the function's result, or raise CallTimeout inside it after CALL_TIMEOUT seconds."""
    global _watcher
    with _lock:
        if not _watcher.is_alive():
            _watcher = threading.Thread(target=_watch, daemon=True)
            _watcher.start()
    call = _Call(threading.get_ident(), monotonic(), process_time(), object())
    try:
        _calls.add(call)
        return function()
    finally:
        _calls.discard(call)
        with _lock:  # A pending interruption is raised here, and not later in the caller.
            pass


def _watch() -> None:
    """Interrupt every call that has run for too long, for as long as the process lives."""
    while True:
        sleep(0.2)
        with _lock:
            for call in _calls.copy():
                # With several threads, processor time can pass faster than wall-clock time.
                elapsed = min(monotonic() - call.wall_start, process_time() - call.cpu_start)
                if elapsed > CALL_TIMEOUT:
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(
                        ctypes.c_ulong(call.thread_id), ctypes.py_object(CallTimeout)
                    )
