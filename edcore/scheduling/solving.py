"""The least-cost schedule: several hours, which units to start, and emissions."""

from collections.abc import Iterator, Sequence
from time import perf_counter

import numpy as np

from edcore.arguments import is_within
from edcore.case import Case, require_case
from edcore.errors import InputError
from edcore.limits import MAX_COEFFICIENT
from edcore.scheduling.checking import check_schedule
from edcore.scheduling.problem import OFF, build_problem
from edcore.scheduling.result import Schedule
from edcore.text import count, listed, number

TIME_LIMIT = 60.0
_PRICING_SECONDS = 1.0
"""The prices get this long even when finding the schedule has used up the time limit."""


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
    require_case(case)
    _require_terms(case, cap, price, time_limit)
    held = None if on is None else np.array(on, dtype=bool)
    day = build_problem(case, price=price or 0, cap=cap).holding(held)

    # Imported here, with SciPy and Clarabel, so that a single hour never waits for them.
    from edcore.scheduling.engine.outer_approximation import optimise
    from edcore.scheduling.engine.prices import hourly_prices
    from edcore.scheduling.infeasibility import infeasibility_error
    from edcore.scheduling.proof import proof_of

    started = perf_counter()
    outcome = optimise(day, started + time_limit)
    if (best := outcome.best) is None:
        raise infeasibility_error(case, held, cap, outcome, time_limit)
    outputs = np.round(best.p, 9) * day.power_unit + 0.0
    checked = check_schedule(case, outputs, best.choice != OFF, cap)
    proof = proof_of(case, day, outcome, checked, price or 0)
    if cap is not None:
        price = round(best.cap_price, 9) * day.objective_unit / day.emission_unit
    known = hourly_prices(best, max(started + time_limit, perf_counter() + _PRICING_SECONDS))
    hours, per_mw = range(len(day.demand)), day.objective_unit / day.power_unit
    unpriced = tuple(hour + 1 for hour in hours if hour not in known)
    return Schedule(
        **vars(checked),
        lower_bound=proof.lower_bound,
        proven=proof.proven,
        prices=tuple(x and round(x, 8) * per_mw + 0.0 for x in map(known.get, hours)),
        emission_price=price,
        notes=(*proof.notes, *_notes(case, unpriced)),
        seconds=perf_counter() - started,
        stopped=proof.stopped,
        unpriced_hours=unpriced,
    )


def _require_terms(case: Case, cap: object, price: object, time_limit: object) -> None:
    if cap is not None and price is not None:
        raise InputError("Give an emission cap or an emission price, not both.")
    terms = {"emission cap": cap, "emission price": price}
    for name, value in terms.items():
        if value is None:
            continue
        if not is_within(value, 0, 1e6 * MAX_COEFFICIENT):
            raise InputError(f"The {name} is {value!r:.40}. Give a finite number, 0 or more.")
        if not case.emits:
            raise InputError(f"An {name} needs emission curves, and no unit of this case has one.")
    if not is_within(time_limit, 1e-9):
        raise InputError(f"The time limit is {time_limit!r:.40}. Give more than 0 seconds.")


def _notes(case: Case, unpriced: tuple[int, ...]) -> Iterator[str]:
    if unpriced:
        yield f"The time limit came before the prices of {count(len(unpriced), 'hour')} were found."
    if case.emits and (clean := [unit.name for unit in case.units if not unit.emission]):
        names = listed(clean) if len(clean) <= 10 else f"{number(len(clean))} units"
        yield f"Taken to emit nothing, for want of an emission curve: {names}."
    if len(case.demands) == 1 and any(unit.ramps_from_nothing for unit in case.units):
        yield "With one hour and no previous output p0, a ramp limit has no effect."
