"""The new adaptive particle swarm of Niknam et al. 2011."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from edcore.algorithms.fuzzy import W_MAX, FuzzyInertia
from edcore.algorithms.operators import crossover, interpolate, pick_donors, random_pull
from edcore.algorithms.pso import niknam_settings
from edcore.algorithms.velocity import (
    boundary_parameter,
    clamp_velocity,
    move_particles,
    sum_components,
    vmax_parameter,
)
from edcore.arrays import Array, clip
from edcore.method import Algorithm, Space, Step, Value, parameter

# The ranges of the three self-adaptive coordinates: c1, c2 and the velocity limit.
_ADAPTIVE_LOW = np.array([0.5, 0.5, 0.1])
_ADAPTIVE_HIGH = np.array([2.5, 2.5, 0.5])

_NOT_FUZZY = ("fuzzy", (False,))
_NOT_ADAPTIVE = ("self_adaptive", (False,))


@dataclass(frozen=True, kw_only=True)
class Napso(Algorithm):
    name = "napso"
    title = "New adaptive particle swarm"
    citation = "Niknam et al. 2011"
    explanation = r"""
A particle swarm with three additions, each of which can be switched off.

**Fuzzy inertia.** Nine fuzzy rules raise or lower the inertia weight $w$, according to its present
value and the swarm's normalised fitness.

**Self-adaptation.** Each particle carries its own $c_1$, $c_2$ and velocity limit as three more
coordinates, so they move towards the values that good particles had.

**Mutation.** After each move, four other particles are combined into a mutant. It is crossed with
the particle, and the result replaces the particle unless it costs more:

$$x_\text{mut} = x_{m_1} + r_1 (x_{m_2} - x_{m_3}) + r_2 (g - x_{m_4})$$

Here $g$ is the global best, and $r_1$ and $r_2$ are random between 0 and 1.

*Choices made here:* the fuzzy sets are three evenly spaced triangles. Normalised fitness is the
swarm's median, scaled from 0 at the best found to 1 at the worst median so far. $c_1$ and $c_2$
range over 0.5 to 2.5, and the velocity limit over 10% to 50% of a unit's range. The paper does not
say what happens to the velocity at a limit. The default is `stop`; the paper's settings use
`bounce`, which comes nearest to its 40-unit results.
"""

    main_parameters = ("mutation", "fuzzy", "self_adaptive", "w_start", "c1", "c2")

    mutation: bool = parameter(True, "Mutation", "Try a mutant of each particle after each move.")
    fuzzy: bool = parameter(True, "Fuzzy inertia", "Let fuzzy rules adapt the inertia weight.")
    self_adaptive: bool = parameter(
        True, "Self-adaptation", "Let each particle adapt its own c1, c2 and velocity limit."
    )
    w_start: float = parameter(
        0.9, "Inertia weight, start", "The initial value of w.", (0.0, 1.5), needs=_NOT_FUZZY
    )
    w_end: float = parameter(
        0.4, "Inertia weight, end", "The final value of w.", (0.0, 1.5), needs=_NOT_FUZZY
    )
    c1: float = parameter(
        2.0, "Cognitive c1", "Attraction to the personal best.", (0.0, 4.0), needs=_NOT_ADAPTIVE
    )
    c2: float = parameter(
        2.0, "Social c2", "Attraction to the global best.", (0.0, 4.0), needs=_NOT_ADAPTIVE
    )
    vmax: float = vmax_parameter(needs=_NOT_ADAPTIVE)
    at_limit: str = boundary_parameter("stop")

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        return niknam_settings(units) | {"at_limit": "bounce"}

    def search(self, space: Space) -> Iterator[Step]:
        rng, n = space.rng, len(space.span)
        low, high = _ADAPTIVE_LOW, _ADAPTIVE_HIGH
        if not self.self_adaptive:
            low = high = np.array([self.c1, self.c2, self.vmax])
        span = np.concatenate([space.span, high - low])

        swarm = pbest = space.evaluate(space.random(space.size))
        adaptive = best_adaptive = rng.uniform(low, high, (space.size, 3))  # eq. 22
        velocity = 0.1 * span * rng.uniform(-0.5, 0.5, (space.size, n + 3))  # eq. 23
        controller = FuzzyInertia()
        w = W_MAX if self.fuzzy else self.w_start
        components: dict[str, Array] = {}
        while True:
            mean_c1, mean_c2, mean_vmax = (adaptive.sum(axis=0) / space.size).tolist()
            means = {"c1": mean_c1, "c2": mean_c2, "Velocity limit": mean_vmax}
            state = {"Inertia": {"w": w}, "Mean parameters": means}
            output_components = {name: term[:, :n] for name, term in components.items()}
            yield Step(swarm, velocity[:, :n], state, output_components)

            if self.fuzzy:
                w = controller.update(swarm.fitness, pbest.fitness[pbest.leader])
            else:
                w = interpolate(self.w_start, self.w_end, space.progress)  # eq. 12

            x = np.concatenate([swarm.x, adaptive], axis=1)  # eq. 16
            best_x = np.concatenate([pbest.x, best_adaptive], axis=1)  # eq. 18
            c1, c2, vmax = adaptive.T[:, :, None]  # Each is a column, with a row for a particle.
            components = {  # eq. 9
                "Inertia": w * velocity,
                "Cognitive": random_pull(rng, c1, x, best_x),
                "Social": random_pull(rng, c2, x, best_x[pbest.leader]),
            }
            velocity = clamp_velocity(sum_components(components), vmax * span)  # eq. 25
            swarm = move_particles(space, swarm.x, velocity[:, :n], self.at_limit)  # eq. 10
            adaptive = clip(adaptive + velocity[:, n:], low, high)

            if self.mutation:
                trial = space.evaluate(mutate(rng, swarm.x, pbest.x[pbest.leader]))
                swarm = swarm.replaced(trial.fitness <= swarm.fitness, trial)  # eq. 21

            improved = swarm.fitness < pbest.fitness  # eq. 28
            pbest = pbest.replaced(improved, swarm)
            best_adaptive = np.where(improved[:, None], adaptive, best_adaptive)


def mutate(rng: Generator, x: Array, best: Array) -> Array:
    """Return a trial position for each particle, by mutation and crossover."""
    m1, m2, m3, m4 = x[pick_donors(rng, len(x), 4)]
    r1, r2 = rng.random((2, len(x), 1))
    mutant = m1 + r1 * (m2 - m3) + r2 * (best - m4)  # eq. 19
    return crossover(rng, x, mutant, rate=rng.random(x.shape))  # eq. 20
