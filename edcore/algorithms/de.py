"""Differential evolution, rand/1/bin."""

from collections.abc import Iterator
from dataclasses import dataclass

from edcore.algorithms.operators import crossover, donors
from edcore.algorithms.pso import niknam_budget
from edcore.method import Algorithm, Space, Step, Value, parameter


@dataclass(frozen=True, kw_only=True)
class De(Algorithm):
    name = "de"
    title = "Differential evolution"
    citation = "Storn and Price 1997"
    explanation = r"""
For each member, three others make a mutant. The member takes each of its outputs from the mutant
with the chance CR, and keeps the result if it is no dearer:

$$x_\text{mut} = x_a + F\,(x_b - x_c)$$

Steps shrink by themselves as the population gathers. A low CR suits dispatch, whose cost is a sum
of one term for each unit.

*Choices made here:* the papers only quote its results, so its preset is the budget of Niknam et
al. 2011.
"""

    f: float = parameter(0.5, "Step F", "Scales the difference of two members.", (0.0, 2.0))
    cr: float = parameter(
        0.2, "Crossover CR", "The chance that an output comes from the mutant.", (0.0, 1.0)
    )

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        return niknam_budget(units)

    def search(self, space: Space) -> Iterator[Step]:
        members = space.evaluate(space.random(space.size))
        accepted = 1.0
        while True:
            yield Step(members, state={"Trials accepted (%)": {"Accepted": 100 * accepted}})
            a, b, c = members.x[donors(space.rng, space.size, 3)]
            trial = space.evaluate(crossover(space.rng, members.x, a + self.f * (b - c), self.cr))
            better = trial.fitness <= members.fitness
            members, accepted = members.replaced(better, trial), float(better.mean())
