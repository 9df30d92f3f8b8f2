"""A lesson's facts about a schedule of several hours."""

import math
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple, get_args

from dashboard.features.day import plans
from dashboard.features.day.loads import LoadProfile
from dashboard.features.day.plans import Plan, ScheduleOptions
from edcore.case import UNIT_COLUMNS, Case
from edcore.errors import InputError
from edcore.scheduling import Schedule
from edcore.text import suggest

ScheduleMethod = Literal["best", "hourly", "priority"]

_NUMBER_KEYS = ("emission_cap", "emission_price", "solar", "wind")
SCHEDULE_KEYS = ("schedule", *_NUMBER_KEYS)
_METHODS = get_args(ScheduleMethod)
_SOLVER_TIMEOUT = 30.0


class ScheduleSpec(NamedTuple):
    """The schedule that a fact asks for, with its emission cap or price and its renewable power."""

    method: ScheduleMethod = "best"
    cap: float | None = None
    price: float | None = None
    solar: float = 0
    wind: float = 0


def read_schedule_spec(table: Mapping[str, Any]) -> ScheduleSpec | None:
    """Return the schedule that a fact's table asks for, or None if it asks for none."""
    if not any(key in table for key in SCHEDULE_KEYS):
        return None
    method = table.get("schedule", "best")
    if method not in _METHODS:
        raise InputError(f"There is no schedule {method!r}. {suggest(str(method), _METHODS)}")
    for key in _NUMBER_KEYS:
        value = table.get(key, 0)
        if not (isinstance(value, int | float) and 0 <= value < math.inf):
            raise InputError(f"The value of {key!r} must be a number, and not negative.")
    return ScheduleSpec(
        method,
        cap=table.get("emission_cap"),
        price=table.get("emission_price"),
        solar=table.get("solar") or 0,
        wind=table.get("wind") or 0,
    )


def schedule_facts(case: Case, spec: ScheduleSpec) -> dict[str, Any]:
    """Compute a schedule, and return its facts.

    A schedule that becomes infeasible in some hour has facts for the hours before that one, and no
    totals. Any other failure raises InputError.
    """
    load = LoadProfile.from_case(case, spec.solar, spec.wind)
    terms = ScheduleOptions(spec.cap, spec.price, _SOLVER_TIMEOUT)
    plan = _make_plan(load.case, spec.method, terms).with_curtailment_prices(load)
    facts: dict[str, Any] = {
        unit.name: {column.name: getattr(unit, column.name) for column in UNIT_COLUMNS}
        | (vars(unit.commitment) if unit.commitment else {})
        for unit in case.units
    }
    facts["rise_hour"], facts["rise"] = load.steepest_rise
    facts |= {"load": load, "plan": plan, "stuck": plan.failed_hour, "spilled": sum(load.curtailed)}
    if plan.schedule:
        hours = range(len(plan.schedule.hours))
        facts["hour"] = {t + 1: _hour_facts(case, plan.schedule, t) for t in hours}
    if schedule := plan.complete_schedule:
        facts |= {
            "cost": schedule.cost,
            "emission": schedule.emission,
            "emission_price": schedule.emission_price,
            "start_cost": schedule.start_cost,
            "starts": schedule.start_count,
        }
    elif not plan.failed_hour:
        raise InputError(plan.failures[0])
    return facts


def _make_plan(case: Case, method: ScheduleMethod, terms: ScheduleOptions) -> Plan:
    if method == "best":
        return plans.plan_optimally(case, terms)
    if method == "priority":
        return plans.plan_by_priority_list(case, terms)
    shares = (
        ()
        if terms.cap is None
        else plans.uncapped_emissions(plans.plan_optimally(case, ScheduleOptions()), terms)
    )
    return plans.plan_hour_by_hour(case, terms, shares)


def _hour_facts(case: Case, schedule: Schedule, t: int) -> dict[str, Any]:
    hour = schedule.hours[t]
    units = {
        unit.name: {"output": output, "on": on, "binding": binding}
        for unit, output, on, binding in zip(
            case.units, schedule.dispatch[t], schedule.on[t], hour.binding, strict=True
        )
    }
    return units | vars(hour) | {"price": schedule.prices[t], "running": sum(schedule.on[t])}
