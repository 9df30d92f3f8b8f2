"""A chart of measured costs and the curve fitted to them."""

from dashboard.charts import style
from dashboard.charts.style import Figure
from dashboard.features.system.curve_fit import Fit


def fit_chart(fit: Fit, currency: str, colour: str) -> Figure:
    """Draw the points and the fitted curve, with the residuals below them."""
    dot = {"color": style.INK, "size": 9}
    return style.figure(
        [
            style.line("Fitted curve", *fit.curve, colour, 2.5),
            style.points("Measured", fit.outputs, fit.costs, dot),
            style.points("Residual", fit.outputs, fit.residuals, dot, yaxis="y2", showlegend=False),
        ],
        (min(fit.outputs), max(fit.outputs)),
        xaxis=style.axis("Output (MW)", anchor="y2"),
        yaxis=style.axis(f"Cost ({currency}/h)", domain=[0.3, 1]),
        yaxis2=style.axis(
            f"Residual ({currency}/h)",
            domain=[0, 0.22],
            zeroline=True,
            zerolinecolor=colour,
            nticks=4,
        ),
    )
