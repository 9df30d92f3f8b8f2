"""The merit order as a stack, with a demand to slide along it."""

from dashboard.charts import style
from dashboard.charts.style import Figure, Trace
from dashboard.features.learn.figures.merit_order import Block, Clearing, cleared, stack
from dashboard.features.learn.figures.slider_stops import round_values
from edcore.case import Case

_STOPS, _NAMED = 60, 12
_SURPLUS = {"shape": "/", "size": 7, "solidity": 0.12, "fgcolor": style.MUTED}


def merit_order(case: Case, *, priced: bool) -> Figure:
    """Unless `priced`, only the stack and the demand."""
    blocks, per_mwh = stack(case), f"{case.currency}/MWh"
    heights = [0.0, *(block.incremental for block in blocks)]
    margin = 0.1 * (max(heights) - min(heights)) or case.scale.price_unit
    ends = [min(heights) - margin, max(heights) + margin]
    drawn = style.figure(
        [_block(case, block) for block in blocks],
        ("merit", hash(case)),
        xaxis=style.axis("Capacity, from the cheapest up (MW)", range=[0, blocks[-1].end]),
        yaxis=style.axis(f"Incremental cost ({per_mwh})", range=ends),
        annotations=[_name(case, block) for block in blocks] * (len(blocks) <= _NAMED),
    )
    upright = [min(heights), ends[1]]
    demand = style.line("Demand", [case.demand] * 2, upright, style.INK, 2)
    if not priced:
        return drawn | {"data": [*drawn["data"], demand]}
    moving = [
        style.line("Surplus", [], [], style.MUTED, 1, fill="toself", hoverinfo="skip")
        | {"fillcolor": style.CLEAR, "fillpattern": _SURPLUS},
        demand,
        style.line("λ", [], [], style.INK, 2, "dash"),
    ]

    def frame(at: Clearing) -> tuple[str, list[Trace]]:
        price, scale = at.marginal.incremental, case.scale
        outline = [
            corner
            for block, surplus in zip(blocks, at.surpluses, strict=True)
            if surplus
            for corner in (*_corners(block, block.incremental, price), (None, None))
        ]
        return (
            f"{scale.power(at.demand, 1)} MW: λ = {scale.price(price, 2)} {per_mwh}, set by "
            f"{case.units[at.marginal.unit].name} · total surplus "
            f"{scale.cost(sum(at.surpluses))} {case.currency}/h",
            [
                {"x": [x for x, _ in outline], "y": [y for _, y in outline]},
                {"x": [at.demand] * 2, "y": upright},
                {"x": [0, blocks[-1].end], "y": [price] * 2},
            ],
        )

    demands = sorted({*round_values(0, blocks[-1].end, _STOPS), case.demand})
    frames = [frame(cleared(blocks, own)) for own in demands]
    return style.with_frames(drawn, moving, frames, "Demand", start=demands.index(case.demand))


def _corners(block: Block, low: float, high: float) -> list[tuple[float, float]]:
    left, right = block.start, block.end
    return [(left, low), (left, high), (right, high), (right, low), (left, low)]


def _block(case: Case, block: Block) -> Trace:
    colour = style.colour(block.unit)
    x, y = zip(*_corners(block, 0, block.incremental), strict=True)
    fill = {"fill": "toself", "fillcolor": style.faded(colour, 0.6), "showlegend": False}
    return style.line(case.units[block.unit].name, x, y, colour, 3, "solid", **fill)


def _name(case: Case, block: Block) -> Trace:
    below = {"x": (block.start + block.end) / 2, "y": 0, "yanchor": "top", "yshift": -4}
    return {
        "text": style.escape_plotly(case.units[block.unit].name, 12),
        "showarrow": False,
    } | below
