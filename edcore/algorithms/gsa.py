"""The gravitational search algorithm, as given by Ashouri and Hosseini 2013."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from edcore.algorithms.mpso import ashouri_settings
from edcore.algorithms.operators import fitness_shares
from edcore.algorithms.velocity import boundary_parameter, move_particles, sum_components
from edcore.arrays import Array
from edcore.method import Algorithm, Population, Space, Step, Value, parameter

_EPSILON = 1e-7
"""Eq. 15's ε: above the rounding error of distances found through a matrix product."""
_BLOCK_SIZE = 250
"""Agents handled at once, so that a large population needs no N × N array."""


@dataclass(frozen=True, kw_only=True)
class Gsa(Algorithm):
    name = "gsa"
    title = "Gravitational search algorithm"
    citation = "Rashedi et al. 2009, as given by Ashouri and Hosseini 2013"
    explanation = r"""
Each agent is a dispatch with a mass, which is larger when its cost is lower. All agents attract one
another, and none remembers its best position. The gravitational constant $G$ decays over the run,
so the agents first explore and then converge:

$$a_i = G \sum_j r_j M_j \frac{x_j - x_i}{R_{ij} + \varepsilon}, \qquad
v \leftarrow r\,v + a, \qquad G = G_0\,e^{-\alpha k / k_\max}$$

*Choices made here:* distances are measured in fractions of each unit's range, since $G_0 = 1$ means
nothing in MW. When all costs are equal, so are the masses. The paper gives $G_0 = 1$ and
$\alpha = 20$ for its hybrid, but these stop the agents so early that random search does better. So
by default $G$ is larger and decays more slowly; the paper's settings restore both values.
"""

    g0: float = parameter(
        10.0, "Gravitational constant G0", "The initial value of G.", (0.0, 100.0)
    )
    alpha: float = parameter(7.0, "Decay α", "How fast G decreases.", (0.0, 100.0))
    at_limit: str = boundary_parameter("keep")

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        return ashouri_settings(units) | {"g0": 1.0, "alpha": 20.0}

    def search(self, space: Space) -> Iterator[Step]:
        agents = space.evaluate(space.random(space.size))
        velocity = np.zeros_like(agents.x)
        components: dict[str, Array] = {}
        while True:
            g = gravitational_constant(self.g0, self.alpha, space.progress)
            yield Step(agents, velocity, {"Gravitational constant": {"G": g}}, components)
            g = gravitational_constant(self.g0, self.alpha, space.progress)  # Progress has changed.
            a = acceleration(space, agents, g)
            components = {"Inertia": space.rng.random(velocity.shape) * velocity, "Gravity": a}
            velocity = sum_components(components)  # eq. 19
            agents = move_particles(space, agents.x, velocity, self.at_limit)  # eq. 20


def gravitational_constant(g0: float, alpha: float, progress: float) -> float:
    return g0 * math.exp(-alpha * progress)  # eq. 16


def acceleration(space: Space, agents: Population, g: float) -> Array:
    """Return each agent's acceleration towards the others (eqs. 15, 17 and 18).

    An agent's own mass cancels, so the lightest one, whose mass is 0, causes no division by zero.
    """
    x = (agents.x - agents.x.mean(axis=0)) / np.where(space.span > 0, space.span, 1)
    mass = fitness_shares(agents.fitness)  # eqs. 21 to 24
    squared_norm = (x * x).sum(axis=1)
    a: Array = np.empty_like(x)
    for start in range(0, len(x), _BLOCK_SIZE):
        block = slice(start, start + _BLOCK_SIZE)
        distance = np.sqrt(
            np.maximum(squared_norm[block, None] + squared_norm - 2 * x[block] @ x.T, 0)
        )
        weight = space.rng.random(distance.shape) * mass / (distance + _EPSILON)
        np.fill_diagonal(weight[:, block], 0)
        a[block] = weight @ x - weight.sum(axis=1, keepdims=True) * x[block]
    a *= g * space.span
    return a
