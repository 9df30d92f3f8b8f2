"""The trade between cost and emission in one hour, with every unit running."""

from dataclasses import replace
from time import perf_counter
from typing import NamedTuple

import numpy as np

from edcore.case import Case, Unit
from edcore.errors import TimeLimitError
from edcore.scheduling import Schedule, schedule

SECONDS = 2.0
"""For each dispatch, unless the visitor allows more."""
_STOPS = 32


class Ends(NamedTuple):
    cheapest: Schedule
    cleanest: Schedule
    least: float
    """The tightest cap that can be met."""
    proven: bool
    """Whether none is tighter."""

    @property
    def most(self) -> float:
        return self.cheapest.emission or 0.0

    @property
    def apart(self) -> bool:
        """False where the cheapest dispatch is also the cleanest."""
        return self.most - self.least > 2e-5 * abs(self.most)


def one_hour(case: Case) -> Case:
    units = tuple(replace(unit, commitment=None) for unit in case.units)
    return replace(case, units=units, profile=(), reserve=0.0)


def least_emitted(case: Case, seconds: float) -> tuple[float, bool] | None:
    """Find the least that a schedule can emit, and whether that is proven."""
    from edcore.scheduling import least_emission  # Only workers need SciPy.

    return least_emission(case, None, perf_counter() + seconds)


def ends(case: Case, seconds: float = SECONDS) -> Ends | None:
    """Find the cheapest dispatch and the cleanest. None if time ran out before either."""
    if (cheapest := _scheduled(case, seconds)) is None:
        return None
    least, proven = least_emitted(case, seconds) or (cheapest.emission or 0.0, False)
    if (cleanest := at_cap(case, max(least, 0.0), seconds)) is None:
        return None
    return Ends(cheapest, cleanest, max(least, 0.0), proven)


def at_cap(case: Case, cap: float, seconds: float = SECONDS) -> Schedule | None:
    return _scheduled(case, seconds, emission_cap=cap)


def at_price(case: Case, price: float, seconds: float = SECONDS) -> Schedule | None:
    return _scheduled(case, seconds, emission_price=price)


def _scheduled(case: Case, seconds: float, **terms: float) -> Schedule | None:
    try:
        return schedule(case, time_limit=seconds, **terms)
    except TimeLimitError:
        return None


def caps(found: Ends) -> list[float]:
    """From end to end, and closer together where the curve is steep."""
    span = found.most - found.least
    decimals = 3 - int(np.floor(np.log10(span) + 0.5))
    inner = (found.least + span * np.linspace(0, 1, _STOPS)[1:-1] ** 1.6).round(decimals)
    inner = inner[(found.least < inner) & (inner < found.most)]
    return sorted({found.most, *inner.tolist(), found.least})


def prices(found: Ends) -> list[float]:
    """None, then from a fiftieth of the mean cost of a cut to fifty times it."""
    mean = abs(found.cleanest.cost - found.cheapest.cost) / (found.most - found.least) or 1.0
    return sorted({0.0, *(float(f"{x:.2g}") for x in mean * np.geomspace(0.02, 50, _STOPS))})


def tangent(point: Schedule, found: Ends) -> tuple[list[float], list[float]]:
    """A stretch of the line through a point whose slope is minus the price of emission."""
    slope, emission = point.emission_price or 0.0, point.emission or 0.0
    rise = abs(found.cleanest.cost - found.cheapest.cost)
    half = 0.25 / (1 / (found.most - found.least) + (slope / rise if rise else 0))
    return [emission - half, emission + half], [
        point.cost + slope * half,
        point.cost - slope * half,
    ]


def emission_curve(unit: Unit) -> tuple[list[float], list[float]]:
    outputs = np.linspace(unit.pmin, unit.pmax, 40).tolist()
    return outputs, [unit.emission.at(p) if unit.emission else 0.0 for p in outputs]
