"""A chart that is updated in place. `st.plotly_chart` rebuilds on every change, and flickers."""

import json

from dashboard.charts.plotly_js import PLOTLY_URL
from dashboard.charts.style import Figure
from dashboard.widgets.component import Component

_CHART = Component("chart")


def chart(key: str, figure: Figure, height: int, alt: str) -> None:
    drawn = json.dumps(figure, separators=(",", ":"), allow_nan=False)
    _CHART(key, {"figure": drawn, "height": height, "alt": alt, "plotly": PLOTLY_URL})
