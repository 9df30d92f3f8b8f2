"""The cost and the violations of a schedule, computed from its outputs on the real curves."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from edcore.arrays import Array, Mask
from edcore.case import Binding, Case, Commitment, Model, Unit
from edcore.scheduling.switching import Switch, find_switches
from edcore.text import count, number

StartUpType = Literal["hot", "cold", ""]


@dataclass(frozen=True)
class Hour:
    """One hour of a schedule. Power is in MW, and costs are in the case's currency."""

    demand: float
    loss: float
    fuel_cost: float
    start_cost: float
    emission: float
    capacity: float
    """The sum of the running units' maxima."""
    starts: tuple[StartUpType, ...]
    """How each unit starts up in this hour. It is empty for a unit that does not."""
    binding: tuple[str, ...]
    """Each unit's binding constraint, as the value of a `Binding`. It is empty if there is none."""


@dataclass(frozen=True)
class ScheduleAudit:
    """A schedule's outputs, costs and violations. `Schedule` describes each attribute."""

    dispatch: tuple[tuple[float, ...], ...]
    on: tuple[tuple[bool, ...], ...]
    cost: float
    emission: float | None
    violations: tuple[str, ...]
    hours: tuple[Hour, ...] = field(repr=False)

    @property
    def feasible(self) -> bool:
        """Whether the schedule violates no constraint."""
        return not self.violations

    @property
    def start_count(self) -> int:
        """The number of start-ups in all hours."""
        return sum(1 for hour in self.hours for start_up in hour.starts if start_up)

    @property
    def start_cost(self) -> float:
        """The start-up cost of all hours, in the case's currency."""
        return sum(hour.start_cost for hour in self.hours)


def check_schedule(
    case: Case, p: Array, on: Mask, emission_cap: float | None = None
) -> ScheduleAudit:
    """Compute the cost of a schedule and list its violations.

    `p` is the output in MW and `on` is whether the unit runs, both by hour and then unit.
    """
    model, units, tolerance = Model(case), case.units, case.scale.tolerance
    fuel_costs = (model.unit_costs(p) * on).sum(axis=1).tolist()
    losses = model.loss(p).tolist()
    switch_at = {
        (switch.hour, i): switch
        for i, unit in enumerate(units)
        if unit.commitment
        for switch in find_switches(unit.commitment, on[:, i])
    }
    hours = []
    violations = list(commitment_violations(case, on.tolist()))
    previous_outputs = [unit.p0 for unit in units]
    for t, (demand, outputs, are_on) in enumerate(zip(case.demands, p.tolist(), on, strict=True)):
        surplus = sum(outputs) - losses[t] - demand
        if abs(surplus) > tolerance:
            violations.append(f"Hour {t + 1} is out of balance by {surplus:.4g} MW.")
        binding, running = [], []
        for i, (unit, output, is_on) in enumerate(zip(units, outputs, are_on, strict=True)):
            if is_on:
                slacks = _constraint_slacks(unit, output, previous_outputs[i])
                running.append((unit, output))
            else:
                slacks = {Binding.OFF: -abs(output)}
            violations += [
                f"Hour {t + 1}: {unit.name} at {number(output)} MW {_describe_violation(limit)}."
                for limit, slack in slacks.items()
                if slack < -tolerance
            ]
            tight = (
                limit
                for limit, slack in slacks.items()
                if slack <= case.scale.binding_tolerance / 10
            )
            binding.append(next(tight, Binding.NONE).value)
            previous_outputs[i] = output if is_on else None
        switches = [switch_at.get((t, i)) for i in range(len(units))]
        hours.append(
            Hour(
                demand=demand,
                loss=losses[t],
                fuel_cost=fuel_costs[t],
                start_cost=sum(switch.cost for switch in switches if switch),
                emission=sum(unit.emission.at(output) for unit, output in running if unit.emission),
                capacity=sum(unit.pmax for unit, _ in running),
                starts=tuple(map(_start_up_type, switches)),
                binding=tuple(binding),
            )
        )
    emission = math.fsum(hour.emission for hour in hours)
    if emission_cap is not None and emission - emission_cap > 1e-7 * (abs(emission_cap) or 1):
        violations.append(f"It emits {number(emission)}, over the cap of {number(emission_cap)}.")
    return ScheduleAudit(
        dispatch=tuple(map(tuple, p.tolist())),
        on=tuple(map(tuple, on.tolist())),
        cost=math.fsum(hour.fuel_cost + hour.start_cost for hour in hours),
        emission=emission if case.has_emissions else None,
        violations=tuple(violations),
        hours=tuple(hours),
    )


def commitment_violations(case: Case, on: Sequence[Sequence[bool]]) -> Iterator[str]:
    """Yield the violations that follow from which units run, whatever their outputs are."""
    for unit, unit_on in zip(case.units, zip(*on, strict=True), strict=True):
        if unit.commitment:
            for switch in find_switches(unit.commitment, unit_on):
                if switch.violates_minimum_time:
                    yield _describe_early_switch(unit.name, unit.commitment, switch)
        elif not all(unit_on):
            yield f"{unit.name} has no unit commitment data, so it must run in every hour."
    capacities = np.array(on, dtype=float) @ [unit.pmax for unit in case.units]
    reserve_clause = ", with its spinning reserve" if case.reserve else ""
    for hour, (demand, capacity) in enumerate(zip(case.demands, capacities, strict=True), 1):
        required = (1 + case.reserve) * demand
        if capacity < required - case.scale.tolerance:
            yield (
                f"Hour {hour} needs {number(required)} MW of committed capacity{reserve_clause}, "
                f"but has {number(capacity)} MW."
            )


def _describe_early_switch(name: str, commitment: Commitment, switch: Switch) -> str:
    when = f"in hour {switch.hour + 1} after {count(switch.hours_in_previous_state, 'hour')}"
    if switch.is_start_up:
        return f"{name} starts {when} off, but its minimum down time is {commitment.min_down} h."
    return f"{name} stops {when} on, but its minimum up time is {commitment.min_up} h."


def _describe_violation(limit: Binding) -> str:
    if limit is Binding.OFF:
        return "is switched off, so its output must be 0"
    if limit is Binding.ZONE_EDGE:
        return "is inside a prohibited zone"
    return f"violates its {limit.value}"


def _start_up_type(switch: Switch | None) -> StartUpType:
    if switch is None or not switch.is_start_up:
        return ""
    return "hot" if switch.is_hot_start else "cold"


def _constraint_slacks(unit: Unit, output: float, previous: float | None) -> dict[Binding, float]:
    """Return a running unit's distance in MW from each of its limits: negative if violated."""
    slacks = {Binding.MAXIMUM: unit.pmax - output, Binding.MINIMUM: output - unit.pmin}
    if previous is not None and unit.ramp_up is not None:
        slacks[Binding.RAMP_UP] = previous + unit.ramp_up - output
    if previous is not None and unit.ramp_down is not None:
        slacks[Binding.RAMP_DOWN] = output - previous + unit.ramp_down
    if unit.zones:
        slacks[Binding.ZONE_EDGE] = min(
            max(low - output, output - high) for low, high in unit.zones
        )
    if len(unit.fuels) > 1:
        slacks[Binding.FUEL_CHANGE] = min(abs(output - fuel.pmin) for fuel in unit.curves[1:])
    return slacks
