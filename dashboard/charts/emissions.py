"""Charts of each unit's emission curve, and of the Pareto front of cost against emission."""

from collections.abc import Mapping, Sequence
from math import ceil
from typing import Any

from dashboard.analysis.emissions import ParetoEnds, emission_curve, tangent
from dashboard.charts import style
from dashboard.charts.style import Figure, Subplots, Trace
from dashboard.text import format_hourly_cost
from edcore.case import Case
from edcore.scheduling import Schedule, format_emission

_MAX_CURVES = 60
_MAX_LEGEND_ENTRIES = 15
_MAX_UNIT_LABELS = 8


def emission_curves(case: Case, dispatch: Sequence[float] | None = None) -> Figure:
    """Draw each unit's emission against its output, and mark the least-cost dispatch if given."""
    emitting = {i: unit for i, unit in enumerate(case.units[:_MAX_CURVES]) if unit.emission}
    in_legend = len(emitting) <= _MAX_LEGEND_ENTRIES
    data = [
        style.line(unit.name, *emission_curve(unit), style.colour(i), 3, showlegend=in_legend)
        for i, unit in emitting.items()
    ]
    if dispatch:
        x = [dispatch[i] for i in emitting]
        y = [unit.emission.at(dispatch[i]) for i, unit in emitting.items() if unit.emission]
        data.append(style.points("Least cost", x, y, style.optimum_marker()))
    return style.figure(
        data,
        ("emissions", len(case.units)),
        xaxis=style.axis("Output (MW)"),
        yaxis=style.axis(f"Emission ({case.emission_total_unit}/h)"),
        annotations=[]
        if emitting
        else [style.centred_message("No unit has an<br>emission curve yet")],
    )


def pareto_front_chart(
    case: Case, extremes: ParetoEnds, points: Mapping[float, Schedule], by_price: bool, start: float
) -> Figure:
    """Draw the Pareto front beside the dispatch, with a slider that moves along the front.

    `points` has the dispatch at each emission cap, or at each price if `by_price`, in rising order.
    The slider opens at the cap or price `start`.
    """
    by_emission = sorted(
        [*points.values(), extremes.cheapest, extremes.cleanest],
        key=lambda point: point.emission or 0,
    )
    unit_names = [style.escape_plotly(unit.name, 8) for unit in case.units]
    subplots = Subplots(2, 270, 280)
    _add_front_panel(subplots, case, extremes, by_emission)
    _add_dispatch_panel(subplots, unit_names, extremes.cheapest, by_emission)
    figure = subplots.figure((hash(case), by_price, start), "")
    figure["layout"]["grid"] |= {"xgap": 0.26, "ygap": 0.3}
    highlight = style.colour(5)
    moving: list[Trace] = [
        style.line("Slope: marginal abatement cost", [], [], highlight, 2, hoverinfo="skip"),
        style.points("Selected", [], [], {"color": highlight, "size": 14}, showlegend=False),
        {
            "type": "bar",
            "name": "Output",
            "xaxis": "x2",
            "yaxis": "y2",
            "showlegend": False,
            "marker": {"color": [style.colour(i) for i in range(len(case.units))]},
            "hovertext": unit_names,
        },
    ]
    frames = [
        (_caption(case, extremes, point, value, by_price), _frame(point, extremes))
        for value, point in points.items()
    ]
    slider_name = "Emission price" if by_price else "Emission cap"
    return style.with_frames(figure, moving, frames, slider_name, start=list(points).index(start))


def _add_front_panel(
    subplots: Subplots, case: Case, extremes: ParetoEnds, by_emission: Sequence[Schedule]
) -> None:
    emissions, costs = _coordinates(by_emission)
    curve = style.line("Pareto front", emissions, costs, style.MUTED, 2.5)
    curve |= {"mode": "lines+markers", "marker": {"size": 4}, "showlegend": False}
    end_markers = style.points(
        "Ends",
        *_coordinates([extremes.cheapest, extremes.cleanest]),
        style.optimum_marker(12),
        mode="markers+text",
        text=["Cheapest", "Cleanest"],
        showlegend=False,
        cliponaxis=False,
        textposition=["top left", "middle right"],
    )
    left, right = emissions[0], emissions[-1]
    bottom, top = min(costs), max(costs)
    x_margin = 0.06 * (right - left)
    y_margin = 0.08 * (top - bottom) or 1
    subplots.add(
        "Pareto front",
        [curve, end_markers],
        style.axis(
            f"Emission ({case.emission_total_unit}/h)", range=[left - x_margin, right + x_margin]
        ),
        style.axis(f"Cost ({case.currency}/h)", range=[bottom - y_margin, top + y_margin]),
    )


def _add_dispatch_panel(
    subplots: Subplots, unit_names: list[str], cheapest: Schedule, points: Sequence[Schedule]
) -> None:
    """Add the panel for the bars of output, with an axis that fits the dispatch at every point."""
    outputs = [p for point in points for p in point.dispatch[0]]
    x = list(range(len(unit_names)))
    labelled = slice(None, None, ceil(len(x) / _MAX_UNIT_LABELS))
    dash = {
        "symbol": "line-ew",
        "size": min(150 / len(x), 26),
        "line": {"color": style.INK, "width": 2},
    }
    subplots.add(
        "The dispatch",
        [style.points("Output at least cost", x, cheapest.dispatch[0], dash)],
        style.axis(tickvals=x[labelled], ticktext=unit_names[labelled], showgrid=False),
        style.axis("Output (MW)", range=[1.05 * min(*outputs, 0), 1.05 * max(outputs)]),
    )


def _coordinates(points: Sequence[Schedule]) -> tuple[list[float], list[float]]:
    """Return the emissions and the costs of points on the front."""
    return [point.emission or 0.0 for point in points], [point.cost for point in points]


def _frame(point: Schedule, extremes: ParetoEnds) -> list[dict[str, Any]]:
    """Return the data of the three moving traces: the tangent, the point and the bars."""
    outputs = style.rounded(point.dispatch[0], 6)
    bars = (list(range(len(outputs))), outputs)
    return [{"x": x, "y": y} for x, y in (tangent(point, extremes), _coordinates([point]), bars)]


def _caption(
    case: Case, extremes: ParetoEnds, point: Schedule, value: float, by_price: bool
) -> str:
    """Describe the dispatch at one position of the slider. `value` is its cap or its price."""
    mass, currency = case.emission_total_unit, case.currency
    extra_cost = point.cost - extremes.cheapest.cost
    sign = "+" if extra_cost >= 0 else ""
    cost = f"{format_hourly_cost(point.cost, case)} ({sign}{case.scale.format_cost(extra_cost)})"
    if not point.proven:
        cost += ", unproven"
    if by_price:
        emitted = f"{format_emission(point.emission or 0)} {mass}/h"
        return (
            f"At {format_emission(value)} {currency}/{mass}: it emits {emitted}, and fuel costs "
            f"{cost}"
        )
    caption = f"Cap {format_emission(value)} {mass}/h: {cost}"
    if value == extremes.min_emission:
        return f"{caption} · no tighter cap {'can be met' if extremes.proven else 'was met'}"
    abatement_cost = 0 if value >= extremes.max_emission else point.emission_price
    return (
        f"{caption} · marginal abatement cost {format_emission(abatement_cost or 0)} "
        f"{currency}/{mass}"
    )
