"""The modified particle swarm of Ashouri and Hosseini 2013."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from edcore.algorithms.operators import interpolate, random_pull
from edcore.algorithms.velocity import (
    boundary_parameter,
    clamp_velocity,
    move_particles,
    sum_components,
    vmax_parameter,
)
from edcore.arrays import Array
from edcore.method import Algorithm, Population, Space, Step, Value, parameter

C_LIMITS = (0.0, 4.0)


@dataclass(frozen=True, kw_only=True)
class Mpso(Algorithm):
    name = "mpso"
    title = "Modified particle swarm"
    citation = "Ashouri and Hosseini 2013"
    explanation = r"""
Each particle also remembers its personal worst position $q$, and is repelled from it. All four
coefficients change linearly over the run, so that a particle first follows its personal best $p$
and later the global best $g$:

$$v \leftarrow w\,v + c_1 r_1 (p - x) + c_2 r_2 (g - x) + c_3 r_3 (x - q)$$

*Choices made here:* eqs. 12 and 13 have $k/k$, which we read as $k/k_\max$. The paper has no
velocity limit and names no constraint handling; repair is used. Its $c_3$ rises to 2.5, which stops
the swarm from converging, so by default $c_3$ falls to zero. The paper's settings restore the rise.
"""

    main_parameters = ("w_start", "c1_start", "c2_end", "c3_end")
    c1_component = "Cognitive"

    w_start: float = parameter(0.9, "Inertia weight, start", "The initial value of w.", (0.0, 1.5))
    w_end: float = parameter(0.5, "Inertia weight, end", "The final value of w.", (0.0, 1.5))
    c1_start: float = parameter(
        2.5, "c1, start", "Initial attraction to the personal best.", C_LIMITS
    )
    c1_end: float = parameter(0.5, "c1, end", "Final attraction to the personal best.", C_LIMITS)
    c2_start: float = parameter(
        0.5, "c2, start", "Initial attraction to the global best.", C_LIMITS
    )
    c2_end: float = parameter(2.5, "c2, end", "Final attraction to the global best.", C_LIMITS)
    c3_start: float = parameter(
        0.5, "c3, start", "Initial repulsion from the personal worst.", C_LIMITS
    )
    c3_end: float = parameter(0.0, "c3, end", "Final repulsion from the personal worst.", C_LIMITS)
    vmax: float = vmax_parameter()
    at_limit: str = boundary_parameter()

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        return ashouri_settings(units) | {"c3_end": 2.5, "vmax": 1.0}

    def search(self, space: Space) -> Iterator[Step]:
        rng, vmax = space.rng, self.vmax * space.span
        swarm = pbest = pworst = space.evaluate(space.random(space.size))
        velocity = np.zeros_like(swarm.x)
        components: dict[str, Array] = {}
        while True:
            yield Step(swarm, velocity, self.state(space.progress), components)
            w, c1, c2, c3 = self.coefficients(space.progress).values()
            r1 = rng.random(velocity.shape)
            components = {  # eq. 10
                "Inertia": w * velocity,
                self.c1_component: c1 * r1 * self.c1_direction(space, swarm, pbest),
                "Social": random_pull(rng, c2, swarm.x, pbest.x[pbest.leader]),
                "Repulsion": random_pull(rng, -c3, swarm.x, pworst.x),
            }
            velocity = clamp_velocity(sum_components(components), vmax)
            swarm = move_particles(space, swarm.x, velocity, self.at_limit)  # eq. 11
            pbest = pbest.replaced(swarm.fitness < pbest.fitness, swarm)
            pworst = pworst.replaced(swarm.fitness > pworst.fitness, swarm)

    def c1_direction(self, space: Space, swarm: Population, pbest: Population) -> Array:
        """Return the vector that c1 multiplies in the velocity update."""
        return pbest.x - swarm.x

    def coefficients(self, progress: float) -> dict[str, float]:
        """Return w, c1, c2 and c3 after this fraction of the run (eqs. 12 and 13)."""
        return {
            "w": interpolate(self.w_start, self.w_end, progress),
            "c1": interpolate(self.c1_start, self.c1_end, progress),
            "c2": interpolate(self.c2_start, self.c2_end, progress),
            "c3": interpolate(self.c3_start, self.c3_end, progress),
        }

    def state(self, progress: float) -> dict[str, dict[str, float]]:
        """Return the quantities to chart, as `Step.state`."""
        return {"Coefficients": self.coefficients(progress)}


def ashouri_settings(units: int) -> dict[str, Value]:
    """Return the population, iterations and constraint handling for Ashouri and Hosseini 2013."""
    population, iterations = (30, 50) if units <= 15 else (60, 200)
    return {"population": population, "iterations": iterations, "constraints": "repair"}
