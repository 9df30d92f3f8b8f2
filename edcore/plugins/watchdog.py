"""Interrupting a call that computes for too long, in any thread and on any system."""

import ctypes
import threading
from collections.abc import Callable
from time import monotonic, process_time, sleep
from typing import TypeVar

T = TypeVar("T")

PATIENCE = 10.0
"""Seconds of the processor's time, so that neither a busy machine nor a breakpoint uses them up."""

_lock = threading.RLock()
_calls: set[tuple[int, float, float, object]] = set()
_watcher = threading.Thread()


class Overdue(BaseException):
    """Not an Exception, which the code that it interrupts might catch."""

    def __str__(self) -> str:
        return f"{PATIENCE:g} s"


def in_time(call: Callable[[], T]) -> T:
    """Raises Overdue from wherever the call has got to."""
    global _watcher
    with _lock:
        if not _watcher.is_alive():
            _watcher = threading.Thread(target=_watch, daemon=True)
            _watcher.start()
    begun = threading.get_ident(), monotonic(), process_time(), object()
    try:
        _calls.add(begun)
        return call()
    finally:
        _calls.discard(begun)
        with _lock:  # An interruption that is on its way lands here, and not in the caller.
            pass


def _watch() -> None:
    while True:
        sleep(0.2)
        with _lock:
            for thread, clock, used, _ in _calls.copy():
                # Several threads use the processor faster than the clock goes.
                if min(monotonic() - clock, process_time() - used) > PATIENCE:
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(
                        ctypes.c_ulong(thread), ctypes.py_object(Overdue)
                    )
