"""Work that belongs to one visit: unlike cached answers, it is shared with nobody."""

from collections.abc import Callable
from typing import Any, TypeVar

from dashboard.server.workers import POOL, Batch
from dashboard.visitor.state import tab_is_open, visitor
from dashboard.widgets import findings

T = TypeVar("T")


def own_batch(
    name: str, function: Callable[..., T], calls: list[tuple[Any, ...]], what: str, *, begin: bool
) -> list[T] | None:
    """The results once all are in. Work on other calls under this name is dropped."""
    scratch = visitor().scratch
    batch: Batch[T] | None = scratch.get(name)
    if batch and batch.calls != calls:
        batch.stop()
        batch = scratch[name] = None
    if not calls:
        return []
    if begin and not batch:
        batch = scratch[name] = Batch(function, calls, tab_is_open())
        POOL.submit(batch)
    # Work stops when the connection drops, and the visitor may have come back.
    elif batch and batch.ended.is_set() and not batch.complete and not batch.error:
        POOL.submit(batch)
    return batch.finished() if batch and findings.follow(batch, what).complete else None
