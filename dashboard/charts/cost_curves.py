"""One panel for each unit's cost curve, with its constraints and its output."""

from collections.abc import Sequence
from functools import lru_cache
from math import floor, log10
from typing import Any

from dashboard.analysis.cost_curves import curve_segments, unit_costs
from dashboard.charts import style
from dashboard.charts.style import Figure, Subplots, Trace
from edcore.case import Case, Unit, ValvePointOrigin

MAX_PANELS = 6
"""The number of units whose curves are shown at once."""
_MAX_LABELLED_FUELS = 4


def cost_curves(
    case: Case,
    shown: Sequence[int],
    dispatch: Sequence[float] | None = None,
    optimum: Sequence[float] | None = None,
    *,
    label: str = "Best so far",
    columns: int = MAX_PANELS,
    slack: int | None = None,
) -> Figure:
    """Draw the cost curves of the units whose indices are in `shown`.

    The optimum and a dispatch are marked on them if given. `label` names the dispatch. The unit
    whose index is `slack` is titled as the slack unit.
    """
    subplots = Subplots(columns, width=125, height=125)
    optimum_costs = [] if optimum is None else unit_costs(case, optimum)
    dispatch_costs = [] if dispatch is None else unit_costs(case, dispatch)
    hover = f"%{{x:{style.power_format(case.scale)}}} MW, %{{y:{style.cost_format(case.scale)}}}"
    for i in shown:
        unit, colour = case.units[i], style.colour(i)
        traces = list(_curve_traces(unit, case.ripple_origin, colour))
        in_legend = i == shown[0]
        if optimum is not None:
            diamond = style.optimum_marker()
            traces.append(_point("Optimum", optimum[i], optimum_costs[i], diamond, in_legend))
        if dispatch is not None:
            dot = {"color": colour, "size": 11, "line": {"color": style.INK, "width": 1}}
            traces.append(_point(label, dispatch[i], dispatch_costs[i], dot, in_legend))
        traces = [trace | {"hovertemplate": hover} for trace in traces]
        margin = 0.05 * (unit.pmax - unit.pmin) or case.scale.power_unit
        title = f'<b><span style="color:{colour}">{style.escape_plotly(unit.name, 18)}</span></b>'
        if i == slack:
            title += " (slack unit)"
        suffix = subplots.add(
            title, traces, _sparse_axis(unit.pmin - margin, unit.pmax + margin), {}
        )
        subplots.shapes += constraint_shapes(unit, suffix)
        subplots.annotations += fuel_annotations(unit, suffix)
    one_of_each_kind = {shape["name"]: shape for shape in subplots.shapes}
    for shape in one_of_each_kind.values():
        shape["showlegend"] = True
    view = [(i, case.units[i].pmin, case.units[i].pmax) for i in shown]
    figure = subplots.figure(view, "Output (MW)", f"Cost ({case.currency}/h)")
    # Even an empty legend takes time to draw.
    figure["layout"]["showlegend"] = bool(optimum_costs or dispatch_costs or subplots.shapes)
    return figure


def _point(name: str, x: float, y: float, marker: dict[str, Any], in_legend: bool) -> Trace:
    return style.points(
        name, [x], [y], marker, showlegend=in_legend, legendgroup=name, cliponaxis=False
    )


def _sparse_axis(low: float, high: float) -> dict[str, Any]:
    """Make an axis with the fewest ticks that show its scale, since more overlap in a narrow panel.

    Plotly rounds range / nticks up to 2, 5 or 10 times a power of ten, and still does if zoomed.
    """

    def count_ticks(nticks: int) -> int:
        rough_step = (high - low) / nticks
        magnitude = 10 ** floor(log10(rough_step))
        step = next(m * magnitude for m in (2, 5, 10, 20) if m * magnitude > rough_step)
        return int(high // step + -low // step) + 1

    return {"range": [low, high], "nticks": next((n for n in (2, 3, 4) if count_ticks(n) > 1), 5)}


@lru_cache(maxsize=256)
def _curve_traces(
    unit: Unit, valve_point_origin: ValvePointOrigin, colour: str
) -> tuple[Trace, ...]:
    """Draw a unit's cost curve, solid where the unit may run and dotted where it may not."""
    segments = curve_segments(Case("", 0, (unit,), ripple_origin=valve_point_origin), unit)
    traces = []
    for allowed, width, dash in ((False, 1.2, "dot"), (True, 2.5, "solid")):
        matching = [segment for segment in segments if segment.allowed == allowed]
        x = [p for segment in matching for p in (*style.rounded(segment.output, 7), None)]
        y = [cost for segment in matching for cost in (*style.rounded(segment.cost), None)]
        traces.append(style.line(unit.name, x, y, colour, width, dash, showlegend=False))
    if unit.pmin == unit.pmax:
        traces[-1]["mode"] = "markers"
    return tuple(trace for trace in traces if trace["x"])


def constraint_shapes(unit: Unit, suffix: str) -> list[dict[str, Any]]:
    """Return shapes for a unit's ramp limits, prohibited zones and fuel changes.

    `suffix` identifies the panel's axes, as returned by `Subplots.add`.
    """

    def band(name: str, start: float, end: float, fill: str) -> dict[str, Any]:
        return {
            "type": "rect",
            "name": name,
            "x0": start,
            "x1": end,
            "fillcolor": fill,
            "line": {"width": 0},
        }

    dashed = {"color": style.MUTED, "width": 1, "dash": "dash"}
    fuel_changes = [curve.pmin for curve in unit.curves[1:]]
    shapes = [
        *(band("Beyond ramp limits", *span, style.FAINT) for span in style.beyond_ramps(unit)),
        *(band("Prohibited zone", *zone, style.INFEASIBLE_FILL) for zone in unit.zones),
        *(
            {"type": "line", "name": "Fuel change", "x0": p, "x1": p, "line": dashed}
            for p in fuel_changes
        ),
    ]
    position = {"xref": f"x{suffix}", "yref": f"y{suffix} domain", "y0": 0, "y1": 1}
    return [shape | position | {"layer": "below"} for shape in shapes]


def fuel_annotations(unit: Unit, suffix: str) -> list[dict[str, Any]]:
    """Return annotations that name a unit's fuels along the top of its panel, if they fit."""
    if len(unit.fuels) > _MAX_LABELLED_FUELS:
        return []
    return [
        {
            "text": style.escape_plotly(fuel.fuel, 7),
            "x": (fuel.pmin + fuel.pmax) / 2,
            "font": {"size": 12},
            "xref": f"x{suffix}",
            "yref": f"y{suffix} domain",
            "y": 1,
            "yanchor": "top",
            "showarrow": False,
        }
        for fuel in unit.fuels
    ]
