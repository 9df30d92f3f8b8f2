"""Cost over two variables, and a search's population moving across it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from dashboard.analysis.benchmark_functions import FUNCTIONS
from edcore.arrays import Array
from edcore.case import Case
from edcore.case.equipment import Losses
from edcore.case.limits import TOLERANCE_MW
from edcore.case.model import Model
from edcore.constraints import dispatch_objective
from edcore.constraints.valve import taking_remainder
from edcore.run.search import Search
from edcore.run.settings import Setup

_GRID = 130
_MOST_SHOWN = 200


class Moment(NamedTuple):
    """A search after one iteration. Points are rows of x, y and cost."""

    population: Array
    best: Array
    violation: float
    """How far the best is from meeting the constraints; zero if it does."""


@dataclass(frozen=True)
class Landscape:
    x: Array
    y: Array
    cost: Array
    """A row for each y; NaN where it is forbidden."""
    optima: Array
    """Rows of x, y and cost."""
    replay: list[Moment]
    path: Array | None = None
    """Rows of x and y, where only a line through the landscape is feasible."""
    logarithmic: bool = False

    @property
    def optimum(self) -> float:
        return float(self.optima[0, 2])

    def height(self, cost: Array) -> Array:
        """The cost; or for a test problem, whose values span many powers, log₁₀(1 + f − least)."""
        if not self.logarithmic:
            return cost
        least = min(self.optimum, float(np.nanmin(self.cost)))
        height: Array = np.log10(1 + np.maximum(cost - least, 0))
        return height


def of_units(
    case: Case, held: Sequence[float], chosen: tuple[int, int, int], setup: Setup
) -> Landscape:
    """The first two chosen units vary and the third keeps the balance. The rest stay as in
    `held`, which is marked as the optimum. The search moves only the three."""
    p = np.array(held)
    model = Model(_reduced(case, p, list(chosen)))
    offset = float(Model(case).cost(p) - model.cost(p[list(chosen)]))
    x, y = (_axis(model, k, p[chosen[k]]) for k in (0, 1))
    grid = np.stack(
        [*np.meshgrid(x, y), np.full((len(y), len(x)), model.lower[2])], axis=-1
    ).reshape(-1, 3)
    grid[:, 2] = taking_remainder(model, grid)[:, 2]
    allowed = (np.abs(model.nearest_allowed(grid) - grid) <= TOLERANCE_MW).all(axis=1)
    cost = np.where(allowed, model.cost(grid) + offset, np.nan).reshape(len(y), len(x))
    search = Search(
        dispatch_objective(model, setup.options), setup, lambda q: np.abs(model.mismatch(q))
    )
    optimum = np.array([[p[chosen[0]], p[chosen[1]], Model(case).cost(p)]])
    return Landscape(x, y, cost, optimum, _replay(search, offset))


def of_function(name: str, setup: Setup) -> Landscape:
    function = FUNCTIONS[name]
    x = np.linspace(*function.bounds, _GRID + 111)
    grid = np.stack(np.meshgrid(x, x), axis=-1)
    cost, violation, path = function.cost(grid), function.violation(grid), None
    if (violation == 0).mean() > 0.05:
        cost = np.where(violation == 0, cost, np.nan)
    else:
        path = np.column_stack([x, x[violation.argmin(axis=0)]])
    optima = np.array([(*point, function.optimum) for point in function.minimisers])
    return Landscape(
        x, x, cost, optima, _replay(function.search(setup), 0.0), path, logarithmic=True
    )


def of_two_units(case: Case) -> tuple[list[float], list[float]]:
    """The first unit's outputs, and the cost with the second keeping the balance, or NaN."""
    model = Model(case)
    grid = np.column_stack(
        [np.linspace(model.lower[0], model.upper[0], 1000), np.full(1000, model.lower[1])]
    )
    grid[:, 1] = taking_remainder(model, grid)[:, 1]
    allowed = (np.abs(model.nearest_allowed(grid) - grid) <= TOLERANCE_MW).all(axis=1)
    return grid[:, 0].tolist(), np.where(allowed, model.cost(grid), np.nan).tolist()


def telling_units(case: Case, optimum: Sequence[float]) -> list[int]:
    """The units, those with most room to move either way first. Of three, all in order."""
    model, p = Model(case), np.array(optimum)
    room = np.minimum(p - model.lower, model.upper - p) + 0.1 * (model.upper - model.lower)
    return [0, 1, 2] if model.size == 3 else [int(i) for i in (-room).argsort(stable=True)]


def _axis(model: Model, k: int, optimum: float) -> Array:
    """Even steps, with the optimum and the zones' edges so that those are drawn true."""
    low, high = model.lower[k], model.upper[k]
    margin = 1.0 if low == high else 0.0
    marks = [optimum, *(edge for span in model.case.units[k].ranges for edge in span)]
    return np.unique(np.append(np.linspace(low - margin, high + margin, _GRID), marks).round(7))


def _reduced(case: Case, p: Array, chosen: list[int]) -> Case:
    """The chosen units alone, with the others' output and losses folded into the constants."""
    model, others = Model(case), p.copy()
    others[chosen] = 0
    # The constant goes into the losses, because a demand cannot be negative.
    linear = model.incremental_loss(others)[chosen]
    matrix = model.B[np.ix_(chosen, chosen)] if model.lossy else np.zeros((3, 3))
    losses = Losses(matrix.tolist(), linear.tolist(), -float(model.delivered(others)))
    return replace(case, units=tuple(case.units[i] for i in chosen), losses=losses)


def _replay(search: Search, offset: float) -> list[Moment]:
    moments = []
    while True:
        shown = search.latest.population if search.latest else search.best
        rows = [
            np.column_stack([own.x[:, :2], own.cost + offset])[:_MOST_SHOWN]
            for own in (shown, search.best)
        ]
        feasible = search.history.records[-1].feasible
        moments.append(Moment(rows[0], rows[1][0], 0.0 if feasible else search.imbalance))
        if search.stopped or len(moments) > _MOST_SHOWN:
            return moments
        search.step()
