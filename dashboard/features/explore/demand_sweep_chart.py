"""A chart of the optimal outputs, the total cost and the marginal price against demand."""

from collections.abc import Callable, Sequence
from itertools import accumulate, groupby

from dashboard.charts import style
from dashboard.charts.style import Figure, Trace
from dashboard.features.explore.demand_sweep import SweepPoint
from dashboard.text import format_hourly_cost
from edcore.case import Case, Interval
from edcore.text import count, join_words

_MAX_BANDS = 15
_LARGEST_UNITS_SHOWN = 10
_MAX_SHADED_GAPS = 200


def demand_sweep_chart(
    case: Case, points: Sequence[SweepPoint], gaps: Sequence[Interval]
) -> Figure:
    """Draw three charts that share an axis of demand, with a slider that moves a cursor along it.

    `points` are in order of demand. `gaps` are the intervals of demand that cannot be met.
    """

    def gaps_below(point: SweepPoint) -> int:
        return sum(end <= point.demand for _, end in gaps)

    segments = [list(segment) for _, segment in groupby(points, gaps_below)]

    def series(value: Callable[[SweepPoint], float | None]) -> list[float | None]:
        """List a value of each point, with a None to break the line at every gap."""
        return [entry for segment in segments for entry in (*map(value, segment), None)]

    x = series(lambda point: point.demand)
    costs = series(lambda point: point.cost)
    prices = series(lambda point: point.marginal_cost)
    data = [
        *_output_bands(case, segments),
        style.line("Total cost", x, costs, style.INK, yaxis="y2", showlegend=False),
        style.line("", x, prices, style.FAINT, yaxis="y3", showlegend=False, hoverinfo="skip"),
        _marginal_price_dots(case, points),
    ]
    shade = {
        "type": "rect",
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "fillcolor": style.INFEASIBLE_FILL,
        "line": {"width": 0},
    }
    shapes = [
        shade | {"x0": low, "x1": high, "name": "Cannot be met", "showlegend": k == 0}
        for k, (low, high) in enumerate(gaps[:_MAX_SHADED_GAPS])
    ]
    currency, scale = style.escape_plotly(case.currency), case.scale
    x_range = [
        points[0].demand - scale.binding_tolerance,
        points[-1].demand + scale.binding_tolerance,
    ]
    figure = style.figure(
        data,
        hash(case),
        xaxis=style.axis("Demand (MW)", anchor="y3", range=x_range),
        yaxis=style.axis("Outputs (MW)", domain=[0.54, 1], rangemode="tozero"),
        yaxis2=style.axis(domain=[0.29, 0.49], nticks=4, hoverformat=style.cost_format(scale))
        | {"title": {"text": f"Cost<br>({currency}/h)"}},
        yaxis3=style.axis(domain=[0, 0.24], nticks=4, hoverformat=f",.{scale.price_decimals(2)}f")
        | {"title": {"text": f"λ<br>({currency}/MWh)"}},
        yaxis4={"range": [0, 1], "visible": False, "fixedrange": True},
        shapes=shapes,
    )
    cursor = style.line("", [], [], style.INK, 2, yaxis="y4", showlegend=False, hoverinfo="skip")
    frames = [(_caption(case, point), [{"x": [point.demand] * 2, "y": [0, 1]}]) for point in points]
    start = min(range(len(points)), key=lambda k: abs(points[k].demand - case.demand))
    return style.with_frames(figure, [cursor], frames, "Demand", start=start)


def _marginal_price_dots(case: Case, points: Sequence[SweepPoint]) -> Trace:
    """Draw each marginal price in its marginal unit's colour, or hollow if there are several."""
    colours, symbols = [], []
    for point in points:
        if len(point.marginal_units) == 1:
            colours.append(style.colour(point.marginal_units[0]))
            symbols.append("circle")
        else:
            colours.append(style.MUTED)
            symbols.append("circle-open")
    return style.points(
        "Marginal price λ",
        [point.demand for point in points],
        [point.marginal_cost for point in points],
        {"color": colours, "size": 8, "symbol": symbols},
        text=[style.escape_plotly(_marginal_unit_names(case, point), 80) for point in points],
        yaxis="y3",
        showlegend=False,
    )


def _output_bands(case: Case, segments: list[list[SweepPoint]]) -> list[Trace]:
    """Draw the outputs as stacked areas, with negative outputs stacked below zero.

    If there are many units, the largest have a band each and the rest share one.
    """
    shown = list(range(len(case.units)))
    if len(shown) > _MAX_BANDS:
        largest_first = sorted(shown, key=lambda i: -case.units[i].pmax)
        shown = sorted(largest_first[:_LARGEST_UNITS_SHOWN])
    legend = [(case.units[i].name, style.colour(i)) for i in shown]
    if other_count := len(case.units) - len(shown):
        legend.append((f"The other {other_count:,}", style.MUTED))
    # `max` keeps the part of an output above zero, and `min` the part below.
    sides = [max, min] if any(unit.pmin < 0 for unit in case.units) else [max]
    decimals = case.scale.power_decimals()

    def band_edges(outputs: list[float]) -> list[float]:
        """Return the stack's edges, such that band k lies between edges k and k + 1."""
        edges = [0.0, *accumulate(outputs[i] for i in shown), sum(outputs)]
        return [round(edge, decimals) for edge in edges]

    stacks = [
        [(point.demand, band_edges([side(p, 0.0) for p in point.dispatch])) for point in segment]
        for side in sides
        for segment in segments
    ]
    bands = []
    for k, (name, colour) in enumerate(legend):
        outline: list[tuple[float | None, float | None]] = []
        for stack in stacks:
            outline += [(demand, edges[k + 1]) for demand, edges in stack]
            outline += [(demand, edges[k]) for demand, edges in reversed(stack)]
            outline.append((None, None))
        x, y = zip(*outline, strict=True)
        fill = {"fill": "toself", "fillcolor": style.with_opacity(colour, 0.75), "hoveron": "fills"}
        bands.append(style.line(name, x, y, colour, 0.5, "solid", **fill))
    return bands


def _marginal_unit_names(case: Case, point: SweepPoint) -> str:
    """Name the marginal units, or count them if there are more than three."""
    names = [case.units[i].name for i in point.marginal_units]
    return join_words(names) if len(names) <= 3 else count(len(names), "unit")


def _caption(case: Case, point: SweepPoint) -> str:
    caption = (
        f"{case.scale.format_power(point.demand, 1)} MW: {format_hourly_cost(point.cost, case)}"
    )
    if not point.proven:
        caption += " (unproven)"
    if point.marginal_cost is None:
        return f"{caption} · every unit is at a limit or a breakpoint, so none is marginal"
    return (
        f"{caption} · marginal price λ = {case.scale.format_price(point.marginal_cost, 3)} "
        f"{case.currency}/MWh, set by {_marginal_unit_names(case, point)}"
    )
