"""The B matrix as a heat map, on which a mistyped sign or power of ten is easy to see."""

from dashboard.charts import style
from dashboard.charts.outputs import unit_axis
from dashboard.charts.style import Figure
from edcore.case import Case, Losses

_DIVERGING_COLOURS = [[0, "#0072B2"], [0.5, "#F2F2F2"], [1, "#D55E00"]]


def loss_matrix_chart(case: Case, losses: Losses) -> Figure:
    """Draw the B matrix, with negative coefficients in blue and positive ones in orange."""
    positions = list(range(1, len(case.units) + 1))
    cell_gap = 1 if len(positions) <= 40 else 0
    heat_map = {
        "type": "heatmap",
        "x": positions,
        "y": positions,
        "z": [list(row) for row in losses.B],
        "zmid": 0,
        "colorscale": _DIVERGING_COLOURS,
        "xgap": cell_gap,
        "ygap": cell_gap,
        "hovertemplate": "Row %{y}, column %{x}: %{z}<extra></extra>",
        "colorbar": {
            "title": {"text": f"B ({'per unit' if losses.base_mva else '1/MW'})", "side": "right"},
            "exponentformat": "none",
            "thickness": 14,
        },
    }
    return style.figure(
        [heat_map],
        xaxis=unit_axis(case),
        yaxis=unit_axis(case) | {"autorange": "reversed"},
        showlegend=False,
    )
