"""A chart of the total cost and two incremental costs, as output moves between two units."""

from itertools import groupby, pairwise

from dashboard.charts import style
from dashboard.charts.style import Figure, Trace
from dashboard.features.learn.figures.shared_axes_chart import dot_marker
from dashboard.features.learn.figures.slider_stops import nearest_index
from dashboard.features.learn.figures.trade import TradePoint, sample_trade
from dashboard.text import format_hourly_cost
from edcore.case import Case


def trade_chart(case: Case, start: tuple[float, ...], source: int, target: int) -> Figure:
    """Draw the change in cost above both incremental costs, with a slider for the MW moved."""
    curve, stops = sample_trade(case, start, source, target)
    scale = case.scale
    names = [case.units[source].name, case.units[target].name]
    colours = [style.colour(source), style.colour(target)]
    x = style.rounded(point.moved for point in curve)
    cost_changes = style.rounded(point.cost_change for point in curve)
    traces = [style.line("Total cost", x, cost_changes, style.INK, 2.5)]
    for k, name in enumerate(names):
        slopes = style.rounded(point.incremental_costs[k] for point in curve)
        traces.append(style.line(name, x, slopes, colours[k], yaxis="y2"))
    if feasible := [point for point in curve if point.feasible]:
        best = min(feasible, key=lambda point: point.cost_change)
        options = {"hoverinfo": "skip", "cliponaxis": False}
        marker = style.optimum_marker()
        traces.append(style.points("Cheapest", [best.moved], [best.cost_change], marker, **options))
    cost_dot, slope_dots = dot_marker(style.MUTED), dot_marker(colours)
    moving = [
        style.points("Total cost", [], [], cost_dot, showlegend=False, cliponaxis=False),
        style.points("Incremental costs", [], [], slope_dots, yaxis="y2", showlegend=False),
    ]

    def frame(point: TradePoint) -> tuple[str, list[Trace]]:
        falling, rising = names if point.moved >= 0 else names[::-1]
        verb = "costs" if point.cost_change > 0 else "saves"
        label = (
            f"Moving {scale.format_power(abs(point.moved), 1)} MW from {falling} to {rising} "
            f"{verb} "
            f"{format_hourly_cost(abs(point.cost_change), case)}"
        )
        if not point.feasible:
            label += " · infeasible"
        return label, [
            {"x": [point.moved], "y": [point.cost_change]},
            {"x": [point.moved] * 2, "y": list(point.incremental_costs)},
        ]

    margin = 0.03 * (x[-1] - x[0]) or scale.power_unit
    figure = style.figure(
        traces,
        ("trade", hash((case, start)), source, target),
        xaxis=style.axis(
            f"Moved from {names[0]} to {names[1]} (MW)",
            anchor="y2",
            range=[x[0] - margin, x[-1] + margin],
        ),
        yaxis=style.axis(f"Change in cost ({case.currency}/h)", domain=[0.5, 1]),
        yaxis2=style.axis(f"dF/dP ({case.currency}/MWh)", domain=[0, 0.44]),
        shapes=_infeasible_bands(curve),
    )
    no_move = nearest_index([point.moved for point in stops], 0)
    return style.with_frames(figure, moving, map(frame, stops), "Output moved", start=no_move)


def _infeasible_bands(curve: list[TradePoint]) -> list[Trace]:
    """Return a shaded band for each range of the trade in which a unit's output is infeasible."""
    bands: list[Trace] = []
    runs = groupby(pairwise(curve), lambda ends: all(point.feasible for point in ends))
    for is_feasible, steps in runs:
        if is_feasible:
            continue
        amounts = [point.moved for step in steps for point in step]
        bands.append(
            {
                "type": "rect",
                "name": "Infeasible",
                "x0": amounts[0],
                "x1": amounts[-1],
                "yref": "paper",
                "y0": 0,
                "y1": 1,
                "layer": "below",
                "fillcolor": style.INFEASIBLE_FILL,
                "line": {"width": 0},
                "showlegend": not bands,
            }
        )
    return bands
