"""The HTTP routes that are served beside Streamlit's: scripts, and each session's resources."""

import asyncio
import json
from collections.abc import Callable
from hashlib import sha256
from http import HTTPStatus
from pathlib import Path

from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route

from dashboard.charts.plotly_js import PLOTLY_JS, PLOTLY_URL
from dashboard.server.previews import PREVIEW_POOL
from dashboard.server.resources import RESOURCES_BY_KEY, SessionResources
from dashboard.server.workers import log_once
from edcore.errors import InputError

FRONTEND = Path(__file__).parents[1] / "frontend"
_SCRIPTS = {path.relative_to(FRONTEND).as_posix(): path for path in sorted(FRONTEND.rglob("*.js"))}
_DIGEST = sha256(b"".join(path.read_bytes() for path in _SCRIPTS.values())).hexdigest()[:12]
SCRIPTS_URL = f"edlab/scripts/{_DIGEST}"
"""It changes with the scripts, so a browser may cache them. The route ignores the digest."""

MAX_MESSAGE_BYTES = 64_000
"""Enough for an output of each unit of the largest case."""

_NO_STORE = {"Cache-Control": "no-store"}
_UNCOMPRESSED = {"Content-Encoding": "identity"}
"""For a response that compression would shrink little, while delaying every other response."""
_LONG_POLL_TIMEOUT = 2.0
_MAX_PAUSE_SECONDS = 0.2


def _script_response(path: Path) -> FileResponse:
    cache_for_a_year = {"Cache-Control": "max-age=31536000"}
    return FileResponse(path, media_type="text/javascript", headers=cache_for_a_year)


async def serve_plotly(request: Request) -> Response:
    """Serve plotly.js from the installed package, because classrooms are often offline."""
    return _script_response(PLOTLY_JS)


async def serve_script(request: Request) -> Response:
    """Serve a script from dashboard/frontend."""
    path = _SCRIPTS.get(request.path_params["name"])
    if path is None:
        raise HTTPException(HTTPStatus.NOT_FOUND)
    return _script_response(path)


async def serve_recording(request: Request) -> Response:
    """Serve a recording's chunks from number `first` onwards, as soon as there are any.

    The Next-Chunk header gives the number to ask for next. It is empty if the recording has ended.
    """
    job = _resources_for(request).recordings.get(request.path_params["name"])
    if job is None:
        raise HTTPException(HTTPStatus.NOT_FOUND)
    first = request.path_params["first"]
    await _wait_until(lambda: job.ended.is_set() or len(job.results) > first)
    has_ended = job.ended.is_set()  # Read first, or a last chunk could arrive and be missed.
    chunks = job.ordered_results()
    headers = _UNCOMPRESSED | {"Next-Chunk": "" if has_ended else str(len(chunks))}
    return Response(
        b"".join(chunk.frames for chunk in chunks[first:]),
        media_type="application/octet-stream",
        headers=_NO_STORE | headers,
    )


def serve_picture(request: Request) -> Response:
    """Serve a picture as JSON. This is not a coroutine, so that it is computed in a thread."""
    picture = _resources_for(request).picture(request.path_params["name"])
    if picture is None:
        raise HTTPException(HTTPStatus.NOT_FOUND)
    return Response(picture, media_type="application/json", headers=_NO_STORE)


async def serve_preview(request: Request) -> Response:
    """Answer a message about a drag in progress. The status is 204 if a newer one replaced it."""
    resources = _resources_for(request)
    preview = resources.preview(request.path_params["name"])
    if preview is None:
        raise HTTPException(HTTPStatus.NOT_FOUND)
    future = PREVIEW_POOL.submit(resources.key, preview, await _read_message(request))
    try:
        answer = await asyncio.wrap_future(future)
    except InputError as error:
        raise HTTPException(HTTPStatus.BAD_REQUEST, str(error)) from None
    except Exception as error:
        log_once(f"A preview failed: {error!r}")
        raise HTTPException(HTTPStatus.INTERNAL_SERVER_ERROR) from None
    if answer is None:
        return Response(status_code=HTTPStatus.NO_CONTENT, headers=_NO_STORE)
    return Response(answer, media_type="application/json", headers=_NO_STORE | _UNCOMPRESSED)


async def _read_message(request: Request) -> object:
    """Return a request's JSON. One that is too long is refused before it has all been read."""
    body = b""
    try:
        async for part in request.stream():
            body += part
            if len(body) > MAX_MESSAGE_BYTES:
                raise HTTPException(HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
        return json.loads(body)
    except (ValueError, RecursionError, ClientDisconnect):
        raise HTTPException(HTTPStatus.BAD_REQUEST) from None


async def serve_poll(request: Request) -> Response:
    """Answer a long poll that asks whether the page should be rerun.

    The status is 200 if it should, 204 if the browser should ask again, and 205 if the page has
    been rendered again in the meantime.
    """
    resources = _resources_for(request)
    render_id = request.path_params["render_id"]
    has_changed = await _wait_until(
        lambda: resources.render_id != render_id or resources.needs_rerun()
    )
    if resources.render_id != render_id:
        status = HTTPStatus.RESET_CONTENT
    elif has_changed:
        status = HTTPStatus.OK
    else:
        status = HTTPStatus.NO_CONTENT
    return Response(status_code=status, headers=_NO_STORE)


def _resources_for(request: Request) -> SessionResources:
    """Return the resources of the session whose key the request has, or respond with 404.

    The key is in a header, because an address may be logged or shared.
    """
    resources = RESOURCES_BY_KEY.get(request.headers.get("Session-Key", ""))
    if resources is None:
        raise HTTPException(HTTPStatus.NOT_FOUND)
    return resources


async def _wait_until(condition: Callable[[], bool]) -> bool:
    """Wait for a condition, and tell whether it was met before the timeout.

    It is checked often at first. A long wait suggests a busy server, so the pauses grow.
    """
    waited = 0.0
    while not condition():
        if waited > _LONG_POLL_TIMEOUT:
            return False
        pause = min(0.01 + waited / 3, _MAX_PAUSE_SECONDS)
        await asyncio.sleep(pause)
        waited += pause
    return True


ROUTES = [
    Route(f"/{PLOTLY_URL}", serve_plotly),
    Route("/edlab/scripts/{digest}/{name:path}", serve_script),
    Route("/edlab/recording/{name}/{first:int}", serve_recording),
    Route("/edlab/picture/{name}", serve_picture),
    Route("/edlab/preview/{name}", serve_preview, methods=["POST"]),
    Route("/edlab/poll/{render_id}", serve_poll),
]
