"""A cache of jobs that all sessions share, for results that depend only on their arguments."""

import pickle
import threading
from collections import OrderedDict
from collections.abc import Callable, Sequence
from time import monotonic
from typing import Any, TypeVar

from dashboard.server.workers import Batch
from edcore.case import Case
from edcore.method import Result
from edcore.run import Setup, solve_with

T = TypeVar("T")

PROOF_TIMEOUT = 10
PROOF_SETUP = Setup.of("exact", time_limit=PROOF_TIMEOUT)

_MAX_ENTRIES = 200
_MAX_BYTES = 20_000_000
_MIN_ENTRIES = 10
"""This many are kept, however large they are."""
_POLL_TIMEOUT = 4.0
"""Seconds after which a job that no page polls is stopped. A waiting page polls far more often."""
_QUICK_JOB_TIMEOUT = 0.08
"""Seconds to wait for a new job. If it ends by then, the page need not be drawn twice."""


class _CacheKey:
    """A function and its calls. The hash is computed once, because a large case is slow to hash."""

    def __init__(self, function: Callable[..., Any], calls: Sequence[tuple[Any, ...]]) -> None:
        self._parts = (function, *calls)
        self._hash = hash(self._parts)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _CacheKey) and self._parts == other._parts


class _CacheEntry:
    """A batch, not yet started, and the size of its arguments in bytes."""

    def __init__(self, function: Callable[..., Any], calls: Sequence[tuple[Any, ...]], slow: bool):
        self.size = len(pickle.dumps(calls))
        self.batch: Batch[Any] = Batch(function, calls, self._is_polled, slow=slow)
        self.batch.ended.set()

    def _is_polled(self) -> bool:
        return monotonic() - self.batch.last_polled < _POLL_TIMEOUT


_lock = threading.Lock()
_cache: OrderedDict[_CacheKey, _CacheEntry] = OrderedDict()


def shared_batch(
    function: Callable[..., T], calls: Sequence[tuple[Any, ...]], *, slow: bool = False
) -> Batch[T]:
    """Return the batch for these calls, starting it if necessary."""
    key = _CacheKey(function, calls)
    with _lock:
        entry = _cache.get(key)
        if entry is None:
            entry = _cache[key] = _CacheEntry(function, calls, slow)
        _cache.move_to_end(key)
        batch = entry.batch
        # A failure is shown to the users who were waiting. For a later user, the job is retried.
        has_just_failed = batch.error and batch.is_wanted()
        batch.last_polled = monotonic()
        should_start = batch.ended.is_set() and not batch.complete and not has_just_failed
        if should_start:
            batch.start()
            while _is_overfull():
                _cache.popitem(last=False)
    if should_start:
        batch.ended.wait(_QUICK_JOB_TIMEOUT)
    return batch


def _is_overfull() -> bool:
    if len(_cache) <= _MIN_ENTRIES:
        return False
    return len(_cache) > _MAX_ENTRIES or sum(entry.size for entry in _cache.values()) > _MAX_BYTES


def proof_job(case: Case) -> Batch[Result]:
    """Return the shared job that solves a case by branch and bound."""
    return shared_batch(solve_with, [(case, PROOF_SETUP)])


def cached_proof(case: Case) -> Result | None:
    """Return the result of branch and bound, or None while it is being computed."""
    return proof_job(case).results.get(0)


def offer_proof(case: Case, result: Result) -> None:
    """Cache a proven result, such as one from a longer time limit, unless one is cached already."""
    cached = cached_proof(case)
    if result.proven and not (cached and cached.proven):
        proof_job(case).results[0] = result
        proof_job(case).stop()
