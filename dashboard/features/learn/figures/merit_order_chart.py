"""A chart of the merit order as a supply curve, with a slider for the demand."""

from dashboard.charts import style
from dashboard.charts.style import Figure, Trace
from dashboard.features.learn.figures.merit_order import (
    MarketClearing,
    SupplyBlock,
    clear_market,
    supply_curve,
)
from dashboard.features.learn.figures.slider_stops import round_values
from edcore.case import Case

_MAX_SLIDER_STOPS = 60
_MAX_LABELLED_UNITS = 12
_SURPLUS_HATCHING = {"shape": "/", "size": 7, "solidity": 0.12, "fgcolor": style.MUTED}


def merit_order_chart(case: Case, *, with_price: bool) -> Figure:
    """Draw the supply curve and the demand. `with_price` adds λ, the surpluses and the slider."""
    blocks = supply_curve(case)
    capacity = blocks[-1].end
    per_mwh = f"{case.currency}/MWh"
    heights = [0.0, *(block.incremental for block in blocks)]
    margin = 0.1 * (max(heights) - min(heights)) or case.scale.price_unit
    y_min, y_max = min(heights) - margin, max(heights) + margin
    labelled = blocks if len(blocks) <= _MAX_LABELLED_UNITS else []
    figure = style.figure(
        [_block_trace(case, block) for block in blocks],
        ("merit", hash(case)),
        xaxis=style.axis("Cumulative capacity, cheapest first (MW)", range=[0, capacity]),
        yaxis=style.axis(f"Incremental cost ({per_mwh})", range=[y_min, y_max]),
        annotations=[_block_label(case, block) for block in labelled],
    )
    demand_y = [min(heights), y_max]
    demand_line = style.line("Demand", [case.demand] * 2, demand_y, style.INK, 2)
    if not with_price:
        return figure | {"data": [*figure["data"], demand_line]}
    moving = [
        style.line("Surplus", [], [], style.MUTED, 1, fill="toself", hoverinfo="skip")
        | {"fillcolor": style.TRANSPARENT, "fillpattern": _SURPLUS_HATCHING},
        demand_line,
        style.line("λ", [], [], style.INK, 2, "dash"),
    ]

    def frame(clearing: MarketClearing) -> tuple[str, list[Trace]]:
        price, scale = clearing.marginal.incremental, case.scale
        outline = [
            corner
            for block, surplus in zip(blocks, clearing.surpluses, strict=True)
            if surplus
            for corner in (*_rectangle(block, block.incremental, price), (None, None))
        ]
        return (
            f"{scale.format_power(clearing.demand, 1)} MW: λ = {scale.format_price(price, 2)} "
            f"{per_mwh}, set by "
            f"{case.units[clearing.marginal.unit].name} · total surplus "
            f"{scale.format_cost(sum(clearing.surpluses))} {case.currency}/h",
            [
                {"x": [x for x, _ in outline], "y": [y for _, y in outline]},
                {"x": [clearing.demand] * 2, "y": demand_y},
                {"x": [0, capacity], "y": [price] * 2},
            ],
        )

    demands = sorted({*round_values(0, capacity, _MAX_SLIDER_STOPS), case.demand})
    frames = [frame(clear_market(blocks, demand)) for demand in demands]
    return style.with_frames(figure, moving, frames, "Demand", start=demands.index(case.demand))


def _rectangle(block: SupplyBlock, low: float, high: float) -> list[tuple[float, float]]:
    """Return the closed outline of a rectangle as wide as the block."""
    left, right = block.start, block.end
    return [(left, low), (left, high), (right, high), (right, low), (left, low)]


def _block_trace(case: Case, block: SupplyBlock) -> Trace:
    colour = style.colour(block.unit)
    x, y = zip(*_rectangle(block, 0, block.incremental), strict=True)
    fill = {"fill": "toself", "fillcolor": style.with_opacity(colour, 0.6), "showlegend": False}
    return style.line(case.units[block.unit].name, x, y, colour, 3, "solid", **fill)


def _block_label(case: Case, block: SupplyBlock) -> Trace:
    return {
        "text": style.escape_plotly(case.units[block.unit].name, 12),
        "showarrow": False,
        "x": (block.start + block.end) / 2,
        "y": 0,
        "yanchor": "top",
        "yshift": -4,
    }
