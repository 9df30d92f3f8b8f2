"""What the units choose when offered a price: each runs where its net cost, F(P) − λP, is least."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from dashboard.analysis.lanes import lanes
from dashboard.features.learn.figures.slider_stops import round_values
from edcore.case import Case, Model

_STOPS, _ZOOMS = 40, 5


class Offer(NamedTuple):
    price: float
    dispatch: tuple[float, ...]
    net: tuple[float, ...]

    @property
    def total(self) -> float:
        return sum(self.dispatch)


def offer(case: Case, price: float) -> Offer:
    """Losses play no part. Each output is the best of a lane's, and then of ever closer ones."""
    model, tried = Model(case), lanes(case, None).output
    units, reach = np.arange(model.size), 2 * (tried[-1] - tried[0]) / len(tried)
    for _ in range(_ZOOMS):
        tried = model.nearest_allowed(tried)
        net = model.unit_costs(tried) - price * tried
        best = tried[net.argmin(axis=0), units]
        tried, reach = best + reach * np.linspace(-1, 1, 41)[:, None], reach / 20
    return Offer(price, tuple(best.tolist()), tuple(net.min(axis=0).tolist()))


@lru_cache(maxsize=16)
def offers(case: Case, also: float | None) -> list[Offer]:
    """By rising price, around that at which the total passes the demand, and `also` at that one."""
    short, over = crossing(case)
    reach = 0.1 * abs(over.price) or case.scale.price_unit
    prices = {
        *round_values(over.price - reach, over.price + reach, _STOPS)[1:-1],
        *([] if also is None else [also]),
    }
    leaps = over.total - short.total > 10 * case.scale.near
    return sorted([*(offer(case, price) for price in prices), *[short] * leaps, over])


@lru_cache(maxsize=16)
def crossing(case: Case) -> tuple[Offer, Offer]:
    """The offers just below and just above the price at which the total reaches the demand."""
    about = lanes(case, None).price
    reach = abs(about) + case.scale.price_unit
    short, over = offer(case, about - reach), offer(case, about + reach)
    for _ in range(30):
        middle = offer(case, (short.price + over.price) / 2)
        short, over = (middle, over) if middle.total < case.demand else (short, middle)
    return short, over
