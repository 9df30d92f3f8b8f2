"""Ways to schedule a day: the best, an hour at a time, by a priority list, and by hand."""

import math
from collections.abc import Sequence
from dataclasses import replace
from time import perf_counter
from typing import NamedTuple

import numpy as np

from dashboard.features.day.loads import Load
from edcore.case import Case, Unit
from edcore.errors import (
    CapError,
    DemandError,
    HourError,
    InputError,
    ScheduleError,
    TimeLimitError,
)
from edcore.limits import MAX_RULE_HOURS
from edcore.method import Stopped
from edcore.scheduling import (
    Schedule,
    amount,
    build_problem,
    check_schedule,
    commitment_violations,
    price_reasons,
    priority_list,
    schedule_with,
    state_after,
)
from edcore.text import number

On = tuple[tuple[bool, ...], ...]
"""By hour and then unit."""


class Terms(NamedTuple):
    cap: float | None = None
    price: float | None = None
    seconds: float = 5.0


class Plan(NamedTuple):
    found: Schedule | None = None
    """Of the hours before it got stuck, if it did."""
    reasons: tuple[str, ...] = ()
    """For each of those hours' prices."""
    faults: tuple[str, ...] = ()
    stuck: int = 0
    """The hour that fails, counted from 1, if one is known to."""
    timed_out: bool = False

    @property
    def whole(self) -> Schedule | None:
        return None if self.faults else self.found

    def total(self, terms: Terms) -> float | None:
        """What is minimised: the cost, with any charge on emissions."""
        found = self.whole
        return found.cost + (terms.price or 0) * (found.emission or 0) if found else None

    def under(self, load: Load) -> "Plan":
        """While power is being spilled, one more MW is free."""
        if self.found is None or not any(load.spilled):
            return self
        hours = zip(load.spilled, self.found.prices, self.reasons, strict=False)
        free = 0.0, "Wind or solar power is being spilled"
        prices, reasons = zip(*(free if spilled else own for spilled, *own in hours), strict=True)
        return self._replace(found=replace(self.found, prices=prices), reasons=reasons)


def best(case: Case, terms: Terms, on: On | None = None, *, advise: bool = True) -> Plan:
    """With `on`, only the outputs are left to choose. A fault may `advise` changing `on`."""
    if on and (faults := tuple(commitment_violations(case, on))):
        return Plan(faults=faults)
    try:
        return _scheduled(case, terms, on)
    except TimeLimitError as error:  # Without its advice: the page offers more time, if it can.
        return Plan(faults=(error.cause,), timed_out=True)
    except ScheduleError as error:
        fault = f"{error.cause} {error.advice}".strip() if advise else error.cause
        if isinstance(error, HourError):
            return Plan(faults=(f"Hour {error.hour}: {fault}",), stuck=error.hour)
        return Plan(faults=(fault,))
    except InputError as error:
        return Plan(faults=(str(error),))


def _scheduled(case: Case, terms: Terms, on: On | None = None) -> Plan:
    found = schedule_with(case, on, *terms)
    timed_out = found.stopped == Stopped.TIME_LIMIT or bool(found.unpriced_hours)
    return Plan(found, tuple(price_reasons(case, found)), found.violations, timed_out=timed_out)


def by_priority(case: Case, terms: Terms) -> Plan:
    return best(case, terms, listed_on(case, terms), advise=False)


def listed_on(case: Case, terms: Terms) -> On:
    return tuple(map(tuple, priority_list(build_problem(case, price=terms.price or 0)).tolist()))


def hour_by_hour(case: Case, terms: Terms, shares: Sequence[float] = ()) -> Plan:
    """Each hour at least cost, given the last and blind to the next.

    Under a cap, each hour may emit in proportion to its share.
    """
    deadline, units = perf_counter() + terms.seconds, case.units
    done: list[Plan] = []
    known: dict[tuple[Case, float | None], Plan] = {}
    total = sum(shares)
    for hour, demand in enumerate(case.demands, 1):
        share = shares[hour - 1] / total if total > 0 else 1 / len(case.demands)
        cap = None if terms.cap is None else max(terms.cap * share, 0)
        alone = replace(case, units=units, profile=(demand,))
        try:
            if (left := deadline - perf_counter()) <= 0:
                raise TimeLimitError("", "")
            if (alone, cap) not in known:
                known[alone, cap] = _scheduled(alone, Terms(cap, terms.price, max(left, 1.0)))
        except InputError as error:
            return _stopped_by(error, _joined(case, done, terms), hour, cap, case.emitted_in)
        plan = known[alone, cap]
        if (found := plan.whole) is None:
            return _joined(case, [*done, plan], terms)._replace(faults=plan.faults)
        done.append(plan)
        units = tuple(map(_an_hour_later, units, found.dispatch[0], found.on[0]))
    return _joined(case, done, terms)


def _stopped_by(error: InputError, so_far: Plan, hour: int, cap: float | None, mass: str) -> Plan:
    """Say why hour by hour goes no further. The day may be possible, so no change is advised."""
    if isinstance(error, TimeLimitError):
        return so_far._replace(faults=(f"Time ran out in hour {hour}.",), timed_out=True)
    if isinstance(error, HourError):
        cause = error.cause
        if error.nearest is not None:
            nearest = number(error.nearest)
            cause += f" Without looking ahead, the units come no nearer than {nearest} MW."
    elif isinstance(error, CapError):
        cause = f"its share of the cap, {amount(cap or 0)} {mass}, cannot be met."
        if error.least is not None:
            least = amount(error.least)
            cause += f" Without looking ahead, that hour emits at least {least} {mass}."
    elif isinstance(error, DemandError):
        cause = "its demand cannot be met without looking ahead."
    else:
        return so_far._replace(faults=(f"Hour {hour}: {error}",))
    return so_far._replace(faults=(f"Hour {hour}: {cause}",), stuck=hour)


def uncapped(free: Plan, terms: Terms) -> tuple[float, ...]:
    """Each hour's emission with no cap, if there is a cap to share out."""
    found = free.whole if terms.cap is not None else None
    return tuple(hour.emission for hour in found.hours) if found else ()


def usual_terms(free: Schedule, least: float) -> tuple[float, float]:
    """A cap and a price to begin with: halfway to the least, and a charge as large as the cost."""
    most = free.emission or 0.0
    price = abs(free.cost / most) if most and free.cost else 1.0
    return max(float(f"{(least + most) / 2:.4g}"), least), float(f"{price:.1g}")


def _an_hour_later(unit: Unit, output: float, runs: bool) -> Unit:
    if rules := unit.commitment:
        long = min(max(rules.min_up, rules.hot_hours) + 1, MAX_RULE_HOURS)  # Longer is the same.
        hours = max(min(state_after(rules.initial_hours, runs), long), -long)
        rules = replace(rules, initial_hours=hours)
    ramped = runs and (unit.ramp_up, unit.ramp_down) != (None, None)
    return replace(unit, p0=output if ramped else None, commitment=rules)


def _joined(case: Case, plans: list[Plan], terms: Terms) -> Plan:
    if not (hours := [plan.found for plan in plans if plan.found]):
        return Plan()
    checked = check_schedule(
        replace(case, profile=case.demands[: len(hours)]),
        np.array([hour.dispatch[0] for hour in hours]),
        np.array([hour.on[0] for hour in hours]),
        terms.cap if len(hours) == len(case.demands) else None,
    )
    found = Schedule(
        **vars(checked),
        lower_bound=-math.inf,
        proven=False,
        prices=tuple(hour.prices[0] for hour in hours),
        emission_price=terms.price,
        notes=(),
        seconds=sum(hour.seconds for hour in hours),
        stopped="hour by hour",
    )
    reasons = tuple(plan.reasons[0] for plan in plans)
    return Plan(found, reasons, found.violations, timed_out=any(p.timed_out for p in plans))
