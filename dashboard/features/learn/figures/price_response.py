"""The units' response to a price λ: each runs at the output that minimises F(P) − λP."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from dashboard.analysis.lanes import compute_lanes
from dashboard.features.learn.figures.slider_stops import round_values
from edcore.case import Case, Model

_MAX_SLIDER_STOPS = 40
_GRID_REFINEMENTS = 5
_BISECTIONS = 30


class PriceResponse(NamedTuple):
    """The outputs that the units choose at a price."""

    price: float
    dispatch: tuple[float, ...]
    minima: tuple[float, ...]
    """Each unit's least value of F(P) − λP."""

    @property
    def total(self) -> float:
        """The total generation, in MW."""
        return sum(self.dispatch)


def respond_to_price(case: Case, price: float) -> PriceResponse:
    """Minimise F(P) − λP for each unit, ignoring losses.

    This searches a grid over the unit's range, and then finer grids around the best point.
    """
    model = Model(case)
    units = np.arange(model.size)
    grid = compute_lanes(case, None).output
    radius = 2 * (grid[-1] - grid[0]) / len(grid)
    for _ in range(_GRID_REFINEMENTS):
        grid = model.nearest_allowed(grid)
        values = model.unit_costs(grid) - price * grid
        best = grid[values.argmin(axis=0), units]
        grid = best + radius * np.linspace(-1, 1, 41)[:, None]
        radius = radius / 20
    return PriceResponse(price, tuple(best.tolist()), tuple(values.min(axis=0).tolist()))


@lru_cache(maxsize=16)
def sample_responses(case: Case, extra_price: float | None) -> list[PriceResponse]:
    """Return sorted responses near the price that meets the demand, and one at `extra_price`.

    If the total jumps past the demand, the responses on both sides of the jump are included.
    """
    below, above = bracket_demand(case)
    radius = 0.1 * abs(above.price) or case.scale.price_unit
    stops = round_values(above.price - radius, above.price + radius, _MAX_SLIDER_STOPS)
    prices = set(stops[1:-1])
    if extra_price is not None:
        prices.add(extra_price)
    responses = [*(respond_to_price(case, price) for price in prices), above]
    if above.total - below.total > 10 * case.scale.binding_tolerance:
        responses.append(below)
    return sorted(responses)


@lru_cache(maxsize=16)
def bracket_demand(case: Case) -> tuple[PriceResponse, PriceResponse]:
    """Return the responses just below and just above the price at which the demand is reached."""
    estimate = compute_lanes(case, None).price
    radius = abs(estimate) + case.scale.price_unit
    below = respond_to_price(case, estimate - radius)
    above = respond_to_price(case, estimate + radius)
    for _ in range(_BISECTIONS):
        middle = respond_to_price(case, (below.price + above.price) / 2)
        if middle.total < case.demand:
            below = middle
        else:
            above = middle
    return below, above
