"""The cost curves with a dot to drag on each, under the cost and violations of that dispatch."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from dashboard.analysis.cost_curves import curve_segments, unit_costs
from dashboard.charts import style
from dashboard.charts.cost_curves import MAX_PANELS, cost_curves
from dashboard.charts.handles import Handle, read_dragged_values, with_handles
from dashboard.charts.style import Caption, Figure, Trace
from dashboard.features.explore.dispatcher import balance_with_slack, output_step
from dashboard.text import balance_line, format_hourly_cost
from edcore.case import Audit, Case, check
from edcore.method import Result
from edcore.report import describe_gap, is_at_optimum

_MAX_VIOLATIONS = 2


class HandDispatch(NamedTuple):
    """The outputs that the user has set, and which of them the chart shows."""

    case: Case
    outputs: tuple[float, ...]
    slack: int | None
    shown: tuple[int, ...]
    """The indices of the units that have a panel."""

    def audit(self) -> Audit:
        """Check the dispatch, once any slack unit has met the balance."""
        if self.slack is None:
            return check(self.case, self.outputs)
        return check(self.case, balance_with_slack(self.case, self.outputs, self.slack))

    def after_drag(self, message: object) -> "HandDispatch":
        """Return the dispatch with the outputs in a browser's message."""
        limits = {i: (unit.pmin, unit.pmax) for i, unit in enumerate(self.case.units)}
        moved = read_dragged_values(message, limits)
        return self._replace(outputs=tuple(moved.get(i, p) for i, p in enumerate(self.outputs)))


def dispatcher_chart(
    dispatch: HandDispatch, proof: Result | None, optimum: Sequence[float] | None
) -> Figure:
    """Draw the shown units' cost curves, with a handle on each output that the user may set."""
    case, _, slack, shown = dispatch
    columns = 3 if len(shown) <= MAX_PANELS else 4
    figure = cost_curves(case, shown, optimum=optimum, columns=columns, slack=slack)
    audit = dispatch.audit()
    figure["layout"]["grid"]["xgap"] = 0.28
    dots, handles = [], []
    for panel, i in enumerate(shown):
        unit, suffix = case.units[i], str(panel + 1) if panel else ""
        segments = curve_segments(case, unit)
        curve = {
            "x": style.rounded(p for segment in segments for p in segment.output),
            "y": style.rounded(cost for segment in segments for cost in segment.cost),
        }
        # The axis stays still wherever the dot goes, and has room for the number above it.
        low, high = min(curve["y"]), max(curve["y"])
        span = high - low or case.scale.cost_unit
        figure["layout"][f"yaxis{suffix}"]["range"] = [low - 0.1 * span, high + 0.25 * span]
        dots.append(_dot(style.MUTED if i == slack else style.colour(i), suffix))
        if i != slack and unit.pmin < unit.pmax:
            handle = Handle(
                key=i,
                label=f"{unit.name} output",
                unit="MW",
                points=[(len(figure["data"]) + panel, 0)],
                value=audit.dispatch[i],
                min=unit.pmin,
                max=unit.pmax,
                step=output_step(case, unit)[0],
                colour=style.colour(i),
                curve=curve,
            )
            handles.append(handle)
    frame = _caption(dispatch, audit, proof), _dot_positions(dispatch, audit)
    figure = style.with_frames(figure, dots, [frame])
    return with_handles(figure, "dot", handles, (hash(case), slack, shown))


def preview_dispatch(
    dispatch: HandDispatch, proof: Result | None, message: object
) -> dict[str, Any]:
    """Return the frame that the chart shows while a dot is being dragged."""
    audit = dispatch.after_drag(message).audit()
    return style.frame(_caption(dispatch, audit, proof), _dot_positions(dispatch, audit))


def _dot(colour: str, suffix: str) -> Trace:
    """Make the trace for the output in one panel, to which a frame gives its position and text."""
    return style.points(
        "Output",
        [],
        [],
        {"color": colour, "size": 13, "line": {"color": style.INK, "width": 1}},
        mode="markers+text",
        textfont={"size": 14, "color": style.INK, "weight": 600},
        xaxis=f"x{suffix}",
        yaxis=f"y{suffix}",
        showlegend=False,
        cliponaxis=False,
        hoverinfo="skip",
    )


def _dot_positions(dispatch: HandDispatch, audit: Audit) -> list[Trace]:
    """Place each dot on its curve. One beyond its limits stays at the end, with its true output."""
    case = dispatch.case
    drawn = [
        min(max(p, unit.pmin), unit.pmax)
        for unit, p in zip(case.units, audit.dispatch, strict=True)
    ]
    costs = unit_costs(case, drawn)
    positions = []
    for i in dispatch.shown:
        unit = case.units[i]
        _, decimals = output_step(case, unit)
        has_room_on_left = drawn[i] - unit.pmin > 0.35 * (unit.pmax - unit.pmin)
        output = f"{audit.dispatch[i]:,.{decimals}f}"
        positions.append(
            {
                "x": [drawn[i]],
                "y": [costs[i]],
                "text": [f"{output}  "],
                "textposition": "top left" if has_room_on_left else "top center",
            }
        )
    return positions


def _caption(dispatch: HandDispatch, audit: Audit, proof: Result | None) -> Caption:
    """Give a dispatch's cost and gap, its balance, and the first constraints that it violates."""
    case = dispatch.case
    if not audit.feasible:
        gap = "infeasible, so it cannot be compared with the optimum"
    elif proof is None:
        gap = "feasible; the optimum is not known yet"
    else:
        gap = describe_gap(audit, proof, case.currency)
    violations = " ".join(audit.violations[:_MAX_VIOLATIONS])
    if len(audit.violations) > _MAX_VIOLATIONS:
        violations += f" …and {len(audit.violations) - _MAX_VIOLATIONS} more."
    return Caption(
        f"{format_hourly_cost(audit.cost, case)} · {gap}",
        balance_line(audit),
        violations,
        is_optimal=proof is not None and audit.feasible and is_at_optimum(audit, proof),
    )
