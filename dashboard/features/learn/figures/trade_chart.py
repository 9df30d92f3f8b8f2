"""The total cost and two incremental costs, as output moves from one unit to another."""

from itertools import groupby, pairwise

from dashboard.charts import style
from dashboard.charts.style import Figure, Trace
from dashboard.features.learn.figures.shared_axes_chart import dot
from dashboard.features.learn.figures.slider_stops import nearest
from dashboard.features.learn.figures.trade import Move, trade
from dashboard.text import hourly
from edcore.case import Case


def trading(case: Case, start: tuple[float, ...], giver: int, taker: int) -> Figure:
    curve, stops = trade(case, start, giver, taker)
    scale, names = case.scale, [case.units[i].name for i in (giver, taker)]
    colours = [style.colour(giver), style.colour(taker)]
    x = style.rounded(move.moved for move in curve)
    data = [
        style.line("Total cost", x, style.rounded(move.change for move in curve), style.INK, 2.5),
        *(
            style.line(name, x, style.rounded(m.slopes[k] for m in curve), colours[k], yaxis="y2")
            for k, name in enumerate(names)
        ),
    ]
    if best := min((m for m in curve if m.allowed), key=lambda m: m.change, default=None):
        look = {"hoverinfo": "skip", "cliponaxis": False}
        marker = style.optimum_marker()
        data.append(style.points("Cheapest", [best.moved], [best.change], marker, **look))
    moving = [
        style.points("Total cost", [], [], dot(style.MUTED), showlegend=False, cliponaxis=False),
        style.points("Slopes", [], [], dot(colours), yaxis="y2", showlegend=False),
    ]

    def frame(move: Move) -> tuple[str, list[Trace]]:
        source, sink = names if move.moved >= 0 else names[::-1]
        effect = f"{'costs' if move.change > 0 else 'saves'} {hourly(abs(move.change), case)}"
        return (
            f"Moving {scale.power(abs(move.moved), 1)} MW from {source} to {sink} {effect}"
            + " · not allowed" * (not move.allowed),
            [
                {"x": [move.moved], "y": [move.change]},
                {"x": [move.moved] * 2, "y": list(move.slopes)},
            ],
        )

    margin = 0.03 * (x[-1] - x[0]) or scale.power_unit
    drawn = style.figure(
        data,
        ("trade", hash((case, start)), giver, taker),
        xaxis=style.axis(
            f"Moved from {names[0]} to {names[1]} (MW)",
            anchor="y2",
            range=[x[0] - margin, x[-1] + margin],
        ),
        yaxis=style.axis(f"Change in cost ({case.currency}/h)", domain=[0.5, 1]),
        yaxis2=style.axis(f"Slope ({case.currency}/MWh)", domain=[0, 0.44]),
        shapes=_forbidden(curve),
    )
    first = nearest([move.moved for move in stops], 0)
    return style.with_frames(drawn, moving, map(frame, stops), "Output moved", start=first)


def _forbidden(curve: list[Move]) -> list[Trace]:
    steps = groupby(pairwise(curve), lambda ends: ends[0].allowed and ends[1].allowed)
    runs = [list(run) for allowed, run in steps if not allowed]
    band = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    look = {"name": "Not allowed", "fillcolor": style.FORBIDDEN, "line": {"width": 0}}
    return [
        band | look | {"x0": run[0][0].moved, "x1": run[-1][1].moved, "showlegend": k == 0}
        for k, run in enumerate(runs)
    ]
