"""The scheduling problem, as arrays with a row for each hour.

A *segment* is a range of one unit's output that has one fuel and contains no prohibited zone. An
*assignment* is an array, by hour and then unit, of the segment on which each unit runs, or OFF.
Power, money and emissions are scaled so that every case has numbers of about the same size.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from edcore import limits
from edcore.arrays import Array, Indices, Mask
from edcore.case import Case, Commitment, Emission, Fuel, Model, Unit
from edcore.errors import InputError
from edcore.scheduling.curves import Curves
from edcore.text import count

OFF = -1
"""The index of a last, extra segment that has no unit, output, cost or emission.

So `array[:, :OFF]` holds the real segments.
"""
TOLERANCE = 1e-7
"""The feasibility tolerance, in scaled power."""
_SEGMENTS_PER_CONCAVE_CURVE = 8


@dataclass(frozen=True, eq=False)
class ScheduleProblem:
    """A dynamic dispatch or unit commitment problem, in scaled units."""

    demand: Array
    required_capacity: Array
    """The demand plus spinning reserve in each hour, which the running units' maxima must cover."""
    pmax: Array
    reserve_credit: Array
    """How much each MW of a unit's output lowers the required capacity.

    It is zero except for an artificial unit that represents a change of demand.
    """
    ramp_up: Array
    ramp_down: Array
    """Each unit's ramp limits, which are infinite if it has none."""
    commitments: tuple[Commitment | None, ...]
    """Each unit's commitment data, with its start-up costs weighted as in the objective."""
    must_run: Mask
    may_run: Mask
    """Both are by hour and then unit."""
    unit_of_segment: Indices
    """The unit to which each real segment belongs."""
    low: Array
    high: Array
    """The output limits by hour and then segment. An unusable segment has low above high."""
    objective: Curves
    """The curve that is minimised on each segment."""
    emission: Curves
    emission_cap: float | None
    B: Array
    """The B matrix of the loss formula, which is empty if there are no losses."""
    B0: Array
    B00: float
    power_unit: float
    objective_unit: float
    emission_unit: float
    """What 1 of scaled power, objective and emission is in the case's units."""
    objective_tolerance: float
    """Values of the objective that are this close count as equal."""

    @property
    def hour_count(self) -> int:
        return len(self.demand)

    @property
    def unit_count(self) -> int:
        return len(self.commitments)

    @property
    def segments(self) -> Indices:
        """The indices of the real segments."""
        return np.arange(len(self.unit_of_segment))

    @property
    def has_losses(self) -> bool:
        return bool(self.B.size)

    @cached_property
    def usable(self) -> Mask:
        """Whether each real segment can be used, by hour and then segment."""
        usable: Mask = (self.low <= self.high)[:, :OFF] & self.may_run[:, self.unit_of_segment]
        return usable

    @property
    def output_range(self) -> tuple[Array, Array]:
        """Each unit's lowest and highest output while it runs, or (∞, −∞) if it cannot run."""
        low = self.reduce_by_unit(np.minimum, np.where(self.usable, self.low[:, :OFF], np.inf))
        high = self.reduce_by_unit(np.maximum, np.where(self.usable, self.high[:, :OFF], -np.inf))
        return low, high

    @cached_property
    def loss_curvature_range(self) -> tuple[float, float]:
        """The smallest and the largest eigenvalue of B, widened if need be to include zero."""
        eigenvalues = np.linalg.eigvalsh(self.B) if self.has_losses else np.zeros(1)
        return min(float(eigenvalues[0]), 0.0), max(float(eigenvalues[-1]), 0.0)

    def segment_limits(self, assignment: Indices) -> tuple[Array, Array]:
        """Return the lower and upper limits of the assigned segments, by hour and then unit."""
        low = np.take_along_axis(self.low, assignment, 1)
        high = np.take_along_axis(self.high, assignment, 1)
        return low, high

    def surplus(self, p: Array) -> Array:
        """Return generation minus loss minus demand in each hour."""
        loss = ((p @ self.B + self.B0) * p).sum(axis=1) + self.B00 if self.has_losses else 0.0
        surplus: Array = p.sum(axis=1) - loss - self.demand
        return surplus

    def delivery_factors(self, p: Array) -> Array:
        """Return 1 − ∂loss/∂P, the share of each unit's next MW that reaches the demand."""
        return 1 - self.B0 - 2 * p @ self.B if self.has_losses else np.ones_like(p)

    def reduce_by_unit(self, operation: np.ufunc, by_segment: Array) -> Array:
        """Combine the columns of each unit's segments into one, with such as `np.minimum`."""
        first_segments = np.unique(self.unit_of_segment, return_index=True)[1]
        by_unit: Array = operation.reduceat(by_segment, first_segments, 1)
        return by_unit

    def restricted_to(self, hours: slice) -> "ScheduleProblem":
        """Return the problem of these hours alone. It must have no cap and no commitment data."""
        hourly = ("demand", "required_capacity", "must_run", "may_run", "low", "high")
        return replace(self, **{name: getattr(self, name)[hours] for name in hourly})

    def rescaled(self, factor: float) -> "ScheduleProblem":
        """Return the same problem, with its objective counted in units `factor` times as large."""
        return replace(
            self,
            objective=self.objective.times(1 / factor),
            commitments=tuple(
                _weight_start_up_costs(commitment, 1 / factor) for commitment in self.commitments
            ),
            objective_unit=self.objective_unit * factor,
            objective_tolerance=self.objective_tolerance / factor,
        )

    def with_fixed_commitment(self, on: Mask | None) -> "ScheduleProblem":
        """Return the problem with every unit fixed on or off as in `on`. None fixes nothing."""
        if on is None:
            return self
        return replace(self, must_run=self.must_run | on, may_run=self.may_run & on)


class _Segment(NamedTuple):
    unit_index: int
    low: float
    high: float
    fuel: Fuel


def build_problem(
    case: Case,
    *,
    cost_weight: float = 1,
    emission_price: float = 0,
    emission_cap: float | None = None,
) -> ScheduleProblem:
    """Convert a case to scaled arrays, leaving out the valve-point effect.

    The objective is cost_weight·(fuel cost + start-up cost) + emission_price·emission.
    """
    units = case.units
    mw = case.scale.power_unit
    uses_emission = bool(emission_price) or emission_cap is not None
    segments = _split_into_segments(units, uses_cost=bool(cost_weight), uses_emission=uses_emission)
    _require_size_within_limits(case, len(segments))
    unit_of_segment = np.array([segment.unit_index for segment in segments])
    low, high = _hourly_segment_limits(case, segments)
    demand = np.array(case.demands, dtype=float)

    def scaled_curves(coefficients: list[tuple[float, ...]], scale: float) -> Curves:
        off_segment = (0.0,) * 5
        a, b, c, k, r = np.array([*coefficients, off_segment], dtype=float).T
        return Curves(a * mw**2, b * mw, c, k, np.where(k, r * mw, 0)).times(1 / scale)

    emission_unit = _choose_emission_unit(case, emission_cap)
    objective_unit = cost_weight * case.scale.cost_unit or emission_price * emission_unit or 1.0
    fuels = [segment.fuel for segment in segments]
    emissions = [units[i].emission or Emission() for i in unit_of_segment]
    emission_coefficients: list[tuple[float, ...]] = [(e.a, e.b, e.c, e.k, e.r) for e in emissions]
    fuel_cost = scaled_curves([(f.a, f.b, f.c, 0, 0) for f in fuels], objective_unit)
    emission_charge = scaled_curves(emission_coefficients, objective_unit).times(emission_price)
    must_run, may_run = _must_and_may_run(units, len(demand))
    model = Model(case)
    return ScheduleProblem(
        demand=demand / mw,
        required_capacity=(1 + case.reserve) * demand / mw,
        pmax=np.array([unit.pmax for unit in units]) / mw,
        reserve_credit=np.zeros(len(units)),
        ramp_up=np.array([math.inf if u.ramp_up is None else u.ramp_up for u in units]) / mw,
        ramp_down=np.array([math.inf if u.ramp_down is None else u.ramp_down for u in units]) / mw,
        commitments=tuple(
            _weight_start_up_costs(unit.commitment, cost_weight / objective_unit) for unit in units
        ),
        must_run=must_run,
        may_run=may_run,
        unit_of_segment=unit_of_segment,
        low=low / mw,
        high=high / mw,
        objective=fuel_cost.times(cost_weight).plus(emission_charge),
        emission=scaled_curves(emission_coefficients, emission_unit),
        emission_cap=None if emission_cap is None else emission_cap / emission_unit,
        B=model.B * mw,
        B0=model.B0,
        B00=model.B00 / mw,
        power_unit=mw,
        objective_unit=objective_unit,
        emission_unit=emission_unit,
        objective_tolerance=0.01,
    )


def _split_into_segments(
    units: tuple[Unit, ...], *, uses_cost: bool, uses_emission: bool
) -> list[_Segment]:
    """Split each unit's range at its prohibited zones and its changes of fuel.

    A concave curve is split further, so that the chords that approximate it lie close to it.
    """
    segments = []
    for i, unit in enumerate(units):
        emission = unit.emission if uses_emission and unit.emission else Emission()
        is_emission_concave = emission.a < 0 or emission.k < 0
        for start, end in unit.ranges_within(unit.pmin, unit.pmax):
            for fuel in unit.curves:
                low, high = max(start, fuel.pmin), min(end, fuel.pmax)
                if low > high:
                    continue
                is_concave = is_emission_concave or (uses_cost and fuel.a < 0)
                parts = _SEGMENTS_PER_CONCAVE_CURVE if is_concave and low < high else 1
                breakpoints = np.linspace(low, high, parts + 1).tolist()
                segments += [
                    _Segment(i, left, right, fuel) for left, right in pairwise(breakpoints)
                ]
    return segments


def _hourly_segment_limits(case: Case, segments: list[_Segment]) -> tuple[Array, Array]:
    """Return the lower and upper limits in MW, by hour and then segment, with the OFF segment."""
    hours = len(case.demands)
    low = np.tile([*(segment.low for segment in segments), 0.0], (hours, 1))
    high = np.tile([*(segment.high for segment in segments), 0.0], (hours, 1))
    # In the first hour, the ramp limits apply from each unit's previous output p0.
    windows = np.array([case.units[s.unit_index].effective_limits for s in segments], dtype=float)
    low[0, :OFF] = np.maximum(low[0, :OFF], windows[:, 0])
    high[0, :OFF] = np.minimum(high[0, :OFF], windows[:, 1])
    if case.losses is None:
        # A huge maximum that means "unlimited" would spoil the solvers' precision.
        largest_load = max(case.demands) - sum(min(unit.pmin, 0) for unit in case.units)
        ceiling = 2 * largest_load + case.scale.power_unit
        high = np.minimum(high, np.maximum(low.max(axis=0), ceiling))
    return low, high


def _must_and_may_run(units: tuple[Unit, ...], hours: int) -> tuple[Mask, Mask]:
    """Return when each unit must run and when it may, given its state before the first hour."""
    must_run, may_run = np.ones((2, hours, len(units)), dtype=bool)
    for i, unit in enumerate(units):
        if commitment := unit.commitment:
            locked_hours = commitment.hours_until_switch(commitment.initial_hours)
            is_initially_on = commitment.initial_hours > 0
            must_run[:, i] = False
            must_run[:locked_hours, i] = is_initially_on
            may_run[:locked_hours, i] = is_initially_on
    return must_run, may_run


def _weight_start_up_costs(commitment: Commitment | None, weight: float) -> Commitment | None:
    if commitment is None:
        return None
    return replace(
        commitment,
        hot_start=weight * commitment.hot_start,
        cold_start=weight * commitment.cold_start,
    )


def _choose_emission_unit(case: Case, cap: float | None) -> float:
    """Choose the scale of emissions, so that a generator's emission is about as large as its cost.

    The scale follows the cleanest generator, or one generator's share of the cap, so that one
    steep curve does not make it too coarse for the others.
    """
    even_share = max(case.demands) / len(case.units)
    rates = [
        abs(unit.emission.at(min(max(p, unit.pmin), unit.pmax)))
        for unit in case.units
        if unit.emission
        for p in (even_share / 2, 2 * even_share)
    ]
    rates = [rate for rate in rates if rate]
    if not rates:
        return 1.0
    share_of_cap = (cap or 0) / len(case.demands) / len(case.units)
    typical_rate = min(max(share_of_cap, min(rates)), max(rates))
    return 10.0 ** math.floor(math.log10(typical_rate / 1000))


def _require_size_within_limits(case: Case, segments: int) -> None:
    """Raise an InputError if the case has too many hours for its number of units."""
    hours, units = len(case.demands), len(case.units)
    max_hours = limits.MAX_PIECE_HOURS // segments
    max_hours_with_losses = limits.MAX_LOSS_TERMS // units**2
    cause = ""
    if case.losses and max_hours_with_losses < max_hours:
        max_hours = max_hours_with_losses
        cause = " with losses"
    elif segments > units:
        cause = f" in {count(segments, 'segment')} between prohibited zones and fuels"
    if hours > max_hours:
        raise InputError(
            f"{count(units, 'unit')}{cause} can be scheduled for at most "
            f"{count(max_hours, 'hour')}, and this case has {hours:,}. "
            "Shorten the load profile, or use fewer units."
        )
