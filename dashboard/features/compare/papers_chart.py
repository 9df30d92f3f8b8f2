"""A chart of our trials of a paper's experiment, beside the results that the paper reports."""

from collections.abc import Sequence

from dashboard.charts import style
from dashboard.charts.style import Figure, Trace
from dashboard.features.compare.trials_chart import box_axis, box_trace
from dashboard.papers.verdicts import CLOSE_PERCENT, Reproduction

_LOG_AXIS_FLOOR = 1e-16
"""The height at which a logarithmic axis draws a test function that has reached zero."""


def reproduction_chart(reproductions: Sequence[Reproduction]) -> Figure:
    """Draw a box of our trials for each row, with the reported best and mean beside it.

    The reproductions must all use the same model: the paper's, or ours.
    """
    first = reproductions[0]
    logarithmic = first.optimum == 0
    boxes = []
    for k, reproduction in enumerate(reproductions):
        values = reproduction.values
        if logarithmic:
            values = [max(value, _LOG_AXIS_FLOOR) for value in values]
        boxes.append(box_trace(k, reproduction.row.label, values, reproduction.row.algorithm))
    y_axis = style.axis(_objective_title(first), hoverformat=",.8~g")
    if logarithmic:
        y_axis |= {"type": "log", "exponentformat": "power"}
        shapes = []
    else:
        near_optimum = [first.optimum * (1 + sign * CLOSE_PERCENT / 100) for sign in (-1, 1)]
        y_axis |= {"autorangeoptions": {"include": near_optimum}}
        shapes = [
            style.horizontal_line(f"Optimum: {first.format_value(first.optimum)}", first.optimum)
        ]
    return style.figure(
        boxes + _reported_markers(reproductions),
        (first.experiment.id, first.is_paper_model),
        xaxis=box_axis([reproduction.row.label for reproduction in reproductions]),
        yaxis=y_axis,
        shapes=shapes,
    )


def _reported_markers(reproductions: Sequence[Reproduction]) -> list[Trace]:
    rows = [reproduction.row for reproduction in reproductions]
    series: list[tuple[str, str, list[float | None]]] = [
        ("Reported best", "star", [row.best for row in rows]),
        ("Reported mean", "circle-open", [row.mean for row in rows]),
    ]
    x = [k + 0.35 for k in range(len(rows))]
    return [
        style.points(name, x, values, {"symbol": symbol, "size": 13, "color": style.INK})
        for name, symbol, values in series
        if any(value is not None for value in values)
    ]


def _objective_title(reproduction: Reproduction) -> str:
    has_penalty = reproduction.is_paper_model and reproduction.experiment.penalty is not None
    if reproduction.row.function:
        return "Value with penalty" if has_penalty else "Value"
    return "Cost with penalty ($/h)" if has_penalty else "Cost ($/h)"
