"""A real-coded genetic algorithm with tournaments and elitism."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from edcore.algorithms.pso import niknam_budget
from edcore.arrays import Array, Indices
from edcore.method import Algorithm, Space, Step, Value, parameter


@dataclass(frozen=True, kw_only=True)
class Ga(Algorithm):
    name = "ga"
    title = "Genetic algorithm"
    citation = "Goldberg 1989, with the blend crossover of Eshelman and Schaffer 1993"
    explanation = r"""
The best few pass unchanged to the next generation. Every other place goes to a child of two
parents, each the winner of a small tournament. A child's outputs lie between its parents' or a
little beyond, and some are then nudged at random:

$$x = x_a + u\,(x_b - x_a), \quad u \sim U(-\alpha,\ 1 + \alpha), \qquad
x \leftarrow x + \sigma\,N(0, 1)$$

*Choices made here:* the papers only quote its results, so its preset is the budget of Niknam et
al. 2011.
"""

    main_parameters = ("tournament", "crossover", "mutations", "sigma")

    tournament: int = parameter(2, "Tournament", "How many compete to be each parent.", (1, 10))
    elite: int = parameter(2, "Elite", "How many of the best survive unchanged.", (0, 50))
    crossover: float = parameter(
        0.9, "Crossover", "The chance that a child blends its parents, not copies one.", (0.0, 1.0)
    )
    alpha: float = parameter(
        0.5, "Blend α", "How far beyond its parents a child may lie.", (0.0, 1.0)
    )
    mutations: float = parameter(
        1.0, "Mutations", "How many of a child's outputs are nudged, on average.", (0.0, 20.0)
    )
    sigma: float = parameter(
        0.2, "Mutation size σ", "The usual nudge, as a share of a unit's range.", (0.0, 1.0)
    )

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        return niknam_budget(units)

    def search(self, space: Space) -> Iterator[Step]:
        members = space.evaluate(space.random(space.size))
        elite = min(self.elite, space.size // 2)
        while True:
            yield Step(members)
            one, other = (
                members.x[winners(space.rng, members.fitness, self.tournament, space.size - elite)]
                for _ in range(2)
            )
            children = space.evaluate(self.breed(space, one, other))
            members = members.take(members.fitness.argsort(stable=True)[:elite]).joined(children)

    def breed(self, space: Space, one: Array, other: Array) -> Array:
        rng = space.rng
        blend = rng.uniform(-self.alpha, 1 + self.alpha, one.shape)
        child = one + (rng.random((len(one), 1)) < self.crossover) * blend * (other - one)
        mutated = rng.random(one.shape) < self.mutations / one.shape[1]
        nudge: Array = self.sigma * space.span * rng.standard_normal(one.shape)
        return np.where(mutated, child + nudge, child)


def winners(rng: Generator, fitness: Array, entrants: int, count: int) -> Indices:
    """The fittest of each of `count` tournaments."""
    drawn = rng.integers(len(fitness), size=(count, entrants))
    best: Indices = drawn[np.arange(count), fitness[drawn].argmin(axis=1)]
    return best
