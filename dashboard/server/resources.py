"""What one visitor's browser may fetch from our own routes, with a key that only it has."""

import json
from collections.abc import Callable, Hashable
from functools import lru_cache
from secrets import token_urlsafe
from time import monotonic
from typing import Any, NamedTuple
from uuid import uuid4
from weakref import WeakValueDictionary

from dashboard.analysis.recording import Chunk
from dashboard.charts import failure
from dashboard.server.workers import Job

_MOST_PICTURES = 32
_PROGRESS_SECONDS = 0.8

RESOURCES_BY_KEY: "WeakValueDictionary[str, SessionResources]" = WeakValueDictionary()
"""By key, for as long as each visitor's state lasts."""


class Expected(NamedTuple):
    work: Job[Any]
    done: int | None
    """How many results the page shows, if it shows its progress."""


class SessionResources:
    def __init__(self) -> None:
        self.key = token_urlsafe()
        self.recordings: WeakValueDictionary[str, Job[Chunk]] = WeakValueDictionary()
        self.round = ""
        """Names the drawing of the page that `has_news` speaks of."""
        self.failures: set[str] = set()
        """The ids of the work whose failure the page that is being drawn has shown."""
        self._pictures: dict[str, tuple[Any, ...]] = {}
        self._noted: list[Expected] = []
        self._expected: list[Expected] = []
        self._drawn = 0.0
        RESOURCES_BY_KEY[self.key] = self

    def offer_recording(self, work: Job[Chunk]) -> str:
        self.recordings[work.id] = work
        return work.id

    def offer_picture(self, function: Callable[..., object], *arguments: Hashable) -> str:
        """A name for what the call returns, which is worked out only when it is fetched."""
        call, pictures = (function, *arguments), self._pictures
        name = next((name for name, own in pictures.items() if own == call), None) or uuid4().hex
        others = [entry for entry in pictures.items() if entry[0] != name]
        self._pictures = dict([*others[1 - _MOST_PICTURES :], (name, call)])
        return name

    def picture(self, name: str) -> bytes | None:
        call = self._pictures.get(name)
        return _json(*call) if call else None

    def expect(self, work: Job[Any], *, progress: bool = False) -> None:
        """Have the page that is being drawn drawn again when this ends, or as it goes on."""
        self._noted.append(Expected(work, len(work.results) if progress else None))

    def page_drawn(self) -> bool:
        """Whether it expects anything."""
        self._expected, self._noted = self._noted, []
        self.round, self._drawn = uuid4().hex, monotonic()
        return bool(self._expected)

    def needs_rerun(self) -> bool:
        """Asking also shows that the work is still wanted."""
        now, expected = monotonic(), self._expected
        for work, _ in expected:
            work.asked = now
        due = now - self._drawn > _PROGRESS_SECONDS
        return any(
            work.ended.is_set() or (due and done not in (None, len(work.results)))
            for work, done in expected
        )


@lru_cache(maxsize=_MOST_PICTURES)
def _json(function: Callable[..., object], *arguments: Hashable) -> bytes:
    drawn = failure.figure_json(lambda: function(*arguments))
    return (drawn or json.dumps({"failure": failure.MESSAGE})).encode()
