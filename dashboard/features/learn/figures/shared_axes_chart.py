"""Charts of several units' costs, or incremental costs, on one pair of axes."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from dashboard.analysis.cost_curves import (
    CurveSegment,
    curve_segments,
    incremental_cost_segments,
    unit_costs,
)
from dashboard.charts import style
from dashboard.charts.style import Figure, Trace
from dashboard.features.learn.figures.incremental_cost import (
    incremental_costs,
)
from edcore.case import Case

_MAX_UNITS_IN_LEGEND = 15


class MarkedDispatch(NamedTuple):
    """A dispatch to draw as dots, and its label in the legend."""

    label: str
    dispatch: tuple[float, ...]


def costs_chart(
    case: Case, units: Sequence[int], marked: MarkedDispatch | None, optimum: Sequence[float] | None
) -> Figure:
    """Draw these units' cost curves, with markers for any dispatch and optimum given."""
    curves = {i: curve_segments(case, case.units[i]) for i in units}
    return style.figure(
        _traces(case, curves, unit_costs, marked, optimum, style.cost_format(case.scale)),
        ("costs", hash(case)),
        xaxis=style.axis("Output (MW)", rangemode="tozero"),
        yaxis=style.axis(f"Cost ({case.currency}/h)", rangemode="tozero"),
    )


def incremental_costs_chart(
    case: Case,
    units: Sequence[int],
    marked: MarkedDispatch | None,
    optimum: Sequence[float] | None,
    price: float | None,
) -> Figure:
    """Draw these units' incremental costs, with markers for any dispatch and optimum given.

    With an optimum and a price, a line marks λ, and dotted lines join each unit's marker to it.
    """
    curves = {i: incremental_cost_segments(case, case.units[i]) for i in units}
    per_mwh = f"{case.currency}/MWh"
    y_format = f",.{case.scale.price_decimals(3)}f"
    traces = _traces(case, curves, incremental_costs, marked, optimum, y_format)
    shapes = []
    if optimum is not None and price is not None:
        at_optimum = incremental_costs(case, optimum)
        x = [p for i in units for p in (optimum[i], optimum[i], None)]
        y = [height for i in units for height in (at_optimum[i], price, None)]
        traces.append(
            style.line("", x, y, style.INK, 1.5, "dot", showlegend=False, hoverinfo="skip")
        )
        shapes.append(
            style.horizontal_line(f"λ = {case.scale.format_price(price, 3)} {per_mwh}", price)
        )
    return style.figure(
        traces,
        ("slopes", hash(case)),
        xaxis=style.axis("Output (MW)"),
        yaxis=style.axis(f"Incremental cost ({per_mwh})"),
        shapes=shapes,
    )


def dot_marker(colour: str | list[str]) -> dict[str, Any]:
    """Return the style of a large, outlined dot."""
    return {"color": colour, "size": 13, "line": {"color": style.INK, "width": 1}}


def join_segments(
    segments: Sequence[CurveSegment], *, allowed: bool
) -> tuple[list[Any], list[Any]]:
    """Return x and y of the feasible or the infeasible segments, as one line with breaks."""
    selected = [segment for segment in segments if segment.allowed == allowed]
    return (
        [p for segment in selected for p in (*style.rounded(segment.output, 6), None)],
        [height for segment in selected for height in (*style.rounded(segment.cost, 6), None)],
    )


def _traces(
    case: Case,
    curves: dict[int, list[CurveSegment]],
    heights_at: Callable[[Case, Sequence[float]], list[float]],
    marked: MarkedDispatch | None,
    optimum: Sequence[float] | None,
    y_format: str,
) -> list[Trace]:
    """Return the curves, dotted where infeasible, and markers placed on them by `heights_at`."""
    in_legend = len(curves) <= _MAX_UNITS_IN_LEGEND
    traces = []
    for i, segments in curves.items():
        name, colour = case.units[i].name, style.colour(i)
        infeasible = join_segments(segments, allowed=False)
        feasible = join_segments(segments, allowed=True)
        traces += [
            style.line(name, *infeasible, colour, 1.2, "dot", showlegend=False),
            style.line(name, *feasible, colour, 3, showlegend=in_legend),
        ]

    def markers(label: str, dispatch: Sequence[float], marker: dict[str, Any]) -> Trace:
        y = heights_at(case, dispatch)
        return style.points(label, [dispatch[i] for i in curves], [y[i] for i in curves], marker)

    if marked:
        traces.append(markers(marked.label, marked.dispatch, dot_marker(style.MUTED)))
    if optimum is not None:
        traces.append(markers("Optimum", optimum, style.optimum_marker()))
    template = f"%{{x:{style.power_format(case.scale)}}} MW, %{{y:{y_format}}}"
    return [trace | {"hovertemplate": template} for trace in traces if trace["x"]]
