"""Components whose scripts are modules in dashboard/frontend, which the browser fetches once."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from dashboard.server.routes import FRONTEND, SCRIPTS_URL


def read_frontend_file(name: str) -> str:
    return (FRONTEND / name).read_text(encoding="utf-8")


class Component:
    """A Streamlit component made of `name`.js and `name`.html.

    Its styles are not isolated from the page's, because Plotly's cannot be.
    """

    def __init__(self, name: str) -> None:
        self._location = {"scripts": SCRIPTS_URL, "module": f"{name}.js"}
        self._mount = st.components.v2.component(
            name.rpartition("/")[2],
            html=read_frontend_file(f"{name}.html"),
            js=read_frontend_file("loader.js"),
            isolate_styles=False,
        )

    def __call__(
        self, key: str, data: Mapping[str, Any], receive: Callable[[Any], None] | None = None
    ) -> None:
        """Show the component. `receive` gets each message from its script, before the rerun."""

        def on_sent() -> None:
            if receive and (message := st.session_state[key].get("sent")) is not None:
                receive(message)

        self._mount(key=key, data=self._location | dict(data), on_sent_change=on_sent)
