"""A load profile: the demand in each hour, as steps."""

from collections.abc import Sequence
from typing import Any

from dashboard.charts import style
from dashboard.charts.style import Figure, Trace
from edcore.case import Case


def profile_chart(case: Case) -> Figure:
    """Draw a case's hourly demands, and the capacity that its spinning reserve requires."""
    lines = [hourly_steps("Demand", case.demands, style.INK, 2.5)]
    if case.reserve:
        lines.append(reserve_line(case))
    return style.figure(
        lines,
        len(case.demands),
        xaxis=hour_axis(len(case.demands)),
        yaxis=style.axis("Power (MW)", rangemode="tozero"),
    )


def reserve_line(case: Case) -> Trace:
    """Draw each hour's demand plus its spinning reserve."""
    required = [(1 + case.reserve) * demand for demand in case.demands]
    return hourly_steps("With spinning reserve", required, style.MUTED, 1.5, "dash")


def hour_axis(hours: int) -> dict[str, Any]:
    """Make an axis of hours, counted from 1, whose ticks suit a day or a week."""
    if hours > 72:
        tick_step = 24
    elif hours > 24:
        tick_step = 6
    elif hours > 12:
        tick_step = 2
    else:
        tick_step = 1
    return style.axis("Hour", range=[0.5, hours + 0.5], showgrid=False, dtick=tick_step, tick0=0)


def hourly_steps(
    name: str, values: Sequence[float], colour: str, width: float, dash: str = "solid"
) -> Trace:
    """Draw a power that is constant within each hour."""
    x = [t + side for t in range(1, len(values) + 1) for side in (-0.5, 0.5)]
    y = [value for value in style.rounded(values) for _ in range(2)]
    return style.line(name, x, y, colour, width, dash, hovertemplate="%{y:,} MW")
