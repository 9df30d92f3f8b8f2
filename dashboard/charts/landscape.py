"""Cost over two variables, as contours or a surface, for the player to draw a search on."""

import math
from typing import Any

from dashboard.analysis.landscape import Landscape, of_function, of_lanes, of_units
from dashboard.charts import style
from dashboard.charts.style import Figure, Trace
from edcore.case import Case, Scale
from edcore.method import Result

# Pale, so that the population shows on it; and by lightness alone, for colour-blind readers.
_SCALE = [[0, "#FFFEE8"], [0.3, "#D9EFD3"], [0.65, "#A3D2E0"], [1, "#7BA3D4"]]
_RED = "#D0021B"
_MARGIN = {"l": 60, "r": 10, "t": 10, "b": 45}


def units_map(
    case: Case, held: tuple[float, ...], chosen: tuple[int, ...], surface: bool = False
) -> Figure:
    titles = _titles(case, chosen, "Cost")
    return _landscape(of_units(case, held, chosen), titles, case.scale, surface)


def net_cost_map(case: Case, optimum: tuple[float, ...], pair: tuple[int, ...]) -> Figure:
    titles = _titles(case, pair, "Net cost above its least")
    return _landscape(of_lanes(case, optimum, pair), titles, case.scale, surface=False)


def function_map(name: str, surface: bool) -> Figure:
    return _landscape(of_function(name), ("x", "y", "log₁₀(1 + f − least f)"), Scale(), surface)


def _titles(case: Case, chosen: tuple[int, ...], height: str) -> tuple[str, str, str]:
    x, y = (f"{case.units[i].name} (MW)" for i in chosen[:2])
    return x, y, f"{height} ({case.currency}/h)"


def _landscape(
    found: Landscape, titles: tuple[str, str, str], scale: Scale, surface: bool
) -> Figure:
    power, cost = style.power_format(scale), style.cost_format(scale)
    heights = [_with_gaps(row, scale) for row in found.height.tolist()]
    ground = {
        "x": style.rounded(found.x, 12),
        "y": style.rounded(found.y, 12),
        "z": heights,
        "colorscale": _SCALE,
        "colorbar": {
            "title": {"text": style.escape_plotly(titles[2], 80), "side": "right"},
            "thickness": 12,
            "separatethousands": True,
            "exponentformat": "none",
        },
        "hovertemplate": "<br>".join(
            f"{style.escape_plotly(title, 80)}: %{{{name}:{digits}}}"
            for name, title, digits in zip("xyz", titles, (power, power, cost), strict=True)
        )
        + "<extra></extra>",
    }
    x, y = found.optima.T.tolist()
    diamond = {"symbol": "diamond-open", "size": 24, "color": _RED, "line": {"width": 3}}
    optimum = style.points(
        "Optimum", x, y, diamond, hovertemplate=f"%{{x:{power}}}, %{{y:{power}}}"
    )
    spans = [[own[0], own[-1]] for own in (found.x.tolist(), found.y.tolist())]
    forbidden = any(None in row for row in heights) and not surface
    common: dict[str, Any] = {"showlegend": False, "meta": {"forbidden": forbidden}}
    if surface:
        data = _raised(ground, optimum, found.lowest)
        edges = {"l": 0, "r": 0, "t": 0, "b": 0}
        return style.figure(data, spans, scene=_scene(titles, spans), margin=edges, **common)
    contours = {"type": "contour", "ncontours": 14, "connectgaps": False}
    contours["line"] = {"width": 0.5, "color": "rgba(40,70,110,0.25)"}
    data = [ground | contours, optimum | {"cliponaxis": False}]
    if found.path is not None:
        across, up = found.path.T.tolist()
        data.append(style.line("Constraint", across, up, _RED))
    return style.figure(
        data,
        (titles, spans),
        xaxis=style.axis(titles[0], range=spans[0], showgrid=False),
        yaxis=style.axis(titles[1], range=spans[1], showgrid=False),
        plot_bgcolor=style.FORBIDDEN,
        margin=_MARGIN,
        **common,
    )


def _raised(ground: Trace, optimum: Trace, heights: list[float]) -> list[Trace]:
    """The last two traces are for the player to fill in."""
    moving = [
        style.points(name, [], [], {"size": size, "color": colour}, z=[], type="scatter3d")
        for name, size, colour in (("Members", 5, "#111111"), ("Best so far", 7, _RED))
    ]
    marker = optimum["marker"] | {"size": 14}
    raised = optimum | {"type": "scatter3d", "z": heights, "marker": marker}
    return [ground | {"type": "surface", "opacity": 0.9}, raised, *moving]


def _scene(titles: tuple[str, str, str], spans: list[list[float]]) -> dict[str, Any]:
    axes = {
        f"{name}axis": {
            "title": {"text": style.escape_plotly(title, 80)},
            "gridcolor": style.MUTED,
            "showbackground": False,
            "exponentformat": "none",
            "tickfont": {"size": 11},
            "range": span,
        }
        for name, title, span in zip("xyz", titles, [*spans, None], strict=True)
    }
    return axes | {
        "aspectratio": {"x": 1.4, "y": 1.4, "z": 0.7},
        "camera": {"eye": {"x": -1.1, "y": -1.5, "z": 0.9}, "center": {"z": -0.2}},
    }


def two_units(case: Case, outputs: list[float], costs: list[float], optimum: Result) -> Figure:
    """With two units the whole problem is one curve."""
    name = "Optimum" if optimum.proven else "Best found"
    return style.figure(
        [
            style.line(
                "Total cost",
                style.rounded(outputs),
                _with_gaps(costs, case.scale),
                style.colour(0),
                2.5,
            ),
            style.points(name, optimum.dispatch[:1], [optimum.cost], style.optimum_marker()),
        ],
        hash(case),
        xaxis=style.axis(f"{case.units[0].name} (MW)"),
        yaxis=style.axis(f"Cost ({case.currency}/h)"),
    )


def _with_gaps(values: list[float], scale: Scale) -> list[float | None]:
    decimals = scale.cost_decimals(3)
    return [None if math.isnan(value) else round(value, decimals) for value in values]
