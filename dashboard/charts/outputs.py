"""Every unit's output within its allowed ranges, legible for hundreds of units."""

from collections.abc import Sequence
from math import ceil
from typing import Any

from dashboard.charts import style
from dashboard.charts.style import Figure, Trace
from edcore.case import Case, Interval

_MAX_UNIT_LABELS = 20


def outputs_chart(
    case: Case,
    dispatch: Sequence[float] | None = None,
    optimum: Sequence[float] | None = None,
    label: str = "Best so far",
) -> Figure:
    """Draw each unit's allowed ranges as a bar, and mark the optimum and a dispatch if given."""
    units = case.units
    size = _marker_size(len(units))
    allowed = [(i, span) for i, unit in enumerate(units) for span in unit.allowed_ranges]
    zones = [(i, span) for i, unit in enumerate(units) for span in style.zones_within_limits(unit)]
    beyond = [(i, span) for i, unit in enumerate(units) for span in style.beyond_ramps(unit)]
    data = [
        _bars(
            "Allowed",
            allowed,
            {"color": [style.with_opacity(style.colour(i), 0.45) for i, _ in allowed]},
        ),
        _bars("Beyond ramp limits", beyond, {"color": style.FAINT}),
        _bars(
            "Prohibited zone",
            zones,
            {
                "color": style.TRANSPARENT,
                "pattern": {"shape": "/", "fgcolor": "#D55E00", "size": 5},
            },
        ),
    ]
    hover = {
        "text": [style.escape_plotly(unit.name) for unit in units],
        "hovertemplate": f"%{{text}}: %{{y:{style.power_format(case.scale)}}} MW",
    }
    x = range(1, len(units) + 1)
    if optimum is not None:
        data.append(style.points("Optimum", x, optimum, style.optimum_marker(size + 4), **hover))
    if dispatch is not None:
        dots = {
            "color": [style.colour(i) for i in range(len(units))],
            "size": size,
            "line": {"color": style.INK, "width": 1},
        }
        data.append(style.points(label, x, dispatch, dots, **hover))
    return style.figure(
        [trace for trace in data if trace["x"]],
        len(units),
        barmode="overlay",
        xaxis=unit_axis(case) | {"range": [0.4, len(units) + 0.6]},
        yaxis=style.axis("Output (MW)", rangemode="tozero"),
    )


def unit_axis(case: Case) -> dict[str, Any]:
    """Make an axis with the units at 1, 2, 3 and so on, and as many of their names as fit."""
    labelled = range(0, len(case.units), ceil(len(case.units) / _MAX_UNIT_LABELS))
    return style.axis(
        "Unit",
        tickvals=[i + 1 for i in labelled],
        ticktext=[style.escape_plotly(case.units[i].name, 12) for i in labelled],
        showgrid=False,
    )


def _marker_size(unit_count: int) -> int:
    if unit_count <= 40:
        return 11
    return 7 if unit_count <= 100 else 4


def _bars(name: str, spans: list[tuple[int, Interval]], marker: dict[str, Any]) -> Trace:
    """Draw a vertical bar for each pair of a unit's index and a range of its output."""
    return {
        "type": "bar",
        "name": name,
        "x": [i + 1 for i, _ in spans],
        "base": [low for _, (low, _) in spans],
        "y": [high - low for _, (low, high) in spans],
        "width": 0.55,
        "marker": marker | {"line": {"width": 0}},
        "hoverinfo": "skip",
    }
