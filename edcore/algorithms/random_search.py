"""Random search: the baseline that other algorithms are compared with."""

from collections.abc import Iterator
from dataclasses import dataclass

from edcore.algorithms.pso import niknam_settings
from edcore.method import Algorithm, Space, Step, Value


@dataclass(frozen=True, kw_only=True)
class RandomSearch(Algorithm):
    name = "random"
    title = "Random search"
    citation = "Brooks 1958"
    explanation = r"""
Every iteration draws a whole new population, uniformly between the limits, and the best dispatch is
kept. Nothing is learned from earlier iterations:

$$x = l + r\,(u - l)$$

So its result comes only from the constraint handling and from chance. Judge any other algorithm by
how much better it does than this baseline.

*Choices made here:* none of the five papers runs it, so **Paper's settings** uses the population
and iterations of Niknam et al. 2011.
"""

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        return niknam_settings(units)

    def search(self, space: Space) -> Iterator[Step]:
        while True:
            yield Step(space.evaluate(space.random(space.size)))
