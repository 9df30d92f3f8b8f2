"""Repeated trials: the spread of their gaps, their convergence, and sweeps of a parameter."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from textwrap import wrap
from typing import Any

from dashboard.analysis.convergence_band import convergence_band
from dashboard.analysis.optimum import plotted
from dashboard.charts import style
from dashboard.charts.convergence import cost_axis, optimum_line
from dashboard.charts.style import Figure, Trace
from dashboard.labels import value_in_words
from edcore.case import Case
from edcore.method import Result, Value
from edcore.run import Setup
from edcore.text import fixed
from edcore.trials import Groups, Summary

_NONE_FEASIBLE = "No feasible trial yet, so there is no gap to show."


def _gap_axis(case: Case, proof: Result, data: list[Trace]) -> dict[str, Any]:
    """It goes down to the optimum only if some trial comes near."""
    gaps = [gap for trace in data for gap in trace["y"] if gap is not None]
    axis = cost_axis(case, proof, as_gap=True)
    if min(gaps, default=0) <= 10 * case.scale.tie:
        return {"yaxis": axis, "shapes": optimum_line(case, proof, as_gap=True)}
    ratio = max(gaps) / min(gaps)
    return {"yaxis": axis | {"dtick": 1 if ratio > 1_000 else "D2" if ratio > 5 else None}}


def box(place: int, label: str, values: list[float], algorithm: str) -> Trace:
    return {
        "type": "box",
        "name": style.escape_plotly(label),
        "x0": place,
        "y": values,
        "boxpoints": "all",
        "pointpos": 0,
        "jitter": 0.6,
        "width": 0.5,
        "marker": {"color": style.algorithm_colour(algorithm), "size": 6},
        "showlegend": False,
    }


def box_axis(labels: Sequence[str]) -> dict[str, Any]:
    return style.axis(
        tickvals=list(range(len(labels))),
        ticktext=[
            "<br>".join(map(style.escape_plotly, wrap(own, 90 // len(labels) + 4)))
            for own in labels
        ],
        showgrid=False,
        range=[-0.6, len(labels) - 0.4],
    )


def gap_boxes(case: Case, groups: Groups, proof: Result) -> Figure:
    data = []
    for k, (label, trials) in enumerate(groups.items()):
        gaps = [plotted(t.result.cost, proof) for t in trials if t.result.feasible]
        data.append(box(k, label, gaps, trials[0].result.algorithm))
    return style.figure(
        data,
        list(groups),
        xaxis=box_axis(list(groups)),
        **_gap_axis(case, proof, data),
        annotations=[] if any(own["y"] for own in data) else [style.message(_NONE_FEASIBLE)],
    )


def bands(case: Case, groups: Groups, proof: Result) -> Figure:
    """The median gap, in a band from the lower quartile to the upper."""
    data, seen = [], Counter[str]()
    for label, trials in groups.items():
        name = trials[0].result.algorithm
        colour, dash = style.algorithm_colour(name), style.DASHES[seen[name] % len(style.DASHES)]
        seen[name] += 1
        x, *quartiles = convergence_band(trials).T.tolist()
        low, median, high = ([plotted(cost, proof) for cost in own] for own in quartiles)
        if trials[0].result.evaluations and x:
            band = {"fill": "toself", "fillcolor": style.faded(colour, 0.15), "hoverinfo": "skip"}
            data += [
                style.line(
                    label,
                    x + x[::-1],
                    high + low[::-1],
                    colour,
                    0,
                    showlegend=False,
                    legendgroup=label,
                    **band,
                ),
                style.line(label, x, median, colour, 2.5, dash, legendgroup=label),
            ]
    return style.figure(
        data,
        list(groups),
        xaxis=style.axis("Evaluations", rangemode="tozero"),
        **_gap_axis(case, proof, data),
        annotations=[] if data else [style.message(_NONE_FEASIBLE)],
    )


def sweep(
    case: Case,
    grid: Mapping[str, Sequence[Value]],
    summaries: Sequence[Summary | None],
    proof: Result,
    setup: Setup,
) -> Figure:
    """A curve for one parameter and a heat map for two. Summaries run in the grid's order."""

    def gaps(figure: str) -> list[float | None]:
        costs = [getattr(summary, figure, None) for summary in summaries]
        return [None if cost is None else plotted(cost, proof) for cost in costs]

    (first, across), *second = grid.items()
    titles = {declared.name: declared.label for declared in setup.parameters()}
    x_axis = style.axis(titles[first], type="category")
    x = [value_in_words(first, value) for value in across]
    if not second:
        colour = style.algorithm_colour(setup.method.name)
        looks = {"worst": (1.2, "dot"), "median": (3, "solid"), "best": (1.2, "dash")}
        data = [
            style.line(name.capitalize(), x, gaps(name), colour, *look, mode="lines+markers")
            for name, look in looks.items()
        ]
        return style.figure(
            data,
            first,
            xaxis=x_axis,
            **_gap_axis(case, proof, data),
        )
    name, down = second[0]
    rows = [gaps("median")[k :: len(down)] for k in range(len(down))]
    scale = case.scale
    powers = range(scale.cost_order - 2, scale.cost_order + 9)

    def shown(gap: float | None) -> str:
        if gap is None:
            return ""
        return fixed(gap, scale.cost_decimals(2 if gap < 100 * scale.cost_unit else 0))

    heat = {
        "type": "heatmap",
        "x": x,
        "y": [value_in_words(name, value) for value in down],
        "z": [[None if value is None else math.log10(value) for value in row] for row in rows],
        "text": [list(map(shown, row)) for row in rows],
        "texttemplate": "%{text}",
        "hovertemplate": "%{x}, %{y}: %{text}<extra></extra>",
        "colorscale": "Viridis",
        "reversescale": True,
        "xgap": 2,
        "ygap": 2,
        "colorbar": {
            "title": {
                "text": style.escape_plotly(f"Median gap ({case.currency}/h)"),
                "side": "right",
            },
            "tickvals": list(powers),
            "ticktext": [fixed(10.0**power, max(-power, 0)) for power in powers],
            "thickness": 14,
        },
    }
    y_axis = style.axis(titles[name], type="category", showgrid=False)
    return style.figure(
        [heat], (first, name), xaxis=x_axis | {"showgrid": False}, yaxis=y_axis, showlegend=False
    )
