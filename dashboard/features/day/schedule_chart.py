"""A day: the outputs stacked under the demand, who is on when, and each hour's price."""

from collections.abc import Sequence
from typing import Any

from dashboard.charts import style
from dashboard.charts.profile import hour_axis, hourly_steps
from dashboard.charts.style import Figure, Trace
from dashboard.features.day import stack
from dashboard.features.day.captions import hour_captions
from dashboard.features.day.loads import Load
from dashboard.features.day.plans import On, Plan
from edcore.case import Binding, Case
from edcore.scheduling import Schedule

_MARKS = {
    "hot": ("Hot start", "circle", -0.3),
    "cold": ("Cold start", "star", -0.3),
    Binding.RAMP_UP: ("At its ramp-up limit", "triangle-up", 0.1),
    Binding.RAMP_DOWN: ("At its ramp-down limit", "triangle-down", 0.1),
}
_WEATHER = {"Wind": ("#88CCEE", "\\"), "Solar": ("#DDCC33", "/")}
_GAP = 0.04


def day_chart(
    load: Load, plan: Plan | None = None, *, on: On | None = None, waiting: str = "", hour: int = 0
) -> Figure:
    """The demand alone, until there is a plan. `on` is a commitment that is shown elsewhere.

    The slider starts at `hour`, or else just before the plan is stuck, or at the peak.
    """
    case, plan = load.case, plan or Plan()
    found, hours = plan.found, len(load.demand)
    rows = stack.telling_units(case, found) if found and not on else []
    keyed = (not on and len(rows) != len(case.units)) or len(case.units) > stack.LABELLED
    data = [*(_outputs(case, found, keyed) if found else []), *_weather(load, bool(found))]
    data += _demands(load, on or (found.on if found else None))
    priced = 0.17 if rows else 0.25
    low, strip = (priced + _GAP) * bool(found), min(0.031 * len(rows) + 0.02, 0.33) * bool(rows)
    axes: dict[str, Any] = {
        "xaxis": hour_axis(hours),
        "yaxis": style.axis(
            "Power (MW)", domain=[low + strip + _GAP * bool(rows), 1], rangemode="tozero"
        ),
    }
    if found:
        data.append(_prices(case, found, plan.reasons))
        axes["xaxis"]["anchor"] = "y3"
        axes["yaxis3"] = style.axis(domain=[0, priced], nticks=3 if on else 5)
        axes["yaxis3"]["title"]["text"] = f"Price<br>({style.escape_plotly(case.currency)}/MWh)"
        axes["yaxis4"] = {"range": [0, 1], "visible": False, "fixedrange": True}
    if found and rows:
        data += _strip(case, found, rows)
        axes["yaxis2"] = _strip_axis(case, rows) | {"domain": [low, low + strip]}
    for own in axes.values():
        own.get("title", {})["font"] = {"size": 14}
    across = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "line": {"width": 0}}
    stuck = {"x0": plan.stuck - 0.5, "x1": plan.stuck + 0.5, "fillcolor": style.FORBIDDEN}
    drawn = style.figure(
        data,
        (hours, hour, plan.stuck, hash(tuple(unit.name for unit in case.units))),
        barmode="relative",
        bargap=0.04 if hours <= 48 else 0,
        shapes=[across | stuck | {"name": "Stuck here", "showlegend": True}] * bool(plan.stuck),
        annotations=[style.message(waiting) | {"y": 0.25}] * bool(waiting),
        margin={"l": 70, "r": 30, "t": 10, "b": 40},
        **axes,
    )
    drawn["layout"]["legend"] |= {"font": {"size": 12}, "traceorder": "normal"}
    if not (captions := hour_captions(case, plan)):
        return drawn
    cursor = style.line("", [], [], style.INK, 1.5, yaxis="y4", showlegend=False, hoverinfo="skip")
    frames = [(said, [{"x": [t, t], "y": [0, 1]}]) for t, said in enumerate(captions, 1)]
    peak = max(range(len(captions)), key=case.demands.__getitem__)
    start = min(hour or plan.stuck or peak + 1, len(captions)) - 1
    return style.with_frames(drawn, [cursor], frames, "Hour", start=start)


def _bar(name: str, heights: Sequence[float], marker: dict[str, Any]) -> Trace:
    return {
        "type": "bar",
        "name": style.escape_plotly(name),
        "x0": 1,
        "dx": 1,
        "y": style.rounded(heights, 6),
        "marker": marker | {"line": {"width": 0}},
        "hovertemplate": "Hour %{x}: %{y:,} MW",
    }


def _outputs(case: Case, found: Schedule, keyed: bool) -> list[Trace]:
    """They need no key where each unit has a row that is named and coloured."""
    named, rest = stack.bands(found)
    bars = [
        _bar(case.units[i].name, own, _looks(i)) | {"showlegend": keyed} for i, own in named.items()
    ]
    others = f"The other {len(case.units) - len(named):,}"
    return bars + [_bar(others, rest, {"color": style.MUTED})] * bool(rest)


def _looks(i: int) -> dict[str, Any]:
    """Paler where the palette has come round again."""
    return {"color": style.faded(style.colour(i), 0.85 if i < len(style.PALETTE) else 0.55)}


def _weather(load: Load, stacked: bool) -> list[Trace]:
    return [
        _bar(
            name, own, {"color": style.faded(colour, 0.45), "pattern": {"shape": hatch, "size": 6}}
        )
        for own, (name, (colour, hatch)) in zip(
            (load.wind, load.solar), _WEATHER.items(), strict=True
        )
        if own and stacked
    ]


def _demands(load: Load, on: On | None) -> list[Trace]:
    case, weather = load.case, bool(load.solar or load.wind)
    lines = [
        hourly_steps("Left for the units" if weather else "Demand", case.demands, style.INK, 2.5)
    ]
    lines += [hourly_steps("Demand", load.demand, style.INK, 1.2)] * weather
    if case.reserve:
        lines.append(hourly_steps("With reserve", stack.needed(case), style.MUTED, 1.5, "dash"))
    if on and (case.reserve or case.commits):
        lines.append(
            hourly_steps("Running capacity", stack.capacities(case, on), style.INK, 1.5, "dot")
        )
    return lines


def _strip(case: Case, found: Schedule, rows: list[int]) -> list[Trace]:
    spells = stack.spells(found, rows)
    on = {
        "type": "bar",
        "name": "On",
        "orientation": "h",
        "y": [spell.row for spell in spells],
        "base": [spell.first - 0.5 for spell in spells],
        "x": [spell.hours for spell in spells],
        "width": 0.75,
        "marker": {"color": [_looks(rows[spell.row])["color"] for spell in spells]},
        "hovertext": [
            f"{style.escape_plotly(case.units[rows[row]].name)}: on in hours {first} to {first + hours - 1}"
            for row, first, hours in spells
        ],
        "hoverinfo": "text",
        "showlegend": False,
    }
    traces: list[Trace] = [on]
    for kind, (name, symbol, shift) in _MARKS.items():
        if at := [
            (t + shift, row)
            for t, hour in enumerate(found.hours, 1)
            for row, i in enumerate(rows)
            if kind in (hour.starts[i], hour.binding[i])
        ]:
            size = (10 if kind == "cold" else 8) - 3 * (len(rows) > 15 or len(found.hours) > 72)
            marker = {"symbol": symbol, "size": size, "color": style.INK}
            x, y = zip(*at, strict=True)
            traces.append(style.points(name, x, y, marker, hoverinfo="name"))
    return [trace | {"yaxis": "y2"} for trace in traces]


def _strip_axis(case: Case, rows: list[int]) -> dict[str, Any]:
    labelled = range(0, len(rows), -(-len(rows) // stack.LABELLED))
    return style.axis(
        "Units on",
        range=[len(rows) - 0.4, -0.6],
        tickvals=list(labelled),
        ticktext=[style.escape_plotly(case.units[rows[row]].name, 8) for row in labelled],
        tickfont={"size": 11},
        fixedrange=True,
    )


def _prices(case: Case, found: Schedule, reasons: Sequence[str]) -> Trace:
    shown = f"%{{y:,.{case.scale.price_decimals(2)}f}} {style.escape_plotly(case.currency)}/MWh"
    return style.line(
        "Price",
        range(1, len(found.prices) + 1),
        found.prices,
        style.INK,
        1.5,
        mode="lines+markers",
        marker={"size": 6 if len(found.prices) <= 48 else 3},
        text=[style.escape_plotly(reason, 120) for reason in reasons],
        hovertemplate=f"Hour %{{x}}: {shown}<br>%{{text}}<extra></extra>",
        yaxis="y3",
        showlegend=False,
    )
