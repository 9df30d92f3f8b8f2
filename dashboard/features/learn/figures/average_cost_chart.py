"""A chart of one unit's average and incremental cost, as the slopes of lines on its cost curve."""

from collections.abc import Callable
from typing import NamedTuple

from dashboard.charts import style
from dashboard.charts.style import Figure, Trace
from dashboard.features.learn.figures.incremental_cost import CostAtOutput, sample_costs
from dashboard.features.learn.figures.shared_axes_chart import dot_marker
from dashboard.features.learn.figures.slider_stops import nearest_index
from dashboard.text import format_hourly_cost
from edcore.case import Case


class _Line(NamedTuple):
    """A line through a point of the cost curve, whose slope is a cost per MWh."""

    label: str
    slope: Callable[[CostAtOutput], float]
    colour: str
    dash: str


_AVERAGE = _Line("Average", lambda point: point.average, style.INK, "dash")
_INCREMENTAL = _Line("Incremental", lambda point: point.incremental, style.PALETTE[5], "solid")


def average_cost_chart(case: Case, i: int, output: float | None, *, tangent: bool) -> Figure:
    """Draw unit i's cost above its cost per MWh, with a slider that starts at `output`.

    The incremental cost is drawn only if `tangent` is true.
    """
    points = sample_costs(case, i, output)
    name, colour, scale = case.units[i].name, style.colour(i), case.scale
    per_mwh = f"{case.currency}/MWh"
    x = [point.output for point in points]
    x_max = 1.05 * x[-1]
    lines = [_AVERAGE, _INCREMENTAL] if tangent else [_AVERAGE]
    traces = [style.line(f"Cost of {name}", x, [point.cost for point in points], colour, 5)]
    moving = []
    for line in lines:
        slopes = [line.slope(point) for point in points]
        traces.append(style.line(line.label, x, slopes, line.colour, 2.5, line.dash, yaxis="y2"))
        moving += [
            style.line(line.label, [], [], line.colour, 1.5, line.dash, showlegend=False),
            style.points(line.label, [], [], dot_marker(line.colour), yaxis="y2", showlegend=False),
        ]
    moving.append(style.points(name, [], [], dot_marker(colour), showlegend=False))

    def frame(point: CostAtOutput) -> tuple[str, list[Trace]]:
        phrases = [
            f"{scale.format_power(point.output, 1)} MW: {format_hourly_cost(point.cost, case)}"
        ]
        updates = []
        for line in lines:
            slope = line.slope(point)
            phrases.append(f"{line.label.lower()} {scale.format_price(slope, 2)} {per_mwh}")
            ends = [point.cost + slope * (p - point.output) for p in (0, x_max)]
            updates += [{"x": [0, x_max], "y": ends}, {"x": [point.output], "y": [slope]}]
        return " · ".join(phrases), [*updates, {"x": [point.output], "y": [point.cost]}]

    y_max = 1.1 * max(point.cost for point in points)
    figure = style.figure(
        traces,
        ("average", hash(case), i, output),
        xaxis=style.axis("Output (MW)", anchor="y2", range=[0, x_max]),
        yaxis=style.axis(f"Cost ({case.currency}/h)", domain=[0.48, 1], range=[0, y_max]),
        yaxis2=style.axis(f"Slope ({per_mwh})", domain=[0, 0.42]),
    )
    start = nearest_index(x, x_max / 2 if output is None else output)
    return style.with_frames(figure, moving, map(frame, points), "Output", start=start)
