"""Each hour's price, with the choice of pieces held.

Where a unit is free to move, the price is the balance's multiplier. Where none is, a range of
multipliers fits, and the engine's is arbitrary: the price is then the cost of one more MW or,
if no more can be served, the saving from one less.
"""

from time import perf_counter

import numpy as np

from edcore.arrays import Mask
from edcore.scheduling.engine.sparse import Programme
from edcore.scheduling.engine.subproblem import Subproblem

_NEAR = 1e-4


class _OutOfTimeError(Exception):
    pass


def hourly_prices(point: Subproblem, deadline: float) -> dict[int, float | None]:
    """Give each hour's price: None where the demand can move neither way.

    The hours, counted from 0, that could not be priced by the deadline are left out.
    """
    day, p = point.day, point.p
    low, high = day.ends(point.choice)
    steps, none = np.diff(p, axis=0), np.zeros((1, p.shape[1]), dtype=bool)
    rising, falling = (
        np.vstack([none, point.ramped & tight, none])
        for tight in (steps > day.rise - _NEAR, steps < _NEAR - day.fall)
    )
    can_rise, can_fall, tied = p < high - _NEAR, p > low + _NEAR, rising | falling
    prices: dict[int, float | None] = dict(enumerate(point.prices.tolist()))
    ways = (can_rise, can_fall, rising, falling)
    breaks = np.flatnonzero(~tied.any(axis=1))
    is_free = can_rise & can_fall & ~tied[:-1] & ~tied[1:]
    for hour in np.flatnonzero(~is_free.any(axis=1)).tolist():
        linked = slice(breaks[breaks <= hour][-1], breaks[breaks > hour][0])
        try:
            prices[hour] = _extreme(point, hour, linked, ways, deadline)
        except _OutOfTimeError:
            del prices[hour]
    return prices


def _extreme(
    point: Subproblem, hour: int, linked: slice, ways: tuple[Mask, ...], deadline: float
) -> float | None:
    """Among the multipliers that fit the hours that ramps link to this one."""
    if perf_counter() >= deadline:
        raise _OutOfTimeError
    can_rise, can_fall, rising, falling = (way[linked] for way in ways)
    slopes, delivery = point.slopes[linked], point.day.delivery(point.p)[linked]
    far = 1e6 * (1 + np.abs(slopes).max())
    play = 1e-8 * (1 + np.abs(slopes) + np.abs(point.prices[linked]).max())
    # A curve so steep that the least move changes its slope is judged after that move.
    bends = _NEAR * point.day.objective.of(point.choice).bend(point.p)[linked]
    steep = np.where(bends > 1 + np.abs(slopes), bends, 0)
    for sign in (1, -1):
        for allowed in (0, play, 100 * play):
            model = Programme()
            wanted = np.arange(linked.start, linked.stop) == hour
            prices = model.columns(len(slopes), -far, far, cost=-sign * wanted)
            ramps = model.columns(slopes.shape, -far * rising, far * falling)
            low = np.where(can_fall, slopes - steep - allowed, -np.inf)
            high = np.where(can_rise, slopes + steep + allowed, np.inf)
            fits = model.rows(slopes.shape, low, high)
            model.put(fits, prices[:, None], delivery)
            model.put(fits, ramps)
            model.put(fits[:-1], ramps[1:], -1)
            found = model.by_highs(deadline - perf_counter())
            if found.timed_out:
                raise _OutOfTimeError
            if (x := found.x) is not None:
                break
        else:
            return float(point.prices[hour])
        if abs(price := float(x[prices[wanted]][0])) < far / 1000:
            return price
    return None
