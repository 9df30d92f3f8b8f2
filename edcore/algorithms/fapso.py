"""The fuzzy adaptive particle swarm of Niknam et al. 2011."""

from collections.abc import Iterator
from dataclasses import dataclass

from edcore.algorithms.fuzzy import FuzzyInertia
from edcore.algorithms.operators import random_pull
from edcore.algorithms.pso import niknam_settings
from edcore.algorithms.velocity import (
    boundary_parameter,
    clamp_velocity,
    initial_velocities,
    initial_velocity_parameter,
    move_particles,
    sum_components,
    vmax_parameter,
)
from edcore.arrays import Array
from edcore.method import Algorithm, Space, Step, Value, parameter


@dataclass(frozen=True, kw_only=True)
class Fapso(Algorithm):
    name = "fapso"
    title = "Fuzzy adaptive particle swarm"
    citation = "Niknam et al. 2011"
    explanation = r"""
A particle swarm whose inertia weight $w$ adapts to the search instead of following a fixed
schedule. Each iteration applies nine fuzzy rules, such as *if the normalised fitness (NFV) is small
and $w$ is medium, lower $w$*. The centroid of their outputs is $\Delta w$, between −0.1 and 0.1:

$$\text{NFV} = \frac{F - F_\min}{F_\max - F_\min}, \qquad w \leftarrow w + \Delta w(\text{NFV}, w)$$

*Choices made here:* the fuzzy sets are three evenly spaced triangles. $F$ is the swarm's median
fitness, $F_\min$ the best found and $F_\max$ the worst median so far. NFV then falls from 1 towards
0 as the swarm converges, so that all three of its levels are used.
"""

    c1: float = parameter(2.0, "Cognitive c1", "Attraction to the personal best.", (0.0, 4.0))
    c2: float = parameter(2.0, "Social c2", "Attraction to the global best.", (0.0, 4.0))
    vmax: float = vmax_parameter()
    at_limit: str = boundary_parameter()
    first_velocity: str = initial_velocity_parameter()

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        return niknam_settings(units)

    def search(self, space: Space) -> Iterator[Step]:
        rng, vmax = space.rng, self.vmax * space.span
        swarm = pbest = space.evaluate(space.random(space.size))
        velocity = initial_velocities(space, self.first_velocity, self.vmax)
        controller = FuzzyInertia()
        components: dict[str, Array] = {}
        while True:
            state = {"w": controller.w, "Normalised fitness": controller.normalised_fitness}
            yield Step(swarm, velocity, {"Inertia": state}, components)
            w = controller.update(swarm.fitness, pbest.fitness[pbest.leader])  # eqs. 13 to 15
            components = {  # eq. 9
                "Inertia": w * velocity,
                "Cognitive": random_pull(rng, self.c1, swarm.x, pbest.x),
                "Social": random_pull(rng, self.c2, swarm.x, pbest.x[pbest.leader]),
            }
            velocity = clamp_velocity(sum_components(components), vmax)  # eq. 11
            swarm = move_particles(space, swarm.x, velocity, self.at_limit)  # eq. 10
            pbest = pbest.replaced(swarm.fitness < pbest.fitness, swarm)
