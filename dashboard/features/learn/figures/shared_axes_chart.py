"""Several units' costs, or incremental costs, on one pair of axes."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from dashboard.analysis.cost_curves import Stretch, stretches, unit_costs
from dashboard.charts import style
from dashboard.charts.style import Figure, Trace
from dashboard.features.learn.figures.incremental_cost import incremental_costs, slope_stretches
from edcore.case import Case

_NAMED = 15


class Marked(NamedTuple):
    """A dispatch to draw as dots."""

    label: str
    dispatch: tuple[float, ...]


def costs(
    case: Case, shown: Sequence[int], marked: Marked | None, optimum: Sequence[float] | None
) -> Figure:
    curves = {i: stretches(case, case.units[i]) for i in shown}
    hover = style.cost_format(case.scale)
    return style.figure(
        _traces(case, curves, unit_costs, marked, optimum, hover),
        ("costs", hash(case)),
        xaxis=style.axis("Output (MW)", rangemode="tozero"),
        yaxis=style.axis(f"Cost ({case.currency}/h)", rangemode="tozero"),
    )


def slopes(
    case: Case,
    shown: Sequence[int],
    marked: Marked | None,
    optimum: Sequence[float] | None,
    price: float | None,
) -> Figure:
    curves = {i: slope_stretches(case, i) for i in shown}
    per_mwh, hover = f"{case.currency}/MWh", f",.{case.scale.price_decimals(3)}f"
    data, shapes = _traces(case, curves, incremental_costs, marked, optimum, hover), []
    if optimum is not None and price is not None:
        at = incremental_costs(case, optimum)
        x = [p for i in shown for p in (optimum[i], optimum[i], None)]
        y = [height for i in shown for height in (at[i], price, None)]
        data.append(style.line("", x, y, style.INK, 1.5, "dot", showlegend=False, hoverinfo="skip"))
        shapes.append(style.level(f"λ = {case.scale.price(price, 3)} {per_mwh}", price))
    return style.figure(
        data,
        ("slopes", hash(case)),
        xaxis=style.axis("Output (MW)"),
        yaxis=style.axis(f"Incremental cost ({per_mwh})"),
        shapes=shapes,
    )


def dot(colour: str | list[str]) -> dict[str, Any]:
    return {"color": colour, "size": 13, "line": {"color": style.INK, "width": 1}}


def joined(found: Sequence[Stretch], allowed: bool) -> tuple[list[Any], list[Any]]:
    """The stretches that are allowed, or are not, as one line with breaks."""
    own = [stretch for stretch in found if stretch.allowed == allowed]
    return (
        [p for stretch in own for p in (*style.rounded(stretch.output, 6), None)],
        [height for stretch in own for height in (*style.rounded(stretch.cost, 6), None)],
    )


def _traces(
    case: Case,
    curves: dict[int, list[Stretch]],
    heights: Callable[[Case, Sequence[float]], list[float]],
    marked: Marked | None,
    optimum: Sequence[float] | None,
    hover: str,
) -> list[Trace]:
    data = []
    for i, found in curves.items():
        name, colour, named = case.units[i].name, style.colour(i), len(curves) <= _NAMED
        data += [
            style.line(name, *joined(found, False), colour, 1.2, "dot", showlegend=False),
            style.line(name, *joined(found, True), colour, 3, showlegend=named),
        ]

    def mark(name: str, dispatch: Sequence[float], marker: dict[str, Any]) -> Trace:
        at = heights(case, dispatch)
        return style.points(name, [dispatch[i] for i in curves], [at[i] for i in curves], marker)

    if marked:
        data.append(mark(*marked, dot(style.MUTED)))
    if optimum is not None:
        data.append(mark("Optimum", optimum, style.optimum_marker()))
    template = f"%{{x:{style.power_format(case.scale)}}} MW, %{{y:{hover}}}"
    return [trace | {"hovertemplate": template} for trace in data if trace["x"]]
