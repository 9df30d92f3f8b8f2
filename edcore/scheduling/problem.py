"""What is to be scheduled, as arrays with a row for each hour.

A *piece* is a stretch of a unit's output with one fuel and no zone. A *choice* gives each unit its
piece in each hour, or OFF. Power, money and emissions are scaled to the size of a usual case.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from edcore import limits
from edcore.arrays import Array, Indices, Mask
from edcore.case import Case, Commitment, Emission, Fuel, Model, Unit
from edcore.errors import InputError
from edcore.scheduling.curves import Curves
from edcore.text import count

OFF = -1
"""The last piece belongs to no unit, and has no output, cost or emission."""
TOLERANCE = 1e-7
_CONCAVE_PIECES = 8


@dataclass(frozen=True, eq=False)
class ScheduleProblem:
    demand: Array
    needed: Array
    """What the running units' maxima must add up to."""
    capacity: Array
    relief: Array
    """How much less must run for each MW that a unit gives: none, unless it stands for load."""
    rise: Array
    fall: Array
    rules: tuple[Commitment | None, ...]
    """With the starts' costs as they count in the aim."""
    must_run: Mask
    may_run: Mask
    owner: Indices
    """The unit of each piece but the last."""
    low: Array
    high: Array
    """A piece that cannot be used in an hour has its low above its high."""
    objective: Curves
    """What is minimised, on each piece."""
    emission: Curves
    cap: float | None
    B: Array
    """Empty without losses."""
    B0: Array
    B00: float
    power_unit: float
    objective_unit: float
    emission_unit: float
    tie: float
    """Values of the aim this close are equal."""

    @property
    def lossy(self) -> bool:
        return bool(self.B.size)

    @cached_property
    def usable(self) -> Mask:
        """For each piece but the last."""
        usable: Mask = (self.low <= self.high)[:, :OFF] & self.may_run[:, self.owner]
        return usable

    @property
    def reach(self) -> tuple[Array, Array]:
        """Each unit's least and most output while it runs. The wrong way round if it cannot."""
        low = self.by_unit(np.minimum, np.where(self.usable, self.low[:, :OFF], np.inf))
        high = self.by_unit(np.maximum, np.where(self.usable, self.high[:, :OFF], -np.inf))
        return low, high

    @cached_property
    def loss_bends(self) -> tuple[float, float]:
        """The least and the greatest eigenvalue of B, taking in zero."""
        values = np.linalg.eigvalsh(self.B) if self.lossy else np.zeros(1)
        return min(float(values[0]), 0.0), max(float(values[-1]), 0.0)

    def ends(self, choice: Indices) -> tuple[Array, Array]:
        return np.take_along_axis(self.low, choice, 1), np.take_along_axis(self.high, choice, 1)

    def surplus(self, p: Array) -> Array:
        loss = ((p @ self.B + self.B0) * p).sum(axis=1) + self.B00 if self.lossy else 0.0
        surplus: Array = p.sum(axis=1) - loss - self.demand
        return surplus

    def delivery(self, p: Array) -> Array:
        """The share of each unit's next MW that reaches the demand."""
        return 1 - self.B0 - 2 * p @ self.B if self.lossy else np.ones_like(p)

    def by_unit(self, reduce: np.ufunc, pieces: Array) -> Array:
        reduced: Array = reduce.reduceat(pieces, np.unique(self.owner, return_index=True)[1], 1)
        return reduced

    def during(self, hours: slice) -> "ScheduleProblem":
        """Those hours alone, of a day with no cap and no rules of commitment."""
        hourly = ("demand", "needed", "must_run", "may_run", "low", "high")
        return replace(self, **{name: getattr(self, name)[hours] for name in hourly})

    def rescaled(self, factor: float) -> "ScheduleProblem":
        """The same problem, with its aim counted in units that many times as large."""
        return replace(
            self,
            objective=self.objective.times(1 / factor),
            rules=tuple(_weighted(rules, 1 / factor) for rules in self.rules),
            objective_unit=self.objective_unit * factor,
            tie=self.tie / factor,
        )

    def holding(self, on: Mask | None) -> "ScheduleProblem":
        """With every unit on or off as given, if anything is."""
        if on is None:
            return self
        return replace(self, must_run=self.must_run | on, may_run=self.may_run & on)


def build_problem(
    case: Case, *, cost: float = 1, price: float = 0, cap: float | None = None
) -> ScheduleProblem:
    """The aim is `cost` times the cost of fuel and starts, plus `price` times the emission."""
    units, hours, mw = case.units, len(case.demands), case.scale.power_unit
    pieces = [
        (i, *piece)
        for i, unit in enumerate(units)
        for piece in _pieces(unit, bool(cost), bool(price) or cap is not None)
    ]
    _require_size(case, len(pieces))
    owner = np.array([i for i, *_ in pieces])
    low, high = (np.tile([*(piece[k] for piece in pieces), 0.0], (hours, 1)) for k in (1, 2))
    windows = np.array([unit.window for unit in units], dtype=float)[owner]
    low[0, :OFF] = np.maximum(low[0, :OFF], windows[:, 0])
    high[0, :OFF] = np.minimum(high[0, :OFF], windows[:, 1])
    demand = np.array(case.demands, dtype=float)
    if case.losses is None:  # A maximum that stands for "none" would spoil the engines' precision.
        most = 2 * (demand.max() - sum(min(unit.pmin, 0) for unit in units)) + mw
        high = np.minimum(high, np.maximum(low.max(axis=0), most))

    def curves(terms: list[tuple[float, ...]], unit: float) -> Curves:
        a, b, c, k, r = np.array([*terms, (0.0,) * 5], dtype=float).T
        return Curves(a * mw**2, b * mw, c, k, np.where(k, r * mw, 0)).times(1 / unit)

    emission_unit = _emission_unit(case, cap)
    aim_unit = cost * case.scale.cost_unit or price * emission_unit or 1.0
    fuel = curves([(k.a, k.b, k.c, 0, 0) for *_, k in pieces], aim_unit)
    emitted = [tuple(vars(units[i].emission or Emission()).values()) for i in owner]
    must_run, may_run = _forced(units, hours)
    model = Model(case)
    return ScheduleProblem(
        demand=demand / mw,
        needed=(1 + case.reserve) * demand / mw,
        capacity=np.array([unit.pmax for unit in units]) / mw,
        relief=np.zeros(len(units)),
        rise=np.array([math.inf if u.ramp_up is None else u.ramp_up for u in units]) / mw,
        fall=np.array([math.inf if u.ramp_down is None else u.ramp_down for u in units]) / mw,
        rules=tuple(_weighted(unit.commitment, cost / aim_unit) for unit in units),
        must_run=must_run,
        may_run=may_run,
        owner=owner,
        low=low / mw,
        high=high / mw,
        objective=fuel.times(cost).plus(curves(emitted, aim_unit).times(price)),
        emission=curves(emitted, emission_unit),
        cap=None if cap is None else cap / emission_unit,
        B=model.B * mw,
        B0=model.B0,
        B00=model.B00 / mw,
        power_unit=mw,
        objective_unit=aim_unit,
        emission_unit=emission_unit,
        tie=0.01,
    )


def _pieces(unit: Unit, costed: bool, emitting: bool) -> list[tuple[float, float, Fuel]]:
    """A concave piece is cut up, so that the chords that stand in for it lie close."""
    emission = unit.emission if emitting and unit.emission else Emission()
    pieces = []
    for start, end in unit.ranges_within(unit.pmin, unit.pmax):
        for curve in unit.curves:
            if (low := max(start, curve.pmin)) <= (high := min(end, curve.pmax)):
                concave = low < high and min(costed * curve.a, emission.a, emission.k) < 0
                cuts = np.linspace(low, high, 1 + (_CONCAVE_PIECES if concave else 1))
                pieces += [(*ends, curve) for ends in pairwise(cuts.tolist())]
    return pieces


def _forced(units: tuple[Unit, ...], hours: int) -> tuple[Mask, Mask]:
    """Where each unit must run, and where it may, given its state before the first hour."""
    must, may = np.ones((2, hours, len(units)), dtype=bool)
    for i, unit in enumerate(units):
        if rules := unit.commitment:
            wait = rules.wait(rules.initial_hours)
            must[:, i] = False
            must[:wait, i] = may[:wait, i] = rules.initial_hours > 0
    return must, may


def _weighted(rules: Commitment | None, weight: float) -> Commitment | None:
    return rules and replace(
        rules, hot_start=weight * rules.hot_start, cold_start=weight * rules.cold_start
    )


def _emission_unit(case: Case, cap: float | None) -> float:
    """Choose the unit of emission, so that a generator emits about as much as one costs.

    It follows the cleanest generator, or a share of the cap, so that no steep curve coarsens it.
    """
    share = max(case.demands) / len(case.units)
    rates = [
        abs(curve.at(min(max(p, unit.pmin), unit.pmax)))
        for unit in case.units
        if (curve := unit.emission)
        for p in (share / 2, 2 * share)
    ]
    rates = [rate for rate in rates if rate]
    if not rates:
        return 1.0
    allowed = (cap or 0) / len(case.demands) / len(case.units)
    return 10.0 ** math.floor(math.log10(min(max(allowed, min(rates)), max(rates)) / 1000))


def _require_size(case: Case, pieces: int) -> None:
    hours, units = len(case.demands), len(case.units)
    most = limits.MAX_PIECE_HOURS // pieces
    cause = f" in {count(pieces, 'piece')} between zones and fuels" * (pieces > units)
    if case.losses and limits.MAX_LOSS_TERMS // units**2 < most:
        most, cause = limits.MAX_LOSS_TERMS // units**2, " with losses"
    if hours > most:
        raise InputError(
            f"{count(units, 'unit')}{cause} can be scheduled for at most {count(most, 'hour')}, "
            f"and this case has {hours:,}. Shorten the profile, or use fewer units."
        )
