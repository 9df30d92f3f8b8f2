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
    """Show the figure that `make` gives, or a short message if it fails."""
    figure: Figure = {}

    def made() -> Figure:
        figure.update(make())
        return figure

    if (drawn := failure.figure_json(made)) is None:
        st.warning(failure.MESSAGE)
        return
    data = {"figure": drawn, "height": height(figure) if callable(height) else height, "alt": alt}
    _CHART(key, data | {"plotly": PLOTLY_URL, "failure": failure.MESSAGE})
