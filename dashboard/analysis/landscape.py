"""Cost as a function of two variables, and the searches that are shown on it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations

import numpy as np

from dashboard.analysis.lanes import compute_lanes, output_limits
from dashboard.analysis.recording import Recorder
from dashboard.papers.functions import BENCHMARK_FUNCTIONS
from edcore.arrays import Array
from edcore.case import Case, Interval, Losses, Model
from edcore.constraints import balancing_outputs
from edcore.run import Setup, start_search

_GRID_POINTS = 130
_MAX_CANDIDATE_UNITS = 15
_ENOUGH_FEASIBLE_SHARE = 0.85


@dataclass(frozen=True)
class Landscape:
    """The height of an objective on a grid of two variables."""

    x: Array
    y: Array
    height: Array
    """A row for each y, with NaN at infeasible points."""
    optima: Array
    """Rows of x and y."""
    feasible_line: Array | None = None
    """Rows of x and y, if only a line through the landscape is feasible."""

    @property
    def optimum_heights(self) -> list[float]:
        """The height at the grid point nearest to each optimum."""
        nearest = [(abs(self.y - y).argmin(), abs(self.x - x).argmin()) for x, y in self.optima]
        return [float(np.nan_to_num(self.height[index])) for index in nearest]


def units_landscape(case: Case, optimum: Sequence[float], chosen: Sequence[int]) -> Landscape:
    """Compute the total cost as the first two chosen units vary, with the third as slack unit.

    The other units stay at their outputs in `optimum`. The grid is cropped to the feasible region.
    """
    reduced, fixed_cost = _reduce_case(case, optimum, chosen)
    model = Model(reduced)
    marked = np.array([optimum[i] for i in chosen[:2]])

    def evaluate(spans: Sequence[Interval]) -> Landscape:
        x, y = (_axis(reduced, k, spans[k], marked[k]) for k in (0, 1))
        grid = np.stack([*np.meshgrid(x, y), np.full((len(y), len(x)), model.lower[2])], axis=-1)
        return Landscape(x, y, _balanced_cost(model, grid) + fixed_cost, marked[None])

    uncropped = evaluate([(model.lower[k], model.upper[k]) for k in (0, 1)])
    feasible = np.isfinite(uncropped.height)
    if not feasible.any():
        return uncropped
    feasible_x = uncropped.x[feasible.any(axis=0)]
    feasible_y = uncropped.y[feasible.any(axis=1)]
    return evaluate([(feasible_x[0], feasible_x[-1]), (feasible_y[0], feasible_y[-1])])


def lagrangian_landscape(case: Case, optimum: tuple[float, ...], pair: Sequence[int]) -> Landscape:
    """Compute the sum of F(P) − λP for two units, measured from its minimum.

    This is the cost if the other units supply the rest of the demand at the price λ.
    """
    curves = compute_lanes(case, optimum)
    lagrangian = np.where(curves.allowed, curves.lagrangian, np.nan)
    x, y = (_axis(case, i, case.units[i].effective_limits, optimum[i]) for i in pair)
    along_x, along_y = (
        np.interp(outputs, curves.output[:, i], lagrangian[:, i])
        for outputs, i in zip((x, y), pair, strict=True)
    )
    height = along_x + along_y[:, None]
    return Landscape(x, y, height - np.nanmin(height), np.array([[optimum[i] for i in pair]]))


def function_landscape(name: str) -> Landscape:
    """Compute the landscape of a test function f.

    Its values span many powers of ten, so the height is log₁₀(1 + f − min f).
    """
    function = BENCHMARK_FUNCTIONS[name]
    x = np.linspace(*function.plot_bounds, _GRID_POINTS + 31)
    grid = np.stack(np.meshgrid(x, x), axis=-1)
    cost, violation = function.cost(grid), function.violation(grid)
    feasible_line = None
    if (violation == 0).mean() > 0.05:
        cost = np.where(violation == 0, cost, np.nan)
    else:
        feasible_line = np.column_stack([x, x[violation.argmin(axis=0)]])
    height = np.log10(1 + cost - min(function.optimum, float(np.nanmin(cost))))
    return Landscape(x, x, height, np.array(function.minimisers, dtype=float), feasible_line)


def two_unit_costs(case: Case) -> tuple[list[float], list[float]]:
    """Return outputs of the first unit, and the total cost with the second as slack unit.

    The cost is NaN where the dispatch is infeasible.
    """
    model = Model(case)
    x = np.linspace(model.lower[0], model.upper[0], 1000)
    grid = np.column_stack([x, np.full(len(x), model.lower[1])])
    return x.tolist(), _balanced_cost(model, grid).tolist()


def recorder_for_units(
    case: Case, optimum: Sequence[float], chosen: Sequence[int], setup: Setup
) -> Recorder:
    """Make a recorder for a search that moves only the three chosen units."""
    reduced, fixed_cost = _reduce_case(case, optimum, chosen)
    search = start_search(reduced, setup.with_defaults_for(case.scale), watch=False)
    return Recorder(search, *output_limits(reduced), offset=fixed_cost)


def recorder_for_function(name: str, setup: Setup) -> Recorder:
    """Make a recorder for a search on a test function."""
    low, high = (np.full(2, float(bound)) for bound in BENCHMARK_FUNCTIONS[name].bounds)
    return Recorder(BENCHMARK_FUNCTIONS[name].search(setup), low, high)


@lru_cache(maxsize=8)
def suggest_landscape_units(case: Case, optimum: tuple[float, ...]) -> tuple[int, ...]:
    """Return the indices of all the units, with the best ones for a landscape first.

    The first three (x axis, y axis and slack unit) are chosen so that most of their landscape is
    feasible. The rest are in order of how far they can move in both directions from the optimum.
    """
    model, p = Model(case), np.array(optimum)
    room = np.minimum(p - model.lower, model.upper - p) + 0.1 * (model.upper - model.lower)
    ranked = [int(i) for i in (-room).argsort(stable=True)]
    coarse = np.linspace(model.lower, model.upper, 16)
    moves = np.where(model.nearest_allowed(coarse) == coarse, coarse - p, np.nan)

    def feasible_share(chosen: tuple[int, int, int]) -> float:
        """Estimate the share of the landscape that is feasible, ignoring losses."""
        x, y, slack = chosen
        needed = p[slack] - moves[:, x] - moves[:, y, None]
        share = sum(
            ((low <= needed) & (needed <= high)).mean()
            for low, high in case.units[slack].allowed_ranges
        )
        return min(float(share), _ENOUGH_FEASIBLE_SHARE)

    without_zones_first = sorted(ranked, key=lambda i: len(case.units[i].allowed_ranges) > 1)
    candidates = without_zones_first[:_MAX_CANDIDATE_UNITS]
    triples = (
        (x, y, slack)
        for x, y in combinations(candidates, 2)
        for slack in candidates
        if slack not in (x, y)
    )
    x, y, slack = max(triples, key=feasible_share)
    return (*sorted([x, y]), slack, *(i for i in ranked if i not in (x, y, slack)))


def _balanced_cost(model: Model, grid: Array) -> Array:
    """Return the cost at each grid point with the last unit as slack unit, or NaN if infeasible."""
    p = grid.reshape(-1, model.size)
    p[:, -1] = balancing_outputs(model, p)[:, -1]
    allowed = (np.abs(model.nearest_allowed(p) - p) <= model.case.scale.tolerance).all(axis=1)
    return np.where(allowed, model.cost(p), np.nan).reshape(grid.shape[:-1])


def _axis(case: Case, i: int, span: Interval, optimum: float) -> Array:
    """Return evenly spaced outputs of unit `i`, plus the optimum and the edges of its zones.

    Those are included so that they are drawn in exactly the right place.
    """
    low, high = span
    margin = case.scale.power_unit if low == high else 0.0
    edges = [
        edge for allowed in case.units[i].allowed_ranges for edge in allowed if low <= edge <= high
    ]
    steps = np.linspace(low - margin, high + margin, _GRID_POINTS)
    return np.unique(np.append(steps, [optimum, *edges]).round(case.scale.power_decimals(7)))


def _reduce_case(
    case: Case, dispatch: Sequence[float], chosen: Sequence[int]
) -> tuple[Case, float]:
    """Return a case of only the chosen units, and the cost of the others.

    The others are fixed at their outputs in `dispatch`. What they supply and the losses that they
    cause become part of the new case's loss coefficients.
    """
    model, p = Model(case), np.array(dispatch)
    chosen = list(chosen)
    others = p.copy()
    others[chosen] = 0
    linear = model.incremental_loss(others)[chosen]
    matrix = model.B[np.ix_(chosen, chosen)] if model.has_losses else np.zeros((3, 3))
    # What the others deliver counts as a negative loss, because a demand cannot be negative.
    losses = Losses(matrix.tolist(), linear.tolist(), -float(model.delivered(others)))
    reduced = replace(case, units=tuple(case.units[i] for i in chosen), losses=losses)
    return reduced, float(np.delete(model.unit_costs(p), chosen).sum())
