"""The server: `streamlit run dashboard/app.py`, or `edlab`. The pages start in frame.py."""

from asyncio import CancelledError
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import FileResponse
from starlette.routing import Route

from dashboard.charts.plotly_js import PLOTLY_JS, PLOTLY_URL
from dashboard.server import streamlit_settings
from dashboard.server.clicks import SingleClicks
from dashboard.server.workers import POOL


async def plotly_js(request: Request) -> FileResponse:
    """From the installed package, because classrooms are often offline."""
    return FileResponse(
        PLOTLY_JS, media_type="text/javascript", headers={"Cache-Control": "max-age=31536000"}
    )


@asynccontextmanager
async def lifespan(app: object) -> AsyncIterator[None]:
    POOL.start()
    with suppress(CancelledError):  # A second Ctrl+C.
        yield
    POOL.stop()


streamlit_settings.require_read()
app = st.App(
    Path(__file__).with_name("frame.py"),
    routes=[Route(f"/{PLOTLY_URL}", plotly_js)],
    middleware=[Middleware(SingleClicks)],
    lifespan=lifespan,
)
