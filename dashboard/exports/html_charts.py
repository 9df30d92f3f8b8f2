"""Charts in an HTML file that needs no network."""

import json
from collections.abc import Callable, Sequence

from dashboard.charts import failure, style
from dashboard.charts.plotly_js import PLOTLY_JS
from dashboard.charts.style import Figure

_DRAW_EACH = """.forEach((figure, k) => Plotly.newPlot(
  document.querySelectorAll(".chart")[k], figure.data, figure.layout,
  {responsive: true, displayModeBar: false}));"""


def chart_places(how_many: int, height: int) -> str:
    return f'<div class="chart" style="height: {height}px"></div>' * how_many


def chart_scripts(makers: Sequence[Callable[[], Figure]]) -> str:
    """Give the scripts that draw these figures. They go after the figures' places."""
    hidden = {"visible": False}
    blank = style.figure(
        [], annotations=[style.message(failure.MESSAGE)], xaxis=hidden, yaxis=hidden
    )
    figures = ",".join(failure.figure_json(make) or json.dumps(blank) for make in makers)
    drawn = figures.replace("<", "\\u003c")  # It could close the element.
    return (
        f"<script>{PLOTLY_JS.read_text(encoding='utf-8')}</script>"
        f"<script>[{drawn}]{_DRAW_EACH}</script>"
    )
