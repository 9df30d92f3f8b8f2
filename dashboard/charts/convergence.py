"""How a run's cost falls towards the proven optimum."""

from collections.abc import Callable, Sequence
from typing import Any

from dashboard.analysis.convergence_band import COLUMNS, convergence_band
from dashboard.analysis.optimum import plotted
from dashboard.charts import style
from dashboard.charts.style import Figure
from dashboard.text import hourly
from edcore.case import Case
from edcore.method import IterationRecord, Result
from edcore.report import reference_cost
from edcore.trials import Trial

_CURVES: dict[str, tuple[float, str, Callable[[IterationRecord], float | None]]] = {
    "Population's mean": (1.5, "solid", lambda r: r.mean_cost),
    "Lower bound": (2, "dashdot", lambda r: r.bound),
    "Infeasible": (2.5, "dot", lambda r: None if r.feasible else r.cost),
    "Best": (3.5, "solid", lambda r: r.cost if r.feasible else None),
}


def convergence(case: Case, result: Result, proof: Result | None) -> Figure:
    """A whole run, standing still."""
    x, own = (
        [record.iteration for record in result.history],
        style.algorithm_colour(result.algorithm),
    )
    data = []
    for name, (width, dash, value) in _CURVES.items():
        y, stroke = list(map(value, result.history)), style.MUTED if "mean" in name else own
        if any(point is not None for point in y):
            data.append(style.line(name, x, y, stroke, width, dash))
    return style.figure(
        data,
        xaxis=style.axis(steps_of(result.algorithm), rangemode="tozero"),
        yaxis=cost_axis(case, proof, as_gap=False),
        shapes=optimum_line(case, proof, as_gap=False),
    )


def steps_of(algorithm: str) -> str:
    return {"exact": "Node of the search tree", "lambda": "Guess at λ"}.get(algorithm, "Iteration")


def backdrops(case: Case, proof: Result | None) -> dict[str, Figure]:
    """Empty charts for the player to draw runs on: of the gap, the cost, and a run's insides."""

    def empty(y_axis: dict[str, Any], shapes: list[dict[str, Any]]) -> Figure:
        return style.figure(
            [],
            xaxis=style.axis("Iteration", rangemode="tozero"),
            yaxis=y_axis,
            shapes=shapes,
            margin={"l": 60, "r": 14, "t": 30, "b": 45},
            legend={"orientation": "h", "x": 1, "xanchor": "right", "y": 1, "yanchor": "bottom"}
            | {"font": {"size": 12}, "itemclick": False, "itemdoubleclick": False},
        )

    # The floor is named where it runs, which leaves the legend one row.
    place = {"textposition": "end", "yanchor": "bottom", "font": {"size": 12, "color": style.INK}}
    floor = [
        line | {"showlegend": False, "label": {"text": line["name"], **place}}
        for line in optimum_line(case, proof, as_gap=True)
    ]
    return {
        "gap": empty(cost_axis(case, proof, as_gap=True), floor),
        "cost": empty(
            cost_axis(case, proof, as_gap=False), optimum_line(case, proof, as_gap=False)
        ),
        "inside": empty(style.axis(exponentformat="e", minexponent=6), []),
    }


def seed_bands(trials: Sequence[Trial], proof: Result) -> dict[str, Any]:
    """For each of the player's charts of cost, and each axis across it."""
    ended = [trial for trial in trials if trial.result.feasible]

    def band(against: str, height: Callable[[float], float]) -> dict[str, Any]:
        x, *quartiles = convergence_band(trials, against).T.tolist()
        low, median, high = (style.rounded(map(height, own), 10) for own in quartiles)
        ends = {
            "x": [float(trial.curve[-1, COLUMNS[against]]) for trial in ended],
            "y": [height(trial.result.cost) for trial in ended],
        }
        return {"x": x, "low": low, "median": median, "high": high, "ends": ends}

    return {
        "trials": len(trials),
        "gap": {against: band(against, lambda cost: plotted(cost, proof)) for against in COLUMNS},
        "cost": {against: band(against, float) for against in COLUMNS},
    }


def cost_axis(case: Case, proof: Result | None, as_gap: bool) -> dict[str, Any]:
    if not as_gap or proof is None:
        return style.axis(f"Cost ({case.currency}/h)", hoverformat=style.cost_format(case.scale))
    what = "optimum" if proof.proven else "lower bound"
    decades = {"type": "log", "dtick": 1, "tickformat": f",.{case.scale.cost_decimals(6)}~f"}
    return style.axis(
        f"Above the {what} ({case.currency}/h)",
        hoverformat=style.cost_format(case.scale),
        **decades,
    )


def optimum_line(case: Case, proof: Result | None, as_gap: bool) -> list[dict[str, Any]]:
    if proof is None:
        return []
    value, what = reference_cost(proof), "proven optimum" if proof.proven else "lower bound"
    if as_gap:
        # Unseen, it keeps two powers of ten on the axis when every gap is at the floor.
        tie = case.scale.tie
        room = style.level("", 0.7 * tie, y1=120 * tie, showlegend=False, line={"width": 0})
        return [style.level(f"Within {hourly(tie, case)} of the {what}", tie), room]
    caveat = "" if proof.proven else " (optimum unproven)"
    return [style.level(f"{what.capitalize()}: {hourly(value, case)}{caveat}", value)]
