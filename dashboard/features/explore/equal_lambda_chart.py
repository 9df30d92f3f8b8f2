"""Incremental cost curves and the supply that they add up to, with a price to slide across them."""

from typing import Any

from dashboard.analysis.equal_lambda import EqualLambda, Response
from dashboard.charts import style
from dashboard.charts.style import Figure
from dashboard.text import balance
from edcore.case import Case

_NAMED = 15


def incremental_costs(case: Case, found: EqualLambda) -> Figure:
    units, responses, few = case.units, found.responses, len(case.units) <= _NAMED
    per_mwh, scale = f"{case.currency}/MWh", case.scale
    curves = [
        style.line(
            unit.name,
            [p for p, _ in curve],
            [price for _, price in curve],
            style.colour(i),
            2.5 if few else 1.2,
            showlegend=few,
        )
        for i, (unit, curve) in enumerate(zip(units, found.curves, strict=True))
    ]
    prices, delivered = (
        [r.step.lambda_ for r in responses],
        style.rounded(r.delivered for r in responses),
    )
    right: dict[str, Any] = {"xaxis": "x2", "showlegend": False}
    ends = [prices[0], prices[-1]]
    data = [
        style.line("Delivered", delivered, prices, style.MUTED, 2.5, **right),
        style.line("Demand", [case.demand] * 2, ends, style.INK, 1.5, "dash", xaxis="x2"),
    ]
    edges = [0.0, *(edge for unit in units for edge in unit.window)]
    widths = [1.05 * min(edges), 1.05 * max(edges) or scale.power_unit]
    margin = 0.05 * (delivered[-1] - delivered[0]) or scale.power_unit
    totals = [min(delivered) - margin, max(delivered) + margin]
    dots = {
        "color": [style.colour(i) for i in range(len(units))],
        "size": 13 if few else 8,
        "line": {"color": style.INK, "width": 1},
    }
    names = {
        "text": [style.escape_plotly(unit.name) for unit in units],
        "hovertemplate": f"%{{text}}: %{{x:{style.power_format(scale)}}} MW<extra></extra>",
    }
    # With losses the curves move too, because the penalty factors change with the outputs.
    still, shifting = ([], curves) if case.losses else (curves, [])
    moving = [
        *shifting,
        style.line("λ", [], [], style.INK, 2),
        style.line("λ", [], [], style.INK, 2, **right),
        style.points("Outputs", [], [], dots, showlegend=False, **names),
        style.points("Delivered", [], [], {"color": style.INK, "size": 13}, **right),
    ]

    def frame(response: Response) -> tuple[str, list[style.Trace]]:
        step, level = response.step, [response.step.lambda_] * 2
        scaled = found.delivered_curves(response) if shifting else []
        outputs = ", ".join(
            f"{u.name} {scale.power(p, 1)}" for u, p in zip(units, step.dispatch, strict=True)
        )
        total = f"{scale.power(response.delivered, 1)} MW delivered"
        shown = f"{outputs} MW" if len(units) <= 4 else total
        price = f"λ = {scale.price(step.lambda_, 3)} {per_mwh}"
        return f"{price}: {shown} · {balance(step.mismatch, scale)}", [
            *(
                {"x": curve["x"], "y": style.rounded(heights, 6)}
                for curve, heights in zip(shifting, scaled, strict=True)
            ),
            {"x": widths, "y": level},
            {"x": totals, "y": level},
            {"x": style.rounded(step.dispatch, 6), "y": style.rounded(response.incremental, 6)},
            {"x": [response.delivered], "y": level[:1]},
        ]

    title = "Incremental cost" + " × penalty factor" * bool(case.losses)
    drawn = style.figure(
        data + still,
        hash(case),
        xaxis=style.axis("A unit's output (MW)", domain=[0, 0.6], range=widths),
        xaxis2=style.axis("Total delivered (MW)", domain=[0.66, 1], range=totals, nticks=4),
        yaxis=style.axis(f"{title} ({per_mwh})", range=ends),
    )
    answer = prices.index(found.steps[-1].lambda_)
    return style.with_frames(drawn, moving, map(frame, responses), "λ", start=answer * 2 // 3)


def guesses(case: Case, found: EqualLambda, shown: int) -> Figure:
    """The iteration's first guesses, numbered, on the curve of surplus against price."""
    steps = found.steps[:shown]
    curve = sorted([*(r.step for r in found.responses), *found.steps])
    tried = style.points(
        "Guesses",
        [step.lambda_ for step in steps],
        [step.mismatch for step in steps],
        {"color": style.INK, "size": 11},
        mode="markers+text",
        text=[str(k) if k <= 3 or k == shown else "" for k in range(1, shown + 1)],
        textposition="top left",
        cliponaxis=False,
    )
    return style.figure(
        [
            style.line(
                "Surplus", [s.lambda_ for s in curve], [s.mismatch for s in curve], style.MUTED
            ),
            tried,
        ],
        hash(case),
        xaxis=style.axis(f"λ ({case.currency}/MWh)"),
        yaxis=style.axis("Surplus (MW)"),
        shapes=[style.level("Balance", 0)],
    )
