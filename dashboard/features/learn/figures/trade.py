"""Moving output from one unit to another, in a case without losses."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from dashboard.features.learn.figures.slider_stops import round_values
from edcore.case import Case, Model, valve_points

_STOPS, _DRAWN = 100, 300


class Move(NamedTuple):
    moved: float
    change: float
    """In the total cost."""
    slopes: tuple[float, float]
    """The giver's incremental cost, and the taker's."""
    allowed: bool


class Trade(NamedTuple):
    curve: list[Move]
    stops: list[Move]


@lru_cache(maxsize=16)
def trade(case: Case, start: tuple[float, ...], giver: int, taker: int) -> Trade:
    """As far either way as both units' limits allow."""
    model, pair = Model(case), [giver, taker]
    before = float(model.cost(np.array(start)))

    def move(moved: float) -> Move:
        p = np.array(start, dtype=float)
        p[pair] += -moved, moved
        gives, takes = model.incremental_cost(p)[pair].tolist()
        allowed = (np.abs(model.nearest_allowed(p) - p)[pair] <= case.scale.tolerance).all()
        return Move(moved, float(model.cost(p)) - before, (gives, takes), bool(allowed))

    down, up = case.units[giver], case.units[taker]
    low = max(start[giver] - down.pmax, up.pmin - start[taker])
    high = min(start[giver] - down.pmin, up.pmax - start[taker])
    corners = [start[giver] - p for p in _corners(case, giver)]
    corners += [p - start[taker] for p in _corners(case, taker)]
    drawn = {*np.linspace(low, high, _DRAWN).tolist(), *(x for x in corners if low < x < high)}
    return Trade(list(map(move, sorted(drawn))), list(map(move, round_values(low, high, _STOPS))))


def _corners(case: Case, i: int) -> list[float]:
    unit = case.units[i]
    dips = [p for k in unit.curves for p in valve_points(k, case.ripple_start(unit, k)).tolist()]
    return [*dips[:_DRAWN], *(edge for span in unit.ranges for edge in span)]
