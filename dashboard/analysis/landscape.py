"""Cost over two variables, and the search that moves across it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations

import numpy as np

from dashboard.analysis.lanes import lanes, limits
from dashboard.analysis.recording import Recorder
from dashboard.papers.functions import FUNCTIONS
from edcore.arrays import Array
from edcore.case import Case, Losses, Model
from edcore.constraints import taking_remainder
from edcore.run import Setup, search_of

_GRID = 130
_MOST_TRIED, _FULL_ENOUGH = 15, 0.85


@dataclass(frozen=True)
class Landscape:
    x: Array
    y: Array
    height: Array
    """A row for each y; NaN where it is forbidden."""
    optima: Array
    """Rows of x and y."""
    path: Array | None = None
    """Rows of x and y, where only a line through the landscape is feasible."""

    @property
    def lowest(self) -> list[float]:
        """The height of the ground nearest to each optimum."""
        nearest = [(abs(self.y - y).argmin(), abs(self.x - x).argmin()) for x, y in self.optima]
        return [float(np.nan_to_num(self.height[at])) for at in nearest]


def of_units(case: Case, held: Sequence[float], chosen: Sequence[int]) -> Landscape:
    """The cost as the first two chosen units vary and the third keeps the balance, cut down to
    where it can. The rest stay as in `held`, which is marked as the optimum."""
    reduced, offset = _reduced(case, held, chosen)
    model, optimum = Model(reduced), np.array([held[i] for i in chosen[:2]])

    def surveyed(spans: Sequence[tuple[float, float]]) -> Landscape:
        x, y = (_axis(reduced, k, spans[k], optimum[k]) for k in (0, 1))
        grid = np.stack([*np.meshgrid(x, y), np.full((len(y), len(x)), model.lower[2])], axis=-1)
        return Landscape(x, y, _balanced_cost(model, grid) + offset, optimum[None])

    whole = surveyed([(model.lower[k], model.upper[k]) for k in (0, 1)])
    feasible = np.isfinite(whole.height)
    kept = whole.x[feasible.any(axis=0)], whole.y[feasible.any(axis=1)]
    return surveyed([(own[0], own[-1]) for own in kept]) if feasible.any() else whole


def of_lanes(case: Case, optimum: tuple[float, ...], pair: Sequence[int]) -> Landscape:
    """Two units' net costs added up, above their least: the rest supply whatever is left at λ."""
    found = lanes(case, optimum)
    net = np.where(found.allowed, found.net, np.nan)
    spans = [case.units[i].window for i in pair]
    x, y = (_axis(case, i, span, optimum[i]) for i, span in zip(pair, spans, strict=True))
    across, up = (
        np.interp(own, found.output[:, i], net[:, i]) for own, i in zip((x, y), pair, strict=True)
    )
    height = across + up[:, None]
    return Landscape(x, y, height - np.nanmin(height), np.array([[optimum[i] for i in pair]]))


def of_function(name: str) -> Landscape:
    """The values span many powers of ten, so the height is log₁₀(1 + f − least f)."""
    function = FUNCTIONS[name]
    x = np.linspace(*function.zoomed, _GRID + 31)
    grid = np.stack(np.meshgrid(x, x), axis=-1)
    cost, violation, path = function.cost(grid), function.violation(grid), None
    if (violation == 0).mean() > 0.05:
        cost = np.where(violation == 0, cost, np.nan)
    else:
        path = np.column_stack([x, x[violation.argmin(axis=0)]])
    height = np.log10(1 + cost - min(function.optimum, float(np.nanmin(cost))))
    return Landscape(x, x, height, np.array(function.minimisers, dtype=float), path)


def of_two_units(case: Case) -> tuple[list[float], list[float]]:
    """The first unit's outputs, and the cost with the second keeping the balance, or NaN."""
    model = Model(case)
    x = np.linspace(model.lower[0], model.upper[0], 1000)
    grid = np.column_stack([x, np.full(len(x), model.lower[1])])
    return x.tolist(), _balanced_cost(model, grid).tolist()


def recorder_for_units(
    case: Case, held: Sequence[float], chosen: Sequence[int], setup: Setup
) -> Recorder:
    """A search that moves only the three chosen units."""
    reduced, offset = _reduced(case, held, chosen)
    search = search_of(reduced, setup.suited_to(case.scale), watch=False)
    return Recorder(search, *limits(reduced), offset=offset)


def recorder_for_function(name: str, setup: Setup) -> Recorder:
    low, high = (np.full(2, float(bound)) for bound in FUNCTIONS[name].bounds)
    return Recorder(FUNCTIONS[name].search(setup), low, high)


@lru_cache(maxsize=8)
def telling_units(case: Case, optimum: tuple[float, ...]) -> tuple[int, ...]:
    """The units, those with most room to move either way first. But the first three are chosen so
    that little of their landscape is forbidden."""
    model, p = Model(case), np.array(optimum)
    room = np.minimum(p - model.lower, model.upper - p) + 0.1 * (model.upper - model.lower)
    ranked = [int(i) for i in (-room).argsort(stable=True)]
    coarse = np.linspace(model.lower, model.upper, 16)
    moves = np.where(model.nearest_allowed(coarse) == coarse, coarse - p, np.nan)

    def feasible_share(chosen: tuple[int, int, int]) -> float:
        """Roughly, without losses."""
        x, y, third = chosen
        left = p[third] - moves[:, x] - moves[:, y, None]
        share = sum(
            ((low <= left) & (left <= high)).mean() for low, high in case.units[third].ranges
        )
        return min(float(share), _FULL_ENOUGH)

    tried = sorted(ranked, key=lambda i: len(case.units[i].ranges) > 1)[:_MOST_TRIED]
    triples = ((x, y, k) for x, y in combinations(tried, 2) for k in tried if k not in (x, y))
    x, y, third = max(triples, key=feasible_share)
    return (*sorted([x, y]), third, *(i for i in ranked if i not in (x, y, third)))


def _balanced_cost(model: Model, grid: Array) -> Array:
    """With the last unit taking the remainder; NaN where that is not allowed."""
    p = grid.reshape(-1, model.size)
    p[:, -1] = taking_remainder(model, p)[:, -1]
    allowed = (np.abs(model.nearest_allowed(p) - p) <= model.case.scale.tolerance).all(axis=1)
    return np.where(allowed, model.cost(p), np.nan).reshape(grid.shape[:-1])


def _axis(case: Case, i: int, span: tuple[float, float], optimum: float) -> Array:
    """Even steps, with the optimum and the zones' edges so that those are drawn true."""
    (low, high), margin = span, case.scale.power_unit if span[0] == span[1] else 0.0
    edges = [edge for own in case.units[i].ranges for edge in own if low <= edge <= high]
    steps = np.linspace(low - margin, high + margin, _GRID)
    return np.unique(np.append(steps, [optimum, *edges]).round(case.scale.power_decimals(7)))


def _reduced(case: Case, held: Sequence[float], chosen: Sequence[int]) -> tuple[Case, float]:
    """The chosen units alone, with the others' output and losses folded into the constants; and
    what the others cost."""
    model, p, chosen = Model(case), np.array(held), list(chosen)
    others = p.copy()
    others[chosen] = 0
    # The constant goes into the losses, because a demand cannot be negative.
    linear = model.incremental_loss(others)[chosen]
    matrix = model.B[np.ix_(chosen, chosen)] if model.lossy else np.zeros((3, 3))
    losses = Losses(matrix.tolist(), linear.tolist(), -float(model.delivered(others)))
    reduced = replace(case, units=tuple(case.units[i] for i in chosen), losses=losses)
    return reduced, float(np.delete(model.unit_costs(p), chosen).sum())
