"""The entry points that find a least-cost schedule."""

from collections.abc import Iterator, Sequence
from time import perf_counter

import numpy as np

from edcore.arguments import is_within
from edcore.case import Case, require_case
from edcore.errors import InputError
from edcore.limits import MAX_COEFFICIENT
from edcore.scheduling.checking import check_schedule
from edcore.scheduling.problem import ScheduleProblem, build_problem
from edcore.scheduling.result import Schedule
from edcore.text import count, join_words, number

DEFAULT_TIME_LIMIT = 60.0
"""The default time limit, in seconds."""
_MIN_PRICING_SECONDS = 1.0
"""The prices get this long even when finding the schedule has used up the time limit."""
_MAX_NAMED_UNITS = 10


def schedule(
    case: Case,
    *,
    emission_cap: float | None = None,
    emission_price: float | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Schedule:
    """Find every unit's output in every hour, at the least total cost of fuel and start-ups.

    If any unit has commitment data, this is unit commitment, which also chooses the units that
    run. Otherwise it is dynamic dispatch, in which every unit runs. Output limits, ramp limits,
    prohibited zones, fuels, losses, spinning reserve and minimum up and down times all apply.
    The valve-point effect is left out of the optimisation, but is included in the result's cost.

    Args:
        case: The case, as from `edcore.load`. Its `profile` is the demand of each hour in MW.
            A case without a profile is scheduled for one hour at its `demand`.
        emission_cap: The most that may be emitted over all hours, in the case's unit of emission
            (such as t). It must be 0 or more.
        emission_price: A charge on emissions, in the case's currency per unit of emission (such
            as $/t). It must be 0 or more. The charge is added to what is minimised, but not to the
            result's `cost`. Give a cap or a price, not both.
        time_limit: The time in seconds after which the best schedule so far is returned, with
            its lower bound. It may be overrun by a few seconds. Finding the cause of an
            infeasible case may take as long again.

    Returns:
        A `Schedule` with the outputs, the cost, a lower bound and each hour's marginal price.
        If it is not `proven` optimal, its `notes` say why. Under a cap, its `emission_price` is
        the cap's shadow price.

    Raises:
        DemandError: The load profile or the cap cannot be met. The message gives the first hour
            that fails and the cause, or the least emission that can be reached.
        InputError: An argument is invalid, a cap or price is given for a case without emission
            curves, the case is too large, or no schedule was found because time ran out or the
            solver failed. `DemandError` is a subclass of it.

    Example:
        >>> import edcore
        >>> result = edcore.schedule(edcore.load("emission-six"), emission_cap=0.2)
        >>> round(result.cost, 2), round(result.emission_price), result.proven
        (616.92, 1697, True)
    """
    return schedule_with_commitment(case, None, emission_cap, emission_price, time_limit)


def schedule_with_commitment(
    case: Case,
    on: Sequence[Sequence[bool]] | None,
    emission_cap: float | None,
    emission_price: float | None,
    time_limit: float,
) -> Schedule:
    """Find a schedule as `schedule` does, with the commitment fixed if `on` is given.

    `on` says whether each unit runs, by hour and then unit.
    """
    require_case(case)
    _require_valid_options(case, emission_cap, emission_price, time_limit)
    fixed_on = None if on is None else np.array(on, dtype=bool)
    problem = build_problem(case, emission_price=emission_price or 0, emission_cap=emission_cap)
    problem = problem.with_fixed_commitment(fixed_on)

    # These load SciPy and Clarabel, which a single-hour solve must not wait for.
    from edcore.scheduling.engine.outer_approximation import optimise
    from edcore.scheduling.engine.prices import marginal_prices
    from edcore.scheduling.infeasibility import infeasibility_error
    from edcore.scheduling.proof import assess_optimality

    started = perf_counter()
    deadline = started + time_limit
    result = optimise(problem, deadline)
    incumbent = result.incumbent
    if incumbent is None:
        raise infeasibility_error(case, fixed_on, emission_cap, result, time_limit)
    outputs = np.round(incumbent.p, 9) * problem.power_unit + 0.0  # Adding 0.0 turns -0.0 into 0.0.
    audit = check_schedule(case, outputs, incumbent.on, emission_cap)
    proof = assess_optimality(case, problem, result, audit, emission_price or 0)
    if emission_cap is not None:
        cap_multiplier = round(incumbent.cap_multiplier, 9)
        emission_price = cap_multiplier * problem.objective_unit / problem.emission_unit
    prices = marginal_prices(incumbent, max(deadline, perf_counter() + _MIN_PRICING_SECONDS))
    hours = range(problem.hour_count)
    unpriced_hours = tuple(hour + 1 for hour in hours if hour not in prices)
    return Schedule(
        **vars(audit),
        lower_bound=proof.lower_bound,
        proven=proof.proven,
        prices=tuple(_unscale_price(problem, prices.get(hour)) for hour in hours),
        emission_price=emission_price,
        notes=(*proof.notes, *_notes(case, unpriced_hours)),
        seconds=perf_counter() - started,
        stopped=proof.stopped.value,
        unpriced_hours=unpriced_hours,
    )


def _unscale_price(problem: ScheduleProblem, price: float | None) -> float | None:
    """Convert a scaled marginal price to the case's currency per MWh."""
    if not price:
        return price
    return round(price, 8) * (problem.objective_unit / problem.power_unit) + 0.0


def _require_valid_options(case: Case, cap: object, price: object, time_limit: object) -> None:
    if cap is not None and price is not None:
        raise InputError("Give an emission cap or an emission price, not both.")
    for name, value in (("emission cap", cap), ("emission price", price)):
        if value is None:
            continue
        if not is_within(value, 0, 1e6 * MAX_COEFFICIENT):
            raise InputError(f"The {name} is {value!r:.40}. Give a finite number, 0 or more.")
        if not case.has_emissions:
            raise InputError(f"An {name} needs emission curves, and no unit of this case has one.")
    if not is_within(time_limit, 1e-9):
        raise InputError(f"The time limit is {time_limit!r:.40}. Give more than 0 seconds.")


def _notes(case: Case, unpriced_hours: tuple[int, ...]) -> Iterator[str]:
    """Yield a note for each thing that was assumed or left uncomputed."""
    if unpriced_hours:
        hours = count(len(unpriced_hours), "hour")
        yield f"The time limit came before the prices of {hours} were found."
    without_curve = [unit.name for unit in case.units if not unit.emission]
    if case.has_emissions and without_curve:
        if len(without_curve) <= _MAX_NAMED_UNITS:
            names = join_words(without_curve)
        else:
            names = f"{number(len(without_curve))} units"
        yield f"Units without an emission curve are assumed to emit nothing: {names}."
    if len(case.demands) == 1 and any(unit.has_ramps_without_p0 for unit in case.units):
        yield "With one hour and no previous output p0, a ramp limit has no effect."
