"""A lesson's facts about a schedule."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from dashboard.features.day import plans
from dashboard.features.day.loads import Load
from dashboard.features.day.plans import Plan, Terms
from edcore.case import UNIT_COLUMNS, Case
from edcore.errors import InputError
from edcore.scheduling import Schedule
from edcore.text import suggest

SCHEDULE_KEYS = ("schedule", "emission_cap", "emission_price", "solar", "wind")
_WAYS, _SECONDS = ("best", "hourly", "priority"), 30.0


class Scheduling(NamedTuple):
    way: str = "best"
    cap: float | None = None
    price: float | None = None
    solar: float = 0
    wind: float = 0


def read_scheduling(data: Mapping[str, Any]) -> Scheduling | None:
    if not any(key in data for key in SCHEDULE_KEYS):
        return None
    if (way := data.get("schedule", "best")) not in _WAYS:
        raise InputError(f"There is no schedule {way!r}. {suggest(str(way), _WAYS)}")
    figures = [data.get(key) for key in SCHEDULE_KEYS[1:]]
    for key, value in zip(SCHEDULE_KEYS[1:], figures, strict=True):
        if value is not None and not (isinstance(value, int | float) and 0 <= value < math.inf):
            raise InputError(f"The value of {key!r} must be a number, and not negative.")
    cap, price, solar, wind = figures
    return Scheduling(way, cap, price, solar or 0, wind or 0)


def schedule_facts(case: Case, asked: Scheduling) -> dict[str, Any]:
    load = Load.of(case, asked.solar, asked.wind)
    plan = _plan(load.case, asked.way, Terms(asked.cap, asked.price, _SECONDS)).under(load)
    facts: dict[str, Any] = {
        unit.name: {column.name: getattr(unit, column.name) for column in UNIT_COLUMNS}
        | (vars(unit.commitment) if unit.commitment else {})
        for unit in case.units
    }
    facts |= dict(zip(("rise_hour", "rise"), load.steepest, strict=True))
    facts |= {"load": load, "plan": plan, "stuck": plan.stuck, "spilled": sum(load.spilled)}
    if plan.found:
        facts["hour"] = {t + 1: _hour(case, plan.found, t) for t in range(len(plan.found.hours))}
    if found := plan.whole:
        facts |= {name: getattr(found, name) for name in ("cost", "emission", "emission_price")}
        facts |= {"start_cost": found.start_cost, "starts": found.start_count}
    elif not plan.stuck:
        raise InputError(plan.faults[0])
    return facts


def _plan(case: Case, way: str, terms: Terms) -> Plan:
    if way != "hourly":
        return (plans.best if way == "best" else plans.by_priority)(case, terms)
    shares = () if terms.cap is None else plans.uncapped(plans.best(case, Terms()), terms)
    return plans.hour_by_hour(case, terms, shares)


def _hour(case: Case, found: Schedule, t: int) -> dict[str, Any]:
    hour = found.hours[t]
    own = zip(case.units, found.dispatch[t], found.on[t], hour.binding, strict=True)
    units = {unit.name: {"output": p, "on": on, "binding": held} for unit, p, on, held in own}
    return units | vars(hour) | {"price": found.prices[t], "running": sum(found.on[t])}
