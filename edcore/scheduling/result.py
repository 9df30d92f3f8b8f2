"""The result of scheduling."""

from dataclasses import dataclass
from typing import Any

from edcore.scheduling.checking import ScheduleAudit


@dataclass(frozen=True, kw_only=True)
class Schedule(ScheduleAudit):
    """Every unit's output in every hour, with its cost and a bound on the optimum.

    `edcore.schedule` returns one. Its cost and violations are computed from the outputs alone, on
    the case's real curves. Below, $ stands for the case's currency and t for its unit of emission.

    Attributes:
        dispatch: The outputs in MW, by hour and then unit.
        on: Whether each unit runs, by hour and then unit.
        cost: The fuel and start-up cost of all hours, in $, without any charge on emissions.
        start_cost: The part of `cost` that is start-up cost, in $.
        start_count: The number of start-ups.
        lower_bound: A cost in $ below which there is no schedule. Under an emission price, it
            applies to the schedules that emit no more than this one.
        proven: Whether the cost is close enough to `lower_bound` to be the proven optimum.
        prices: Each hour's marginal price λ in $/MWh: the cost of one more MW, with each unit's
            on/off state, fuel and side of a prohibited zone fixed. It includes any charge or cap
            on emissions. If no more can be served, it is the saving from one MW less. It is None
            if the demand can neither rise nor fall, and in `unpriced_hours`.
        unpriced_hours: The hours, counted from 1, whose price the time limit left uncomputed.
        emission: The emission of all hours, in t, or None if no unit has an emission curve.
        emission_price: The price that was given or, under a cap, the marginal abatement cost,
            in $/t. It is None with neither.
        feasible: Whether there are no violations.
        violations: A sentence for each constraint that the schedule violates.
        notes: Sentences on what was assumed or left out, and on why there is no proof.
        seconds: The time taken, in seconds.
        stopped: Why the solver stopped: "proven", "time limit", "no proof within reach", or
            "ripples left out" if the valve-point effect was left out of the optimisation.
        hours: A record for each hour. It has `demand`, `loss` and the running units' `capacity`
            in MW; `fuel_cost` and `start_cost` in $; `emission` in t; and, for each unit,
            `starts` ("hot", "cold" or "") and the `binding` limit ("off", a limit's name or "").

    Example:
        >>> import edcore
        >>> result = edcore.schedule(edcore.load("commit-four"))
        >>> len(result.hours), result.feasible, result.stopped
        (8, True, 'proven')
        >>> result.on[0]
        (False, True, True, False)
        >>> [round(output) for output in result.dispatch[0]]
        [0, 150, 300, 0]
    """

    lower_bound: float
    proven: bool
    prices: tuple[float | None, ...]
    emission_price: float | None
    notes: tuple[str, ...]
    seconds: float
    stopped: str
    unpriced_hours: tuple[int, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """Return the figures that `edcore schedule --json` prints."""
        omitted = ("hours", "unpriced_hours")
        figures = {name: value for name, value in vars(self).items() if name not in omitted}
        return figures | {"feasible": self.feasible}
