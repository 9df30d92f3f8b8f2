"""The particle swarm of Prakash and Sedani, which grows when it stalls."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from edcore.algorithms.operators import donors, linear, pull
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
class GrowingPso(Algorithm):
    name = "growing-pso"
    title = "Growing particle swarm"
    citation = "Prakash and Sedani (n.d.)"
    explanation = r"""
A particle swarm with two changes. The best particle, which nothing would otherwise pull, moves
relative to one chosen at random. And when the best cost stalls, the swarm gains new particles and
the search intervals close in on the best point $g$:

$$v_\text{best} = r\,(x_k - x_\text{best}), \qquad
[\,l, u\,] \leftarrow g + s\,([\,l, u\,] - g)$$

The paper keeps the balance with a quadratic penalty, and stops once the best has changed by less
than $\varepsilon$ for a number of iterations.

*Choices made here:* the paper gives neither step a formula, so both above are ours. New particles
are drawn from the intervals, and start at rest. The velocity limit is a share of the intervals'
width, where eq. 3 takes it of the limits themselves. Eq. 2 gives no $\Delta t$, so first velocities
are within a tenth of that limit. Inertia falls from its first value to its last; eq. 6 omits
"$w_\max -$". The paper does not say how many iterations $\varepsilon$ is watched for: we take 50.
Its step 6 puts a particle back at a limit and leaves the velocity alone, and so do its settings.
"""

    w_start: float = parameter(0.9, "First inertia", "The inertia at the start.", (0.0, 1.5))
    w_end: float = parameter(0.4, "Last inertia", "The inertia at the end.", (0.0, 1.5))
    c1: float = parameter(2.0, "Own pull c1", "Pull towards a particle's own best.", (0.0, 4.0))
    c2: float = parameter(2.0, "Social pull c2", "Pull towards the swarm's best.", (0.0, 4.0))
    vmax: float = velocity_limit()
    patience: int = parameter(
        10, "Patience", "Iterations without improvement that count as a stall.", (1, 1_000)
    )
    growth: float = parameter(
        0.1, "Growth", "Particles added at a stall, as a share of the first swarm.", (0.0, 1.0)
    )
    largest: float = parameter(
        2.0, "Largest swarm", "Growth ends at this multiple of the first swarm.", (1.0, 4.0)
    )
    shrink: float = parameter(
        0.8, "Interval shrink s", "The share of each search interval kept at a stall.", (0.1, 1.0)
    )
    at_limit: str = limit_rule()
    first_velocity: str = start_rule()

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
        swarm = memory = space.evaluate(space.random(space.size))  # step 1
        velocity = first_velocities(space, self.first_velocity, self.vmax)
        stalled, kept = 0, 1.0
        pulls: dict[str, Array] = {}
        while True:
            w = linear(self.w_start, self.w_end, space.progress)  # eq. 6
            state = {
                "Swarm size": {"Particles": float(len(velocity))},
                "Inertia and intervals": {"w": w, "Interval width": kept},
            }
            yield Step(swarm, velocity, state, pulls)

            best, x = memory.leader, swarm.x
            record = memory.fitness[best]
            pulls = {  # step 2
                "Inertia": w * velocity,
                "Own pull": pull(rng, self.c1, x, memory.x),
                "Social pull": pull(rng, self.c2, x, memory.x[best]),
            }
            partner = x[donors(rng, len(x), 1)[0, best]]  # step 3
            pulls["Inertia"][best] = pulls["Own pull"][best] = 0
            pulls["Social pull"][best] = pull(rng, 1.0, x[best], partner)
            velocity = limited(resultant(pulls), self.vmax * (high - low))  # step 4
            swarm = fly(space, x, velocity, self.at_limit)  # steps 5 to 7
            memory = memory.replaced(swarm.fitness < memory.fitness, swarm)

            stalled = 0 if memory.fitness[memory.leader] < record else stalled + 1
            if stalled == self.patience:  # step 8
                centre = memory.x[memory.leader]
                low, high = (centre + self.shrink * (end - centre) for end in (low, high))
                stalled, kept = 0, kept * self.shrink
                room = int(self.largest * space.size) - len(x)
                if added := min(math.ceil(self.growth * space.size), room):
                    new = space.evaluate(low + (high - low) * rng.random((added, len(low))))
                    swarm, memory = swarm.joined(new), memory.joined(new)
                    velocity = np.vstack([velocity, np.zeros_like(new.x)])
