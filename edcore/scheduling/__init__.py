"""The least-cost schedule: several hours, which units to start, and emissions."""

import math
from collections.abc import Iterator, Sequence
from numbers import Real
from time import perf_counter

import numpy as np

from edcore.case import Case
from edcore.case.limits import MAX_COEFFICIENT
from edcore.errors import InputError
from edcore.scheduling.day import OFF, Day, day_of
from edcore.scheduling.recheck import recheck
from edcore.scheduling.result import Schedule
from edcore.text import listed, number

TIME_LIMIT = 60.0
OUT_OF_TIME = "time limit"


def schedule(
    case: Case,
    *,
    emission_cap: float | None = None,
    emission_price: float | None = None,
    time_limit: float = TIME_LIMIT,
) -> Schedule:
    """Schedule a case's profile, or its one demand, at least cost.

    The cap is on the emission over all hours; a price adds to the cost that is minimised.
    After about `time_limit` seconds the best so far is given, with its bound. Raises DemandError
    when the profile or the cap cannot be met, and InputError for other bad input.
    """
    return schedule_with(case, None, emission_cap, emission_price, time_limit)


def schedule_with(
    case: Case,
    on: Sequence[Sequence[bool]] | None,
    cap: float | None,
    price: float | None,
    time_limit: float,
) -> Schedule:
    """With `on`, each unit is held on or off in each hour as it says."""
    _require_terms(case, cap, price, time_limit)
    day = day_of(case, price=price or 0, cap=cap)
    held = None if on is None else np.array(on, dtype=bool)

    # Imported here, with SciPy and Clarabel, so that a single hour never waits for them.
    from edcore.scheduling.engine import optimise
    from edcore.scheduling.engine.prices import hourly_prices
    from edcore.scheduling.refusals import refusal

    started = perf_counter()
    outcome = optimise(day.holding(held), started + time_limit)
    if (best := outcome.best) is None:
        raise refusal(case, held, cap, outcome, time_limit)
    outputs = np.round(best.p, 9) * day.power_unit + 0.0
    checked = recheck(case, outputs, best.choice != OFF, cap)
    charge = (price or 0) * (checked.emission or 0)
    bound = min(min(outcome.bound, best.value) * day.aim_unit - charge, checked.cost)
    proven = checked.feasible and checked.cost - bound <= outcome.allowance * day.aim_unit
    unproven = OUT_OF_TIME if outcome.timed_out else "no proof within reach"
    stopped = "proven" if proven else "ripples left out" if outcome.proven else unproven
    per_mw = day.aim_unit / day.power_unit
    if cap is not None:
        price = round(best.cap_price, 9) * day.aim_unit / day.emission_unit
    notes = list(_notes(case, day, checked.cost - bound, stopped, outcome.proven))
    return Schedule(
        **vars(checked),
        lower_bound=bound,
        proven=proven,
        prices=tuple(x and round(x, 8) * per_mw + 0.0 for x in hourly_prices(best)),
        emission_price=price,
        notes=tuple(notes),
        seconds=perf_counter() - started,
        stopped=stopped,
    )


def _require_terms(case: Case, cap: object, price: object, time_limit: object) -> None:
    if cap is not None and price is not None:
        raise InputError("Give an emission cap or an emission price, not both.")
    terms = {"emission cap": cap, "emission price": price}
    for name, value in terms.items():
        if value is None:
            continue
        if not _is_within(value, 0, 1e6 * MAX_COEFFICIENT):
            raise InputError(f"The {name} is {value!r:.40}. Give a finite number, 0 or more.")
        if not case.emits:
            raise InputError(f"An {name} needs emission curves, and no unit of this case has one.")
    if not _is_within(time_limit, 1e-9, math.inf):
        raise InputError(f"The time limit is {time_limit!r:.40}. Give more than 0 seconds.")


def _is_within(value: object, low: float, high: float) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and low <= float(value) <= high


def _notes(case: Case, day: Day, gap: float, stopped: str, closed: bool) -> Iterator[str]:
    """`closed` says whether the optimum without ripples is proven."""
    within = f"at most {case.scale.cost(gap)} {case.currency} above the optimum"
    if case.rippled:
        yield (
            "Valve-point ripples were left out of the optimisation and of the prices. The schedule "
            f"was then priced on the real curves, and is {within}."
        )
    if stopped == OUT_OF_TIME:
        yield f"The time limit came before a proof. This is the best schedule found, {within}."
    elif not closed:
        causes = {
            "a curve is concave": min(day.aim.a.min(), day.aim.k.min()) < 0
            or (day.cap is not None and min(day.emission.a.min(), day.emission.k.min()) < 0),
            "B is not positive semidefinite": day.loss_bends[0] < -1e-9 * day.loss_bends[1],
        }
        found = [cause for cause, applies in causes.items() if applies]
        usual = "wasting power as losses would pay in some hour" if day.lossy else "of rounding"
        yield f"It is not proven, because {listed(found) or usual}. It is {within}."
    if case.emits and (clean := [unit.name for unit in case.units if not unit.emission]):
        names = listed(clean) if len(clean) <= 10 else f"{number(len(clean))} units"
        yield f"Taken to emit nothing, for want of an emission curve: {names}."
    if len(case.demands) == 1 and any(unit.ramps_from_nothing for unit in case.units):
        yield "With one hour and no previous output p0, a ramp limit has no effect."
