"""The particle swarm of Prakash and Sedani, which grows when it stalls."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from edcore.algorithms.operators import interpolate, pick_donors, random_pull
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
class GrowingPso(Algorithm):
    name = "growing-pso"
    title = "Growing particle swarm"
    citation = "Prakash and Sedani (n.d.)"
    explanation = r"""
A particle swarm with two changes. The best particle, which nothing else attracts, moves relative to
a particle chosen at random. And when the best cost stalls (stops improving), the swarm gains new
particles and the search intervals shrink towards the global best $g$:

$$v_\text{best} = r\,(x_k - x_\text{best}), \qquad
[\,l, u\,] \leftarrow g + s\,([\,l, u\,] - g)$$

Here $r$ is random between 0 and 1, $x_k$ is the other particle, and $[l, u]$ is a unit's interval.
The paper meets the power balance with a quadratic penalty function, and stops once the best cost
has changed by less than $\varepsilon$ for a number of iterations.

*Choices made here:* the paper gives no formula for either change, so both above are ours. New
particles are drawn from the intervals, and start at rest. The velocity limit is a fraction of the
intervals' width, whereas the paper (eq. 3) takes a fraction of the limits themselves. It gives no
time step for the initial velocities (eq. 2), so they are within a tenth of the velocity limit. The
inertia weight falls from its start value to its end value, although the paper's formula (eq. 6)
omits the leading "$w_\max -$". The paper does not give the number of iterations for
$\varepsilon$, so we use 50. Its step 6 puts a particle back at a limit and leaves the velocity
unchanged, as the paper's settings do here.
"""

    w_start: float = parameter(0.9, "Inertia weight, start", "The initial value of w.", (0.0, 1.5))
    w_end: float = parameter(0.4, "Inertia weight, end", "The final value of w.", (0.0, 1.5))
    c1: float = parameter(2.0, "Cognitive c1", "Attraction to the personal best.", (0.0, 4.0))
    c2: float = parameter(2.0, "Social c2", "Attraction to the global best.", (0.0, 4.0))
    vmax: float = vmax_parameter()
    patience: int = parameter(
        10,
        "Iterations before growth",
        "The swarm grows after this many iterations without improvement.",
        (1, 1_000),
    )
    growth: float = parameter(
        0.1, "Growth rate", "The fraction of the initial swarm size added at a stall.", (0.0, 1.0)
    )
    largest: float = parameter(
        2.0, "Growth limit", "The largest swarm, as a multiple of its initial size.", (1.0, 4.0)
    )
    shrink: float = parameter(
        0.8, "Shrink factor s", "The fraction of each search interval kept at a stall.", (0.1, 1.0)
    )
    at_limit: str = boundary_parameter()
    first_velocity: str = initial_velocity_parameter()

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        population, iterations, epsilon = (50, 150, 1e-5) if units <= 3 else (200, 250, 1e-4)
        return {
            "population": population,
            "iterations": iterations,
            "constraints": "penalty",
            "at_limit": "keep",
            "stall": 50,
            "epsilon": epsilon,
        }

    def search(self, space: Space) -> Iterator[Step]:
        rng, low, high = space.rng, space.lower, space.upper
        swarm = pbest = space.evaluate(space.random(space.size))  # step 1
        velocity = initial_velocities(space, self.first_velocity, self.vmax)
        stalled, width_fraction = 0, 1.0
        components: dict[str, Array] = {}
        while True:
            w = interpolate(self.w_start, self.w_end, space.progress)  # eq. 6
            state = {
                "Swarm size": {"Particles": float(len(velocity))},
                "Inertia and intervals": {"w": w, "Interval width": width_fraction},
            }
            yield Step(swarm, velocity, state, components)

            best, x = pbest.leader, swarm.x
            previous_best = pbest.fitness[best]
            components = {  # step 2
                "Inertia": w * velocity,
                "Cognitive": random_pull(rng, self.c1, x, pbest.x),
                "Social": random_pull(rng, self.c2, x, pbest.x[best]),
            }
            partner = x[pick_donors(rng, len(x), 1)[0, best]]  # step 3: another particle at random
            components["Inertia"][best] = components["Cognitive"][best] = 0
            components["Social"][best] = random_pull(rng, 1.0, x[best], partner)
            limit = self.vmax * (high - low)
            velocity = clamp_velocity(sum_components(components), limit)  # step 4
            swarm = move_particles(space, x, velocity, self.at_limit)  # steps 5 to 7
            pbest = pbest.replaced(swarm.fitness < pbest.fitness, swarm)

            stalled = 0 if pbest.fitness[pbest.leader] < previous_best else stalled + 1
            if stalled == self.patience:  # step 8
                centre = pbest.x[pbest.leader]
                low, high = (centre + self.shrink * (end - centre) for end in (low, high))
                stalled, width_fraction = 0, width_fraction * self.shrink
                room = int(self.largest * space.size) - len(x)
                if added := min(math.ceil(self.growth * space.size), room):
                    new = space.evaluate(low + (high - low) * rng.random((added, len(low))))
                    swarm, pbest = swarm.joined(new), pbest.joined(new)
                    velocity = np.vstack([velocity, np.zeros_like(new.x)])
