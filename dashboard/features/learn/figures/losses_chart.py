"""Charts of the transmission loss, as all outputs grow together and as each changes alone."""

from collections.abc import Sequence

from dashboard.charts import style
from dashboard.charts.style import Figure
from dashboard.features.learn.figures.losses import loss_at, total_loss_curve, unit_loss_curves
from dashboard.features.learn.figures.shared_axes_chart import MarkedDispatch, dot_marker
from edcore.case import Case


def total_loss_chart(case: Case, marked: MarkedDispatch) -> Figure:
    """Draw the loss against total generation, with a straight line for comparison."""
    x, y = total_loss_curve(case, marked.dispatch)
    return style.figure(
        [
            style.line("Loss", x, y, style.INK, 3),
            style.line("If it were proportional", [0, x[-1]], [0, y[-1]], style.MUTED, 1.5, "dash"),
            style.points(marked.label, x[-1:], y[-1:], dot_marker(style.MUTED)),
        ],
        ("loss", hash(case)),
        xaxis=style.axis("Total generation, every unit in proportion (MW)", hoverformat=",.4~r"),
        yaxis=style.axis("Loss (MW)", hoverformat=",.4~r"),
    )


def unit_losses_chart(case: Case, units: Sequence[int], marked: MarkedDispatch) -> Figure:
    """Draw the loss as each of these units moves away from the marked dispatch."""
    curves = unit_loss_curves(case, marked.dispatch)
    loss = loss_at(case, marked.dispatch)
    return style.figure(
        [
            *(style.line(case.units[i].name, *curves[i], style.colour(i), 3) for i in units),
            style.points(marked.label, [0], [loss], dot_marker(style.MUTED)),
        ],
        ("unit-losses", hash(case)),
        xaxis=style.axis("Change in one unit's output (MW)", hoverformat=",.4~r"),
        yaxis=style.axis("Total loss (MW)", hoverformat=",.4~r"),
    )
