"""The gravitational search algorithm, as given by Ashouri and Hosseini 2013."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from edcore.algorithms.mpso import ashouri_budget
from edcore.algorithms.operators import shares
from edcore.algorithms.velocity import fly, limit_rule, resultant
from edcore.arrays import Array
from edcore.method import Algorithm, Population, Space, Step, Value, parameter

_EPSILON = 1e-7
"""Eq. 15's ε: above the rounding error of distances found through a matrix product."""
_BLOCK = 250
"""Agents handled at once, so that a large population needs no N × N array."""


@dataclass(frozen=True, kw_only=True)
class Gsa(Algorithm):
    name = "gsa"
    title = "Gravitational search"
    citation = "Rashedi et al. 2009, as given by Ashouri and Hosseini 2013"
    explanation = r"""
Every dispatch is a mass, heavier the cheaper it is, and all attract one another. There is no
memory. Gravity $G$ fades over the run, so the masses first roam and then settle:

$$a_i = G \sum_j r_j M_j \frac{x_j - x_i}{R_{ij} + \varepsilon}, \qquad
v \leftarrow r\,v + a, \qquad G = G_0\,e^{-\alpha k / k_\max}$$

*Choices made here:* distances are measured in shares of each unit's range, since $G_0 = 1$ means
nothing in MW. When all costs are equal, so are the masses. The paper's $G_0 = 1$ and
$\alpha = 20$, which it gives for its hybrid, freeze the masses so soon that blind sampling does
better. So gravity is stronger here, and fades more slowly; the paper's settings restore both.
"""

    g0: float = parameter(10.0, "First gravity G0", "Gravity at the start.", (0.0, 100.0))
    alpha: float = parameter(7.0, "Fading α", "How fast gravity fades.", (0.0, 100.0))
    at_limit: str = limit_rule("keep")

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        return ashouri_budget(units) | {"g0": 1.0, "alpha": 20.0}

    def search(self, space: Space) -> Iterator[Step]:
        agents = space.evaluate(space.random(space.size))
        velocity = np.zeros_like(agents.x)
        pulls: dict[str, Array] = {}
        while True:
            shown = gravity(self.g0, self.alpha, space.progress)
            yield Step(agents, velocity, {"Gravitational constant": {"G": shown}}, pulls)
            pulled = acceleration(space, agents, gravity(self.g0, self.alpha, space.progress))
            pulls = {"Inertia": space.rng.random(velocity.shape) * velocity, "Gravity": pulled}
            velocity = resultant(pulls)  # eq. 19
            agents = fly(space, agents.x, velocity, self.at_limit)  # eq. 20


def gravity(g0: float, alpha: float, progress: float) -> float:
    return g0 * math.exp(-alpha * progress)  # eq. 16


def acceleration(space: Space, agents: Population, g: float) -> Array:
    """Eqs. 15, 17 and 18. An agent's own mass cancels, so the lightest divides by no zero."""
    x = (agents.x - agents.x.mean(axis=0)) / np.where(space.span > 0, space.span, 1)
    mass = shares(agents.fitness)  # eqs. 21 to 24
    square = (x * x).sum(axis=1)
    pulled: Array = np.empty_like(x)
    for start in range(0, len(x), _BLOCK):
        block = slice(start, start + _BLOCK)
        distance = np.sqrt(np.maximum(square[block, None] + square - 2 * x[block] @ x.T, 0))
        weight = space.rng.random(distance.shape) * mass / (distance + _EPSILON)
        np.fill_diagonal(weight[:, block], 0)
        pulled[block] = weight @ x - weight.sum(axis=1, keepdims=True) * x[block]
    pulled *= g * space.span
    return pulled
