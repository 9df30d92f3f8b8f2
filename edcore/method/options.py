"""The options that every search shares: seed, budget, stopping and constraint handling."""

from dataclasses import dataclass

from edcore.case import Scale
from edcore.limits import MAX_MW
from edcore.method.parameters import Tunable, parameter

DEFAULT_ITERATIONS = 200
_MAX_COST = 1e18


@dataclass(frozen=True, kw_only=True)
class Options(Tunable):
    """The settings that every search has, beside the parameters of its algorithm."""

    population: int = parameter(
        50, "Population", "The number of individuals. Each is a candidate dispatch.", (2, 5_000)
    )
    iterations: int | None = parameter(
        None,
        "Iterations",
        f"Stop after this many iterations. It is {DEFAULT_ITERATIONS} when no limit on "
        "iterations, evaluations or time is given.",
        (1, 1_000_000),
    )
    seed: int = parameter(
        1, "Seed", "The random seed. The same seed repeats a run exactly.", (0, 2**32 - 1)
    )
    constraints: str = parameter(
        "auto",
        "Constraint handling",
        "How the power balance is met. Repair (repair) spreads the mismatch over the units. "
        "Repair to valve points (valve) also moves units to valve points. Slack unit (slack) "
        "gives the mismatch to the unit with the widest range. Penalty function (penalty) adds a "
        "cost for it. Feasibility rules (feasibility) rank feasible candidates first. Automatic "
        "(auto) is valve if the valve-point effect is strong, and otherwise repair.",
        choices=("auto", "repair", "valve", "slack", "penalty", "feasibility"),
    )
    penalty: float | None = parameter(
        None,
        "Penalty weight",
        "The penalty is this weight times the square of the mismatch. By default it follows the "
        "size of the case, and is 100 for the samples.",
        (0.0, _MAX_COST),
        needs=("constraints", ("penalty",)),
    )
    tolerance: float | None = parameter(
        None,
        "Balance tolerance (MW)",
        "The search treats a mismatch this small as zero. The result is still checked strictly. "
        "By default it follows the size of the case, and is 0.1 for the samples.",
        (0.0, MAX_MW),
        needs=("constraints", ("feasibility",)),
    )
    evaluations: int | None = parameter(
        None, "Evaluations", "Stop after this many evaluations of the cost.", (2, 100_000_000)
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
        "Minimum improvement ε",
        "For the stall limit, a fall in cost smaller than this is not an improvement.",
        (0.0, _MAX_COST),
    )
    restarts: int = parameter(
        0,
        "Restarts",
        "On reaching the stall limit, restart from a new population up to this many times. The "
        "best dispatch is kept.",
        (0, 1_000),
    )

    @property
    def iteration_limit(self) -> int | None:
        unlimited = self.iterations is None and self.evaluations is None and self.seconds is None
        return DEFAULT_ITERATIONS if unlimited else self.iterations

    def penalty_at(self, scale: Scale) -> float:
        """Return the penalty weight, or its default for a case of this scale."""
        default = min(10.0 ** (2 + scale.cost_order - 2 * scale.power_order), _MAX_COST)
        return default if self.penalty is None else self.penalty

    def tolerance_at(self, scale: Scale) -> float:
        """Return the balance tolerance in MW, or its default for a case of this scale."""
        return 10.0 ** (scale.power_order - 1) if self.tolerance is None else self.tolerance
