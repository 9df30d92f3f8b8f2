"""Each unit's net cost, F(P) − λP, in a row of its own, with a price to slide."""

from collections.abc import Sequence
from itertools import groupby
from math import inf
from typing import Any

from dashboard.analysis.cost_curves import stretches
from dashboard.charts import style
from dashboard.charts.cost_curves import fuel_names, shading
from dashboard.charts.style import Figure, Trace
from dashboard.features.learn.figures.price_response import Offer, crossing, offer, offers
from dashboard.features.learn.figures.shared_axes_chart import dot, joined
from dashboard.features.learn.figures.slider_stops import nearest
from edcore.case import Case

_MOST_ROWS = 4


def net_costs(case: Case, shown: Sequence[int], price: float | None, *, sliding: bool) -> Figure:
    """At that price, or else where the total reaches the demand. All rows have the same scales."""
    first = crossing(case)[1] if price is None else offer(case, price)
    curves = {i: stretches(case, case.units[i]) for i in shown[:_MOST_ROWS]}
    rows = {i: str(k) if k > 1 else "" for k, i in enumerate(curves, 1)}

    def lines(at: Offer) -> list[Trace]:
        """For each unit: where it may not run, where it may, and where it chooses to."""
        drawn = []
        for i, own in curves.items():
            net = [s._replace(cost=s.cost - at.price * s.output - at.net[i]) for s in own]
            parts = joined(net, False), joined(net, True), ([at.dispatch[i]], [0])
            drawn += [{"x": x, "y": y} for x, y in parts]
        return drawn

    looks = [
        look | {"yaxis": f"y{k}", "hoverinfo": "skip"}
        for i, k in rows.items()
        for look in _looks(case.units[i].name, style.colour(i), legend=not k)
    ]
    moving = [look | line for look, line in zip(looks, lines(first), strict=True)]
    top = max(_top(line["y"]) for line in lines(first)) or case.scale.cost_unit
    drawn = style.figure([], ("net", hash(case), shown, price), **_layout(case, rows, top))
    if not sliding:
        drawn["layout"]["xaxis"]["title"]["text"] += style.escape_plotly(
            f", at {_price(case, first)}"
        )
        return drawn | {"data": moving}
    found = offers(case, price)
    start = nearest([at.price for at in found], first.price)
    frames = [(_label(case, rows, at), lines(at)) for at in found]
    return style.with_frames(drawn, moving, frames, "λ", start=start)


def _top(line: list[float | None]) -> float:
    """Its highest point, unless a ridge between valleys would be too low to see beside that."""
    y = [height for height, _ in groupby(own for own in line if own is not None)]
    ridges = [y[k] for k in range(1, len(y) - 1) if y[k - 1] < y[k] > y[k + 1]]
    return min(max(y, default=0.0), 5 * max(ridges, default=inf))


def _looks(name: str, colour: str, *, legend: bool) -> list[Trace]:
    return [
        style.line(name, [], [], colour, 1.2, "dot", showlegend=False),
        style.line(name, [], [], colour, 3, showlegend=False),
        style.points("Its own choice", [], [], dot(style.MUTED), showlegend=legend),
    ]


def _layout(case: Case, rows: dict[int, str], top: float) -> dict[str, Any]:
    axes, shapes, notes = {}, list[dict[str, Any]](), []
    for place, (i, k) in enumerate(rows.items()):
        unit, upper = case.units[i], 1 - place / len(rows)
        domain = [upper - 0.88 / len(rows), upper]
        axes[f"yaxis{k}"] = style.axis(domain=domain, range=[-0.12 * top, 1.15 * top], nticks=4)
        shapes += [shape | {"xref": "x"} for shape in shading(unit, k)]
        notes += [note | {"xref": "x"} for note in fuel_names(unit, k)]
        name = f'<b><span style="color:{style.colour(i)}">{style.escape_plotly(unit.name, 12)}</span></b>'
        side = {
            "xref": "paper",
            "x": 1,
            "xanchor": "left",
            "xshift": 4,
            "yref": f"y{k} domain",
            "y": 0.5,
        }
        notes.append(
            {"text": name, "showarrow": False, "textangle": 90 * (len(unit.name) > 3)} | side
        )
    for shape in {shape["name"]: shape for shape in shapes}.values():
        shape["showlegend"] = True
    title = style.escape_plotly(f"Net cost above its least ({case.currency}/h)", 60)
    edge = {"xref": "paper", "yref": "paper", "x": 0, "y": 0.5, "xanchor": "right", "xshift": -42}
    notes.append({"text": title, "textangle": -90, "showarrow": False} | edge)
    across = style.axis("Output (MW)", anchor=f"y{list(rows.values())[-1]}")
    return axes | {"xaxis": across, "shapes": shapes, "annotations": notes}


def _price(case: Case, at: Offer) -> str:
    return f"λ = {case.scale.price(at.price, 3)} {case.currency}/MWh"


def _label(case: Case, rows: dict[int, str], at: Offer) -> str:
    power = case.scale.power
    own = ", ".join(f"{case.units[i].name} {power(at.dispatch[i], 1)}" for i in rows)
    return f"{_price(case, at)}: {own} MW · all units {power(at.total, 1)} MW"
