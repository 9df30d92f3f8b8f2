"""The strategies that schedule a day: optimal, hour by hour, by a priority list, and by hand."""

import math
from collections.abc import Sequence
from dataclasses import replace
from time import perf_counter
from typing import Literal, NamedTuple

import numpy as np

from dashboard.features.day.loads import LoadProfile
from edcore.case import Case, Unit
from edcore.errors import (
    DemandError,
    EmissionCapError,
    InfeasibleHourError,
    InputError,
    ScheduleError,
    TimeLimitError,
)
from edcore.limits import MAX_COMMITMENT_HOURS
from edcore.method import Stopped
from edcore.scheduling import (
    Schedule,
    build_problem,
    check_schedule,
    commitment_violations,
    format_emission,
    price_reasons,
    priority_list,
    schedule_with_commitment,
    state_after,
)
from edcore.text import number

Strategy = Literal["best", "hourly", "priority", "hand"]
OnOffTable = tuple[tuple[bool, ...], ...]
"""Whether each unit runs, by hour and then unit."""


class ScheduleOptions(NamedTuple):
    """The options of a schedule: an emission cap or an emission price, and a time limit."""

    cap: float | None = None
    price: float | None = None
    seconds: float = 5.0


class Plan(NamedTuple):
    """What one strategy produced: a schedule, or the reasons why it has none."""

    schedule: Schedule | None = None
    """The schedule. If the strategy failed part-way, it covers only the earlier hours."""
    price_reasons: tuple[str, ...] = ()
    """What sets the price in each of the schedule's hours."""
    failures: tuple[str, ...] = ()
    """Messages that say why there is no complete, feasible schedule."""
    failed_hour: int = 0
    """The hour that cannot be met, counted from 1, or 0 if none is known."""
    timed_out: bool = False

    @property
    def complete_schedule(self) -> Schedule | None:
        """The schedule, if it is feasible and covers every hour."""
        return None if self.failures else self.schedule

    def objective_value(self, options: ScheduleOptions) -> float | None:
        """Return the cost plus any charge on emissions, or None without a feasible schedule."""
        schedule = self.complete_schedule
        if schedule is None:
            return None
        return schedule.cost + (options.price or 0) * (schedule.emission or 0)

    def with_curtailment_prices(self, load: LoadProfile) -> "Plan":
        """Return the plan with a price of zero in the hours when wind or sun is curtailed."""
        if self.schedule is None or not any(load.curtailed):
            return self
        prices, reasons = list(self.schedule.prices), list(self.price_reasons)
        for t in range(len(prices)):
            if load.curtailed[t]:
                prices[t] = 0.0
                reasons[t] = "Wind or solar power is being curtailed"
        return self._replace(
            schedule=replace(self.schedule, prices=tuple(prices)), price_reasons=tuple(reasons)
        )


def plan_optimally(
    case: Case, options: ScheduleOptions, on: OnOffTable | None = None, *, advise: bool = True
) -> Plan:
    """Optimise all hours together. If `on` fixes the commitment, optimise only the outputs.

    If `advise`, the message of a failure also says what to change.
    """
    if on and (violations := tuple(commitment_violations(case, on))):
        return Plan(failures=violations)
    try:
        return _solve(case, options, on)
    except TimeLimitError as error:  # Its advice is left out, since the page offers more time.
        return Plan(failures=(error.cause,), timed_out=True)
    except ScheduleError as error:
        message = f"{error.cause} {error.advice}".strip() if advise else error.cause
        if isinstance(error, InfeasibleHourError):
            return Plan(failures=(f"Hour {error.hour}: {message}",), failed_hour=error.hour)
        return Plan(failures=(message,))
    except InputError as error:
        return Plan(failures=(str(error),))


def plan_by_priority_list(case: Case, options: ScheduleOptions) -> Plan:
    """Commit the units by a priority list, and then optimise their outputs."""
    return plan_optimally(case, options, priority_list_commitment(case, options), advise=False)


def priority_list_commitment(case: Case, options: ScheduleOptions) -> OnOffTable:
    """Return which units a priority list runs in each hour."""
    on = priority_list(build_problem(case, emission_price=options.price or 0))
    return tuple(map(tuple, on.tolist()))


def plan_hour_by_hour(case: Case, options: ScheduleOptions, shares: Sequence[float] = ()) -> Plan:
    """Solve each hour at least cost, given the hour before and without looking ahead.

    An emission cap is divided among the hours in proportion to `shares`, or else equally.
    """
    deadline = perf_counter() + options.seconds
    units = case.units
    solved: list[Plan] = []
    cache: dict[tuple[Case, float | None], Plan] = {}
    total_shares = sum(shares)
    for hour, demand in enumerate(case.demands, 1):
        share = shares[hour - 1] / total_shares if total_shares > 0 else 1 / len(case.demands)
        cap = None if options.cap is None else max(options.cap * share, 0)
        one_hour = replace(case, units=units, profile=(demand,))
        try:
            seconds_left = deadline - perf_counter()
            if seconds_left <= 0:
                raise TimeLimitError("", "")
            if (one_hour, cap) not in cache:
                hour_options = ScheduleOptions(cap, options.price, max(seconds_left, 1.0))
                cache[one_hour, cap] = _solve(one_hour, hour_options)
        except InputError as error:
            so_far = _join_hours(case, solved, options)
            return _with_failure(so_far, error, hour, cap, case.emission_total_unit)
        plan = cache[one_hour, cap]
        schedule = plan.complete_schedule
        if schedule is None:
            return _join_hours(case, [*solved, plan], options)._replace(failures=plan.failures)
        solved.append(plan)
        units = tuple(map(_advance_one_hour, units, schedule.dispatch[0], schedule.on[0]))
    return _join_hours(case, solved, options)


def uncapped_emissions(unconstrained: Plan, options: ScheduleOptions) -> tuple[float, ...]:
    """Return each hour's emission in the plan that has no cap, by which to divide a cap.

    The result is empty if the options have no cap, or that plan has no schedule.
    """
    schedule = unconstrained.complete_schedule
    if options.cap is None or schedule is None:
        return ()
    return tuple(hour.emission for hour in schedule.hours)


def default_cap(unconstrained: Schedule, least_emission: float) -> float:
    """Return a cap halfway between a schedule's emission and the least that is possible."""
    halfway = (least_emission + (unconstrained.emission or 0.0)) / 2
    return max(float(f"{halfway:.4g}"), least_emission)


def default_price(unconstrained: Schedule) -> float:
    """Return an emission price at which a schedule's charge is about as large as its cost."""
    cost, emission = unconstrained.cost, unconstrained.emission
    price = abs(cost / emission) if emission and cost else 1.0
    return float(f"{price:.1g}")


def _solve(case: Case, options: ScheduleOptions, on: OnOffTable | None = None) -> Plan:
    schedule = schedule_with_commitment(case, on, options.cap, options.price, options.seconds)
    timed_out = schedule.stopped == Stopped.TIME_LIMIT or bool(schedule.unpriced_hours)
    reasons = tuple(price_reasons(case, schedule))
    return Plan(schedule, reasons, schedule.violations, timed_out=timed_out)


def _with_failure(
    so_far: Plan, error: InputError, hour: int, cap: float | None, emission_unit: str
) -> Plan:
    """Add the reason why the hour-by-hour strategy cannot go on.

    The day itself may be feasible, so the message advises no change to it.
    """
    if isinstance(error, TimeLimitError):
        return so_far._replace(failures=(f"Time ran out in hour {hour}.",), timed_out=True)
    if isinstance(error, InfeasibleHourError):
        cause = error.cause
        if error.nearest_demand is not None:
            nearest = number(error.nearest_demand)
            cause += (
                f" Without looking ahead, the nearest that the units can supply is {nearest} MW."
            )
    elif isinstance(error, EmissionCapError):
        cause = f"its share of the cap, {format_emission(cap or 0)} {emission_unit}, cannot be met."
        if error.least_emission is not None:
            least = format_emission(error.least_emission)
            cause += f" Without looking ahead, that hour emits at least {least} {emission_unit}."
    elif isinstance(error, DemandError):
        cause = "its demand cannot be met without looking ahead."
    else:
        return so_far._replace(failures=(f"Hour {hour}: {error}",))
    return so_far._replace(failures=(f"Hour {hour}: {cause}",), failed_hour=hour)


def _advance_one_hour(unit: Unit, output: float, is_on: bool) -> Unit:
    """Return the unit with its previous output and initial state set for the next hour."""
    commitment = unit.commitment
    if commitment:
        # Longer times on or off have the same effect, so clipping them lets equal hours be cached.
        longest = min(max(commitment.min_up, commitment.hot_hours) + 1, MAX_COMMITMENT_HOURS)
        state = max(min(state_after(commitment.initial_hours, is_on), longest), -longest)
        commitment = replace(commitment, initial_hours=state)
    has_ramp_limit = unit.ramp_up is not None or unit.ramp_down is not None
    return replace(unit, p0=output if is_on and has_ramp_limit else None, commitment=commitment)


def _join_hours(case: Case, plans: list[Plan], options: ScheduleOptions) -> Plan:
    """Join the plans of single hours into one, and check it against the whole case."""
    hours = [plan.schedule for plan in plans if plan.schedule]
    if not hours:
        return Plan()
    audit = check_schedule(
        replace(case, profile=case.demands[: len(hours)]),
        np.array([hour.dispatch[0] for hour in hours]),
        np.array([hour.on[0] for hour in hours]),
        options.cap if len(hours) == len(case.demands) else None,
    )
    schedule = Schedule(
        **vars(audit),
        lower_bound=-math.inf,
        proven=False,
        prices=tuple(hour.prices[0] for hour in hours),
        emission_price=options.price,
        notes=(),
        seconds=sum(hour.seconds for hour in hours),
        stopped="hour by hour",
    )
    reasons = tuple(plan.price_reasons[0] for plan in plans)
    timed_out = any(plan.timed_out for plan in plans)
    return Plan(schedule, reasons, schedule.violations, timed_out=timed_out)
