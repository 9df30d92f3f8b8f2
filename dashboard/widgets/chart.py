"""A chart that is updated in place. `st.plotly_chart` rebuilds on every change, and flickers."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.charts import failure
from dashboard.charts.plotly_js import PLOTLY_URL
from dashboard.charts.style import Figure
from dashboard.session.state import current_session
from dashboard.widgets.component import Component

_CHART = Component("chart")


def chart(
    key: str,
    make: Callable[[], Figure],
    height: int | Callable[[Figure], int],
    alt: str,
    *,
    on_release: Callable[[object], None] | None = None,
    preview: Mapping[str, str] | None = None,
) -> None:
    """Show the figure that `make` returns, or a short message if it fails.

    `height` is in pixels on a screen of 1280×720, or is a function of the figure. The browser fits
    it to the room that there is. `alt` is for screen readers.

    If the figure has handles, `on_release` gets the message of each drag, for
    `read_dragged_values`. `preview` is the address of a function from such a message to a frame.
    """
    figure: Figure = {}

    def make_and_keep() -> Figure:
        figure.update(make())
        return figure

    figure_json = failure.figure_json(make_and_keep)
    if figure_json is None:
        st.warning(failure.MESSAGE)
        return
    session = current_session()
    subject = figure.get("handles", {}).get("subject")
    handled_slot = f"chart.{key}.handled"

    def receive(message: dict[str, Any]) -> None:
        is_repeated = session.widget_state.get(handled_slot) == message.get("id")
        session.widget_state[handled_slot] = message.get("id")
        if on_release and not is_repeated and message.get("subject") == subject:
            with session.report_errors():
                on_release(message.get("values"))

    data = {
        "figure": figure_json,
        "height": height(figure) if callable(height) else height,
        "alt": alt,
        "plotly": PLOTLY_URL,
        "failure": failure.MESSAGE,
        "subject": subject,
        "preview": preview,
        "handledMessageId": session.widget_state.get(handled_slot),
    }
    _CHART(key, data, receive)


def outdated_by_drag(name: str) -> DeltaGenerator:
    """Return a container for results that do not follow a drag. They fade until it ends."""
    return st.container(key=f"outdated-by-drag-{name}", gap="xsmall")
