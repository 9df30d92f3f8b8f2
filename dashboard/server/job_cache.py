"""Answers that depend on nothing but their question: worked out once, off the page's path."""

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

PROOF = Setup.of("exact", time_limit=10)

_MOST_KEPT, _MOST_BYTES = 200, 20_000_000
_PATIENCE = 4.0
"""Seconds without anyone asking after which work is dropped. A waiting page asks far more often."""


class _Question:
    """Calls of a function, as a key that is hashed once: a large case takes a while."""

    def __init__(self, function: Callable[..., Any], calls: Sequence[tuple[Any, ...]]) -> None:
        self._parts = (function, *calls)
        self._hash = hash(self._parts)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Question) and self._parts == other._parts


class _Answer:
    def __init__(self, function: Callable[..., Any], calls: Sequence[tuple[Any, ...]], slow: bool):
        self.size = len(pickle.dumps(calls))
        self.batch: Batch[Any] = Batch(
            function, calls, lambda: monotonic() - self.batch.asked < _PATIENCE, slow=slow
        )
        self.batch.ended.set()


_lock = threading.Lock()
_answers: OrderedDict[_Question, _Answer] = OrderedDict()


def shared_batch(
    function: Callable[..., T], calls: Sequence[tuple[Any, ...]], *, slow: bool = False
) -> Batch[T]:
    """The batch for these calls, begun if need be. A quick one is waited for, to save a redraw."""
    question = _Question(function, calls)
    with _lock:
        answer = _answers.get(question) or _answers.setdefault(
            question, _Answer(function, calls, slow)
        )
        _answers.move_to_end(question)
        batch = answer.batch
        # A failure is shown to whoever was waiting, and tried again for whoever comes later.
        fresh_failure = batch.error and batch.wanted()
        batch.asked = monotonic()
        begin = batch.ended.is_set() and not batch.complete and not fresh_failure
        if begin:
            batch.start()
            while len(_answers) > _MOST_KEPT or (
                len(_answers) > 10 and sum(a.size for a in _answers.values()) > _MOST_BYTES
            ):
                _answers.popitem(last=False)
    if begin:
        batch.ended.wait(0.08)
    return batch


def proving(case: Case) -> Batch[Result]:
    return shared_batch(solve_with, [(case, PROOF)])


def proof(case: Case) -> Result | None:
    """The exact solver's result, once there is one."""
    return proving(case).results.get(0)


def offer_proof(case: Case, result: Result) -> None:
    """A proof made with more time serves in place of one that ran out of it."""
    known = proof(case)
    if result.proven and not (known and known.proven):
        proving(case).results[0] = result
        proving(case).stop()
