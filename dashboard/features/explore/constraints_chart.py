"""How much cheaper the optimum would be without each complication."""

from collections.abc import Mapping

from dashboard.charts import style
from dashboard.charts.style import Figure
from dashboard.text import hourly
from edcore.case import Case


def savings(case: Case, saved: Mapping[str, float]) -> Figure:
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": list(saved),
        "x": list(saved.values()),
        "text": [style.escape_plotly(hourly(value, case)) for value in saved.values()],
        "textposition": "outside",
        "cliponaxis": False,
        "width": 0.6,
        "marker": {"color": style.MUTED},
        "hoverinfo": "skip",
    }
    return style.figure(
        [bars],
        hash(case),
        xaxis=style.axis(
            f"Saving ({case.currency}/h)",
            rangemode="tozero",
            autorangeoptions={"include": [case.scale.cost_unit]},
        ),
        yaxis=style.axis(autorange="reversed", showgrid=False),
        showlegend=False,
        margin={"l": 70, "r": 110, "t": 10, "b": 45},
    )
