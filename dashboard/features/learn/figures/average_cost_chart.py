"""One unit's average and incremental cost, as the slopes of two lines on its cost curve."""

from dashboard.charts import style
from dashboard.charts.style import Figure, Trace
from dashboard.features.learn.figures.incremental_cost import CostAtOutput, readings
from dashboard.features.learn.figures.shared_axes_chart import dot
from dashboard.features.learn.figures.slider_stops import nearest
from dashboard.text import hourly
from edcore.case import Case


def average_cost(case: Case, i: int, output: float | None, *, tangent: bool) -> Figure:
    found, scale, colour = readings(case, i, output), case.scale, style.colour(i)
    name, per_mwh = case.units[i].name, f"{case.currency}/MWh"
    x, edge = [own.output for own in found], 1.05 * found[-1].output
    looks = {"average": ("Average", style.INK, "dash")}
    if tangent:
        looks["incremental"] = ("Incremental", style.PALETTE[5], "solid")
    data = [style.line(f"Cost of {name}", x, [own.cost for own in found], colour, 5)]
    moving = []
    for key, (label, stroke, dash) in looks.items():
        heights = [getattr(own, key) for own in found]
        data.append(style.line(label, x, heights, stroke, 2.5, dash, yaxis="y2"))
        moving += [
            style.line(label, [], [], stroke, 1.5, dash, showlegend=False),
            style.points(label, [], [], dot(stroke), yaxis="y2", showlegend=False),
        ]
    moving.append(style.points(name, [], [], dot(colour), showlegend=False))

    def frame(at: CostAtOutput) -> tuple[str, list[Trace]]:
        said, changes = [f"{scale.power(at.output, 1)} MW: {hourly(at.cost, case)}"], []
        for key in looks:
            slope = getattr(at, key)
            said.append(f"{key} {scale.price(slope, 2)} {per_mwh}")
            changes += [
                {"x": [0, edge], "y": [at.cost + slope * (p - at.output) for p in (0, edge)]},
                {"x": [at.output], "y": [slope]},
            ]
        return " · ".join(said), [*changes, {"x": [at.output], "y": [at.cost]}]

    top = 1.1 * max(own.cost for own in found)
    drawn = style.figure(
        data,
        ("average", hash(case), i, output),
        xaxis=style.axis("Output (MW)", anchor="y2", range=[0, edge]),
        yaxis=style.axis(f"Cost ({case.currency}/h)", domain=[0.48, 1], range=[0, top]),
        yaxis2=style.axis(f"Slope ({per_mwh})", domain=[0, 0.42]),
    )
    start = nearest(x, edge / 2 if output is None else output)
    return style.with_frames(drawn, moving, map(frame, found), "Output", start=start)
