"""What it takes to be one of the algorithms."""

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
    """The parameters to try first, where those are not the first four numbers declared."""

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        """The paper's settings for a system of this size, where they are not the defaults."""
        return {}


@dataclass(frozen=True, kw_only=True)
class Algorithm(Method):
    """A population search, which knows nothing of generators or megawatts."""

    @abstractmethod
    def search(self, space: Space) -> Iterator[Step]:
        """Yield the starting population, then once an iteration for as long as asked."""


@dataclass(frozen=True, kw_only=True)
class Direct(Method):
    """A deterministic method that works on the case itself."""

    @abstractmethod
    def solve(self, case: Case) -> Result:
        """Raises DemandError when the demand cannot be met."""
