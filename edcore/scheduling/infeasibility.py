"""Why there is no schedule: the first infeasible hour and its cause, or the least emission."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from decimal import ROUND_CEILING, Context
from time import perf_counter

import numpy as np

from edcore.arrays import Mask
from edcore.case import Case, round_to_servable
from edcore.errors import (
    DemandError,
    EmissionCapError,
    InfeasibleHourError,
    InputError,
    ScheduleError,
    TimeLimitError,
)
from edcore.limits import MAX_MW
from edcore.scheduling.curves import Curves
from edcore.scheduling.engine.outer_approximation import OptimisationResult, optimise
from edcore.scheduling.problem import OFF, ScheduleProblem, build_problem
from edcore.text import join_words, number

_MIN_DIAGNOSIS_SECONDS = 5.0
_SWITCHING_ADVICE = "Switch other units on or off"


class _DiagnosisTimeoutError(Exception):
    """Time ran out before a problem was shown to be feasible or infeasible."""


def infeasibility_error(
    case: Case,
    fixed_on: Mask | None,
    cap: float | None,
    result: OptimisationResult,
    time_limit: float,
) -> InputError:
    """Return the error that explains why `result` has no schedule.

    Finding the cause may take the time limit again. If the commitment is fixed by `fixed_on`, the
    error speaks only of that commitment.
    """
    time_limit_error = TimeLimitError(
        f"No schedule was found in {number(time_limit)} s, though one may exist.",
        "Allow more time, or schedule fewer hours.",
    )
    if result.timed_out:
        return time_limit_error
    deadline = perf_counter() + max(time_limit, _MIN_DIAGNOSIS_SECONDS)
    if cap is not None and (cleanest := least_emission(case, fixed_on, deadline)):
        least, is_proven = cleanest
        if least <= cap:
            return _solver_failure()
        return _cap_error(case, fixed_on, cap, least, is_proven)
    try:
        error = _Diagnosis(case, fixed_on, deadline).first_infeasible_hour()
    except _DiagnosisTimeoutError:
        if not result.proven:
            return time_limit_error
        condition = "" if fixed_on is None else " with these units running"
        return DemandError(
            f"No schedule meets this case{condition}, and time ran out before the cause was found."
        )
    if error is None:
        if cap is None or not result.proven:
            return _solver_failure()
        return _cap_error(case, fixed_on, cap, least=None, is_proven=False)
    if result.proven:
        return error
    caveat = "No schedule was found, but it could not be proven that there is none."
    return InfeasibleHourError(
        f"{error.cause} {caveat}", error.advice, error.hour, error.nearest_demand
    )


def least_emission(case: Case, fixed_on: Mask | None, deadline: float) -> tuple[float, bool] | None:
    """Return the least total emission and whether it is proven, or None if there is no schedule.

    The emission is rounded up to six figures, so that it can be given as a cap. The result is also
    None if no schedule is found by the deadline.
    """
    problem = build_problem(case, cost_weight=0, emission_price=1)
    result = optimise(problem.with_fixed_commitment(fixed_on), deadline)
    if result.incumbent is None:
        return None
    emission = result.incumbent.objective_value * problem.objective_unit
    rounded_up = Context(6, ROUND_CEILING).create_decimal(f"{emission:.9g}")
    return float(rounded_up), result.proven and not result.failed


def _solver_failure() -> ScheduleError:
    return ScheduleError(
        "The solver failed to find a schedule, though one exists.",
        "Look for a cost, an emission or a limit that is far larger than the others.",
    )


def _cap_error(
    case: Case, fixed_on: Mask | None, cap: float, least: float | None, is_proven: bool
) -> EmissionCapError:
    """Return the error for a cap that is too low, with the least emission if that is known."""
    cause = f"An emission cap of {number(cap)} {case.emission_total_unit} is too low"
    if fixed_on is not None:
        cause += " with these units running"
    if least is not None:
        if not is_proven:
            subject = "the least found, which is not proven,"
        elif fixed_on is None:
            subject = "the least that can be reached"
        else:
            subject = "the least that they can reach"
        cause += f": {subject} is {number(least)} {case.emission_total_unit}"
    advice = "Raise the cap." if fixed_on is None else f"{_SWITCHING_ADVICE}, or raise the cap."
    error = EmissionCapError(f"{cause}.", advice)
    error.least_emission = least
    return error


def _without_minimum_times(case: Case) -> Case:
    units = (
        replace(unit, commitment=replace(unit.commitment, min_up=1, min_down=1))
        if unit.commitment
        else unit
        for unit in case.units
    )
    return replace(case, units=tuple(units))


_RELAXATIONS: dict[str, Callable[[Case], Case]] = {
    "ramp limits": lambda case: case.without(ramps=True),
    "minimum up and down times": _without_minimum_times,
    "prohibited zones": lambda case: case.without(zones=True),
}
"""For each family of constraints, a function that removes it from a case."""


class _Diagnosis:
    """A search for the cause of infeasibility, which solves shortened and relaxed cases."""

    def __init__(self, case: Case, fixed_on: Mask | None, deadline: float) -> None:
        self._case = case
        self._fixed_on = fixed_on
        self._deadline = deadline

    def first_infeasible_hour(self) -> InfeasibleHourError | None:
        """Return the error for the first hour that cannot be met, or None if every hour can be."""
        demands = self._case.demands

        def fails_within(hours: int) -> bool:
            return not self._is_feasible(replace(self._case, profile=demands[:hours]))

        feasible_hours = bisect_left(range(1, len(demands) + 1), True, key=fails_within)
        if feasible_hours == len(demands):
            return None
        hour = feasible_hours + 1
        case = replace(self._case, profile=demands[:hour])
        nearest = self._nearest_feasible_demand(case)
        cause, advice = self._explain_last_hour(case, nearest)
        if self._fixed_on is not None:
            cause = f"with these units running, {cause}"
            advice = f"{_SWITCHING_ADVICE}."
            if nearest is not None:
                cause += f" The nearest that they can supply is {number(nearest)} MW."
        elif nearest is not None:
            reserve_clause = ", allowing for the spinning reserve" if case.reserve else ""
            offer = f"The nearest that can be met is {number(nearest)} MW{reserve_clause}."
            advice = f"{advice} {offer}".strip()
        return InfeasibleHourError(cause, advice, hour, nearest)

    def _explain_last_hour(self, case: Case, nearest: float | None) -> tuple[str, str]:
        """Return why the case's last hour fails, and any advice other than changing its demand."""
        demand = case.demands[-1]
        relaxed_cases = {name: relax(case) for name, relax in _RELAXATIONS.items()}
        families = [name for name, relaxed in relaxed_cases.items() if relaxed != case]
        causes = [name for name in families if self._is_feasible(relaxed_cases[name])]
        problem = self._feasibility_problem(case)
        capacity = problem.pmax @ problem.may_run[-1] * problem.power_unit
        no_last_reserve = np.append(problem.required_capacity[:-1], 0)
        if (
            case.reserve
            and self._solve(replace(problem, required_capacity=no_last_reserve)).incumbent
        ):
            cause = _describe_reserve_shortfall(case, capacity, causes)
            return cause, "Lower the spinning reserve or the demand."
        if families and not causes:  # No one family is the cause, but all together may be.
            fully_relaxed = case
            for name in families:
                fully_relaxed = _RELAXATIONS[name](fully_relaxed)
            if self._is_feasible(fully_relaxed):
                causes = families
        subject = f"a demand of {number(demand)} MW"
        if not causes:
            causes = [_name_output_limits(demand, nearest, capacity)]
            if case.losses:
                causes.append("the losses")
        elif len(case.demands) > 1:
            subject += f" after {number(case.demands[-2])} MW"
        advice = "No other demand was found that can be met then." if nearest is None else ""
        return f"{subject} cannot be met because of {join_words(causes)}.", advice

    def _nearest_feasible_demand(self, case: Case) -> float | None:
        """Find the nearest demand that the last hour can meet, and test it before returning it."""
        problem = self._feasibility_problem(case)
        result = self._solve(_with_demand_slack(problem, case.reserve))
        if result.timed_out:
            raise _DiagnosisTimeoutError
        if result.incumbent is None:
            return None

        def is_met(demand: float) -> bool:
            profile = (*case.demands[:-1], demand)
            return demand <= MAX_MW and self._is_feasible(replace(case, profile=profile))

        change = -float(result.incumbent.p[-1, -1]) * problem.power_unit
        decimals = case.scale.power_decimals(2)
        return round_to_servable(case.demands[-1] + change, decimals, is_met, upwards=change > 0)

    def _feasibility_problem(self, case: Case) -> ScheduleProblem:
        """Build the problem with a zero objective, so that any feasible schedule is optimal."""
        fixed_on = None if self._fixed_on is None else self._fixed_on[: len(case.demands)]
        return build_problem(case, cost_weight=0).with_fixed_commitment(fixed_on)

    def _is_feasible(self, case: Case) -> bool:
        return self._solve(self._feasibility_problem(case)).incumbent is not None

    def _solve(self, problem: ScheduleProblem) -> OptimisationResult:
        result = optimise(problem, self._deadline)
        if result.timed_out and not result.incumbent:
            raise _DiagnosisTimeoutError
        return result


def _describe_reserve_shortfall(case: Case, capacity: float, causes: list[str]) -> str:
    """Say why the last hour lacks spinning reserve. `capacity` is of the units that may run."""
    demand = case.demands[-1]
    required = (1 + case.reserve) * demand
    if capacity < required and not causes:
        reason = f"the units that may run have only {number(capacity)} MW"
    else:
        reason = (
            f"{join_words(causes, 'or') or 'their minimum outputs'} keep that much from running"
        )
    return (
        f"{number(demand)} MW with {number(100 * case.reserve)}% spinning reserve needs "
        f"{number(required)} MW of committed capacity, but {reason}."
    )


def _name_output_limits(demand: float, nearest: float | None, capacity: float) -> str:
    """Name the output limits that keep a demand from being met."""
    if nearest is not None and nearest > demand:
        return "the units' minimum outputs"
    if nearest is not None and demand > capacity:
        return "the units' maxima"
    return "the units' limits"


def _with_demand_slack(problem: ScheduleProblem, reserve: float) -> ScheduleProblem:
    """Add an artificial unit whose output lowers the last hour's demand, and minimise its size.

    The unit has a segment for negative output and one for positive, so the objective is 1000·|P|.
    """
    hours, units = problem.must_run.shape
    last_hour_only = np.eye(hours)[-1:].T
    max_increase = (np.abs(problem.high) + np.abs(problem.low)).sum(axis=1).max() + abs(problem.B00)
    max_decrease = problem.demand[-1]
    # The last three entries are for the two new segments and for OFF.
    slopes = np.append(np.zeros(len(problem.segments)), [-1.0, 1.0, 0.0]) * 1000
    zeros = 0 * slopes
    return replace(
        problem,
        pmax=np.append(problem.pmax, 0),
        reserve_credit=np.append(problem.reserve_credit, 1 + reserve),
        ramp_up=np.append(problem.ramp_up, np.inf),
        ramp_down=np.append(problem.ramp_down, np.inf),
        commitments=(*problem.commitments, None),
        must_run=np.pad(problem.must_run, ((0, 0), (0, 1)), constant_values=True),
        may_run=np.pad(problem.may_run, ((0, 0), (0, 1)), constant_values=True),
        unit_of_segment=np.append(problem.unit_of_segment, [units, units]),
        low=np.hstack([problem.low[:, :OFF], last_hour_only * [-max_increase, 0, 0]]),
        high=np.hstack([problem.high[:, :OFF], last_hour_only * [0, max_decrease, 0]]),
        objective=Curves(a=zeros, b=slopes, c=zeros, k=zeros, r=zeros),
        emission=Curves(a=zeros, b=zeros, c=zeros, k=zeros, r=zeros),
        B=np.pad(problem.B, (0, 1)) if problem.has_losses else problem.B,
        B0=np.append(problem.B0, 0),
    )
