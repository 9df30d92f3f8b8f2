"""The net load that the units must meet: a load profile, minus wind and solar power."""

from dataclasses import replace
from time import perf_counter
from typing import NamedTuple

import numpy as np

from edcore.arrays import Array
from edcore.case import Case, Model
from edcore.scheduling import build_problem

# Hourly percentages of the peak, or of the capacity. They are made up for teaching, not measured.
_WORKDAY = "64 61 59 59 61 67 77 86 90 90 89 88 87 86 86 87 92 98 100 97 91 84 76 69"
_SUMMER = "63 59 57 56 56 59 64 70 76 82 88 92 96 98 100 100 99 96 93 90 86 80 73 67"
_WEEKEND = "62 59 57 56 56 58 62 67 72 76 78 79 78 76 75 76 80 85 87 85 81 76 71 66"
_SOLAR = "0 0 0 0 0 0 6 24 48 72 90 99 99 90 72 48 24 6 0 0 0 0 0 0"
_WIND = "82 86 88 85 78 68 56 46 38 33 30 29 31 35 38 37 33 30 34 43 54 64 72 78"

_SWINGS = (1.0, 0.8, 0.6, 0.4, 0.2, 0.1, 0.0)
"""The shares of a profile's variation to try, until the units can follow it."""
_FITTING_TIMEOUT = 5.0
"""The time limit for trying all of those."""


class TypicalProfile(NamedTuple):
    """A load profile that can be scaled to any case."""

    title: str
    percentages: str


TYPICAL_PROFILES = {
    "workday": TypicalProfile("Typical: a winter workday", _WORKDAY),
    "summer": TypicalProfile("Typical: a hot summer day", _SUMMER),
    "week": TypicalProfile("Typical: a week", " ".join([_WORKDAY] * 5 + [_WEEKEND] * 2)),
    "hour": TypicalProfile("One hour", "100"),
}


class LoadProfile(NamedTuple):
    """Each hour's demand, and the wind and solar power that meet part of it, in MW."""

    case: Case
    """The case to schedule, whose profile is the net load."""
    demand: tuple[float, ...]
    solar: tuple[float, ...] = ()
    wind: tuple[float, ...] = ()
    """The solar and wind power that is used. Each is empty if there is no such capacity."""
    curtailed: tuple[float, ...] = ()
    """The solar and wind power that is curtailed."""

    @classmethod
    def from_case(cls, case: Case, solar: float = 0, wind: float = 0) -> "LoadProfile":
        """Subtract solar and wind power from a case's demand.

        `solar` and `wind` are capacities, as percentages of the peak demand. Power is curtailed if
        it would push the units that cannot stop below their minimum outputs.
        """
        if not (solar or wind):
            return cls(case, case.demands)
        demand = np.array(case.demands)
        decimals = case.scale.power_decimals(1)
        solar_power, wind_power = (
            np.resize(_fractions(percentages), len(demand)) * demand.max() * capacity / 100
            for percentages, capacity in ((_SOLAR, solar), (_WIND, wind))
        )
        available = solar_power + wind_power
        floor = np.ceil(max(_minimum_generation(case), 0) * 10.0**decimals) / 10.0**decimals
        uncurtailed = (demand - solar_power - wind_power).round(decimals)
        net_load = np.minimum(demand, np.maximum(uncurtailed, floor))
        net_load = np.where(available > 0, net_load, demand)
        share_used = (demand - net_load) / np.where(available > 0, available, 1)
        curtailed = np.maximum(floor - demand + solar_power + wind_power, 0).clip(max=available)
        return cls(
            replace(case, profile=tuple(net_load.tolist())),
            case.demands,
            tuple((solar_power * share_used).tolist()) if solar else (),
            tuple((wind_power * share_used).tolist()) if wind else (),
            tuple(curtailed.tolist()),
        )

    @property
    def has_renewables(self) -> bool:
        return bool(self.solar or self.wind)

    @property
    def steepest_rise(self) -> tuple[int, float]:
        """The hour, counted from 1, into which the net load rises most, and that rise in MW."""
        rises = np.diff(self.case.demands, prepend=self.case.demands[0])
        return int(rises.argmax()) + 1, float(rises.max())


def apply_typical_profile(case: Case, name: str) -> tuple[Case, bool]:
    """Give a case a typical load profile, with the case's demand as its peak.

    Also return whether the profile had to be flattened so that the units can follow it.
    """
    from edcore.scheduling import optimise  # Only workers need SciPy.

    below_peak = 1 - _fractions(TYPICAL_PROFILES[name].percentages)
    deadline = perf_counter() + _FITTING_TIMEOUT

    def with_swing(swing: float) -> Case:
        drops = swing * below_peak
        rounded = (case.demand * (1 - drops)).round(case.scale.power_decimals(0))
        return replace(case, profile=tuple(np.where(drops != 0, rounded, case.demand).tolist()))

    # Any feasible schedule is enough, but with losses the cheapest is the quickest to find.
    cost_weight = 1 if case.losses else 0
    for swing in _SWINGS:
        result = optimise(build_problem(with_swing(swing), cost_weight=cost_weight), deadline)
        if result.incumbent or result.timed_out:
            return with_swing(swing), swing < 1
    return with_swing(1), False  # The peak itself cannot be met, which scheduling will report.


def _fractions(percentages: str) -> Array:
    return np.array([float(percentage) / 100 for percentage in percentages.split()])


def _minimum_generation(case: Case) -> float:
    """Return the power delivered with every unit off if it may be, and otherwise at its minimum."""
    outputs = [
        0 if unit.commitment else unit.ranges_within(unit.pmin, unit.pmax)[0][0]
        for unit in case.units
    ]
    return float(Model(case).delivered(np.array(outputs, dtype=float)))
