"""The options that every search shares: seed, budget, stopping and constraint handling."""

from dataclasses import dataclass

from edcore.case import Scale
from edcore.limits import MAX_MW
from edcore.method.parameters import Tunable, parameter

DEFAULT_ITERATIONS = 200
_MOST_COST = 1e18


@dataclass(frozen=True, kw_only=True)
class Options(Tunable):
    population: int = parameter(
        50, "Population", "How many candidate dispatches search together.", (2, 5_000)
    )
    iterations: int | None = parameter(
        None,
        "Iterations",
        f"Stop after this many moves of the population. {DEFAULT_ITERATIONS} when no limit on "
        "iterations, evaluations or time is given.",
        (1, 1_000_000),
    )
    seed: int = parameter(
        1, "Seed", "Starts the random numbers. The same seed repeats a run exactly.", (0, 2**32 - 1)
    )
    constraints: str = parameter(
        "auto",
        "Constraint handling",
        "How the balance is kept: repair shares out any imbalance; valve also moves units to "
        "valve points; slack leaves the remainder to the widest unit; penalty charges for "
        "imbalance; feasibility prefers balanced candidates; auto is valve where ripples are "
        "strong, otherwise repair.",
        choices=("auto", "repair", "valve", "slack", "penalty", "feasibility"),
    )
    penalty: float | None = parameter(
        None,
        "Penalty weight",
        "The charge for an imbalance is this times its square. Unless given, it follows the "
        "size of the case, and is 100 for the samples.",
        (0.0, _MOST_COST),
        needs=("constraints", ("penalty",)),
    )
    tolerance: float | None = parameter(
        None,
        "Balance tolerance (MW)",
        "The search treats an imbalance this small as none. The result is still judged strictly. "
        "Unless given, it follows the size of the case, and is 0.1 for the samples.",
        (0.0, MAX_MW),
        needs=("constraints", ("feasibility",)),
    )
    evaluations: int | None = parameter(
        None, "Evaluations", "Stop after pricing this many dispatches.", (2, 100_000_000)
    )
    seconds: float | None = parameter(
        None,
        "Time limit (s)",
        "Stop after this much solving time. Where such a run stops depends on the machine.",
        (0.001, 3_600.0),
    )
    stall: int | None = parameter(
        None, "Stall limit", "Stop after this many iterations without improvement.", (1, 1_000_000)
    )
    epsilon: float = parameter(
        0.0,
        "Least gain ε",
        "For the stall limit, a gain in cost smaller than this is no improvement.",
        (0.0, _MOST_COST),
    )
    restarts: int = parameter(
        0,
        "Restarts",
        "On reaching the stall limit, start afresh this many times before stopping. The best "
        "dispatch is kept.",
        (0, 1_000),
    )

    @property
    def iteration_limit(self) -> int | None:
        unlimited = self.iterations is None and self.evaluations is None and self.seconds is None
        return DEFAULT_ITERATIONS if unlimited else self.iterations

    def penalty_at(self, scale: Scale) -> float:
        suited = min(10.0 ** (2 + scale.cost_order - 2 * scale.power_order), _MOST_COST)
        return suited if self.penalty is None else self.penalty

    def tolerance_at(self, scale: Scale) -> float:
        return 10.0 ** (scale.power_order - 1) if self.tolerance is None else self.tolerance
