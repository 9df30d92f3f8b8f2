"""The server: `streamlit run dashboard/app.py`, or `edlab`. The pages start in frame.py."""

from asyncio import CancelledError
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from pathlib import Path

import streamlit as st

from dashboard.server import streamlit_settings
from dashboard.server.previews import PREVIEW_POOL
from dashboard.server.recorders import RECORDER_POOL
from dashboard.server.routes import ROUTES
from dashboard.server.sockets import disable_nagle
from dashboard.server.workers import POOL


@asynccontextmanager
async def lifespan(app: object) -> AsyncIterator[None]:
    """Keep the worker processes running for as long as the server runs."""
    disable_nagle()
    RECORDER_POOL.start()
    POOL.start()
    PREVIEW_POOL.start()
    with suppress(CancelledError):  # A second Ctrl+C.
        yield
    RECORDER_POOL.stop()
    POOL.stop()
    PREVIEW_POOL.stop()


streamlit_settings.require_loaded()
app = st.App(Path(__file__).with_name("frame.py"), routes=ROUTES, lifespan=lifespan)
