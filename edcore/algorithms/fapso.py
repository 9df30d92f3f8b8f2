"""The fuzzy adaptive particle swarm of Niknam et al. 2011."""

from collections.abc import Iterator
from dataclasses import dataclass

from edcore.algorithms.fuzzy import FuzzyInertia
from edcore.algorithms.operators import pull
from edcore.algorithms.pso import niknam_budget
from edcore.algorithms.velocity import (
    first_velocities,
    fly,
    limit_rule,
    limited,
    resultant,
    start_rule,
    velocity_limit,
)
from edcore.arrays import Array
from edcore.method import Algorithm, Space, Step, Value, parameter


@dataclass(frozen=True, kw_only=True)
class Fapso(Algorithm):
    name = "fapso"
    title = "Fuzzy adaptive particle swarm"
    citation = "Niknam et al. 2011"
    explanation = r"""
A particle swarm whose inertia follows the search instead of a timetable. Each iteration, nine
rules such as *if fitness is small and $w$ is medium, lower $w$* fire by degrees, and the centroid
of what they say is the change $\Delta w$, between −0.1 and 0.1:

$$\text{NFV} = \frac{F - F_\min}{F_\max - F_\min}, \qquad w \leftarrow w + \Delta w(\text{NFV}, w)$$

*Choices made here:* the fuzzy sets are three even triangles. $F$ is the swarm's median fitness,
$F_\min$ the best found and $F_\max$ the worst median so far. NFV then runs from 1 towards 0 as the
swarm gathers, so that all three of its levels are used.
"""

    c1: float = parameter(2.0, "Own pull c1", "Pull towards a particle's own best.", (0.0, 4.0))
    c2: float = parameter(2.0, "Social pull c2", "Pull towards the swarm's best.", (0.0, 4.0))
    vmax: float = velocity_limit()
    at_limit: str = limit_rule()
    first_velocity: str = start_rule()

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        return niknam_budget(units)

    def search(self, space: Space) -> Iterator[Step]:
        rng, vmax = space.rng, self.vmax * space.span
        swarm = memory = space.evaluate(space.random(space.size))
        velocity = first_velocities(space, self.first_velocity, self.vmax)
        controller = FuzzyInertia()
        pulls: dict[str, Array] = {}
        while True:
            state = {"w": controller.w, "Normalised fitness": controller.normalised_fitness}
            yield Step(swarm, velocity, {"Inertia": state}, pulls)
            w = controller.update(swarm.fitness, memory.fitness[memory.leader])  # eqs. 13 to 15
            pulls = {  # eq. 9
                "Inertia": w * velocity,
                "Own pull": pull(rng, self.c1, swarm.x, memory.x),
                "Social pull": pull(rng, self.c2, swarm.x, memory.x[memory.leader]),
            }
            velocity = limited(resultant(pulls), vmax)  # eq. 11
            swarm = fly(space, swarm.x, velocity, self.at_limit)  # eq. 10
            memory = memory.replaced(swarm.fitness < memory.fitness, swarm)
