"""A chart that is updated in place. `st.plotly_chart` rebuilds on every change, and flickers."""

from collections.abc import Callable

import streamlit as st

from dashboard.charts import failure
from dashboard.charts.plotly_js import PLOTLY_URL
from dashboard.charts.style import Figure
from dashboard.widgets.component import Component

_CHART = Component("chart")


def chart(
    key: str, make: Callable[[], Figure], height: int | Callable[[Figure], int], alt: str
) -> None:
    """Show the figure that `make` returns, or a short message if it fails.

    `height` is in pixels, or is a function of the figure. `alt` is for screen readers.
    """
    figure: Figure = {}

    def make_and_keep() -> Figure:
        figure.update(make())
        return figure

    figure_json = failure.figure_json(make_and_keep)
    if figure_json is None:
        st.warning(failure.MESSAGE)
        return
    data = {
        "figure": figure_json,
        "height": height(figure) if callable(height) else height,
        "alt": alt,
        "plotly": PLOTLY_URL,
        "failure": failure.MESSAGE,
    }
    _CHART(key, data)
