"""Components whose scripts are modules in dashboard/frontend, which the browser fetches once."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from dashboard.server.routes import FRONTEND, SCRIPTS_URL


def source(name: str) -> str:
    return (FRONTEND / name).read_text(encoding="utf-8")


class Component:
    """`name`.js and `name`.html. Their styles are the page's, as Plotly's have to be."""

    def __init__(self, name: str) -> None:
        self._where = {"scripts": SCRIPTS_URL, "module": f"{name}.js"}
        self._mount = st.components.v2.component(
            name.rpartition("/")[2],
            html=source(f"{name}.html"),
            js=source("loader.js"),
            isolate_styles=False,
        )

    def __call__(
        self, key: str, data: Mapping[str, Any], receive: Callable[[Any], None] | None = None
    ) -> None:
        """`receive` is given what the script sends, before the page is drawn again."""

        def received() -> None:
            if receive and (message := st.session_state[key].get("sent")) is not None:
                receive(message)

        self._mount(key=key, data=self._where | dict(data), on_sent_change=received)
