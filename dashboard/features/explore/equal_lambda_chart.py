"""Charts of the incremental cost curves with a slider for λ, and of the lambda iteration."""

from typing import Any

from dashboard.analysis.equal_lambda import EqualLambda, LambdaResponse
from dashboard.charts import style
from dashboard.charts.style import Figure, Trace
from dashboard.text import describe_balance
from edcore.case import Case

_MAX_LEGEND_ENTRIES = 15
_MAX_UNITS_IN_CAPTION = 4


def incremental_cost_chart(case: Case, solution: EqualLambda) -> Figure:
    """Draw the units' incremental costs beside their total supply, with a slider for λ."""
    units, scale, responses = case.units, case.scale, solution.responses
    has_few_units = len(units) <= _MAX_LEGEND_ENTRIES
    curves = [
        style.line(
            unit.name,
            [p for p, _ in curve],
            [price for _, price in curve],
            style.colour(i),
            2.5 if has_few_units else 1.2,
            showlegend=has_few_units,
        )
        for i, (unit, curve) in enumerate(zip(units, solution.curves, strict=True))
    ]
    prices = [response.step.lambda_ for response in responses]
    delivered = style.rounded(response.delivered for response in responses)
    price_range = [prices[0], prices[-1]]
    limits = [0.0, *(limit for unit in units for limit in unit.effective_limits)]
    output_range = [1.05 * min(limits), 1.05 * max(limits) or scale.power_unit]
    margin = 0.05 * (delivered[-1] - delivered[0]) or scale.power_unit
    total_range = [min(delivered) - margin, max(delivered) + margin]

    right_panel: dict[str, Any] = {"xaxis": "x2", "showlegend": False}
    static = [
        style.line("Delivered", delivered, prices, style.MUTED, 2.5, **right_panel),
        style.line("Demand", [case.demand] * 2, price_range, style.INK, 1.5, "dash", xaxis="x2"),
    ]
    moving = [
        style.line("λ", [], [], style.INK, 2),
        style.line("λ", [], [], style.INK, 2, **right_panel),
        _output_dots(case, size=13 if has_few_units else 8),
        style.points("Delivered", [], [], {"color": style.INK, "size": 13}, **right_panel),
    ]
    # With losses the curves move too, because the penalty factors change with the outputs.
    if case.losses:
        moving = curves + moving
    else:
        static += curves

    def frame(response: LambdaResponse) -> tuple[str, list[Trace]]:
        step = response.step
        changes: list[Trace] = []
        if case.losses:
            for curve, heights in zip(curves, solution.delivered_curves(response), strict=True):
                changes.append({"x": curve["x"], "y": style.rounded(heights, 6)})
        changes += [
            {"x": output_range, "y": [step.lambda_] * 2},
            {"x": total_range, "y": [step.lambda_] * 2},
            {"x": style.rounded(step.dispatch, 6), "y": style.rounded(response.incremental, 6)},
            {"x": [response.delivered], "y": [step.lambda_]},
        ]
        return _caption(case, response), changes

    title = "Incremental cost × penalty factor" if case.losses else "Incremental cost"
    figure = style.figure(
        static,
        hash(case),
        xaxis=style.axis("A unit's output (MW)", domain=[0, 0.6], range=output_range),
        xaxis2=style.axis("Total delivered (MW)", domain=[0.66, 1], range=total_range, nticks=4),
        yaxis=style.axis(f"{title} ({case.currency}/MWh)", range=price_range),
    )
    # The slider opens below the solution, which is left for the user to find.
    start = prices.index(solution.steps[-1].lambda_) * 2 // 3
    return style.with_frames(figure, moving, map(frame, responses), "λ", start=start)


def _output_dots(case: Case, size: int) -> Trace:
    """Make the trace with a dot on each unit's curve. The frames supply its positions."""
    marker = {
        "color": [style.colour(i) for i in range(len(case.units))],
        "size": size,
        "line": {"color": style.INK, "width": 1},
    }
    return style.points(
        "Outputs",
        [],
        [],
        marker,
        showlegend=False,
        text=[style.escape_plotly(unit.name) for unit in case.units],
        hovertemplate=f"%{{text}}: %{{x:{style.power_format(case.scale)}}} MW<extra></extra>",
    )


def _caption(case: Case, response: LambdaResponse) -> str:
    """Give λ, the outputs (or their total if there are many units) and the balance."""
    step, scale = response.step, case.scale
    if len(case.units) <= _MAX_UNITS_IN_CAPTION:
        pairs = zip(case.units, step.dispatch, strict=True)
        supply = ", ".join(f"{unit.name} {scale.format_power(p, 1)}" for unit, p in pairs) + " MW"
    else:
        supply = f"{scale.format_power(response.delivered, 1)} MW delivered"
    price = f"λ = {scale.format_price(step.lambda_, 3)} {case.currency}/MWh"
    return f"{price}: {supply} · {describe_balance(step.mismatch, scale)}"


def iteration_chart(case: Case, solution: EqualLambda, step_count: int) -> Figure:
    """Draw the first `step_count` estimates of λ, numbered, on the curve of mismatch against λ."""
    steps = solution.steps[:step_count]
    by_lambda = sorted([*(response.step for response in solution.responses), *solution.steps])
    curve = style.line(
        "Mismatch ΔP",
        [step.lambda_ for step in by_lambda],
        [-step.mismatch for step in by_lambda],
        style.MUTED,
    )
    estimates = style.points(
        "Estimates of λ",
        [step.lambda_ for step in steps],
        [-step.mismatch for step in steps],
        {"color": style.INK, "size": 11},
        mode="markers+text",
        text=[str(k) if k <= 3 or k == step_count else "" for k in range(1, step_count + 1)],
        textposition="top right",
        cliponaxis=False,
    )
    return style.figure(
        [curve, estimates],
        hash(case),
        xaxis=style.axis(f"λ ({case.currency}/MWh)"),
        yaxis=style.axis("Mismatch ΔP: unmet demand (MW)"),
        shapes=[style.horizontal_line("Balance", 0)],
    )
