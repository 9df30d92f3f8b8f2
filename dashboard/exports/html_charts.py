"""Charts in an HTML file that needs no network."""

import json
from collections.abc import Callable, Sequence

from dashboard.charts import failure, style
from dashboard.charts.plotly_js import PLOTLY_JS
from dashboard.charts.style import Figure

_DRAW_EACH = """.forEach((figure, k) => Plotly.newPlot(
  document.querySelectorAll(".chart")[k], figure.data, figure.layout,
  {responsive: true, displayModeBar: false}));"""


def chart_placeholders(chart_count: int, height: int) -> str:
    """Return the empty elements that `chart_scripts` draws into. `height` is in pixels."""
    return f'<div class="chart" style="height: {height}px"></div>' * chart_count


def chart_scripts(makers: Sequence[Callable[[], Figure]]) -> str:
    """Return the scripts that draw these figures. They must come after the charts' elements.

    A figure that cannot be made is replaced by a message.
    """
    hidden = {"visible": False}
    fallback = style.figure(
        [], annotations=[style.centred_message(failure.MESSAGE)], xaxis=hidden, yaxis=hidden
    )
    figures = ",".join(failure.figure_json(make) or json.dumps(fallback) for make in makers)
    escaped = figures.replace("<", "\\u003c")  # A "<" could close the script element.
    return (
        f"<script>{PLOTLY_JS.read_text(encoding='utf-8')}</script>"
        f"<script>[{escaped}]{_DRAW_EACH}</script>"
    )
