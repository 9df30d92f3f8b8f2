"""The trade-off between cost and emission in one hour, with every unit running."""

from dataclasses import replace
from time import perf_counter
from typing import NamedTuple

import numpy as np

from edcore.case import Case, Unit
from edcore.errors import TimeLimitError
from edcore.scheduling import Schedule, schedule

SOLVE_TIMEOUT = 2.0
"""The time limit for each dispatch, unless the user allows more."""
_SLIDER_STEPS = 32
"""The number of caps or prices on the slider."""


class ParetoEnds(NamedTuple):
    """The two ends of the Pareto front of cost against emission."""

    cheapest: Schedule
    cleanest: Schedule
    min_emission: float
    """The tightest emission cap that was found to be feasible."""
    proven: bool
    """Whether it is proven that no tighter cap is feasible."""

    @property
    def max_emission(self) -> float:
        """The emission of the cheapest dispatch."""
        return self.cheapest.emission or 0.0

    @property
    def has_trade_off(self) -> bool:
        """Whether there is a trade-off. There is none if the cheapest is also the cleanest."""
        return self.max_emission - self.min_emission > 2e-5 * abs(self.max_emission)


def single_hour_case(case: Case) -> Case:
    """Return the case without its load profile, spinning reserve and unit commitment data."""
    units = tuple(replace(unit, commitment=None) for unit in case.units)
    return replace(case, units=units, profile=(), reserve=0.0)


def find_minimum_emission(case: Case, seconds: float) -> tuple[float, bool] | None:
    """Find the least that a schedule can emit, and whether that is proven."""
    from edcore.scheduling import least_emission  # Only workers need SciPy.

    return least_emission(case, None, perf_counter() + seconds)


def find_pareto_ends(case: Case, seconds: float = SOLVE_TIMEOUT) -> ParetoEnds | None:
    """Find the cheapest dispatch and the cleanest, or return None if either runs out of time."""
    cheapest = _solve_in_time(case, seconds)
    if cheapest is None:
        return None
    lowest, proven = find_minimum_emission(case, seconds) or (cheapest.emission or 0.0, False)
    tightest_cap = max(lowest, 0.0)
    cleanest = solve_with_cap(case, tightest_cap, seconds)
    if cleanest is None:
        return None
    return ParetoEnds(cheapest, cleanest, tightest_cap, proven)


def solve_with_cap(case: Case, cap: float, seconds: float = SOLVE_TIMEOUT) -> Schedule | None:
    """Find the cheapest dispatch under an emission cap, or return None if time runs out."""
    return _solve_in_time(case, seconds, emission_cap=cap)


def solve_with_price(case: Case, price: float, seconds: float = SOLVE_TIMEOUT) -> Schedule | None:
    """Find the cheapest dispatch at an emission price, or return None if time runs out."""
    return _solve_in_time(case, seconds, emission_price=price)


def _solve_in_time(case: Case, seconds: float, **terms: float) -> Schedule | None:
    try:
        return schedule(case, time_limit=seconds, **terms)
    except TimeLimitError:
        return None


def slider_caps(extremes: ParetoEnds) -> list[float]:
    """Choose emission caps for the slider, closer together where the Pareto front is steep."""
    span = extremes.max_emission - extremes.min_emission
    decimals = 3 - int(np.floor(np.log10(span) + 0.5))
    inner = (extremes.min_emission + span * np.linspace(0, 1, _SLIDER_STEPS)[1:-1] ** 1.6).round(
        decimals
    )
    inner = inner[(extremes.min_emission < inner) & (inner < extremes.max_emission)]
    return sorted({extremes.max_emission, *inner.tolist(), extremes.min_emission})


def slider_prices(extremes: ParetoEnds) -> list[float]:
    """Choose prices for the slider: zero, then 0.02 to 50 times the mean abatement cost."""
    extra_cost = abs(extremes.cleanest.cost - extremes.cheapest.cost)
    mean = extra_cost / (extremes.max_emission - extremes.min_emission) or 1.0
    return sorted({0.0, *(float(f"{x:.2g}") for x in mean * np.geomspace(0.02, 50, _SLIDER_STEPS))})


def tangent(point: Schedule, extremes: ParetoEnds) -> tuple[list[float], list[float]]:
    """Return the emissions and costs at the ends of a short tangent to the Pareto front.

    Its slope is minus the price of emission at that point.
    """
    price = point.emission_price or 0.0
    emission = point.emission or 0.0
    extra_cost = abs(extremes.cleanest.cost - extremes.cheapest.cost)
    steepness = price / extra_cost if extra_cost else 0
    half_width = 0.25 / (1 / (extremes.max_emission - extremes.min_emission) + steepness)
    x = [emission - half_width, emission + half_width]
    y = [point.cost + price * half_width, point.cost - price * half_width]
    return x, y


def emission_curve(unit: Unit) -> tuple[list[float], list[float]]:
    """Return evenly spaced outputs of a unit, and its emission at each."""
    outputs = np.linspace(unit.pmin, unit.pmax, 40).tolist()
    return outputs, [unit.emission.at(p) if unit.emission else 0.0 for p in outputs]
