"""The loss as all outputs grow together, and as each changes alone."""

from collections.abc import Sequence

from dashboard.charts import style
from dashboard.charts.style import Figure
from dashboard.features.learn.figures.losses import in_proportion, loss_at, one_by_one
from dashboard.features.learn.figures.shared_axes_chart import Marked, dot
from edcore.case import Case


def total_loss(case: Case, marked: Marked) -> Figure:
    x, y = in_proportion(case, marked.dispatch)
    return style.figure(
        [
            style.line("Loss", x, y, style.INK, 3),
            style.line("If it were proportional", [0, x[-1]], [0, y[-1]], style.MUTED, 1.5, "dash"),
            style.points(marked.label, x[-1:], y[-1:], dot(style.MUTED)),
        ],
        ("loss", hash(case)),
        xaxis=style.axis("Total generation, every unit in proportion (MW)", hoverformat=",.4~r"),
        yaxis=style.axis("Loss (MW)", hoverformat=",.4~r"),
    )


def losses_by_unit(case: Case, shown: Sequence[int], marked: Marked) -> Figure:
    curves = one_by_one(case, marked.dispatch)
    return style.figure(
        [
            *(style.line(case.units[i].name, *curves[i], style.colour(i), 3) for i in shown),
            style.points(marked.label, [0], [loss_at(case, marked.dispatch)], dot(style.MUTED)),
        ],
        ("unit-losses", hash(case)),
        xaxis=style.axis("Change in one unit's output (MW)", hoverformat=",.4~r"),
        yaxis=style.axis("Loss of the whole system (MW)", hoverformat=",.4~r"),
    )
