"""Differential evolution, rand/1/bin."""

from collections.abc import Iterator
from dataclasses import dataclass

from edcore.algorithms.operators import crossover, pick_donors
from edcore.algorithms.pso import niknam_settings
from edcore.method import Algorithm, Space, Step, Value, parameter


@dataclass(frozen=True, kw_only=True)
class De(Algorithm):
    name = "de"
    title = "Differential evolution"
    citation = "Storn and Price 1997"
    explanation = r"""
For each individual, three others are combined into a mutant vector. A trial vector takes each
output from the mutant with probability CR, and replaces the individual unless it costs more:

$$x_\text{mut} = x_a + F\,(x_b - x_c)$$

The steps become smaller as the population converges. A low CR suits dispatch, whose cost is a sum
of one term for each unit.

*Choices made here:* the papers only quote its results, so **Paper's settings** uses the population
and iterations of Niknam et al. 2011.
"""

    f: float = parameter(0.5, "Scale factor F", "Scales the difference vector.", (0.0, 2.0))
    cr: float = parameter(
        0.2,
        "Crossover rate CR",
        "The probability that an output comes from the mutant.",
        (0.0, 1.0),
    )

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        return niknam_settings(units)

    def search(self, space: Space) -> Iterator[Step]:
        population = space.evaluate(space.random(space.size))
        accepted = 1.0
        while True:
            yield Step(population, state={"Trials accepted (%)": {"Accepted": 100 * accepted}})
            a, b, c = population.x[pick_donors(space.rng, space.size, 3)]
            trial = space.evaluate(
                crossover(space.rng, population.x, a + self.f * (b - c), self.cr)
            )
            better = trial.fitness <= population.fitness
            population = population.replaced(better, trial)
            accepted = float(better.mean())
