"""Price a schedule from its outputs alone, on the real curves, and list what it breaks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from edcore.arrays import Array, Mask
from edcore.case import Binding, Case, Model, Unit
from edcore.scheduling.switching import Switch, switches
from edcore.text import count, number


@dataclass(frozen=True)
class Hour:
    demand: float
    loss: float
    fuel_cost: float
    start_cost: float
    emission: float
    capacity: float
    """The running units' maxima, added up."""
    starts: tuple[str, ...]
    """For each unit, "hot", "cold" or nothing."""
    binding: tuple[str, ...]
    """For each unit, "off", the limit that it stands at, or nothing."""


@dataclass(frozen=True)
class ScheduleAudit:
    dispatch: tuple[tuple[float, ...], ...]
    on: tuple[tuple[bool, ...], ...]
    cost: float
    """Of fuel and starts."""
    emission: float | None
    """None if no unit has an emission curve."""
    violations: tuple[str, ...]
    hours: tuple[Hour, ...] = field(repr=False)

    @property
    def feasible(self) -> bool:
        return not self.violations

    @property
    def start_count(self) -> int:
        return sum(bool(kind) for hour in self.hours for kind in hour.starts)

    @property
    def start_cost(self) -> float:
        return sum(hour.start_cost for hour in self.hours)


def check_schedule(case: Case, p: Array, on: Mask, cap: float | None = None) -> ScheduleAudit:
    model, units, tolerance = Model(case), case.units, case.scale.tolerance
    fuel, losses = (model.unit_costs(p) * on).sum(axis=1).tolist(), model.loss(p).tolist()
    switched = {
        (switch.hour, i): switch
        for i, unit in enumerate(units)
        if unit.commitment
        for switch in switches(unit.commitment, on[:, i])
    }
    hours, violations = [], list(commitment_violations(case, on.tolist()))
    before = [unit.p0 for unit in units]
    for t, (demand, outputs, runs) in enumerate(zip(case.demands, p.tolist(), on, strict=True)):
        if abs(surplus := sum(outputs) - losses[t] - demand) > tolerance:
            violations.append(f"Hour {t + 1} is out of balance by {surplus:.4g} MW.")
        binding = []
        for unit, output, last, running in zip(units, outputs, before, runs, strict=True):
            room = dict(_room(unit, output, last)) if running else {"off": -abs(output)}
            broken = [name for name, left in room.items() if left < -tolerance]
            violations += [
                f"Hour {t + 1}: {unit.name} at {number(output)} MW breaks: {name}."
                for name in broken
            ]
            binding.append(
                next((n for n, left in room.items() if left <= case.scale.near / 10), "")
            )
        before = [
            output if running else None for output, running in zip(outputs, runs, strict=True)
        ]
        running_units = [(u, x) for u, x in zip(units, before, strict=True) if x is not None]
        own = [switched.get((t, i)) for i in range(len(units))]
        hours.append(
            Hour(
                demand=demand,
                loss=losses[t],
                fuel_cost=fuel[t],
                start_cost=sum(switch.cost for switch in own if switch),
                emission=sum(u.emission.at(x) for u, x in running_units if u.emission),
                capacity=sum(u.pmax for u, _ in running_units),
                starts=tuple(map(_start, own)),
                binding=tuple(binding),
            )
        )
    emission = math.fsum(hour.emission for hour in hours)
    if cap is not None and emission - cap > 1e-7 * (abs(cap) or 1):
        violations.append(f"It emits {number(emission)}, over the cap of {number(cap)}.")
    return ScheduleAudit(
        dispatch=tuple(map(tuple, p.tolist())),
        on=tuple(map(tuple, on.tolist())),
        cost=math.fsum(hour.fuel_cost + hour.start_cost for hour in hours),
        emission=emission if case.emits else None,
        violations=tuple(violations),
        hours=tuple(hours),
    )


def commitment_violations(case: Case, on: Sequence[Sequence[bool]]) -> Iterator[str]:
    """What is wrong with having these units on in each hour, whatever their outputs."""
    for unit, own in zip(case.units, zip(*on, strict=True), strict=True):
        if not (rules := unit.commitment):
            if not all(own):
                yield f"{unit.name} has no rules for stopping, so it must run in every hour."
            continue
        for switch in switches(rules, own):
            if switch.early:
                does, was, kind, least = (
                    ("starts", "off", "down", rules.min_down)
                    if switch.starts
                    else ("stops", "on", "up", rules.min_up)
                )
                yield (
                    f"{unit.name} {does} in hour {switch.hour + 1} after "
                    f"{count(switch.after, 'hour')} {was}, but its minimum {kind} time is {least}."
                )
    capacities = np.array(on, dtype=float) @ [unit.pmax for unit in case.units]
    for hour, (demand, capacity) in enumerate(zip(case.demands, capacities, strict=True), 1):
        if capacity < (needed := (1 + case.reserve) * demand) - case.scale.tolerance:
            yield (
                f"Hour {hour} needs {number(needed)} MW running"
                f"{', with its reserve' * bool(case.reserve)}, and has {number(capacity)} MW."
            )


def _start(switch: Switch | None) -> str:
    return ("hot" if switch.hot else "cold") if switch and switch.starts else ""


def _room(unit: Unit, output: float, before: float | None) -> Iterator[tuple[str, float]]:
    """How far a running unit is from each thing that could hold it: negative if beyond it."""
    yield "maximum", unit.pmax - output
    yield "minimum", output - unit.pmin
    if before is not None and unit.ramp_up is not None:
        yield Binding.RAMP_UP.value, before + unit.ramp_up - output
    if before is not None and unit.ramp_down is not None:
        yield Binding.RAMP_DOWN.value, output - before + unit.ramp_down
    if unit.zones:
        yield "zone edge", min(max(start - output, output - end) for start, end in unit.zones)
    if len(unit.fuels) > 1:
        yield "fuel change", min(abs(output - curve.pmin) for curve in unit.curves[1:])
