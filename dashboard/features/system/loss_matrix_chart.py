"""The B matrix as a heat map, on which a mistyped sign or power of ten stands out."""

from dashboard.charts import style
from dashboard.charts.outputs import unit_axis
from dashboard.charts.style import Figure
from edcore.case import Case, Losses

_DIVERGING = [[0, "#0072B2"], [0.5, "#F2F2F2"], [1, "#D55E00"]]


def loss_matrix(case: Case, losses: Losses) -> Figure:
    places = list(range(1, len(case.units) + 1))
    heat = {
        "type": "heatmap",
        "x": places,
        "y": places,
        "z": [list(row) for row in losses.B],
        "zmid": 0,
        "colorscale": _DIVERGING,
        "xgap": int(len(places) <= 40),
        "ygap": int(len(places) <= 40),
        "hovertemplate": "Row %{y}, column %{x}: %{z}<extra></extra>",
        "colorbar": {
            "title": {"text": f"B ({'per unit' if losses.base_mva else '1/MW'})", "side": "right"},
            "exponentformat": "none",
            "thickness": 14,
        },
    }
    return style.figure(
        [heat],
        xaxis=unit_axis(case),
        yaxis=unit_axis(case) | {"autorange": "reversed"},
        showlegend=False,
    )
