"""A real-coded genetic algorithm with tournaments and elitism."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from edcore.algorithms.pso import niknam_settings
from edcore.arrays import Array, Indices
from edcore.method import Algorithm, Space, Step, Value, parameter


@dataclass(frozen=True, kw_only=True)
class Ga(Algorithm):
    name = "ga"
    title = "Genetic algorithm"
    citation = "Goldberg 1989, with the blend crossover of Eshelman and Schaffer 1993"
    explanation = r"""
The best few individuals, the elite, pass unchanged to the next generation. All the others are
children of two parents, each chosen by tournament selection. Blend crossover puts a child's outputs
between its parents' or a little beyond, and Gaussian mutation then changes some of them:

$$x = x_a + u\,(x_b - x_a), \quad u \sim U(-\alpha,\ 1 + \alpha), \qquad
x \leftarrow x + \sigma\,N(0, 1)$$

*Choices made here:* the papers only quote its results, so **Paper's settings** uses the population
and iterations of Niknam et al. 2011.
"""

    main_parameters = ("tournament", "crossover", "mutations", "sigma")

    tournament: int = parameter(
        2, "Tournament size", "How many compete to be each parent.", (1, 10)
    )
    elite: int = parameter(2, "Elite count", "How many of the best survive unchanged.", (0, 50))
    crossover: float = parameter(
        0.9,
        "Crossover rate",
        "The probability that a child blends its parents, and does not copy one.",
        (0.0, 1.0),
    )
    alpha: float = parameter(
        0.5, "Blend crossover α", "How far beyond its parents a child may lie.", (0.0, 1.0)
    )
    mutations: float = parameter(
        1.0, "Mutations per child", "How many outputs are mutated, on average.", (0.0, 20.0)
    )
    sigma: float = parameter(
        0.2, "Mutation size σ", "The standard deviation, as a fraction of the range.", (0.0, 1.0)
    )

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        return niknam_settings(units)

    def search(self, space: Space) -> Iterator[Step]:
        population = space.evaluate(space.random(space.size))
        elite = min(self.elite, space.size // 2)
        while True:
            yield Step(population)
            fitness, count = population.fitness, space.size - elite
            first = population.x[tournament_winners(space.rng, fitness, self.tournament, count)]
            second = population.x[tournament_winners(space.rng, fitness, self.tournament, count)]
            children = space.evaluate(self.breed(space, first, second))
            population = population.take(fitness.argsort(stable=True)[:elite]).joined(children)

    def breed(self, space: Space, first: Array, second: Array) -> Array:
        """Return a child of each pair of parents, by blend crossover and Gaussian mutation."""
        rng = space.rng
        blend = rng.uniform(-self.alpha, 1 + self.alpha, first.shape)
        crossed = rng.random((len(first), 1)) < self.crossover
        child = first + crossed * blend * (second - first)
        mutated = rng.random(first.shape) < self.mutations / first.shape[1]
        noise: Array = self.sigma * space.span * rng.standard_normal(first.shape)
        return np.where(mutated, child + noise, child)


def tournament_winners(rng: Generator, fitness: Array, entrants: int, count: int) -> Indices:
    """Return the index of the fittest entrant in each of `count` random tournaments."""
    drawn = rng.integers(len(fitness), size=(count, entrants))
    best: Indices = drawn[np.arange(count), fitness[drawn].argmin(axis=1)]
    return best
