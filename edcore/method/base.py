"""The base classes of the solution methods."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from edcore.case import Case
from edcore.method.parameters import Tunable, Value
from edcore.method.result import Result
from edcore.method.space import Space, Step


@dataclass(frozen=True, kw_only=True)
class Method(Tunable, ABC):
    """A way to solve a case. Its fields are its parameters."""

    name: ClassVar[str]
    title: ClassVar[str]
    citation: ClassVar[str]
    explanation: ClassVar[str]
    """How it works, in Markdown with LaTeX, with the choices made where its paper is silent."""
    main_parameters: ClassVar[tuple[str, ...]] = ()
    """The parameters to try first, where those are not the first three numbers declared."""

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        """Return the paper's settings for that many units, where they are not the defaults."""
        return {}


@dataclass(frozen=True, kw_only=True)
class Algorithm(Method):
    """The base class of a population search, which knows nothing of generators or megawatts.

    A subclass is a frozen, keyword-only dataclass. It declares its settings with `parameter` and
    defines `search`. Pass the class, or the path of its file, to `solve` or `Run`.

    Attributes:
        name: A unique name, of lower-case letters, digits, "-" and "_".
        title: The name that users see.
        citation: The paper that it comes from.
        explanation: How it works, in Markdown with LaTeX.
        main_parameters: The parameters to show first. By default, the first three numbers.

    Example:
        >>> import edcore
        >>> from dataclasses import dataclass
        >>> @dataclass(frozen=True, kw_only=True)
        ... class Sampling(edcore.Algorithm):
        ...     name = title = citation = explanation = "sampling"
        ...     def search(self, space):
        ...         while True:
        ...             yield edcore.Step(space.evaluate(space.random(space.size)))
        >>> edcore.solve(edcore.load("six"), Sampling, iterations=5).feasible
        True
    """

    @abstractmethod
    def search(self, space: Space) -> Iterator[Step]:
        """Yield the initial population, and then a Step for each iteration, without ever stopping.

        `space` has the bounds (`lower`, `upper`, `span`), the population `size`, `progress` from 0
        to 1, `rng` for all random numbers, `random(count)` for points, and `evaluate(points)`.
        That returns a population, with `x` (the points, which constraint handling may have moved),
        `fitness` (lower is better), `leader` (the best row) and `replaced(mask, other)`.
        """


@dataclass(frozen=True, kw_only=True)
class DirectMethod(Method):
    """A deterministic method that works on the case itself."""

    @abstractmethod
    def solve(self, case: Case) -> Result:
        """Solve the case. Raises DemandError when the demand cannot be met."""
