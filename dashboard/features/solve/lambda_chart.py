"""The chart of a lambda iteration: each estimate of λ, above the mismatch that it leaves."""

from collections.abc import Sequence
from math import ceil

from dashboard.charts import style
from dashboard.charts.style import Figure, Trace
from edcore.case import Case
from edcore.method import LambdaStep

_MAX_TICKS = 8


def lambda_chart(case: Case, steps: Sequence[LambdaStep], colour: str) -> Figure:
    """Draw λ and the mismatch by iteration. The mismatch has the worked solution's sign."""

    def trace(name: str, values: list[float], y_axis: str) -> Trace:
        iterations = range(1, len(steps) + 1)
        line = style.line(name, iterations, values, colour, 2.5, yaxis=y_axis)
        return line | {"mode": "lines+markers", "marker": {"size": 8}}

    price_format = f",.{case.scale.price_decimals()}f"
    return style.figure(
        [
            trace("λ", [step.lambda_ for step in steps], "y"),
            trace("Mismatch", [-step.mismatch for step in steps], "y2"),
        ],
        xaxis=style.axis("Iteration", anchor="y2", dtick=ceil(len(steps) / _MAX_TICKS)),
        yaxis=style.axis(f"λ ({case.currency}/MWh)", domain=[0.55, 1], hoverformat=price_format),
        yaxis2=style.axis(
            "Mismatch ΔP (MW)", domain=[0, 0.45], hoverformat=style.power_format(case.scale)
        ),
        shapes=[style.horizontal_line("In balance", 0, yref="y2")],
        showlegend=False,
        margin={"l": 60, "r": 14, "t": 14, "b": 45},
    )
