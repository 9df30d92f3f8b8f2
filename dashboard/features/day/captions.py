"""The words that describe a day's problem, its plans and its hours."""

from typing import NamedTuple

from dashboard.features.day.loads import LoadProfile
from dashboard.features.day.plans import Plan, ScheduleOptions, Strategy
from dashboard.text import list_first_few
from edcore.case import Binding, Case
from edcore.report import format_gap_percent
from edcore.scheduling import Schedule, describe_optimality, format_emission
from edcore.text import count, fixed, number

STRATEGY_LABELS: dict[Strategy, str] = {
    "best": "The whole day at once",
    "hourly": "Hour by hour",
    "priority": "Priority list",
    "hand": "By hand",
}


class ProblemType(NamedTuple):
    """The textbook name of a scheduling problem, and a clause that explains it."""

    name: str
    explanation: str


UNIT_COMMITMENT = ProblemType(
    "Unit commitment",
    "choose which units run in each hour, and their outputs, for the least total cost",
)
DYNAMIC_DISPATCH = ProblemType(
    "Dynamic dispatch",
    "with every unit running, choose each hour's outputs within any ramp limits, for the least "
    "total cost",
)
ECONOMIC_DISPATCH = ProblemType(
    "Economic dispatch",
    "with every unit running, choose the outputs of one hour for the least cost",
)


class PlanSummary(NamedTuple):
    """A plan's cost in words, and a phrase that says how good it is."""

    cost: str
    assessment: str


def problem_type(case: Case) -> ProblemType:
    """Return the problem that is solved when this case is scheduled."""
    if case.has_commitment:
        return UNIT_COMMITMENT
    return DYNAMIC_DISPATCH if len(case.demands) > 1 else ECONOMIC_DISPATCH


def summarise_plan(
    case: Case, plan: Plan, options: ScheduleOptions, optimal: Plan | None = None
) -> PlanSummary:
    """Return a plan's cost, and how it compares with `optimal` or, without that, with its bound."""
    value = plan.objective_value(options)
    if value is None or plan.schedule is None:
        if plan.timed_out:
            return PlanSummary("no schedule", "out of time")
        reason = f"fails in hour {plan.failed_hour}" if plan.failed_hour else "not feasible"
        return PlanSummary("no schedule", reason)
    cost = f"{case.scale.format_cost(value)} {case.currency}"
    if options.price:
        cost += " with the charge"
    if optimal is None:
        return PlanSummary(cost, describe_optimality(case, plan.schedule))
    optimum = optimal.objective_value(options)
    if optimum is None:
        return PlanSummary(cost, "feasible")
    difference = abs(value - optimum)
    if difference <= max(case.scale.cost_tolerance, 1e-7 * abs(optimum)):
        return PlanSummary(cost, "the same cost")
    percentage = format_gap_percent(optimum + difference, optimum, case.scale.cost_tolerance)
    direction = "more" if value > optimum else "less"
    comparison = f"{case.scale.format_cost(difference)} {case.currency}{percentage} {direction}"
    return PlanSummary(cost, comparison)


def describe_totals(load: LoadProfile, plan: Plan, options: ScheduleOptions) -> str:
    """Describe a plan's start-ups and emissions, and the effect of wind and solar power."""
    case = load.case
    sentences = []
    if schedule := plan.complete_schedule:
        if schedule.start_count:
            cost = f"{case.scale.format_cost(schedule.start_cost)} {case.currency}"
            sentences.append(
                f"The schedule has {count(schedule.start_count, 'start-up')}, costing {cost}."
            )
        sentences += _describe_emissions(case, schedule, options)
    if load.has_renewables:
        hour, rise = load.steepest_rise
        if rise > 0:
            sentences.append(f"The steepest rise is {number(rise)} MW, into hour {hour}.")
    if any(load.curtailed):
        energy = case.scale.format_power(sum(load.curtailed), 1)
        sentences.append(f"In all, {energy} MWh is curtailed, because the units can go no lower.")
    return " ".join(sentences)


def _describe_emissions(case: Case, schedule: Schedule, options: ScheduleOptions) -> list[str]:
    if schedule.emission is None:
        return []
    sentences = [f"The units emit {format_emission(schedule.emission)} {case.emission_total_unit}."]
    if options.price:
        charge = case.scale.format_cost(options.price * schedule.emission)
        sentences.append(f"The cost includes a charge of {charge} {case.currency} on that.")
    elif options.cap is not None and schedule.emission_price:
        price = format_emission(float(f"{schedule.emission_price:.4g}"))
        sentences.append(
            f"The marginal abatement cost is {price} {case.currency}/{case.emission_total_unit}."
        )
    elif options.cap is not None and schedule.emission_price == 0:
        sentences.append("With these units on, a higher cap saves nothing.")
    return sentences


def hour_captions(load: LoadProfile, plan: Plan) -> list[str]:
    """Return a line for each hour, with its price, start-ups, ramp limits and reserve."""
    case, schedule = load.case, plan.schedule
    if schedule is None:
        return []
    load_name = " net load" if load.has_renewables else ""
    captions = []
    for t, (hour, price) in enumerate(zip(schedule.hours, schedule.prices, strict=True)):
        price_text = "no marginal price"
        if price is not None:
            price_text = (
                f"marginal price λ = {case.scale.format_price(price, 2)} {case.currency}/MWh"
            )
        parts = [
            f"Hour {t + 1}{load_name}: {number(hour.demand)} MW",
            price_text,
            plan.price_reasons[t],
        ]
        starting = [unit.name for i, unit in enumerate(case.units) if hour.starts[i]]
        if starting:
            parts.append(f"Starting: {list_first_few(starting, 2, 'unit')}")
        ramp_limited = [
            unit.name
            for i, unit in enumerate(case.units)
            if hour.binding[i] in (Binding.RAMP_UP, Binding.RAMP_DOWN)
        ]
        if ramp_limited:
            parts.append(f"At a ramp limit: {list_first_few(ramp_limited, 2, 'unit')}")
        if hour.demand and (case.reserve or case.has_commitment):
            parts.append(f"Spinning reserve {fixed(100 * (hour.capacity / hour.demand - 1), 1)}%")
        captions.append(" · ".join(parts))
    return captions
