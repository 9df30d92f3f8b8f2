"""A chart of F(P) − λP with a row for each unit, and a slider for the price λ."""

from collections.abc import Sequence
from itertools import groupby
from math import inf
from typing import Any

from dashboard.analysis.cost_curves import curve_segments
from dashboard.charts import style
from dashboard.charts.cost_curves import constraint_shapes, fuel_annotations
from dashboard.charts.style import Figure, Trace
from dashboard.features.learn.figures.price_response import (
    PriceResponse,
    bracket_demand,
    respond_to_price,
    sample_responses,
)
from dashboard.features.learn.figures.shared_axes_chart import dot_marker, join_segments
from dashboard.features.learn.figures.slider_stops import nearest_index
from edcore.case import Case

_MAX_ROWS = 4


def price_response_chart(
    case: Case, units: Sequence[int], price: float | None, *, with_slider: bool
) -> Figure:
    """Draw each unit's F(P) − λP, measured from its minimum. All the rows have the same scales.

    The chart starts at `price`, or else at the price at which the total reaches the demand.
    """
    initial = bracket_demand(case)[1] if price is None else respond_to_price(case, price)
    curves = {i: curve_segments(case, case.units[i]) for i in units[:_MAX_ROWS]}
    # Plotly names its axes y, y2, y3 and so on.
    axis_suffixes = {i: str(row) if row > 1 else "" for row, i in enumerate(curves, 1)}

    def coordinates(response: PriceResponse) -> list[Trace]:
        """Return each unit's infeasible segments, its feasible segments and its minimum."""
        updates = []
        for i, segments in curves.items():
            shifted = [
                s._replace(cost=s.cost - response.price * s.output - response.minima[i])
                for s in segments
            ]
            parts = (
                join_segments(shifted, allowed=False),
                join_segments(shifted, allowed=True),
                ([response.dispatch[i]], [0]),
            )
            updates += [{"x": x, "y": y} for x, y in parts]
        return updates

    empty_traces = [
        trace | {"yaxis": f"y{suffix}", "hoverinfo": "skip"}
        for i, suffix in axis_suffixes.items()
        for trace in _empty_traces(case.units[i].name, style.colour(i), in_legend=not suffix)
    ]
    lines = coordinates(initial)
    traces = [trace | line for trace, line in zip(empty_traces, lines, strict=True)]
    y_max = max(_height_to_show(line["y"]) for line in lines) or case.scale.cost_unit
    layout = _layout(case, axis_suffixes, y_max)
    figure = style.figure([], ("net", hash(case), units, price), **layout)
    if not with_slider:
        x_title = figure["layout"]["xaxis"]["title"]
        x_title["text"] += style.escape_plotly(f", at {_format_price(case, initial)}")
        return figure | {"data": traces}
    responses = sample_responses(case, price)
    start = nearest_index([response.price for response in responses], initial.price)
    frames = [
        (_frame_label(case, list(curves), response), coordinates(response))
        for response in responses
    ]
    return style.with_frames(figure, traces, frames, "λ", start=start)


def _height_to_show(line: list[float | None]) -> float:
    """Return a line's highest value, limited so that its local maxima are large enough to see."""
    y = [height for height, _ in groupby(value for value in line if value is not None)]
    local_maxima = [y[k] for k in range(1, len(y) - 1) if y[k - 1] < y[k] > y[k + 1]]
    return min(max(y, default=0.0), 5 * max(local_maxima, default=inf))


def _empty_traces(name: str, colour: str, *, in_legend: bool) -> list[Trace]:
    """Return the styles of a unit's infeasible segments, its feasible segments and its minimum."""
    return [
        style.line(name, [], [], colour, 1.2, "dot", showlegend=False),
        style.line(name, [], [], colour, 3, showlegend=False),
        style.points(
            "Best output at this λ", [], [], dot_marker(style.MUTED), showlegend=in_legend
        ),
    ]


def _layout(case: Case, axis_suffixes: dict[int, str], y_max: float) -> dict[str, Any]:
    """Return a y axis for each unit, above one x axis, with the units' names and shaded ranges."""
    axes = {}
    shapes: list[dict[str, Any]] = []
    annotations = []
    row_count = len(axis_suffixes)
    for row, (i, suffix) in enumerate(axis_suffixes.items()):
        unit = case.units[i]
        top = 1 - row / row_count
        axes[f"yaxis{suffix}"] = style.axis(
            domain=[top - 0.88 / row_count, top], range=[-0.12 * y_max, 1.15 * y_max], nticks=4
        )
        shapes += [shape | {"xref": "x"} for shape in constraint_shapes(unit, suffix)]
        annotations += [label | {"xref": "x"} for label in fuel_annotations(unit, suffix)]
        annotations.append(_row_label(unit.name, style.colour(i), suffix))
    for shape in {shape["name"]: shape for shape in shapes}.values():  # One of each kind.
        shape["showlegend"] = True
    annotations.append(_shared_y_title(f"Cost − λP, above its minimum ({case.currency}/h)"))
    bottom_suffix = list(axis_suffixes.values())[-1]
    x_axis = style.axis("Output (MW)", anchor=f"y{bottom_suffix}")
    return axes | {"xaxis": x_axis, "shapes": shapes, "annotations": annotations}


def _row_label(name: str, colour: str, axis_suffix: str) -> dict[str, Any]:
    return {
        "text": f'<b><span style="color:{colour}">{style.escape_plotly(name, 12)}</span></b>',
        "showarrow": False,
        "textangle": 90 if len(name) > 3 else 0,
        "xref": "paper",
        "x": 1,
        "xanchor": "left",
        "xshift": 4,
        "yref": f"y{axis_suffix} domain",
        "y": 0.5,
    }


def _shared_y_title(title: str) -> dict[str, Any]:
    return {
        "text": style.escape_plotly(title, 60),
        "showarrow": False,
        "textangle": -90,
        "xref": "paper",
        "x": 0,
        "xanchor": "right",
        "xshift": -42,
        "yref": "paper",
        "y": 0.5,
    }


def _format_price(case: Case, response: PriceResponse) -> str:
    return f"λ = {case.scale.format_price(response.price, 3)} {case.currency}/MWh"


def _frame_label(case: Case, units: Sequence[int], response: PriceResponse) -> str:
    power = case.scale.format_power
    outputs = ", ".join(f"{case.units[i].name} {power(response.dispatch[i], 1)}" for i in units)
    total = power(response.total, 1)
    return f"{_format_price(case, response)}: {outputs} MW · all units {total} MW"
