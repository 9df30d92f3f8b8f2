"""Each unit's emission, and the curve of cost against emission with the dispatch along it."""

from collections.abc import Mapping, Sequence
from typing import Any

from dashboard.analysis.emissions import Ends, emission_curve, tangent
from dashboard.charts import style
from dashboard.charts.style import Figure, Trace
from dashboard.text import hourly
from edcore.case import Case
from edcore.scheduling import Schedule, amount

_MOST_CURVES, _NAMED = 60, 15


def emission_curves(case: Case, dispatch: Sequence[float] | None = None) -> Figure:
    emitting = {i: unit for i, unit in enumerate(case.units[:_MOST_CURVES]) if unit.emission}
    data = [
        style.line(unit.name, *emission_curve(unit), style.colour(i), 3)
        | {"showlegend": len(emitting) <= _NAMED}
        for i, unit in emitting.items()
    ]
    if dispatch:
        x = [dispatch[i] for i in emitting]
        y = [u.emission.at(p) for u, p in zip(emitting.values(), x, strict=True) if u.emission]
        data.append(style.points("Least cost", x, y, style.optimum_marker()))
    return style.figure(
        data,
        ("emissions", len(case.units)),
        xaxis=style.axis("Output (MW)"),
        yaxis=style.axis(f"Emission ({case.emitted_in}/h)"),
        annotations=[style.message("No unit has an<br>emission curve yet")] * (not emitting),
    )


def front(
    case: Case, ends: Ends, stops: Mapping[float, Schedule], by_price: bool, start: float
) -> Figure:
    """`stops` are in order of their cap or their price."""
    panels = style.Panels(2, 270, 280)
    tips = {"Cheapest": ends.cheapest, "Cleanest": ends.cleanest}
    along = sorted([*stops.values(), *tips.values()], key=lambda own: own.emission or 0)
    curve = style.line("The best at each emission", *_places(along), style.MUTED, 2.5)
    curve |= {"mode": "lines+markers", "marker": {"size": 4}, "showlegend": False}
    named: dict[str, Any] = {
        "mode": "markers+text",
        "text": list(tips),
        "showlegend": False,
        "cliponaxis": False,
    }
    named["textposition"] = ["top left", "middle right"]
    (left, *_, right), costs = _places(along)
    margin, rise = 0.06 * (right - left), 0.08 * (max(costs) - min(costs)) or 1
    panels.add(
        "Cost against emission",
        [
            curve,
            style.points("Ends", *_places([*tips.values()]), style.optimum_marker(12), **named),
        ],
        style.axis(f"Emission ({case.emitted_in}/h)", range=[left - margin, right + margin]),
        style.axis(f"Cost ({case.currency}/h)", range=[min(costs) - rise, max(costs) + rise]),
    )
    outputs = [p for own in along for p in own.dispatch[0]]
    places, names = (
        list(range(len(case.units))),
        [style.escape_plotly(u.name, 8) for u in case.units],
    )
    labelled = slice(None, None, -(-len(places) // 8))
    dash = {"symbol": "line-ew", "size": min(150 / len(places), 26)}
    dash |= {"line": {"color": style.INK, "width": 2}}
    panels.add(
        "The dispatch",
        [style.points("Output at least cost", places, ends.cheapest.dispatch[0], dash)],
        style.axis(tickvals=places[labelled], ticktext=names[labelled], showgrid=False),
        style.axis("Output (MW)", range=[1.05 * min(*outputs, 0), 1.05 * max(outputs)]),
    )
    drawn = panels.figure((hash(case), by_price, start), "")
    drawn["layout"]["grid"] |= {"xgap": 0.26, "ygap": 0.3}
    moving: list[Trace] = [
        style.line("Slope: the price of emission", [], [], style.colour(5), 2, hoverinfo="skip"),
        style.points("Here", [], [], {"color": style.colour(5), "size": 14}, showlegend=False),
        {"type": "bar", "name": "Output", "xaxis": "x2", "yaxis": "y2", "showlegend": False}
        | {"marker": {"color": list(map(style.colour, places))}, "hovertext": names},
    ]
    frames = [
        (_label(case, ends, own, stop, by_price), _frame(own, ends)) for stop, own in stops.items()
    ]
    name = "Emission price" if by_price else "Emission cap"
    return style.with_frames(drawn, moving, frames, name, start=list(stops).index(start))


def _places(schedules: Sequence[Schedule]) -> tuple[list[float], list[float]]:
    return [own.emission or 0.0 for own in schedules], [own.cost for own in schedules]


def _frame(point: Schedule, ends: Ends) -> list[dict[str, Any]]:
    outputs = style.rounded(point.dispatch[0], 6)
    moved = (tangent(point, ends), _places([point]), (list(range(len(outputs))), outputs))
    return [{"x": x, "y": y} for x, y in moved]


def _label(case: Case, ends: Ends, point: Schedule, stop: float, by_price: bool) -> str:
    mass, money = case.emitted_in, case.currency
    more = point.cost - ends.cheapest.cost
    cost = f"{hourly(point.cost, case)} ({'+' * (more >= 0)}{case.scale.cost(more)})"
    cost += "" if point.proven else ", unproven"
    if by_price:
        emitted = f"{amount(point.emission or 0)} {mass}/h"
        return f"At {amount(stop)} {money}/{mass}: it emits {emitted}, and fuel costs {cost}"
    said = f"Cap {amount(stop)} {mass}/h: {cost}"
    if stop == ends.least:
        return f"{said} · no tighter cap {'can be met' if ends.proven else 'was met'}"
    last = 0 if stop >= ends.most else point.emission_price
    return f"{said} · the last cut costs {amount(last or 0)} {money}/{mass}"
