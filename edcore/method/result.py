"""What every method returns."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from edcore.case import Audit
from edcore.method.history import IterationRecord
from edcore.text import count


class LambdaStep(NamedTuple):
    """One guess of the lambda iteration."""

    lambda_: float
    dispatch: tuple[float, ...]
    loss: float
    mismatch: float


@dataclass(frozen=True, kw_only=True)
class Result(Audit):
    """A dispatch, priced and checked afresh on the case, and how it was found."""

    algorithm: str
    seconds: float
    """Time spent solving."""
    stopped: str
    """Why it ended, as a phrase."""
    seed: int | None = None
    constraints: str | None = None
    """A search's constraint handling; never `auto`."""
    iterations: int = 0
    evaluations: int = 0
    lower_bound: float | None = None
    """No feasible dispatch costs less."""
    proven: bool = False
    """Whether the lower bound shows this dispatch to be optimal."""
    lambda_: float | None = None
    steps: tuple[LambdaStep, ...] = field(default=(), repr=False)
    notes: tuple[str, ...] = ()
    history: tuple[IterationRecord, ...] = field(default=(), repr=False)

    @property
    def marginal(self) -> tuple[str, ...] | None:
        """The units that nothing holds, and so meet the next MW. None after a search."""
        if self.evaluations or not self.feasible or not (self.proven or self.lambda_ is not None):
            return None
        return tuple(unit.name for unit in self.units if not unit.binding)

    def summary(self, currency: str = "$") -> str:
        """How the dispatch was found, in a line."""
        if self.lower_bound is not None:
            bound = f"{self.scale.cost(self.lower_bound)} {currency}/h"
            work = f"{count(self.iterations, 'node')}, lower bound {bound}"
        elif self.lambda_ is not None:
            price = f"{self.scale.price(self.lambda_)} {currency}/MWh"
            work = f"{count(self.iterations, 'step')}, λ = {price}"
        else:
            work = f"{count(self.iterations, 'iteration')}, {count(self.evaluations, 'evaluation')}"
        how = f" with {self.constraints}, seed {self.seed}" if self.constraints else ""
        return f"{self.algorithm}{how}: {work}, {self.seconds:.2f} s ({self.stopped})"

    def to_dict(self) -> dict[str, Any]:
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
