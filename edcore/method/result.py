"""What every method returns."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from edcore.case import Audit
from edcore.method.history import IterationRecord
from edcore.text import count


class LambdaStep(NamedTuple):
    """One iteration of the lambda method: an estimate of λ, and the dispatch that it gives."""

    lambda_: float
    dispatch: tuple[float, ...]
    loss: float
    mismatch: float


@dataclass(frozen=True, kw_only=True)
class Result(Audit):
    """What `solve` returns: a dispatch, checked against the case, and how it was found.

    Attributes:
        dispatch, cost, loss, mismatch, violations, units, scale: As in `Audit`. Power is in MW
            and cost in $/h. They are always recomputed from the dispatch.
        algorithm: The name of the method.
        seconds: The time spent solving.
        stopped: Why it ended, such as "proven", "iteration limit" or "time limit".
        seed, constraints: A search's seed and constraint handling, which is never "auto".
        iterations: The number of iterations, or of nodes for "exact".
        evaluations: The number of times that a search evaluated the cost.
        lower_bound: From "exact", a cost in $/h that no feasible dispatch is below.
        proven: Whether the lower bound proves this dispatch optimal.
        lambda_: From "lambda", the marginal price λ in $/MWh.
        steps: From "lambda", each iteration's `lambda_`, `dispatch`, `loss` and `mismatch`.
        notes: What the method ignored or could not prove.
        history: Up to 1,000 evenly spaced records of `iteration`, `evaluations`, `cost`,
            `mean_cost` and `feasible`.

    Example:
        >>> import edcore
        >>> result = edcore.solve(edcore.load("three-smooth"), "lambda")
        >>> round(result.lambda_, 3), result.marginal
        (9.148, ('G1', 'G2', 'G3'))
    """

    algorithm: str
    seconds: float
    stopped: str
    seed: int | None = None
    constraints: str | None = None
    iterations: int = 0
    evaluations: int = 0
    lower_bound: float | None = None
    proven: bool = False
    lambda_: float | None = None
    steps: tuple[LambdaStep, ...] = field(default=(), repr=False)
    notes: tuple[str, ...] = ()
    history: tuple[IterationRecord, ...] = field(default=(), repr=False)

    @property
    def marginal(self) -> tuple[str, ...] | None:
        """The names of the marginal units, which no limit, zone or valve point holds.

        It is None unless the dispatch is feasible, and is proven or comes from lambda iteration.
        """
        if self.evaluations or not self.feasible or not (self.proven or self.lambda_ is not None):
            return None
        return tuple(unit.name for unit in self.units if not unit.binding)

    def summary(self, currency: str = "$") -> str:
        """Describe in one line how the dispatch was found."""
        if self.lower_bound is not None:
            bound = f"{self.scale.format_cost(self.lower_bound)} {currency}/h"
            effort = f"{count(self.iterations, 'node')}, lower bound {bound}"
        elif self.lambda_ is not None:
            price = f"{self.scale.format_price(self.lambda_)} {currency}/MWh"
            effort = f"{count(self.iterations, 'iteration')}, λ = {price}"
        else:
            effort = (
                f"{count(self.iterations, 'iteration')}, {count(self.evaluations, 'evaluation')}"
            )
        settings = f" with {self.constraints}, seed {self.seed}" if self.constraints else ""
        return f"{self.algorithm}{settings}: {effort}, {self.seconds:.2f} s ({self.stopped})"

    def to_dict(self) -> dict[str, Any]:
        """Return what `edcore solve --json` prints."""
        names = ("seed", "constraints", "iterations", "evaluations", "seconds", "stopped", "notes")
        figures = {"algorithm": self.algorithm} | super().to_dict()
        figures |= {name: getattr(self, name) for name in names}
        if self.lower_bound is not None:
            figures |= {"lower_bound": self.lower_bound, "proven": self.proven}
        if self.lambda_ is not None:
            figures["lambda"] = self.lambda_
        if self.marginal is not None:
            figures["marginal"] = self.marginal
        return figures
