"""Our trials of a paper's experiment, beside the figures that it prints."""

from collections.abc import Sequence

from dashboard.charts import style
from dashboard.charts.style import Figure
from dashboard.features.compare.trials_chart import box, box_axis
from dashboard.papers.verdicts import CLOSE_PERCENT, Reproduction

_LEAST = 1e-16
"""Where a logarithmic axis draws a test function that has reached zero."""


def against_printed(side: Sequence[Reproduction]) -> Figure:
    first, places = side[0], range(len(side))
    to_zero = first.optimum == 0
    data = [
        box(
            k,
            own.row.label,
            [max(v, _LEAST) if to_zero else v for v in own.values],
            own.row.algorithm,
        )
        for k, own in enumerate(side)
    ]
    printed: dict[str, tuple[str, list[float | None]]] = {
        "Printed best": ("star", [own.row.best for own in side]),
        "Printed mean": ("circle-open", [own.row.mean for own in side]),
    }
    for name, (symbol, values) in printed.items():
        if any(value is not None for value in values):
            marker = {"symbol": symbol, "size": 13, "color": style.INK}
            data.append(style.points(name, [k + 0.35 for k in places], values, marker))
    penalised = first.own and first.experiment.penalty is not None
    title = ("Value" if first.row.function else "Cost") + " with penalty" * penalised
    y_axis = style.axis(title + " ($/h)" * (not first.row.function), hoverformat=",.8~g")
    close = [first.optimum * (1 + sign * CLOSE_PERCENT / 100) for sign in (-1, 1)]
    optimum = style.level(f"Optimum: {first.shown(first.optimum)}", first.optimum)
    return style.figure(
        data,
        (first.experiment.id, first.own),
        xaxis=box_axis([own.row.label for own in side]),
        yaxis=y_axis | {"type": "log", "exponentformat": "power"}
        if to_zero
        else y_axis | {"autorangeoptions": {"include": close}},
        shapes=[] if to_zero else [optimum],
    )
