"""Why there is no schedule: the first hour that fails and what stops it, or the least emission."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from decimal import ROUND_CEILING, Context
from time import perf_counter

import numpy as np

from edcore.arrays import Mask
from edcore.case import Case, rounded_and_met
from edcore.errors import (
    CapError,
    DemandError,
    HourError,
    InputError,
    ScheduleError,
    TimeLimitError,
)
from edcore.limits import MAX_MW
from edcore.scheduling.curves import Curves
from edcore.scheduling.engine.outer_approximation import Optimisation, optimise
from edcore.scheduling.problem import OFF, ScheduleProblem, build_problem
from edcore.text import listed, number

_LEAST_SECONDS = 5.0
_SWITCH = "Switch other units on or off"


class _UndecidedError(Exception):
    pass


def infeasibility_error(
    case: Case, held: Mask | None, cap: float | None, outcome: Optimisation, time_limit: float
) -> InputError:
    """Find the cause, which may take as long again. With `held`, it is of those switches only."""
    out_of_time = TimeLimitError(
        f"No schedule was found in {number(time_limit)} s, though one may exist.",
        "Allow more time, or schedule fewer hours.",
    )
    if outcome.timed_out:
        return out_of_time
    deadline = perf_counter() + max(time_limit, _LEAST_SECONDS)
    if cap is not None and (least := least_emission(case, held, deadline)):
        return _solver_failure() if least[0] <= cap else _cap_error(case, held, cap, *least)
    try:
        error = _Enquiry(case, held, deadline).first_failure()
    except _UndecidedError:
        if not outcome.proven:
            return out_of_time
        switches = "" if held is None else " with these units running"
        return DemandError(
            f"No schedule meets this case{switches}, and time ran out in finding the cause."
        )
    if error is None:
        if cap is None or not outcome.proven:
            return _solver_failure()
        return _cap_error(case, held, cap, None, proven=False)
    if outcome.proven:
        return error
    doubt = "No schedule was found, but it could not be proven that there is none."
    return HourError(f"{error.cause} {doubt}", error.advice, error.hour, error.nearest)


def least_emission(case: Case, held: Mask | None, deadline: float) -> tuple[float, bool] | None:
    """Rounded up to six figures, so that it can be given as a cap; and whether it is proven."""
    day = build_problem(case, cost=0, price=1)
    found = optimise(day.holding(held), deadline)
    if found.best is None:
        return None
    least = Context(6, ROUND_CEILING).create_decimal(f"{found.best.value * day.objective_unit:.9g}")
    return float(least), found.proven and not found.failed


def _solver_failure() -> ScheduleError:
    return ScheduleError(
        "The solver failed to find a schedule, though one exists.",
        "Look for a cost, an emission or a limit that is far larger than the others.",
    )


def _cap_error(
    case: Case, held: Mask | None, cap: float, least: float | None, proven: bool
) -> CapError:
    cause = f"An emission cap of {number(cap)} {case.emitted_in} is too low"
    if held is not None:
        cause += " with these units running"
    if least is not None:
        reach = "that can be reached" if held is None else "that they can reach"
        if not proven:
            reach = "found, which is not proven,"
        cause += f": the least {reach} is {number(least)} {case.emitted_in}"
    advice = "Raise the cap." if held is None else f"{_SWITCH}, or raise the cap."
    error = CapError(f"{cause}.", advice)
    error.least = least
    return error


def _without_minimum_times(case: Case) -> Case:
    units = (
        replace(u, commitment=u.commitment and replace(u.commitment, min_up=1, min_down=1))
        for u in case.units
    )
    return replace(case, units=tuple(units))


_LIFTED: dict[str, Callable[[Case], Case]] = {
    "ramp limits": lambda case: case.without(ramps=True),
    "minimum up and down times": _without_minimum_times,
    "prohibited zones": lambda case: case.without(zones=True),
}


class _Enquiry:
    def __init__(self, case: Case, held: Mask | None, deadline: float) -> None:
        self._case, self._held, self._deadline = case, held, deadline

    def first_failure(self) -> HourError | None:
        """None if every hour can be met after all."""
        demands = self._case.demands
        before = bisect_left(
            range(1, len(demands) + 1),
            True,
            key=lambda hours: not self._possible(replace(self._case, profile=demands[:hours])),
        )
        if before == len(demands):
            return None
        case = replace(self._case, profile=demands[: before + 1])
        nearest = self._nearest(case)
        cause, advice = self._cause(case, nearest)
        if self._held is not None:
            cause, advice = f"with these units running, {cause}", f"{_SWITCH}."
            if nearest is not None:
                cause += f" They come no nearer than {number(nearest)} MW."
        elif nearest is not None:
            reserve = ", allowing for the reserve" if case.reserve else ""
            advice = (
                f"{advice} The nearest that can be met is {number(nearest)} MW{reserve}.".strip()
            )
        return HourError(cause, advice, before + 1, nearest)

    def _cause(self, case: Case, nearest: float | None) -> tuple[str, str]:
        """Say why the last hour fails; and what to change, if that is more than the demand."""
        demand, asked = case.demands[-1], f"{number(case.demands[-1])} MW"
        lifted = {name: lift(case) for name, lift in _LIFTED.items()}
        present = {name: other for name, other in lifted.items() if other != case}
        causes = [name for name, other in present.items() if self._possible(other)]
        day = self._day(case)
        capacity = day.capacity @ day.may_run[-1] * day.power_unit
        needed = np.append(day.needed[:-1], 0)
        if case.reserve and self._solve(replace(day, needed=needed)).best:
            wanted = (1 + case.reserve) * demand
            why = f"{listed(causes, 'or') or 'their minimum outputs'} keep that much from running"
            if capacity < wanted and not causes:
                why = f"the units that may run have only {number(capacity)} MW"
            return (
                f"{asked} with {number(100 * case.reserve)}% reserve needs {number(wanted)} MW "
                f"running, but {why}.",
                "Lower the reserve or the demand.",
            )
        if not causes and present:
            free = case
            for name in present:
                free = _LIFTED[name](free)
            if self._possible(free):
                causes = list(present)
        if nearest is None:
            limits = "the units' limits"
        elif nearest > demand:
            limits = "the units' minimum outputs"
        else:
            limits = "the units' limits" if demand <= capacity else "the units' maxima"
        if causes:
            after = f" after {number(case.demands[-2])} MW" if len(case.demands) > 1 else ""
            cause = f"a demand of {asked}{after} cannot be met because of {listed(causes)}."
        else:
            blamed = [limits, "the losses"] if case.losses else [limits]
            cause = f"a demand of {asked} cannot be met because of {listed(blamed)}."
        return cause, "No other demand was found that can be met then." if nearest is None else ""

    def _nearest(self, case: Case) -> float | None:
        """Find the nearest demand that the last hour can meet, and try it before offering it.

        A further unit stands for a change of demand, and gives or takes as little as it can.
        """
        day = self._day(case)
        hours, units = day.must_run.shape
        last = np.eye(hours)[-1:].T
        most_taken = (np.abs(day.high) + np.abs(day.low)).sum(axis=1).max() + abs(day.B00)
        slopes = np.append(np.zeros(len(day.owner)), [-1.0, 1.0, 0.0]) * 1000
        helped = replace(
            day,
            capacity=np.append(day.capacity, 0),
            relief=np.append(day.relief, 1 + case.reserve),
            rise=np.append(day.rise, np.inf),
            fall=np.append(day.fall, np.inf),
            rules=(*day.rules, None),
            must_run=np.pad(day.must_run, ((0, 0), (0, 1)), constant_values=True),
            may_run=np.pad(day.may_run, ((0, 0), (0, 1)), constant_values=True),
            owner=np.append(day.owner, [units, units]),
            low=np.hstack([day.low[:, :OFF], last * [-most_taken, 0, 0]]),
            high=np.hstack([day.high[:, :OFF], last * [0, day.demand[-1], 0]]),
            objective=Curves(0 * slopes, slopes, 0 * slopes, 0 * slopes, 0 * slopes),
            emission=Curves(*[0 * slopes] * 5),
            B=np.pad(day.B, (0, int(day.lossy))),
            B0=np.append(day.B0, 0),
        )
        found = self._solve(helped)
        if found.timed_out:
            raise _UndecidedError
        if (best := found.best) is None:
            return None

        def is_met(demand: float) -> bool:
            profile = (*case.demands[:-1], demand)
            return demand <= MAX_MW and self._possible(replace(case, profile=profile))

        change = -float(best.p[-1, -1]) * day.power_unit
        decimals = case.scale.power_decimals(2)
        return rounded_and_met(case.demands[-1] + change, decimals, is_met, upwards=change > 0)

    def _day(self, case: Case) -> ScheduleProblem:
        """With no aim, so that any schedule is the best."""
        held = None if self._held is None else self._held[: len(case.demands)]
        return build_problem(case, cost=0).holding(held)

    def _possible(self, case: Case) -> bool:
        return self._solve(self._day(case)).best is not None

    def _solve(self, day: ScheduleProblem) -> Optimisation:
        outcome = optimise(day, self._deadline)
        if outcome.timed_out and not outcome.best:
            raise _UndecidedError
        return outcome
