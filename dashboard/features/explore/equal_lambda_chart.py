"""Charts of the incremental cost curves with a line at λ to drag, and of the lambda iteration."""

from typing import Any

from dashboard.analysis.equal_lambda import EqualLambda, LambdaResponse
from dashboard.charts import style
from dashboard.charts.handles import Handle, with_handles
from dashboard.charts.style import Caption, Figure, Trace
from dashboard.features.explore.curve_labels import CurveLabel, name_units, place_labels
from dashboard.text import describe_balance, format_hourly_cost
from edcore.case import Case
from edcore.text import join_words, number

_MAX_BOLD_CURVES = 15
_MAX_UNITS_IN_CAPTION = 6
_MAX_LABEL_LENGTH = 28


def incremental_cost_chart(case: Case, solution: EqualLambda) -> Figure:
    """Draw the units' incremental costs beside their total supply, with a handle for λ."""
    scale, responses = case.scale, solution.responses
    groups = solution.identical_units()
    names = [name_units(case, group) for group in groups]
    drawn_units = [group[0] for group in groups]
    has_few_curves = len(groups) <= _MAX_BOLD_CURVES
    curves = [
        style.line(
            name,
            [p for p, _ in solution.curves[i]],
            [price for _, price in solution.curves[i]],
            style.colour(i),
            2.5 if has_few_curves else 1.2,
        )
        for name, i in zip(names, drawn_units, strict=True)
    ]
    prices = [response.step.lambda_ for response in responses]
    delivered = style.rounded(response.delivered for response in responses)
    price_range = prices[0], prices[-1]
    limits = [0.0, *(limit for unit in case.units for limit in unit.effective_limits)]
    output_range = 1.08 * min(limits), 1.08 * max(limits) or scale.power_unit
    margin = 0.05 * (delivered[-1] - delivered[0]) or scale.power_unit
    total_range = min(delivered) - margin, max(delivered) + margin
    curves_at_solution = [
        [(p, price * solution.penalty_factors[i]) for p, price in solution.curves[i]]
        for i in drawn_units
    ]
    shown_names = [name[:_MAX_LABEL_LENGTH] for name in names]
    labels = place_labels(curves_at_solution, shown_names, output_range, price_range)
    curves.append(_label_trace(labels, names, drawn_units))

    static = [
        style.line("Delivered", delivered, prices, style.MUTED, 2.5, xaxis="x2"),
        style.line("Demand", [case.demand] * 2, price_range, style.INK, 1.5, "dash", xaxis="x2"),
    ]
    moving = [
        style.line("λ", [], [], style.INK, 2, hoverinfo="skip"),
        style.line("λ", [], [], style.INK, 2, xaxis="x2", hoverinfo="skip"),
        _output_dots(case, names, drawn_units, size=13 if has_few_curves else 8),
        style.points("Delivered", [], [], {"color": style.INK, "size": 13}, xaxis="x2"),
    ]
    lambda_trace = len(static) + len(curves)
    # With losses the curves move too, because the penalty factors change with the outputs.
    if case.losses:
        moving = curves + moving
    else:
        static += curves

    def frame(response: LambdaResponse) -> tuple[Caption, list[Trace]]:
        step, factors = response.step, response.penalty_factors
        changes: list[Trace] = []
        if case.losses:
            for i in drawn_units:
                heights = (price * factors[i] for _, price in solution.curves[i])
                changes.append({"y": style.rounded(heights, 6)})
            growth = [factors[i] / solution.penalty_factors[i] for i in drawn_units]
            changes.append({"y": style.rounded((k.y * growth[k.curve] for k in labels), 6)})
        changes += [
            {"x": output_range, "y": [step.lambda_] * 2},
            {"x": total_range, "y": [step.lambda_] * 2},
            {
                "x": style.rounded((step.dispatch[i] for i in drawn_units), 6),
                "y": style.rounded((response.incremental[i] for i in drawn_units), 6),
            },
            {"x": [response.delivered], "y": [step.lambda_]},
        ]
        return _caption(case, response), changes

    title = "Incremental cost × penalty factor" if case.losses else "Incremental cost"
    y_axis = style.axis(f"{title} ({case.currency}/MWh)", range=price_range)
    y_axis["title"]["font"] = {"size": 15}
    figure = style.figure(
        static,
        hash(case),
        xaxis=style.axis("A unit's output (MW)", domain=[0, 0.62], range=output_range),
        xaxis2=style.axis("Delivered (MW)", domain=[0.68, 1], range=total_range, nticks=4),
        yaxis=y_axis,
        annotations=[_demand_label(case)],
        showlegend=False,
        margin={"l": 70, "r": 45, "t": 30, "b": 45},
    )
    # The line starts below the solution, which is left for the user to find.
    start = prices.index(solution.steps[-1].lambda_) * 2 // 3
    handle = Handle(
        key=0,
        label="λ",
        unit=f"{case.currency}/MWh",
        points=[(lambda_trace, 0), (lambda_trace + 1, 1)],
        value=prices[start],
        min=prices[0],
        max=prices[-1],
        step=prices[1] - prices[0],
        stops=[round(price, scale.price_decimals()) for price in prices],
    )
    figure = style.with_frames(figure, moving, map(frame, responses), start=start)
    return with_handles(figure, "line", [handle], hash(case))


def _label_trace(labels: list[CurveLabel], names: list[str], drawn_units: list[int]) -> Trace:
    """Write each curve's name beside it, in its colour."""
    colours = [style.colour(drawn_units[label.curve]) for label in labels]
    return style.points(
        "Names",
        [label.x for label in labels],
        [label.y for label in labels],
        {"color": style.TRANSPARENT, "size": 9},  # It keeps the text clear of an output's dot.
        mode="markers+text",
        text=[style.escape_plotly(names[k.curve], _MAX_LABEL_LENGTH) for k in labels],
        textposition=[label.position for label in labels],
        textfont={"size": 14, "color": colours, "weight": 600},
        cliponaxis=False,
        hoverinfo="skip",
    )


def _demand_label(case: Case) -> dict[str, Any]:
    return {
        "text": f"Demand {number(case.demand)} MW",
        "xref": "x2",
        "x": case.demand,
        "yref": "paper",
        "y": 1,
        "yanchor": "bottom",
        "showarrow": False,
    }


def _output_dots(case: Case, names: list[str], drawn_units: list[int], size: int) -> Trace:
    """Make the trace with a dot on each curve. The frames supply its positions."""
    marker = {
        "color": [style.colour(i) for i in drawn_units],
        "size": size,
        "line": {"color": style.INK, "width": 1},
    }
    return style.points(
        "Outputs",
        [],
        [],
        marker,
        text=[style.escape_plotly(name) for name in names],
        hovertemplate=f"%{{text}}: %{{x:{style.power_format(case.scale)}}} MW<extra></extra>",
    )


def _caption(case: Case, response: LambdaResponse) -> Caption:
    """Give λ, the balance and the cost, and then the outputs, or their total if there are many."""
    step, scale = response.step, case.scale
    price = f"λ = {scale.format_price(step.lambda_, 3)} {case.currency}/MWh"
    cost = f"costs {format_hourly_cost(response.cost, case)}"
    if len(case.units) <= _MAX_UNITS_IN_CAPTION:
        pairs = zip(case.units, step.dispatch, strict=True)
        outputs = (f"{unit.name[:20]} {scale.format_power(p, 1)}" for unit, p in pairs)
        supply = f"{', '.join(outputs)} MW"
    else:
        supply = f"The units generate {scale.format_power(sum(step.dispatch), 1)} MW"
    if case.losses:
        supply += f" · loss {scale.format_power(step.loss, 1)} MW"
    ignored = []
    if case.has_valve_points:
        ignored.append("valve points")
    if any(unit.zones for unit in case.units):
        ignored.append("prohibited zones")
    if ignored:
        supply += f" · ignoring {join_words(ignored)}"
    return Caption(f"{price} · {describe_balance(step.mismatch, scale)} · {cost}", supply)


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
