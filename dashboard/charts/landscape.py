"""Cost over two variables, as contours or a surface, with a search to replay on it."""

import math
from typing import Any

from dashboard.analysis.landscape import Landscape, Moment
from dashboard.charts import style
from dashboard.charts.style import Figure, Trace
from edcore.case import Case
from edcore.method.result import Result
from edcore.text import fixed

# Pale, so that the population shows on it; and by lightness alone, for colour-blind readers.
_SCALE = [[0, "#FFFBD6"], [0.35, "#B5E0C0"], [0.7, "#5FB0D0"], [1, "#2F5FA5"]]
_DOT = {"color": "#111111", "line": {"color": "#FFFFFF", "width": 1}}
_RED = "#D0021B"


def landscape(
    found: Landscape, titles: tuple[str, str], measure: str, *, surface: bool, subject: object
) -> Figure:
    floor, height = found.optimum, found.height

    def placed(rows: Any) -> Trace:
        where = {"x": style.rounded(rows[:, 0]), "y": style.rounded(rows[:, 1])}
        return where | ({"z": style.rounded(height(rows[:, 2]))} if surface else {})

    def markers(name: str, marker: dict[str, Any]) -> Trace:
        scaled = marker | {"size": marker["size"] * (0.55 if surface else 1)}
        return style.points(
            name, [], [], scaled, **({"type": "scatter3d"} if surface else {"cliponaxis": False})
        )

    def frame(k: int, moment: Moment) -> tuple[str, list[Trace]]:
        cost = float(moment.best[2])
        decimals = 2 if measure else 6
        standing = (
            f"infeasible by {moment.violation:.2g}{' MW' * bool(measure)}"
            if moment.violation
            else f"{fixed(max(cost - floor, 0), decimals)} above the optimum"
        )
        return f"Iteration {k}: best {fixed(cost, decimals)} {measure} · {standing}", [
            placed(moment.population),
            placed(moment.best[None]),
        ]

    z_title = "log₁₀(1 + f − least f)" if found.logarithmic else f"Cost ({measure})"
    heights = [_with_gaps(row) for row in height(found.cost).tolist()]
    ground = {
        "type": "surface" if surface else "contour",
        "x": style.rounded(found.x),
        "y": style.rounded(found.y),
        "z": heights,
        "colorscale": _SCALE,
        "colorbar": {
            "title": {"text": style.safe(z_title), "side": "right"},
            "thickness": 14,
            "separatethousands": True,
            "exponentformat": "none",
        },
        "hovertemplate": "%{x:,.2f}, %{y:,.2f}: %{z:,.2f}<extra></extra>",
    } | (
        {"opacity": 0.9}
        if surface
        else {"ncontours": 18, "line": {"width": 0.4}, "connectgaps": False}
    )
    optimum = markers(
        "Optimum", {"symbol": "diamond-open", "size": 28, "color": _RED, "line": {"width": 3}}
    )
    data = [ground, optimum | placed(found.optima)]
    if found.path is not None and not surface:
        data.append(
            style.line("Constraint", found.path[:, 0].tolist(), found.path[:, 1].tolist(), _RED, 2)
        )
    if any(None in row for row in heights) and not surface:
        data.append(
            style.points(
                "Forbidden",
                [None],
                [None],
                {"symbol": "square", "size": 14, "color": style.FORBIDDEN},
            )
        )
    x_axis, y_axis = (
        style.axis(title, range=[float(own[0]), float(own[-1])], showgrid=surface)
        for title, own in zip(titles, (found.x, found.y), strict=True)
    )
    if surface:
        axes = {"xaxis": x_axis, "yaxis": y_axis, "zaxis": style.axis(z_title)}
        scene = {
            name: {
                "title": {"text": own["title"]["text"]},
                "gridcolor": style.MUTED,
                "showbackground": False,
                "exponentformat": "none",
                "tickfont": {"size": 11},
                "range": own.get("range"),
            }
            for name, own in axes.items()
        }
        layout: dict[str, Any] = {
            "scene": scene
            | {
                "aspectratio": {"x": 1.4, "y": 1.4, "z": 0.7},
                "camera": {"eye": {"x": -1.1, "y": -1.5, "z": 0.9}, "center": {"z": -0.2}},
            },
            "margin": {"l": 0, "r": 0, "t": 30, "b": 0},
        }
    else:
        layout = {"xaxis": x_axis, "yaxis": y_axis, "plot_bgcolor": style.FORBIDDEN}
        layout["legend"] = {"orientation": "h", "x": 0, "y": 1.04, "yanchor": "bottom"}
    drawn = style.figure(data, (subject, surface), **layout)
    moving = [
        markers("Population", _DOT | {"size": 9}),
        markers("Best so far", _DOT | {"size": 13, "color": _RED}),
    ]
    frames = [frame(k, moment) for k, moment in enumerate(found.replay)]
    return style.with_frames(drawn, moving, frames, "Iteration", plays=True)


def two_units(case: Case, outputs: list[float], costs: list[float], optimum: Result) -> Figure:
    """With two units the whole problem is one curve."""
    name = "Optimum" if optimum.proven else "Best found"
    return style.figure(
        [
            style.line(
                "Total cost", style.rounded(outputs), _with_gaps(costs), style.colour(0), 2.5
            ),
            style.points(name, optimum.dispatch[:1], [optimum.cost], style.optimum_marker()),
        ],
        hash(case),
        xaxis=style.axis(f"{case.units[0].name} (MW)"),
        yaxis=style.axis(f"Cost ({case.currency}/h)"),
    )


def _with_gaps(values: list[float]) -> list[float | None]:
    return [None if math.isnan(value) else round(value, 3) for value in values]
