"""Convergence charts: how a run's cost falls towards the proven optimum."""

from collections.abc import Callable, Sequence
from typing import Any

from dashboard.analysis.convergence_band import X_COLUMNS, convergence_band
from dashboard.analysis.optimum import gap_for_log_axis
from dashboard.charts import style
from dashboard.charts.style import Figure
from dashboard.text import format_hourly_cost
from edcore.case import Case
from edcore.method import Result
from edcore.report import reference_cost
from edcore.trials import Trial

_ITERATION_TITLES = {"exact": "Node of the search tree"}
"""The player draws runs against one axis of iterations only if they share its title."""


def convergence_chart(case: Case, result: Result, proof: Result | None) -> Figure:
    """Draw the convergence of a whole run as a static chart."""
    history = result.history
    x = [record.iteration for record in history]
    means = [record.mean_cost for record in history]
    bounds = [record.bound for record in history]
    infeasible = [None if record.feasible else record.cost for record in history]
    feasible = [record.cost if record.feasible else None for record in history]
    colour = style.algorithm_colour(result.algorithm)
    lines = [
        style.line("Population's mean", x, means, style.MUTED, 1.5),
        style.line("Lower bound", x, bounds, colour, 2, "dashdot"),
        style.line("Infeasible", x, infeasible, colour, 2.5, "dot"),
        style.line("Best", x, feasible, colour, 3.5),
    ]
    return style.figure(
        [line for line in lines if any(y is not None for y in line["y"])],
        xaxis=style.axis(iteration_title(result.algorithm), rangemode="tozero"),
        yaxis=cost_axis(case, proof, as_gap=False),
        shapes=optimum_line(case, proof, as_gap=False),
    )


def iteration_title(algorithm: str) -> str:
    """Return the title of the axis that counts an algorithm's iterations."""
    return _ITERATION_TITLES.get(algorithm, "Iteration")


def backdrops(case: Case, proof: Result | None) -> dict[str, Figure]:
    """Make the empty charts on which the player draws the gap, the cost and internal variables."""

    def empty_chart(y_axis: dict[str, Any], shapes: list[dict[str, Any]]) -> Figure:
        return style.figure(
            [],
            xaxis=style.axis("Iteration", rangemode="tozero"),
            yaxis=y_axis,
            shapes=shapes,
            margin={"l": 60, "r": 14, "t": 30, "b": 45},
            legend={"orientation": "h", "x": 1, "xanchor": "right", "y": 1, "yanchor": "bottom"}
            | {"font": {"size": 12}, "itemclick": False, "itemdoubleclick": False},
        )

    # The line at the smallest gap is labelled on the chart, so that the legend fits in one row.
    label = {"textposition": "end", "yanchor": "bottom", "font": {"size": 12, "color": style.INK}}
    gap_lines = [
        line | {"showlegend": False, "label": {"text": line["name"], **label}}
        for line in optimum_line(case, proof, as_gap=True)
    ]
    return {
        "gap": empty_chart(cost_axis(case, proof, as_gap=True), gap_lines),
        "cost": empty_chart(
            cost_axis(case, proof, as_gap=False), optimum_line(case, proof, as_gap=False)
        ),
        "inside": empty_chart(style.axis(exponentformat="e", minexponent=6), []),
    }


def trial_bands(trials: Sequence[Trial], proof: Result) -> dict[str, Any]:
    """Return the trials' quartile bands for the player's gap and cost charts, for each x axis."""
    feasible = [trial for trial in trials if trial.result.feasible]

    def band(against: str, height: Callable[[float], float]) -> dict[str, Any]:
        x, *quartiles = convergence_band(trials, against).T.tolist()
        low, median, high = (style.rounded(map(height, costs), 10) for costs in quartiles)
        final_points = {
            "x": [float(trial.curve[-1, X_COLUMNS[against]]) for trial in feasible],
            "y": [height(trial.result.cost) for trial in feasible],
        }
        return {"x": x, "low": low, "median": median, "high": high, "ends": final_points}

    return {
        "trials": len(trials),
        "gap": {
            against: band(against, lambda cost: gap_for_log_axis(cost, proof))
            for against in X_COLUMNS
        },
        "cost": {against: band(against, float) for against in X_COLUMNS},
    }


def cost_axis(case: Case, proof: Result | None, as_gap: bool) -> dict[str, Any]:
    """Make an axis of cost, or a logarithmic axis of the gap if `as_gap` and there is a proof."""
    hover_format = style.cost_format(case.scale)
    if not as_gap or proof is None:
        return style.axis(f"Cost ({case.currency}/h)", hoverformat=hover_format)
    reference = "optimum" if proof.proven else "lower bound"
    return style.axis(
        f"Gap to the {reference} ({case.currency}/h)",
        hoverformat=hover_format,
        type="log",
        dtick=1,
        tickformat=f",.{case.scale.cost_decimals(6)}~f",
    )


def optimum_line(case: Case, proof: Result | None, as_gap: bool) -> list[dict[str, Any]]:
    """Return the shapes that mark the optimum, or the lower bound if the optimum is unproven.

    A logarithmic axis of the gap has no zero, so there the line is at the precision of the proof.
    """
    if proof is None:
        return []
    reference = "proven optimum" if proof.proven else "lower bound"
    if as_gap:
        tie = case.scale.cost_tolerance
        # This invisible shape keeps two powers of ten on the axis when every gap is the smallest.
        spacer = style.horizontal_line(
            "", 0.7 * tie, y1=120 * tie, showlegend=False, line={"width": 0}
        )
        return [
            style.horizontal_line(
                f"Within {format_hourly_cost(tie, case)} of the {reference}", tie
            ),
            spacer,
        ]
    cost = reference_cost(proof)
    caveat = "" if proof.proven else " (optimum unproven)"
    return [
        style.horizontal_line(
            f"{reference.capitalize()}: {format_hourly_cost(cost, case)}{caveat}", cost
        )
    ]
