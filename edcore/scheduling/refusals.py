"""Why there is no schedule: the first hour that fails and what stops it, or the least emission."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from decimal import ROUND_CEILING, Context
from time import perf_counter

import numpy as np

from edcore.arrays import Mask
from edcore.case import Case
from edcore.errors import DemandError, HourError, InputError
from edcore.scheduling.curves import Curves
from edcore.scheduling.day import OFF, Day, day_of
from edcore.scheduling.engine import Outcome, optimise
from edcore.text import listed, number

_LEAST_SECONDS = 5.0


class _UndecidedError(Exception):
    pass


def refusal(
    case: Case, held: Mask | None, cap: float | None, outcome: Outcome, time_limit: float
) -> InputError:
    """Finding the cause may take as long again."""
    if outcome.timed_out:
        return InputError(
            f"No schedule was found in {number(time_limit)} s, though one may exist. "
            "Allow more time, or schedule fewer hours."
        )
    deadline = perf_counter() + max(time_limit, _LEAST_SECONDS)
    if cap is not None and (least := least_emission(case, held, deadline)):
        emission, proven = least
        reach = "that can be reached" if proven else "found, which is not proven,"
        return DemandError(
            f"An emission cap of {number(cap)} {case.emitted_in} is too low: the least {reach} "
            f"is {number(emission)} {case.emitted_in}. Raise the cap."
        )
    doubt = " That is the nearest found: with these losses it could not be proven."
    doubt *= not outcome.proven
    try:
        hour, cause = _Enquiry(case, held, deadline).first_failure()
    except _UndecidedError:
        return DemandError(
            f"No schedule {'meets' if outcome.proven else 'was found for'} this case, and time "
            "ran out in finding the hour that fails."
        )
    return HourError(hour, cause + doubt)


def least_emission(case: Case, held: Mask | None, deadline: float) -> tuple[float, bool] | None:
    """Rounded up to six figures, so that it can be given as a cap; and whether it is proven."""
    day = day_of(case, cost=0, price=1)
    found = optimise(day.holding(held), deadline)
    if found.best is None:
        return None
    least = Context(6, ROUND_CEILING).create_decimal(f"{found.best.value * day.aim_unit:.9g}")
    return float(least), found.proven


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

    def first_failure(self) -> tuple[int, str]:
        demands = self._case.demands
        before = bisect_left(
            range(1, len(demands)),
            True,
            key=lambda hours: not self._possible(replace(self._case, profile=demands[:hours])),
        )
        return before + 1, self._cause(replace(self._case, profile=demands[: before + 1]))

    def _cause(self, case: Case) -> str:
        demand, asked = case.demands[-1], f"{number(case.demands[-1])} MW"
        lifted = {name: lift(case) for name, lift in _LIFTED.items()}
        present = {name: other for name, other in lifted.items() if other != case}
        causes = [name for name, other in present.items() if self._possible(other)]
        day = self._day(case)
        needed = np.append(day.needed[:-1], 0)
        if case.reserve and self._solve(replace(day, needed=needed)).best:
            capacity = day.capacity @ day.may_run[-1] * day.power_unit
            wanted = (1 + case.reserve) * demand
            if capacity < wanted and not causes:
                why = f"the units that may run have only {number(capacity)} MW"
            else:
                why = (
                    f"{listed(causes, 'or') or 'their minimum outputs'} keep that many from running"
                )
            return (
                f"{asked} with {number(100 * case.reserve)}% reserve needs {number(wanted)} MW "
                f"running, but {why}. Lower the reserve or the demand."
            )
        if (nearest := self._nearest(case)) is None:
            return f"{listed(causes or list(present))} leave some unit no output that it can take."
        side = "high" if nearest < demand else "low"
        steps = 10 ** case.scale.power_decimals(2)
        nearest = (
            math.floor(nearest * steps + 1e-3)
            if side == "high"
            else math.ceil(nearest * steps - 1e-3)
        )
        if not causes and present:
            free = case
            for name in present:
                free = _LIFTED[name](free)
            causes = [listed(list(present))] * self._possible(free)
        limits = "the units' maxima" if side == "high" else "the units' minimum outputs"
        if (
            not causes
            and side == "high"
            and demand <= day.capacity @ day.may_run[-1] * day.power_unit
        ):
            limits = "the units' limits"
        after = f" after {number(case.demands[-2])} MW" if causes and len(case.demands) > 1 else ""
        return (
            f"a demand of {asked}{after} cannot be met because of "
            f"{listed(causes) or limits + ' and the losses' * bool(case.losses)}. "
            f"The nearest that can be met is {number(nearest / steps)} MW."
        )

    def _nearest(self, case: Case) -> float | None:
        """In the last hour: a unit that gives or takes any amount makes up as little as it can."""
        day = self._day(case)
        hours, units = day.must_run.shape
        last, far = np.eye(hours)[-1:].T, np.abs(day.high).sum(axis=1).max() + day.demand[-1]
        far += np.abs(day.low).sum(axis=1).max()
        slopes = np.append(np.zeros(len(day.owner)), [-1.0, 1.0, 0.0]) * 1000
        helped = replace(
            day,
            needed=np.append(day.needed[:-1], day.capacity.clip(max=0).sum()),
            capacity=np.append(day.capacity, 0),
            rise=np.append(day.rise, np.inf),
            fall=np.append(day.fall, np.inf),
            rules=(*day.rules, None),
            must_run=np.pad(day.must_run, ((0, 0), (0, 1)), constant_values=True),
            may_run=np.pad(day.may_run, ((0, 0), (0, 1)), constant_values=True),
            owner=np.append(day.owner, [units, units]),
            low=np.hstack([day.low[:, :OFF], last * [-far, 0, 0]]),
            high=np.hstack([day.high[:, :OFF], last * [0, far, 0]]),
            aim=Curves(0 * slopes, slopes, 0 * slopes, 0 * slopes, 0 * slopes),
            emission=Curves(*[0 * slopes] * 5),
            B=np.pad(day.B, (0, int(day.lossy))),
            B0=np.append(day.B0, 0),
        )
        best = self._solve(helped).best
        return case.demands[-1] - float(best.p[-1, -1]) * day.power_unit if best else None

    def _day(self, case: Case) -> Day:
        """With no aim, so that any schedule is the best."""
        held = None if self._held is None else self._held[: len(case.demands)]
        return day_of(case, cost=0).holding(held)

    def _possible(self, case: Case) -> bool:
        return self._solve(self._day(case)).best is not None

    def _solve(self, day: Day) -> Outcome:
        outcome = optimise(day, self._deadline)
        if outcome.timed_out:
            raise _UndecidedError
        return outcome
