"""The new adaptive particle swarm of Niknam et al. 2011."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from edcore.algorithms.fuzzy import W_MAX, FuzzyInertia
from edcore.algorithms.operators import crossover, donors, linear, pull
from edcore.algorithms.pso import niknam_budget
from edcore.algorithms.velocity import fly, limit_rule, limited, resultant, velocity_limit
from edcore.arrays import Array, clip
from edcore.method import Algorithm, Space, Step, Value, parameter

# The ranges of the three extra coordinates: c1, c2 and the velocity limit.
TRAITS_LOW = np.array([0.5, 0.5, 0.1])
TRAITS_HIGH = np.array([2.5, 2.5, 0.5])

_NOT_FUZZY = ("fuzzy", (False,))
_NOT_ADAPTIVE = ("self_adaptive", (False,))


@dataclass(frozen=True, kw_only=True)
class Napso(Algorithm):
    name = "napso"
    title = "New adaptive particle swarm"
    citation = "Niknam et al. 2011"
    explanation = r"""
A particle swarm with three additions, each of which can be switched off.

**Fuzzy inertia.** Nine rules nudge $w$ up or down, from its value and how well the swarm is doing.

**Self-adaptation.** Each particle carries its own $c_1$, $c_2$ and velocity limit as three more
coordinates, so they drift towards the values that good particles had.

**Mutation.** After each move, four other particles make a mutant. It is crossed with the particle,
and replaces it if no dearer:

$$x_\text{mut} = x_{m_1} + r_1 (x_{m_2} - x_{m_3}) + r_2 (g - x_{m_4})$$

*Choices made here:* the fuzzy sets are three even triangles. Normalised fitness is the swarm's
median, from 0 at the best found to 1 at the worst median so far. $c_1$ and $c_2$ range over 0.5 to
2.5, and the velocity limit over 10% to 50% of a unit's range. The paper does not say what a limit
does to the velocity. Stopping is the default; its settings bounce, which comes nearest to its
40-unit results.
"""

    main_parameters = ("mutation", "fuzzy", "self_adaptive", "w_start", "c1", "c2")

    mutation: bool = parameter(True, "Mutation", "Try a mutant of each particle after each move.")
    fuzzy: bool = parameter(True, "Fuzzy inertia", "Let fuzzy rules steer the inertia.")
    self_adaptive: bool = parameter(
        True, "Self-adaptation", "Let each particle learn its own c1, c2 and velocity limit."
    )
    w_start: float = parameter(
        0.9, "First inertia", "The inertia at the start.", (0.0, 1.5), needs=_NOT_FUZZY
    )
    w_end: float = parameter(
        0.4, "Last inertia", "The inertia at the end.", (0.0, 1.5), needs=_NOT_FUZZY
    )
    c1: float = parameter(
        2.0, "Own pull c1", "Pull towards a particle's own best.", (0.0, 4.0), needs=_NOT_ADAPTIVE
    )
    c2: float = parameter(
        2.0, "Social pull c2", "Pull towards the swarm's best.", (0.0, 4.0), needs=_NOT_ADAPTIVE
    )
    vmax: float = velocity_limit(needs=_NOT_ADAPTIVE)
    at_limit: str = limit_rule("stop")

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        return niknam_budget(units) | {"at_limit": "bounce"}

    def search(self, space: Space) -> Iterator[Step]:
        rng, n = space.rng, len(space.span)
        low, high = TRAITS_LOW, TRAITS_HIGH
        if not self.self_adaptive:
            low = high = np.array([self.c1, self.c2, self.vmax])
        span = np.concatenate([space.span, high - low])

        swarm = memory = space.evaluate(space.random(space.size))
        traits = best_traits = rng.uniform(low, high, (space.size, 3))  # eq. 22
        velocity = 0.1 * span * rng.uniform(-0.5, 0.5, (space.size, n + 3))  # eq. 23
        controller = FuzzyInertia()
        w = W_MAX if self.fuzzy else self.w_start
        pulls: dict[str, Array] = {}
        while True:
            mean_c1, mean_c2, mean_vmax = (traits.sum(axis=0) / space.size).tolist()
            adapted = {"c1": mean_c1, "c2": mean_c2, "Velocity limit": mean_vmax}
            state = {"Inertia": {"w": w}, "Mean parameters": adapted}
            yield Step(swarm, velocity[:, :n], state, {k: own[:, :n] for k, own in pulls.items()})

            if self.fuzzy:
                w = controller.update(swarm.fitness, memory.fitness[memory.leader])
            else:
                w = linear(self.w_start, self.w_end, space.progress)  # eq. 12

            x = np.concatenate([swarm.x, traits], axis=1)  # eq. 16
            own_best = np.concatenate([memory.x, best_traits], axis=1)  # eq. 18
            c1, c2, vmax = traits.T[:, :, None]
            pulls = {  # eq. 9
                "Inertia": w * velocity,
                "Own pull": pull(rng, c1, x, own_best),
                "Social pull": pull(rng, c2, x, own_best[memory.leader]),
            }
            velocity = limited(resultant(pulls), vmax * span)  # eq. 25
            swarm = fly(space, swarm.x, velocity[:, :n], self.at_limit)  # eq. 10
            traits = clip(traits + velocity[:, n:], low, high)

            if self.mutation:
                trial = space.evaluate(mutate(rng, swarm.x, memory.x[memory.leader]))
                swarm = swarm.replaced(trial.fitness <= swarm.fitness, trial)  # eq. 21

            improved = swarm.fitness < memory.fitness  # eq. 28
            memory = memory.replaced(improved, swarm)
            best_traits = np.where(improved[:, None], traits, best_traits)


def mutate(rng: Generator, x: Array, best: Array) -> Array:
    """A trial point for each particle."""
    m1, m2, m3, m4 = x[donors(rng, len(x), 4)]
    r1, r2 = rng.random((2, len(x), 1))
    mutant = m1 + r1 * (m2 - m3) + r2 * (best - m4)  # eq. 19
    return crossover(rng, x, mutant, rate=rng.random(x.shape))  # eq. 20
