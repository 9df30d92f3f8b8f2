"""The fast constrained particle swarm of Cagnina et al. 2011."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from edcore.algorithms.operators import random_pull
from edcore.algorithms.velocity import (
    boundary_parameter,
    clamp_velocity,
    handle_boundaries,
    initial_velocities,
    initial_velocity_parameter,
    vmax_parameter,
)
from edcore.arrays import Array, Mask, clip
from edcore.method import Algorithm, Space, Step, Value, parameter


@dataclass(frozen=True, kw_only=True)
class FastCpso(Algorithm):
    name = "fast-cpso"
    title = "Fast constrained particle swarm"
    citation = "Cagnina et al. 2011"
    explanation = r"""
Two sub-swarms with a constriction factor $\chi$ search independently. Occasionally an output is not
moved, but drawn from a Gaussian distribution centred between the particle's personal best $p$ and
its sub-swarm's best $g$:

$$v \leftarrow \chi\,[\,v + c_1 r_1 (p - x) + c_2 r_2 (g - x)\,], \qquad
x \sim N\!\left(\tfrac{p + g}{2},\ |p - g|\right)$$

When over 10% of a sub-swarm is infeasible, half of it is *shaken*: moved towards the personal bests
of particles chosen at random. Feasible particles always rank above infeasible ones. After repair no
particle is infeasible, so there are no shakes with `repair` or `valve`.

*Choices made here:* eq. 13 adds the chosen point itself to the velocity; we add the difference to
it, as the paper's figure 2 shows, and a shaken particle then moves a second time. The paper counts
the infeasible particles after the move; we count them before it, which saves an evaluation. The
velocity limit is ours; the paper's settings remove it. The paper does not say how it meets the
power balance. Its 40-unit dispatch balances to 0.000005 MW, from which we *infer* a slack unit.
"""

    chi: float = parameter(0.8, "Constriction factor χ", "Scales the whole velocity.", (0.0, 1.0))
    c1: float = parameter(1.8, "Cognitive c1", "Attraction to the personal best.", (0.0, 4.0))
    c2: float = parameter(1.8, "Social c2", "Attraction to the sub-swarm's best.", (0.0, 4.0))
    gaussian: float = parameter(
        0.075,
        "Gaussian probability",
        "The probability that an output is drawn from the Gaussian instead of moved.",
        (0.0, 1.0),
    )
    shake_above: float = parameter(
        0.1, "Shake threshold", "Shake a sub-swarm if a larger fraction is infeasible.", (0.0, 1.0)
    )
    shake: float = parameter(
        0.5, "Shake probability", "The probability that a shake moves each particle.", (0.0, 1.0)
    )
    vmax: float = vmax_parameter(0.3)
    at_limit: str = boundary_parameter("stop")
    first_velocity: str = initial_velocity_parameter()

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        if units <= 3:
            population, iterations = 20, 300
        elif units <= 15:
            population, iterations = 100, 200
        else:
            population, iterations = 60, 1500
        return {
            "population": population,
            "iterations": iterations,
            "constraints": "slack",
            "vmax": 1.0,
        }

    def search(self, space: Space) -> Iterator[Step]:
        rng, middle = space.rng, space.size // 2
        sub_swarms = {"Swarm 1": slice(0, middle), "Swarm 2": slice(middle, space.size)}
        swarm = pbest = space.evaluate(space.random(space.size))
        velocity = initial_velocities(space, self.first_velocity, self.vmax)
        shaken = dict.fromkeys(sub_swarms, 0.0)
        groups = np.repeat([0, 1], [middle, space.size - middle])
        components: dict[str, Array] = {}
        while True:
            leaders = {
                k: half.start + int(pbest.fitness[half].argmin()) for k, half in sub_swarms.items()
            }
            costs = {k: float(pbest.cost[leader]) for k, leader in leaders.items()}
            state = {"Best cost ($/h)": costs, "Particles shaken": shaken}
            yield Step(swarm, velocity, state, components, groups)

            gbest = pbest.x[np.take(list(leaders.values()), groups)]
            cognitive = random_pull(rng, self.c1, swarm.x, pbest.x)
            social = random_pull(rng, self.c2, swarm.x, gbest)
            terms = {"Inertia": velocity, "Cognitive": cognitive, "Social": social}
            components = {name: self.chi * term for name, term in terms.items()}
            velocity = self.chi * (velocity + (cognitive + social))  # eq. 10
            velocity = clamp_velocity(velocity, self.vmax * space.span)
            drawn = gaussian_sample(rng, pbest.x, gbest)
            x = np.where(rng.random(drawn.shape) < self.gaussian, drawn, swarm.x + velocity)
            handle_boundaries(space, x, velocity, self.at_limit)
            x = clip(x, space.lower, space.upper)

            shaken = dict.fromkeys(sub_swarms, 0.0)
            for k, half in sub_swarms.items():
                if np.count_nonzero(swarm.violation[half]) > self.shake_above * len(x[half]):
                    moved = self.shake_swarm(rng, x[half], velocity[half], pbest.x[half])
                    shaken[k] = float(moved.sum())
            swarm = space.evaluate(x)
            pbest = pbest.replaced(swarm.fitness < pbest.fitness, swarm)

    def shake_swarm(self, rng: Generator, x: Array, velocity: Array, bests: Array) -> Mask:
        """Shake one sub-swarm in place (eq. 13), and return which particles moved."""
        chosen = rng.random(len(x)) < self.shake
        towards = bests[rng.integers(len(x), size=len(x))]
        velocity[chosen] = (self.chi * velocity + random_pull(rng, self.c1, x, towards))[chosen]
        x[chosen] += velocity[chosen]
        return chosen


def gaussian_sample(rng: Generator, pbest: Array, gbest: Array) -> Array:
    """Draw points around the middle of the personal and sub-swarm bests (eq. 12)."""
    return (pbest + gbest) / 2 + np.abs(pbest - gbest) * rng.standard_normal(pbest.shape)
