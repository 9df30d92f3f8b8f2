"""The fast constrained particle swarm of Cagnina et al. 2011."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from edcore.algorithms.operators import pull
from edcore.algorithms.velocity import (
    first_velocities,
    limit_rule,
    limited,
    meet_limits,
    start_rule,
    velocity_limit,
)
from edcore.arrays import Array, Mask, clip
from edcore.method import Algorithm, Space, Step, Value, parameter


@dataclass(frozen=True, kw_only=True)
class FastCpso(Algorithm):
    name = "fast-cpso"
    title = "Fast constrained particle swarm"
    citation = "Cagnina et al. 2011"
    explanation = r"""
Two constricted swarms search without ever hearing from each other. Now and then an output is drawn
from a bell curve between the particle's best $p$ and its swarm's best $g$ instead of being moved:

$$v \leftarrow \chi\,[\,v + c_1 r_1 (p - x) + c_2 r_2 (g - x)\,], \qquad
x \sim N\!\left(\tfrac{p + g}{2},\ |p - g|\right)$$

When over 10% of a swarm is infeasible, half of it is *shaken* towards the best points of particles
chosen at random. Feasible particles always beat infeasible ones. Under repair no particle is ever
infeasible, so there are no shakes with `repair` or `valve`.

*Choices made here:* eq. 13 adds the chosen point itself to the velocity; we add the difference to
it, as the paper's figure 2 shows, and a shaken particle then moves a second time. The paper counts
the infeasible after the move; we use the count from before it, which spares an evaluation. The
velocity limit is ours; the paper's settings lift it. The paper does not say how it meets the
balance. Its 40-unit dispatch balances to 0.000005 MW, from which we *infer* a slack unit.
"""

    chi: float = parameter(0.8, "Constriction χ", "Shrinks the whole velocity.", (0.0, 1.0))
    c1: float = parameter(1.8, "Own pull c1", "Pull towards a particle's own best.", (0.0, 4.0))
    c2: float = parameter(1.8, "Social pull c2", "Pull towards its swarm's best.", (0.0, 4.0))
    gaussian: float = parameter(
        0.075, "Gaussian chance", "The chance that an output is drawn, not moved.", (0.0, 1.0)
    )
    shake_above: float = parameter(
        0.1, "Shake threshold", "Shake a swarm when more than this share is infeasible.", (0.0, 1.0)
    )
    shake: float = parameter(
        0.5, "Shake chance", "The chance that a shake moves each particle.", (0.0, 1.0)
    )
    vmax: float = velocity_limit(0.3)
    at_limit: str = limit_rule("stop")
    first_velocity: str = start_rule()

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        population, iterations = (
            (20, 300) if units <= 3 else (100, 200) if units <= 15 else (60, 1500)
        )
        return {
            "population": population,
            "iterations": iterations,
            "constraints": "slack",
            "vmax": 1.0,
        }

    def search(self, space: Space) -> Iterator[Step]:
        rng, middle = space.rng, space.size // 2
        halves = {"Swarm 1": slice(0, middle), "Swarm 2": slice(middle, space.size)}
        swarm = memory = space.evaluate(space.random(space.size))
        velocity = first_velocities(space, self.first_velocity, self.vmax)
        shaken = dict.fromkeys(halves, 0.0)
        groups = np.repeat([0, 1], [middle, space.size - middle])
        pulls: dict[str, Array] = {}
        while True:
            leaders = {
                k: half.start + int(memory.fitness[half].argmin()) for k, half in halves.items()
            }
            costs = {k: float(memory.cost[leader]) for k, leader in leaders.items()}
            state = {"Best cost ($/h)": costs, "Particles shaken": shaken}
            yield Step(swarm, velocity, state, pulls, groups)

            guide = memory.x[np.take(list(leaders.values()), groups)]
            own, social = pull(rng, self.c1, swarm.x, memory.x), pull(rng, self.c2, swarm.x, guide)
            terms = {"Inertia": velocity, "Own pull": own, "Social pull": social}
            pulls = {name: self.chi * term for name, term in terms.items()}
            velocity = self.chi * (velocity + (own + social))  # eq. 10
            velocity = limited(velocity, self.vmax * space.span)
            drawn = bare_bones(rng, memory.x, guide)
            x = np.where(rng.random(drawn.shape) < self.gaussian, drawn, swarm.x + velocity)
            meet_limits(space, x, velocity, self.at_limit)
            x = clip(x, space.lower, space.upper)

            shaken = dict.fromkeys(halves, 0.0)
            for k, half in halves.items():
                if np.count_nonzero(swarm.violation[half]) > self.shake_above * len(x[half]):
                    shaken[k] = float(
                        self.shaken(rng, x[half], velocity[half], memory.x[half]).sum()
                    )
            swarm = space.evaluate(x)
            memory = memory.replaced(swarm.fitness < memory.fitness, swarm)

    def shaken(self, rng: Generator, x: Array, velocity: Array, bests: Array) -> Mask:
        """Shake one swarm in place (eq. 13), and say which particles moved."""
        chosen = rng.random(len(x)) < self.shake
        towards = bests[rng.integers(len(x), size=len(x))]
        velocity[chosen] = (self.chi * velocity + pull(rng, self.c1, x, towards))[chosen]
        x[chosen] += velocity[chosen]
        return chosen


def bare_bones(rng: Generator, own: Array, guide: Array) -> Array:
    return (own + guide) / 2 + np.abs(own - guide) * rng.standard_normal(own.shape)  # eq. 12
