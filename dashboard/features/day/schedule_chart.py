"""The chart of a schedule: stacked outputs, a timeline of the units that run, and the prices."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from dashboard.charts import style
from dashboard.charts.handles import Handle, with_handles
from dashboard.charts.profile import hour_axis, hourly_steps, reserve_line
from dashboard.charts.style import Figure, Trace
from dashboard.features.day import chart_data
from dashboard.features.day.captions import hour_captions
from dashboard.features.day.loads import LoadProfile
from dashboard.features.day.plans import OnOffTable, Plan
from edcore.case import Binding, Case
from edcore.limits import MAX_MW
from edcore.scheduling import Schedule
from edcore.text import number


class _EventMarker(NamedTuple):
    label: str
    symbol: str
    size: int
    offset: float
    """The distance from the middle of the hour, in hours."""


_EVENT_MARKERS: dict[str, _EventMarker] = {
    "hot": _EventMarker("Hot start", "circle", 8, -0.3),
    "cold": _EventMarker("Cold start", "star", 10, -0.3),
    Binding.RAMP_UP: _EventMarker("At its ramp-up limit", "triangle-up", 8, 0.1),
    Binding.RAMP_DOWN: _EventMarker("At its ramp-down limit", "triangle-down", 8, 0.1),
}
_PANEL_GAP = 0.04
_HEADROOM = 1.2
"""How high one drag can take an hour's demand, as a multiple of the peak."""


def day_chart(
    load: LoadProfile,
    plan: Plan | None = None,
    *,
    on: OnOffTable | None = None,
    waiting: str = "",
    hour: int = 0,
    previous: Schedule | None = None,
    is_editable: bool = False,
) -> Figure:
    """Draw a plan's schedule, or only the demand if there is none.

    `on` is a commitment that the page already shows, so the timeline is left out. `waiting` is a
    message to write on the chart. The cursor starts at `hour` if that is given, or else just
    before the hour that fails, or else at the peak. Without a schedule, the panels of a `previous`
    one stay, empty, so that the demand keeps its place. If `is_editable`, it can be dragged.
    """
    case, plan = load.case, plan or Plan()
    schedule, hours = plan.schedule, len(load.demand)
    laid_out = schedule or previous
    timeline = chart_data.timeline_units(case, laid_out) if laid_out and not on else []
    # The units need no legend if each has a named, coloured row, here or in the switchboard.
    every_unit_has_row = bool(on) or len(timeline) == len(case.units)
    needs_legend = not every_unit_has_row or len(case.units) > chart_data.MAX_LABELLED_ROWS
    if schedule:
        traces = [
            *_output_bars(case, schedule, needs_legend),
            *_renewable_bars(load),
            *_demand_lines(load, on or schedule.on),
            _price_line(case, schedule, plan.price_reasons),
            *_timeline_traces(case, schedule, timeline),
        ]
    else:
        traces = _demand_lines(load, on)
        if previous:  # Plotly leaves out a panel that has no trace.
            empty = style.line("", [], [], style.INK, showlegend=False)
            traces += [empty | {"yaxis": axis} for axis in (["y2", "y3"] if timeline else ["y3"])]
    figure = style.figure(
        traces,
        (hours, hour, plan.failed_hour, hash(tuple(unit.name for unit in case.units))),
        barmode="relative",
        bargap=0.04 if hours <= 48 else 0,
        shapes=[_failed_hour_band(plan.failed_hour)] if plan.failed_hour else [],
        annotations=[style.centred_message(waiting) | {"y": 0.25}] if waiting else [],
        margin={"l": 70, "r": 30, "t": 10, "b": 40},
        **_axes(case, hours, timeline, has_prices=laid_out is not None, is_compact=bool(on)),
    )
    figure["layout"]["legend"] |= {"font": {"size": 12}, "traceorder": "normal"}
    captions = hour_captions(load, plan)
    peak_hour = 1 + max(range(len(captions) or hours), key=case.demands.__getitem__)
    first_shown = min(hour or plan.failed_hour or peak_hour, len(captions) or hours)
    if is_editable:
        demands = list(enumerate(load.demand, 1))[len(captions) :]
        captions += [f"Hour {t} demand: {number(demand)} MW" for t, demand in demands]
        figure = _with_demand_handles(figure, load)
    if not captions:
        return figure
    figure["layout"]["yaxis4"] = {"range": [0, 1], "visible": False, "fixedrange": True}
    cursor = style.line("", [], [], style.INK, 1.5, yaxis="y4", showlegend=False, hoverinfo="skip")
    frames = [(caption, [{"x": [t, t], "y": [0, 1]}]) for t, caption in enumerate(captions, 1)]
    slider_name = "" if is_editable else "Hour"  # The handles choose the hour too.
    return style.with_frames(figure, [cursor], frames, slider_name, start=first_shown - 1)


def _with_demand_handles(figure: Figure, load: LoadProfile) -> Figure:
    """Add a handle to each step of the demand, with room above the peak to drag it into."""
    peak = max(load.demand) or 100 * load.case.scale.power_unit
    order = math.floor(math.log10(peak / 100))
    highest = min(round(_HEADROOM * peak, -order), MAX_MW)
    figure["layout"]["yaxis"]["autorangeoptions"] = {"include": highest}
    # A unit may be called "Demand" too, but its trace is a bar.
    names = [trace["name"] if trace["type"] == "scatter" else "" for trace in figure["data"]]
    trace = names.index("Demand")
    handles = [
        Handle(
            key=t,
            label=f"Hour {t + 1} demand",
            unit="MW",
            points=[(trace, 2 * t), (trace, 2 * t + 1)],
            value=demand,
            min=0,
            max=highest,
            step=10.0**order,
        )
        for t, demand in enumerate(load.demand)
    ]
    return with_handles(figure, "step", handles, (hash(load.case.units), len(handles)))


def _axes(
    case: Case, hours: int, timeline: list[int], *, has_prices: bool, is_compact: bool
) -> dict[str, Any]:
    """Lay out the panels from the bottom up: the prices, the timeline, and the outputs."""
    axes: dict[str, Any] = {"xaxis": hour_axis(hours)}
    bottom = 0.0
    if has_prices:
        top = 0.17 if timeline else 0.25
        axes["xaxis"]["anchor"] = "y3"
        axes["yaxis3"] = style.axis(domain=[0, top], nticks=3 if is_compact else 5)
        axes["yaxis3"]["title"]["text"] = f"λ<br>({style.escape_plotly(case.currency)}/MWh)"
        bottom = top + _PANEL_GAP
    if timeline:
        top = bottom + min(0.031 * len(timeline) + 0.02, 0.33)
        axes["yaxis2"] = _timeline_axis(case, timeline) | {"domain": [bottom, top]}
        bottom = top + _PANEL_GAP
    axes["yaxis"] = style.axis("Power (MW)", domain=[bottom, 1], rangemode="tozero")
    for axis in axes.values():
        if "title" in axis:
            axis["title"]["font"] = {"size": 12 if is_compact else 14}
    return axes


def _failed_hour_band(hour: int) -> dict[str, Any]:
    return {
        "type": "rect",
        "name": "Fails here",
        "showlegend": True,
        "x0": hour - 0.5,
        "x1": hour + 0.5,
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "fillcolor": style.INFEASIBLE_FILL,
        "line": {"width": 0},
    }


def _hourly_bars(name: str, heights: Sequence[float], marker: dict[str, Any]) -> Trace:
    return {
        "type": "bar",
        "name": style.escape_plotly(name),
        "x0": 1,
        "dx": 1,
        "y": style.rounded(heights, 6),
        "marker": marker | {"line": {"width": 0}},
        "hovertemplate": "Hour %{x}: %{y:,} MW",
    }


def _output_bars(case: Case, schedule: Schedule, in_legend: bool) -> list[Trace]:
    by_unit, others = chart_data.stacked_outputs(schedule)
    bars = [
        _hourly_bars(case.units[i].name, outputs, {"color": _unit_colour(i)})
        | {"showlegend": in_legend}
        for i, outputs in by_unit.items()
    ]
    if others:
        name = f"The other {len(case.units) - len(by_unit):,}"
        bars.append(_hourly_bars(name, others, {"color": style.MUTED}))
    return bars


def _unit_colour(i: int) -> str:
    """Return a unit's colour, which is paler once the palette repeats."""
    return style.with_opacity(style.colour(i), 0.85 if i < len(style.PALETTE) else 0.55)


def _renewable_bars(load: LoadProfile) -> list[Trace]:
    sources = (("Wind", load.wind, "#88CCEE", "\\"), ("Solar", load.solar, "#DDCC33", "/"))
    bars = []
    for name, outputs, colour, hatching in sources:
        if outputs:
            marker = {
                "color": style.with_opacity(colour, 0.45),
                "pattern": {"shape": hatching, "size": 6},
            }
            bars.append(_hourly_bars(name, outputs, marker))
    return bars


def _demand_lines(load: LoadProfile, on: OnOffTable | None) -> list[Trace]:
    """Draw the demand, and where they apply the net load, the reserve and the capacity."""
    case = load.case
    if load.has_renewables:
        lines = [
            hourly_steps("Net load", case.demands, style.INK, 2.5),
            hourly_steps("Demand", load.demand, style.INK, 1.2),
        ]
    else:
        lines = [hourly_steps("Demand", case.demands, style.INK, 2.5)]
    if case.reserve:
        lines.append(reserve_line(case))
    if on and (case.reserve or case.has_commitment):
        committed = chart_data.committed_capacity(case, on)
        lines.append(hourly_steps("Committed capacity", committed, style.INK, 1.5, "dot"))
    return lines


def _timeline_traces(case: Case, schedule: Schedule, units: list[int]) -> list[Trace]:
    """Draw a bar for each period in which a unit runs, and mark start-ups and ramp limits."""
    if not units:
        return []
    periods = chart_data.on_periods(schedule, units)
    names = [style.escape_plotly(case.units[i].name) for i in units]
    bars = {
        "type": "bar",
        "name": "On",
        "orientation": "h",
        "y": [period.row for period in periods],
        "base": [period.first_hour - 0.5 for period in periods],
        "x": [period.last_hour - period.first_hour + 1 for period in periods],
        "width": 0.75,
        "marker": {"color": [_unit_colour(units[period.row]) for period in periods]},
        "hovertext": [
            f"{names[row]}: on in hours {first} to {last}" for row, first, last in periods
        ],
        "hoverinfo": "text",
        "showlegend": False,
    }
    traces: list[Trace] = [bars]
    is_crowded = len(units) > 15 or len(schedule.hours) > 72
    for event, (label, symbol, size, offset) in _EVENT_MARKERS.items():
        positions = [
            (t + offset, row)
            for t, hour in enumerate(schedule.hours, 1)
            for row, i in enumerate(units)
            if event in (hour.starts[i], hour.binding[i])
        ]
        if positions:
            marker = {
                "symbol": symbol,
                "size": size - 3 if is_crowded else size,
                "color": style.INK,
            }
            x, y = zip(*positions, strict=True)
            traces.append(style.points(label, x, y, marker, hoverinfo="name"))
    return [trace | {"yaxis": "y2"} for trace in traces]


def _timeline_axis(case: Case, units: list[int]) -> dict[str, Any]:
    rows_per_label = math.ceil(len(units) / chart_data.MAX_LABELLED_ROWS)
    labelled_rows = range(0, len(units), rows_per_label)
    return style.axis(
        "On",
        range=[len(units) - 0.4, -0.6],
        tickvals=list(labelled_rows),
        ticktext=[style.escape_plotly(case.units[units[row]].name, 8) for row in labelled_rows],
        tickfont={"size": 11 if len(units) <= 6 else 10},
        fixedrange=True,
    )


def _price_line(case: Case, schedule: Schedule, reasons: Sequence[str]) -> Trace:
    price = f"%{{y:,.{case.scale.price_decimals(2)}f}} {style.escape_plotly(case.currency)}/MWh"
    return style.line(
        "Marginal price λ",
        range(1, len(schedule.prices) + 1),
        schedule.prices,
        style.INK,
        1.5,
        mode="lines+markers",
        marker={"size": 6 if len(schedule.prices) <= 48 else 3},
        text=[style.escape_plotly(reason, 120) for reason in reasons],
        hovertemplate=f"Hour %{{x}}: marginal price λ = {price}<br>%{{text}}<extra></extra>",
        yaxis="y3",
        showlegend=False,
    )
