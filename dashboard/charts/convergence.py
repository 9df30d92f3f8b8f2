"""How a run's cost falls towards the proven optimum, and what goes on inside it."""

from collections.abc import Callable, Sequence
from typing import Any

from dashboard.analysis.optimum import plotted
from dashboard.charts import style
from dashboard.charts.style import Figure, Panels, Trace
from dashboard.words import hourly
from edcore.case import Case
from edcore.exact import GAP
from edcore.method.history import Record
from edcore.method.result import Result
from edcore.report import gap


def convergence(
    case: Case,
    result: Result | None,
    proof: Result | None,
    earlier: Sequence[Result] = (),
    *,
    against: str = "iteration",
    as_gap: bool = False,
    progress: float = 1.0,
) -> Figure:
    """`against` is a field of a record. Mid-run, the x axis leaves the curve room to grow."""
    as_gap = as_gap and proof is not None
    if result and not result.evaluations:
        against, earlier = "iteration", ()

    def height(cost: float) -> float:
        return plotted(cost, proof) if as_gap and proof else round(cost, 4)

    data = [
        style.line(
            f"{other.algorithm}, seed {other.seed}",
            *_series(other.history, against, lambda r: height(r.cost) if r.feasible else None),
            style.faded(style.algorithm_colour(other.algorithm), 0.35),
            1.5,
            showlegend=False,
        )
        for other in earlier
        if other.evaluations
    ]
    if data:
        data.append(style.line("Earlier runs", [None], [None], style.faded(style.MUTED, 0.5), 1.5))
    x_axis = style.axis(_x_title(result, against), rangemode="tozero")
    notes = []
    if result:
        data += _own_curves(result, against, height, as_gap)
        if 0 <= progress < 1 and result.evaluations:
            # Not a fixed range, each change of which would undo the visitor's zoom.
            end = _round_up(getattr(result.history[-1], against), progress)
            x_axis["autorangeoptions"] = {"minallowed": 0, "maxallowed": end}
        if as_gap and not any(record.feasible for record in result.history):
            notes.append(style.message("No feasible dispatch yet, so there is no gap to show."))
    y_axis = cost_axis(case, proof, as_gap)
    if not result and not data:
        notes.append(style.message("Press <b>Run</b> to watch a search close in on the optimum."))
        x_axis["range"] = [0, 200]
        optimum = gap.reference(proof) if proof else 0.0
        above = 0.01 * abs(optimum) or 1.0
        y_axis |= (
            {"range": [-2.2, 3]}
            if as_gap
            else {"range": [optimum - above / 10, optimum + above], "showticklabels": bool(proof)}
        )
    return style.figure(
        data or [style.points("", [None], [None], {}, showlegend=False)],
        (
            against,
            as_gap,
            proof and proof.cost,
            result and result.history[0].cost,
            result and result.algorithm,
        ),
        xaxis=x_axis,
        yaxis=y_axis,
        shapes=optimum_line(case, proof, as_gap),
        annotations=notes,
    )


def cost_axis(case: Case, proof: Result | None, as_gap: bool) -> dict[str, Any]:
    if not as_gap or proof is None:
        return style.axis(f"Cost ({case.currency}/h)", hoverformat=",.2f")
    what = "Gap" if proof.proven else "Above the bound"
    decades = {"type": "log", "dtick": 1, "tickformat": ",~f"}
    return style.axis(f"{what} ({case.currency}/h)", hoverformat=",.2f", **decades)


def optimum_line(case: Case, proof: Result | None, as_gap: bool) -> list[dict[str, Any]]:
    if proof is None:
        return []
    value, what = gap.reference(proof), "proven optimum" if proof.proven else "lower bound"
    if as_gap:
        # Unseen, it keeps two powers of ten on the axis when every gap is at the floor.
        room = style.level("", 0.7 * GAP, y1=1.2, showlegend=False, line={"width": 0})
        return [style.level(f"Within {hourly(GAP, case.currency)} of the {what}", GAP), room]
    caveat = "" if proof.proven else " (optimum unproven)"
    return [style.level(f"{what.capitalize()}: {hourly(value, case.currency)}{caveat}", value)]


def inside(case: Case, result: Result, against: str) -> Figure:
    """A panel for each of the things that a watched run records."""
    panels, history = Panels(3, width=230, height=125), result.history
    for title, curves in history[-1].inside.items():
        traces = [
            style.line(
                name,
                [getattr(record, against) for record in history],
                [float(f"{record.inside.get(title, {}).get(name, 0):.6g}") for record in history],
                style.colour(k),
                showlegend=False,
                stackgroup="all" if len(curves) > 4 else "",
            )
            for k, name in enumerate(curves)
        ]
        key = "  ".join(
            f'<span style="color:{style.colour(k)}">{style.safe(name)}</span>'
            for k, name in enumerate(curves)
        )
        heading = f"<b>{style.safe(title.replace('$', case.currency))}</b>"
        scale = {
            "exponentformat": "e",
            "minexponent": 6,
            "rangemode": "normal" if "cost" in title else "tozero",
        }
        if title.startswith("Imbalance") and all(record.feasible for record in history):
            scale["autorangeoptions"] = {
                "include": [0, 1]
            }  # Or rounding noise would fill the panel.
        panels.add(f"{heading}<br>{key}" if 1 < len(curves) <= 4 else heading, traces, {}, scale)
    drawn = panels.figure((against, result.algorithm), _x_title(result, against))
    drawn["layout"]["grid"]["ygap"] = 0.42
    return drawn


def _round_up(reached: int, progress: float) -> float:
    """The next of 10, 20, 50, 100 and so on, or the end of the budget if that comes first."""
    step = next(m * 10**k for k in range(1, 10) for m in (1, 2, 5) if m * 10**k > reached)
    return min(step, reached / progress) if progress and reached else step


def _x_title(result: Result | None, against: str) -> str:
    if result and not result.evaluations:
        return "Node of the search tree" if result.lambda_ is None else "Guess at λ"
    return against.capitalize()


def _series(
    history: Sequence[Record], against: str, value: Callable[[Record], float | None]
) -> tuple[list[int], list[float | None]]:
    return [getattr(record, against) for record in history], [value(record) for record in history]


def _own_curves(
    result: Result, against: str, height: Callable[[float], float], as_gap: bool
) -> list[Trace]:
    # An infeasible cost is drawn dotted, and has no gap at all.
    curves: dict[str, tuple[float, str, Callable[[Record], float | None]]] = {
        "Population's mean": (
            1.5,
            "solid",
            lambda r: (
                None if r.mean_cost is None or (as_gap and not r.feasible) else height(r.mean_cost)
            ),
        ),
        "Lower bound": (
            2,
            "dashdot",
            lambda r: None if r.bound is None or as_gap else height(r.bound),
        ),
        "Infeasible": (2.5, "dot", lambda r: None if r.feasible or as_gap else height(r.cost)),
        "Best": (3.5, "solid", lambda r: height(r.cost) if r.feasible else None),
    }
    traces = []
    for name, (width, dash, value) in curves.items():
        x, y = _series(result.history, against, value)
        if any(point is not None for point in y):
            stroke = (
                style.MUTED if name.startswith("Pop") else style.algorithm_colour(result.algorithm)
            )
            traces.append(
                style.line(
                    name,
                    x,
                    y,
                    stroke,
                    width,
                    dash,
                    mode="lines+markers" if len(x) < 25 and not result.evaluations else "lines",
                )
            )
    return traces
