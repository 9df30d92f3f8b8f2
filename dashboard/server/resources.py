"""What a session's browser may fetch from the routes in routes.py, using a secret key."""

import json
from collections.abc import Callable, Hashable
from functools import lru_cache, partial
from secrets import token_urlsafe
from time import monotonic
from typing import Any, NamedTuple
from uuid import uuid4
from weakref import WeakValueDictionary

from dashboard.analysis.recording import Chunk
from dashboard.charts import failure
from dashboard.server.previews import Preview
from dashboard.server.workers import Job

_MAX_PICTURES = 32
_PROGRESS_SECONDS = 0.8
"""The shortest time between two reruns that only show progress."""

RESOURCES_BY_KEY: "WeakValueDictionary[str, SessionResources]" = WeakValueDictionary()
"""An entry lasts as long as its session."""


class _AwaitedJob(NamedTuple):
    job: Job[Any]
    results_shown: int | None
    """How many results the page has, or None if it does not show the job's progress."""


class SessionResources:
    """A session's recordings, pictures and preview, and the jobs that its page is waiting for."""

    def __init__(self) -> None:
        self.key = token_urlsafe()
        self.recordings: WeakValueDictionary[str, Job[Chunk]] = WeakValueDictionary()
        self.render_id = ""
        """Identifies the latest complete render of the page, which `needs_rerun` refers to."""
        self.shown_failures: set[str] = set()
        """The ids of the jobs whose failure the render in progress has shown."""
        self._pictures: dict[str, tuple[Any, ...]] = {}
        self._preview_name = ""
        self._preview_call: tuple[Any, ...] = ()
        self._awaited: list[_AwaitedJob] = []
        self._awaited_next: list[_AwaitedJob] = []
        """Collected by the render in progress. They replace `_awaited` when it finishes."""
        self._rendered_at = 0.0
        RESOURCES_BY_KEY[self.key] = self

    def offer_recording(self, job: Job[Chunk]) -> str:
        """Let the browser fetch a recording, and return the id to fetch it by."""
        self.recordings[job.id] = job
        return job.id

    def offer_picture(self, function: Callable[..., object], *arguments: Hashable) -> str:
        """Let the browser fetch the result of a call, and return the name to fetch it by.

        The call is made only when it is fetched. The same call keeps the same name.
        """
        call = (function, *arguments)
        known = (name for name, offered in self._pictures.items() if offered == call)
        name = next(known, None) or uuid4().hex
        others = [(other, offered) for other, offered in self._pictures.items() if other != name]
        self._pictures = dict([*others, (name, call)][-_MAX_PICTURES:])
        return name

    def picture(self, name: str) -> bytes | None:
        """Return an offered picture as JSON, or None if there is none of that name."""
        call = self._pictures.get(name)
        return _picture_json(*call) if call else None

    def offer_preview(self, function: Callable[..., object], *arguments: object) -> dict[str, str]:
        """Let the browser ask for `function(*arguments, message)`, and return the address to use.

        A page has one preview. A new one has a new address, so that an answer is never about other
        arguments than the browser expects. The function must treat the message as a user's input.
        """
        call = (function, *arguments)
        if call != self._preview_call:
            self._preview_name, self._preview_call = uuid4().hex, call
        return {"key": self.key, "name": self._preview_name}

    def preview(self, name: str) -> Preview | None:
        """Return the offered preview, or None if it has another name."""
        if name != self._preview_name:
            return None
        function, *arguments = self._preview_call
        return partial(function, *arguments)

    def expect(self, job: Job[Any], *, progress: bool = False) -> None:
        """Rerun the page when this job ends, and with `progress` also as its results arrive."""
        self._awaited_next.append(_AwaitedJob(job, len(job.results) if progress else None))

    def finish_render(self) -> bool:
        """Note that the page has been rendered, and tell whether it is waiting for any job."""
        self._awaited = self._awaited_next
        self._awaited_next = []
        self.render_id = uuid4().hex
        self._rendered_at = monotonic()
        return bool(self._awaited)

    def needs_rerun(self) -> bool:
        """Tell whether an awaited job has ended, or has progress to show.

        Calling this also marks the jobs as still wanted.
        """
        now = monotonic()
        awaited = self._awaited
        for job, _ in awaited:
            job.last_polled = now
        if any(job.ended.is_set() for job, _ in awaited):
            return True
        return now - self._rendered_at > _PROGRESS_SECONDS and any(
            shown is not None and shown != len(job.results) for job, shown in awaited
        )


@lru_cache(maxsize=_MAX_PICTURES)
def _picture_json(function: Callable[..., object], *arguments: Hashable) -> bytes:
    """Return the call's result as JSON, or a message for the user if it fails."""
    text = failure.figure_json(lambda: function(*arguments))
    return (text or json.dumps({"failure": failure.MESSAGE})).encode()
