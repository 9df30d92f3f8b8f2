"""Blind sampling: the baseline that a search has to beat."""

from collections.abc import Iterator
from dataclasses import dataclass

from edcore.algorithms.pso import niknam_budget
from edcore.method import Algorithm, Space, Step, Value


@dataclass(frozen=True, kw_only=True)
class RandomSearch(Algorithm):
    name = "random"
    title = "Blind sampling"
    citation = "Brooks 1958"
    explanation = r"""
Every iteration draws a whole new population, evenly between the limits, and the best dispatch is
kept. It learns nothing:

$$x = l + r\,(u - l)$$

So whatever it reaches is the work of the constraint handling, and of luck. A search deserves credit
only for the distance by which it beats this.

*Choices made here:* none of the five papers runs it, so its preset is the budget of Niknam et al.
2011.
"""

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        return niknam_budget(units)

    def search(self, space: Space) -> Iterator[Step]:
        while True:
            yield Step(space.evaluate(space.random(space.size)))
