"""What the units must meet: a typical shape of demand, less wind and solar power."""

from dataclasses import replace
from time import perf_counter
from typing import NamedTuple

import numpy as np

from edcore.arrays import Array
from edcore.case import Case, Model
from edcore.scheduling import build_problem

# Percentages of the peak, or of the capacity. They are drawn for teaching, not measured.
_WORKDAY = "64 61 59 59 61 67 77 86 90 90 89 88 87 86 86 87 92 98 100 97 91 84 76 69"
_SUMMER = "63 59 57 56 56 59 64 70 76 82 88 92 96 98 100 100 99 96 93 90 86 80 73 67"
_WEEKEND = "62 59 57 56 56 58 62 67 72 76 78 79 78 76 75 76 80 85 87 85 81 76 71 66"
_SOLAR = "0 0 0 0 0 0 6 24 48 72 90 99 99 90 72 48 24 6 0 0 0 0 0 0"
_WIND = "82 86 88 85 78 68 56 46 38 33 30 29 31 35 38 37 33 30 34 43 54 64 72 78"
SHAPES = {
    "workday": ("Typical: a winter workday", _WORKDAY),
    "summer": ("Typical: a hot summer day", _SUMMER),
    "week": ("Typical: a week", " ".join([_WORKDAY] * 5 + [_WEEKEND] * 2)),
    "hour": ("One hour", "100"),
}
_SWINGS = (1.0, 0.8, 0.6, 0.4, 0.2, 0.1, 0.0)
_SECONDS = 5.0


class Load(NamedTuple):
    case: Case
    """Its profile is what is left for the units."""
    demand: tuple[float, ...]
    solar: tuple[float, ...] = ()
    wind: tuple[float, ...] = ()
    """As much as is used."""
    spilled: tuple[float, ...] = ()

    @classmethod
    def of(cls, case: Case, solar: float = 0, wind: float = 0) -> "Load":
        """Capacities are percentages of the peak. What would push the units that cannot stop
        below their minimum outputs is spilled."""
        if not (solar or wind):
            return cls(case, case.demands)
        demand, decimals = np.array(case.demands), case.scale.power_decimals(1)
        sun, breeze = (
            np.resize(_shares(shape), len(demand)) * demand.max() * capacity / 100
            for shape, capacity in ((_SOLAR, solar), (_WIND, wind))
        )
        floor = np.ceil(max(_least(case), 0) * 10.0**decimals) / 10.0**decimals
        left = np.minimum(demand, np.maximum((demand - sun - breeze).round(decimals), floor))
        left = np.where(sun + breeze > 0, left, demand)
        used = (demand - left) / np.where(sun + breeze > 0, sun + breeze, 1)
        return cls(
            replace(case, profile=tuple(left.tolist())),
            case.demands,
            tuple((sun * used).tolist()) if solar else (),
            tuple((breeze * used).tolist()) if wind else (),
            tuple(np.maximum(floor - demand + sun + breeze, 0).clip(max=sun + breeze).tolist()),
        )

    @property
    def steepest(self) -> tuple[int, float]:
        """The hour, counted from 1, into which the units must rise most, and by how much."""
        rises = np.diff(self.case.demands, prepend=self.case.demands[0])
        return int(rises.argmax()) + 1, float(rises.max())


def shaped(case: Case, shape: str) -> tuple[Case, bool]:
    """With the demand as its peak; and whether it had to be flattened for the units to follow."""
    from edcore.scheduling import optimise

    dips, deadline = 1 - _shares(SHAPES[shape][1]), perf_counter() + _SECONDS

    def swung(swing: float) -> Case:
        rounded = (case.demand * (1 - swing * dips)).round(case.scale.power_decimals(0))
        return replace(case, profile=tuple(np.where(swing * dips, rounded, case.demand).tolist()))

    for swing in _SWINGS:
        # Any schedule will do, but with losses the cheapest is the quickest to find.
        outcome = optimise(build_problem(swung(swing), cost=bool(case.losses)), deadline)
        if outcome.best or outcome.timed_out:
            return swung(swing), swing < 1
    return swung(1), False  # The peak is at fault, as scheduling will say.


def _shares(percentages: str) -> Array:
    return np.array([float(own) / 100 for own in percentages.split()])


def _least(case: Case) -> float:
    lows = [0 if u.commitment else u.ranges_within(u.pmin, u.pmax)[0][0] for u in case.units]
    return float(Model(case).delivered(np.array(lows, dtype=float)))
