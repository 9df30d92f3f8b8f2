"""What is served beside Streamlit: scripts, and what is on each visitor's desk."""

import asyncio
from collections.abc import Callable
from hashlib import sha256
from pathlib import Path

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route

from dashboard.charts.plotly_js import PLOTLY_JS, PLOTLY_URL
from dashboard.server.resources import RESOURCES_BY_KEY, SessionResources

FRONTEND = Path(__file__).parents[1] / "frontend"
_SCRIPTS = {path.relative_to(FRONTEND).as_posix(): path for path in sorted(FRONTEND.rglob("*.js"))}
_STAMP = sha256(b"".join(path.read_bytes() for path in _SCRIPTS.values())).hexdigest()[:12]
SCRIPTS_URL = f"edlab/scripts/{_STAMP}"
"""It changes when they do, so a browser may keep them. Anything may be added to its last part."""

_PRIVATE = {"Cache-Control": "no-store"}
_LONGEST_WAIT, _LONGEST_PAUSE = 2.0, 0.2


def _script(path: Path) -> FileResponse:
    kept = {"Cache-Control": "max-age=31536000"}
    return FileResponse(path, media_type="text/javascript", headers=kept)


async def plotly_js(request: Request) -> Response:
    """From the installed package, because classrooms are often offline."""
    return _script(PLOTLY_JS)


async def own_js(request: Request) -> Response:
    if (path := _SCRIPTS.get(request.path_params["name"])) is None:
        raise HTTPException(404)
    return _script(path)


async def tape(request: Request) -> Response:
    """The pieces of a recording from the one asked for, as soon as there are any."""
    work, first = (
        _desk(request).recordings.get(request.path_params["name"]),
        request.path_params["first"],
    )
    if work is None:
        raise HTTPException(404)
    await _until(lambda: work.ended.is_set() or len(work.results) > first)
    ended, pieces = work.ended.is_set(), work.finished()
    return Response(
        b"".join(piece.frames for piece in pieces[first:]),
        media_type="application/octet-stream",
        headers=_PRIVATE
        # Compressing it would gain little, and hold up every other answer.
        | {"Content-Encoding": "identity", "Next-Piece": "" if ended else str(len(pieces))},
    )


def picture(request: Request) -> Response:
    """Not a coroutine, so that it is worked out in a thread."""
    if (found := _desk(request).picture(request.path_params["name"])) is None:
        raise HTTPException(404)
    return Response(found, media_type="application/json", headers=_PRIVATE)


async def news(request: Request) -> Response:
    """200 once the page should be drawn again; 204 to ask again; 205 if it has been meanwhile."""
    desk, round_ = _desk(request), request.path_params["round"]
    found = await _until(lambda: desk.round != round_ or desk.needs_rerun())
    status = 205 if desk.round != round_ else 200 if found else 204
    return Response(status_code=status, headers=_PRIVATE)


def _desk(request: Request) -> SessionResources:
    """The key is in a header, so that no address, which may be logged or passed on, opens it."""
    if (desk := RESOURCES_BY_KEY.get(request.headers.get("Desk-Key", ""))) is None:
        raise HTTPException(404)
    return desk


async def _until(condition: Callable[[], bool]) -> bool:
    """It looks often at first, and less as it waits, when the server is likely to be busy."""
    waited = 0.0
    while not condition():
        if waited > _LONGEST_WAIT:
            return False
        pause = min(0.01 + waited / 3, _LONGEST_PAUSE)
        await asyncio.sleep(pause)
        waited += pause
    return True


ROUTES = [
    Route(f"/{PLOTLY_URL}", plotly_js),
    Route("/edlab/scripts/{stamp}/{name:path}", own_js),
    Route("/edlab/tape/{name}/{first:int}", tape),
    Route("/edlab/picture/{name}", picture),
    Route("/edlab/news/{round}", news),
]
