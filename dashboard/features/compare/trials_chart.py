"""Charts of repeated trials: the spread of their gaps, their convergence, and parameter sweeps."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from textwrap import wrap
from typing import Any

from dashboard.analysis.convergence_band import convergence_band
from dashboard.analysis.optimum import gap_for_log_axis
from dashboard.charts import style
from dashboard.charts.convergence import cost_axis, optimum_line
from dashboard.charts.style import Figure, Trace
from dashboard.labels import describe_value
from edcore.case import Case
from edcore.method import Result, Value
from edcore.run import Setup
from edcore.text import fixed
from edcore.trials import Summary, TrialGroups

_NONE_FEASIBLE = "No trial is feasible yet, so there is no gap to show."
_SWEEP_LINES = {"worst": (1.2, "dot"), "median": (3, "solid"), "best": (1.2, "dash")}
"""The width and dash of the line for each statistic."""


def box_trace(position: int, label: str, values: list[float], algorithm: str) -> Trace:
    """Return a box plot of the values, with a dot for each, in the algorithm's colour."""
    return {
        "type": "box",
        "name": style.escape_plotly(label),
        "x0": position,
        "y": values,
        "boxpoints": "all",
        "pointpos": 0,
        "jitter": 0.6,
        "width": 0.5,
        "marker": {"color": style.algorithm_colour(algorithm), "size": 6},
        "showlegend": False,
    }


def box_axis(labels: Sequence[str]) -> dict[str, Any]:
    """Return the x axis for a row of box plots, with the labels wrapped to fit."""
    return style.axis(
        tickvals=list(range(len(labels))),
        ticktext=[
            "<br>".join(map(style.escape_plotly, wrap(label, 90 // len(labels) + 4)))
            for label in labels
        ],
        showgrid=False,
        range=[-0.6, len(labels) - 0.4],
    )


def gap_box_chart(case: Case, groups: TrialGroups, proof: Result) -> Figure:
    """Draw a box plot for each group, of the gaps of its feasible trials."""
    traces = []
    for k, (label, trials) in enumerate(groups.items()):
        gaps = [
            gap_for_log_axis(trial.result.cost, proof) for trial in trials if trial.result.feasible
        ]
        traces.append(box_trace(k, label, gaps, trials[0].result.algorithm))
    return style.figure(
        traces,
        list(groups),
        xaxis=box_axis(list(groups)),
        **_gap_layout(case, proof, traces),
        annotations=[]
        if any(box["y"] for box in traces)
        else [style.centred_message(_NONE_FEASIBLE)],
    )


def convergence_bands_chart(case: Case, groups: TrialGroups, proof: Result) -> Figure:
    """Draw each group's median gap against evaluations, in a band between the quartiles."""
    traces = []
    variants = Counter[str]()  # Variants of an algorithm share its colour, and differ in dash.
    for label, trials in groups.items():
        algorithm = trials[0].result.algorithm
        colour = style.algorithm_colour(algorithm)
        dash = style.DASHES[variants[algorithm] % len(style.DASHES)]
        variants[algorithm] += 1
        x, *quartiles = convergence_band(trials).T.tolist()
        low, median, high = (
            [gap_for_log_axis(cost, proof) for cost in costs] for costs in quartiles
        )
        if trials[0].result.evaluations and x:
            fill = {
                "fill": "toself",
                "fillcolor": style.with_opacity(colour, 0.15),
                "hoverinfo": "skip",
            }
            traces += [
                style.line(
                    label,
                    x + x[::-1],
                    high + low[::-1],
                    colour,
                    0,
                    showlegend=False,
                    legendgroup=label,
                    **fill,
                ),
                style.line(label, x, median, colour, 2.5, dash, legendgroup=label),
            ]
    return style.figure(
        traces,
        list(groups),
        xaxis=style.axis("Evaluations", rangemode="tozero"),
        **_gap_layout(case, proof, traces),
        annotations=[] if traces else [style.centred_message(_NONE_FEASIBLE)],
    )


def parameter_sweep_chart(
    case: Case,
    grid: Mapping[str, Sequence[Value]],
    summaries: Sequence[Summary | None],
    proof: Result,
    setup: Setup,
) -> Figure:
    """Draw the gaps of a sweep: curves for one parameter, or a heat map of the median for two.

    The summaries are in the grid's order, with None where no trial has finished.
    """

    def gaps(statistic: str) -> list[float | None]:
        costs = [getattr(summary, statistic, None) for summary in summaries]
        return [None if cost is None else gap_for_log_axis(cost, proof) for cost in costs]

    names = list(grid)
    titles = {parameter.name: parameter.label for parameter in setup.parameters()}
    x_name = names[0]
    x_axis = style.axis(titles[x_name], type="category")
    x = [describe_value(x_name, value) for value in grid[x_name]]
    if len(names) == 1:
        colour = style.algorithm_colour(setup.method.name)
        traces = [
            style.line(name.capitalize(), x, gaps(name), colour, width, dash, mode="lines+markers")
            for name, (width, dash) in _SWEEP_LINES.items()
        ]
        return style.figure(traces, x_name, xaxis=x_axis, **_gap_layout(case, proof, traces))
    y_name = names[1]
    y = [describe_value(y_name, value) for value in grid[y_name]]
    medians = gaps("median")
    rows = [medians[k :: len(y)] for k in range(len(y))]
    return style.figure(
        [_heat_map(case, x, y, rows)],
        (x_name, y_name),
        xaxis=x_axis | {"showgrid": False},
        yaxis=style.axis(titles[y_name], type="category", showgrid=False),
        showlegend=False,
    )


def _heat_map(case: Case, x: list[str], y: list[str], gaps: list[list[float | None]]) -> Trace:
    """Return a heat map of the gaps, coloured on a logarithmic scale."""
    scale = case.scale
    exponents = range(scale.cost_order - 2, scale.cost_order + 9)

    def format_gap(gap: float | None) -> str:
        if gap is None:
            return ""
        return fixed(gap, scale.cost_decimals(2 if gap < 100 * scale.cost_unit else 0))

    return {
        "type": "heatmap",
        "x": x,
        "y": y,
        "z": [[None if gap is None else math.log10(gap) for gap in row] for row in gaps],
        "text": [list(map(format_gap, row)) for row in gaps],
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
            "tickvals": list(exponents),
            "ticktext": [fixed(10.0**exponent, max(-exponent, 0)) for exponent in exponents],
            "thickness": 14,
        },
    }


def _gap_layout(case: Case, proof: Result, traces: list[Trace]) -> dict[str, Any]:
    """Return the layout of the gap axis, which reaches the optimum only if a trial is near it."""
    gaps = [gap for trace in traces for gap in trace["y"] if gap is not None]
    axis = cost_axis(case, proof, as_gap=True)
    if min(gaps, default=0) <= 10 * case.scale.cost_tolerance:
        return {"yaxis": axis, "shapes": optimum_line(case, proof, as_gap=True)}
    return {"yaxis": axis | {"dtick": _log_tick_step(max(gaps) / min(gaps))}}


def _log_tick_step(ratio: float) -> int | str | None:
    """Return Plotly's `dtick` for a logarithmic axis whose ends are in this ratio."""
    if ratio > 1_000:
        return 1  # A tick at each power of ten.
    if ratio > 5:
        return "D2"  # Ticks at 2 and 5 as well.
    return None
