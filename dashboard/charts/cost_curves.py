"""Each unit's cost curve in a panel of its own, with what is forbidden and where it stands."""

from collections.abc import Sequence
from functools import lru_cache
from math import floor, log10
from typing import Any

from dashboard.analysis.cost_curves import stretches, unit_costs
from dashboard.charts import style
from dashboard.charts.style import Figure, Panels, Trace
from edcore.case import Case, RippleOrigin, Unit

PANELS = 6


def cost_curves(
    case: Case,
    shown: Sequence[int],
    dispatch: Sequence[float] | None = None,
    optimum: Sequence[float] | None = None,
    *,
    label: str = "Best so far",
    columns: int = PANELS,
) -> Figure:
    panels = Panels(columns, width=125, height=125)
    marks = [
        (name, outputs, unit_costs(case, outputs))
        for name, outputs in (("Optimum", optimum), (label, dispatch))
        if outputs is not None
    ]
    hover = f"%{{x:{style.power_format(case.scale)}}} MW, %{{y:{style.cost_format(case.scale)}}}"
    for i in shown:
        unit, colour = case.units[i], style.colour(i)
        traces = list(_curve(unit, case.ripple_origin, colour))
        for name, outputs, costs in marks:
            dot = {"color": colour, "size": 11, "line": {"color": style.INK, "width": 1}}
            marker = style.optimum_marker() if name == "Optimum" else dot
            first = {"showlegend": i == shown[0], "legendgroup": name, "cliponaxis": False}
            traces.append(style.points(name, [outputs[i]], [costs[i]], marker, **first))
        traces = [trace | {"hovertemplate": hover} for trace in traces]
        margin = 0.05 * (unit.pmax - unit.pmin) or case.scale.power_unit
        title = f'<b><span style="color:{colour}">{style.escape_plotly(unit.name, 18)}</span></b>'
        k = panels.add(title, traces, _sparse(unit.pmin - margin, unit.pmax + margin), {})
        panels.shapes += shading(unit, k)
        panels.annotations += fuel_names(unit, k)
    for shape in {shape["name"]: shape for shape in panels.shapes}.values():
        shape["showlegend"] = True
    view = [(i, case.units[i].pmin, case.units[i].pmax) for i in shown]
    drawn = panels.figure(view, "Output (MW)", f"Cost ({case.currency}/h)")
    drawn["layout"]["showlegend"] = bool(marks or panels.shapes)  # Even an empty one takes time.
    return drawn


def _sparse(low: float, high: float) -> dict[str, Any]:
    """An axis with the fewest ticks that give it a scale, since more collide in a narrow panel.

    Plotly rounds range / nticks up to 2, 5 or 10 times a power of ten, and still does if zoomed.
    """

    def ticks(most: int) -> int:
        rough = (high - low) / most
        step = next(s for m in (2, 5, 10, 20) if (s := m * 10 ** floor(log10(rough))) > rough)
        return int(high // step + -low // step) + 1

    return {"range": [low, high], "nticks": next((n for n in (2, 3, 4) if ticks(n) > 1), 5)}


@lru_cache(maxsize=256)
def _curve(unit: Unit, ripple_origin: RippleOrigin, colour: str) -> tuple[Trace, ...]:
    """Solid where the unit may run, and dotted where it may not."""
    found = stretches(Case("", 0, (unit,), ripple_origin=ripple_origin), unit)
    traces = []
    for allowed in (False, True):
        own = [stretch for stretch in found if stretch.allowed == allowed]
        x = [p for stretch in own for p in (*style.rounded(stretch.output, 7), None)]
        y = [cost for stretch in own for cost in (*style.rounded(stretch.cost), None)]
        look = (2.5, "solid") if allowed else (1.2, "dot")
        traces.append(style.line(unit.name, x, y, colour, *look, showlegend=False))
    if unit.pmin == unit.pmax:
        traces[-1]["mode"] = "markers"
    return tuple(trace for trace in traces if trace["x"])


def shading(unit: Unit, k: str) -> list[dict[str, Any]]:
    def band(name: str, start: float, end: float, fill: str) -> dict[str, Any]:
        return {
            "type": "rect",
            "name": name,
            "x0": start,
            "x1": end,
            "fillcolor": fill,
            "line": {"width": 0},
        }

    edge = {"color": style.MUTED, "width": 1, "dash": "dash"}
    shapes = [
        *(band("Beyond ramp limits", *span, style.FAINT) for span in style.beyond_ramps(unit)),
        *(band("Prohibited zone", *zone, style.FORBIDDEN) for zone in unit.zones),
        *(
            {"type": "line", "name": "Fuel change", "x0": c.pmin, "x1": c.pmin, "line": edge}
            for c in unit.curves[1:]
        ),
    ]
    place = {"xref": f"x{k}", "yref": f"y{k} domain", "y0": 0, "y1": 1, "layer": "below"}
    return [shape | place for shape in shapes]


def fuel_names(unit: Unit, k: str) -> list[dict[str, Any]]:
    look = {"xref": f"x{k}", "yref": f"y{k} domain", "y": 1, "yanchor": "top", "showarrow": False}
    return [
        {
            "text": style.escape_plotly(fuel.fuel, 7),
            "x": (fuel.pmin + fuel.pmax) / 2,
            "font": {"size": 12},
        }
        | look
        for fuel in (unit.fuels if len(unit.fuels) <= 4 else ())
    ]
