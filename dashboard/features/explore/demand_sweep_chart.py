"""The optimum across all demands: who generates, at what cost, and who is marginal."""

from collections.abc import Callable, Sequence
from itertools import accumulate, groupby

from dashboard.charts import style
from dashboard.charts.style import Figure, Trace
from dashboard.features.explore.demand_sweep import SweepPoint
from dashboard.text import hourly
from edcore.case import Case, Interval
from edcore.text import count, listed

_MOST_BANDS = 15


def demand_sweep(case: Case, found: Sequence[SweepPoint], gaps: Sequence[Interval]) -> Figure:
    runs = [
        list(run)
        for _, run in groupby(found, lambda point: sum(end <= point.demand for _, end in gaps))
    ]

    def along(value: Callable[[SweepPoint], float | None]) -> list[float | None]:
        """With a break at every gap."""
        return [v for run in runs for v in (*map(value, run), None)]

    x = along(lambda point: point.demand)
    colours = [
        style.colour(p.marginal_units[0]) if len(p.marginal_units) == 1 else style.MUTED
        for p in found
    ]
    symbols = ["circle" if len(p.marginal_units) == 1 else "circle-open" for p in found]
    data = [
        *_bands(case, runs),
        style.line(
            "Total cost", x, along(lambda p: p.cost), style.INK, yaxis="y2", showlegend=False
        ),
        style.line(
            "",
            x,
            along(lambda p: p.marginal_cost),
            style.FAINT,
            yaxis="y3",
            showlegend=False,
            hoverinfo="skip",
        ),
        style.points(
            "Marginal cost",
            [p.demand for p in found],
            [p.marginal_cost for p in found],
            {"color": colours, "size": 8, "symbol": symbols},
            text=[style.escape_plotly(_marginal(case, p), 80) for p in found],
            yaxis="y3",
            showlegend=False,
        ),
    ]
    shade = {
        "type": "rect",
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "fillcolor": style.FORBIDDEN,
        "line": {"width": 0},
    }
    shapes = [
        shade | {"x0": a, "x1": b, "name": "Cannot be met", "showlegend": k == 0}
        for k, (a, b) in enumerate(gaps[:200])
    ]
    money, scale = case.currency, case.scale
    ends = [found[0].demand - scale.near, found[-1].demand + scale.near]
    drawn = style.figure(
        data,
        hash(case),
        xaxis=style.axis("Demand (MW)", anchor="y3", range=ends),
        yaxis=style.axis("Outputs (MW)", domain=[0.54, 1], rangemode="tozero"),
        yaxis2=style.axis(domain=[0.29, 0.49], nticks=4, hoverformat=style.cost_format(scale))
        | {"title": {"text": f"Cost<br>({style.escape_plotly(money)}/h)"}},
        yaxis3=style.axis(domain=[0, 0.24], nticks=4, hoverformat=f",.{scale.price_decimals(2)}f")
        | {"title": {"text": f"Marginal<br>({style.escape_plotly(money)}/MWh)"}},
        yaxis4={"range": [0, 1], "visible": False, "fixedrange": True},
        shapes=shapes,
    )
    cursor = style.line("", [], [], style.INK, 2, yaxis="y4", showlegend=False, hoverinfo="skip")
    frames = [(_label(case, p), [{"x": [p.demand] * 2, "y": [0, 1]}]) for p in found]
    start = min(range(len(found)), key=lambda k: abs(found[k].demand - case.demand))
    return style.with_frames(drawn, [cursor], frames, "Demand", start=start)


def _bands(case: Case, runs: list[list[SweepPoint]]) -> list[Trace]:
    """Stacked outputs, with power taken in stacked below zero. Of many units, the ten largest and
    then the rest as one."""
    everyone = range(len(case.units))
    by_size = sorted(everyone, key=lambda i: -case.units[i].pmax)
    named = list(everyone) if len(everyone) <= _MOST_BANDS else sorted(by_size[:10])
    looks = [(case.units[i].name, style.colour(i)) for i in named]
    looks += [(f"The other {len(everyone) - len(named):,}", style.MUTED)] * (
        len(named) < len(everyone)
    )
    side = {1: max, -1: min} if any(unit.pmin < 0 for unit in case.units) else {1: max}
    tops = {
        (sign, p.demand): [0.0, *accumulate(own[i] for i in named), sum(own)]
        for sign, part in side.items()
        for run in runs
        for p in run
        for own in [[part(output, 0.0) for output in p.dispatch]]
    }
    bands, decimals = [], case.scale.power_decimals()
    for k, (name, colour) in enumerate(looks):
        outline = [
            corner
            for sign in side
            for run in runs
            for corner in (
                *((p.demand, round(tops[sign, p.demand][k + 1], decimals)) for p in run),
                *((p.demand, round(tops[sign, p.demand][k], decimals)) for p in reversed(run)),
                (None, None),
            )
        ]
        x, y = zip(*outline, strict=True)
        fill = {"fill": "toself", "fillcolor": style.faded(colour, 0.75), "hoveron": "fills"}
        bands.append(style.line(name, x, y, colour, 0.5, "solid", **fill))
    return bands


def _marginal(case: Case, point: SweepPoint) -> str:
    names = [case.units[i].name for i in point.marginal_units]
    return listed(names) if len(names) <= 3 else count(len(names), "unit")


def _label(case: Case, point: SweepPoint) -> str:
    cost = hourly(point.cost, case) + " (unproven)" * (not point.proven)
    said = f"{case.scale.power(point.demand, 1)} MW: {cost}"
    if point.marginal_cost is None:
        return f"{said} · every unit is held, so none is marginal"
    return (
        f"{said} · marginal cost {case.scale.price(point.marginal_cost, 3)} "
        f"{case.currency}/MWh, set by {_marginal(case, point)}"
    )
