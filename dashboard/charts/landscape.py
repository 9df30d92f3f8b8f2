"""Cost over two variables, as a contour plot or a surface, for the player to draw a search on."""

import math
from typing import Any, NamedTuple

from dashboard.analysis.landscape import (
    Landscape,
    function_landscape,
    lagrangian_landscape,
    units_landscape,
)
from dashboard.charts import style
from dashboard.charts.style import Figure, Trace
from edcore.case import Case, Scale
from edcore.method import Result

# These colours are pale so that the population shows on them. They darken steadily, so that
# colour-blind readers can follow them by lightness alone.
_COLOUR_SCALE = [[0, "#FFFEE8"], [0.3, "#D9EFD3"], [0.65, "#A3D2E0"], [1, "#7BA3D4"]]
_RED = "#D0021B"
_MARGIN = {"l": 60, "r": 10, "t": 10, "b": 45}


class _AxisTitles(NamedTuple):
    x: str
    y: str
    z: str


def units_chart(
    case: Case, optimum: tuple[float, ...], chosen: tuple[int, ...], surface: bool = False
) -> Figure:
    """Draw the total cost against the first two chosen units, with the third as slack unit."""
    titles = _unit_titles(case, chosen, "Cost")
    return _draw_landscape(units_landscape(case, optimum, chosen), titles, case.scale, surface)


def lagrangian_chart(case: Case, optimum: tuple[float, ...], pair: tuple[int, ...]) -> Figure:
    """Draw a contour plot of the sum of two units' cost − λP."""
    titles = _unit_titles(case, pair, "Cost − λP above its minimum")
    landscape = lagrangian_landscape(case, optimum, pair)
    return _draw_landscape(landscape, titles, case.scale, surface=False)


def function_chart(name: str, surface: bool) -> Figure:
    """Draw the landscape of a test function."""
    titles = _AxisTitles("x", "y", "log₁₀(1 + f − min f)")
    return _draw_landscape(function_landscape(name), titles, Scale(), surface)


def two_unit_chart(case: Case, outputs: list[float], costs: list[float], best: Result) -> Figure:
    """Draw the total cost of a two-unit case against the output of its first unit."""
    curve = style.line(
        "Total cost", style.rounded(outputs), _round_costs(costs, case.scale), style.colour(0), 2.5
    )
    name = "Optimum" if best.proven else "Best found"
    return style.figure(
        [curve, style.points(name, best.dispatch[:1], [best.cost], style.optimum_marker())],
        hash(case),
        xaxis=style.axis(f"{case.units[0].name} (MW)"),
        yaxis=style.axis(f"Cost ({case.currency}/h)"),
    )


def _unit_titles(case: Case, chosen: tuple[int, ...], quantity: str) -> _AxisTitles:
    x, y = (f"{case.units[i].name} (MW)" for i in chosen[:2])
    return _AxisTitles(x, y, f"{quantity} ({case.currency}/h)")


def _draw_landscape(
    landscape: Landscape, titles: _AxisTitles, scale: Scale, surface: bool
) -> Figure:
    power, cost = style.power_format(scale), style.cost_format(scale)
    heights = [_round_costs(row, scale) for row in landscape.height.tolist()]
    hover_lines = [
        f"{style.escape_plotly(title, 80)}: %{{{axis}:{number_format}}}"
        for axis, title, number_format in zip("xyz", titles, (power, power, cost), strict=True)
    ]
    grid = {
        "x": style.rounded(landscape.x, 12),
        "y": style.rounded(landscape.y, 12),
        "z": heights,
        "colorscale": _COLOUR_SCALE,
        "colorbar": {
            "title": {"text": style.escape_plotly(titles.z, 80), "side": "right"},
            "thickness": 12,
            "separatethousands": True,
            "exponentformat": "none",
        },
        "hovertemplate": "<br>".join(hover_lines) + "<extra></extra>",
    }
    x, y = landscape.optima.T.tolist()
    diamond = {"symbol": "diamond-open", "size": 24, "color": _RED, "line": {"width": 3}}
    optimum = style.points(
        "Optimum", x, y, diamond, hovertemplate=f"%{{x:{power}}}, %{{y:{power}}}"
    )
    ranges = [[axis[0], axis[-1]] for axis in (landscape.x.tolist(), landscape.y.tolist())]
    shades_infeasible = not surface and any(None in row for row in heights)
    layout: dict[str, Any] = {"showlegend": False, "meta": {"forbidden": shades_infeasible}}
    if surface:
        data = _surface_traces(grid, optimum, landscape.optimum_heights)
        no_margin = {"l": 0, "r": 0, "t": 0, "b": 0}
        return style.figure(data, ranges, scene=_scene(titles, ranges), margin=no_margin, **layout)
    contours = {
        "type": "contour",
        "ncontours": 14,
        "connectgaps": False,
        "line": {"width": 0.5, "color": "rgba(40,70,110,0.25)"},
    }
    data = [grid | contours, optimum | {"cliponaxis": False}]
    if landscape.feasible_line is not None:
        line_x, line_y = landscape.feasible_line.T.tolist()
        data.append(style.line("Constraint", line_x, line_y, _RED))
    return style.figure(
        data,
        (tuple(titles), ranges),
        xaxis=style.axis(titles.x, range=ranges[0], showgrid=False),
        yaxis=style.axis(titles.y, range=ranges[1], showgrid=False),
        plot_bgcolor=style.INFEASIBLE_FILL,
        margin=_MARGIN,
        **layout,
    )


def _surface_traces(grid: Trace, optimum: Trace, optimum_heights: list[float]) -> list[Trace]:
    """Return the surface, the optimum on it, and two empty traces for the player to fill in."""
    moving = [
        style.points(name, [], [], {"size": size, "color": colour}, z=[], type="scatter3d")
        for name, size, colour in (("Individuals", 5, "#111111"), ("Best so far", 7, _RED))
    ]
    marker = optimum["marker"] | {"size": 14}
    optimum_3d = optimum | {"type": "scatter3d", "z": optimum_heights, "marker": marker}
    return [grid | {"type": "surface", "opacity": 0.9}, optimum_3d, *moving]


def _scene(titles: _AxisTitles, ranges: list[list[float]]) -> dict[str, Any]:
    """Return the axes and the viewpoint of a three-dimensional chart."""
    axes = {
        f"{axis}axis": {
            "title": {"text": style.escape_plotly(title, 80)},
            "gridcolor": style.MUTED,
            "showbackground": False,
            "exponentformat": "none",
            "tickfont": {"size": 11},
            "range": span,
        }
        for axis, title, span in zip("xyz", titles, [*ranges, None], strict=True)
    }
    return axes | {
        "aspectratio": {"x": 1.4, "y": 1.4, "z": 0.7},
        "camera": {"eye": {"x": -1.1, "y": -1.5, "z": 0.9}, "center": {"z": -0.2}},
    }


def _round_costs(costs: list[float], scale: Scale) -> list[float | None]:
    """Round costs for drawing, and replace NaN with None, which Plotly leaves blank."""
    decimals = scale.cost_decimals(3)
    return [None if math.isnan(cost) else round(cost, decimals) for cost in costs]
