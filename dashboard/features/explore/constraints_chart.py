"""A bar chart of how much cheaper the optimum would be without each feature of a case."""

from collections.abc import Mapping

from dashboard.charts import style
from dashboard.charts.style import Figure
from dashboard.text import format_hourly_cost
from edcore.case import Case


def savings_chart(case: Case, savings: Mapping[str, float]) -> Figure:
    """Draw a horizontal bar for each saving, labelled with its key."""
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": list(savings),
        "x": list(savings.values()),
        "text": [
            style.escape_plotly(format_hourly_cost(value, case)) for value in savings.values()
        ],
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
