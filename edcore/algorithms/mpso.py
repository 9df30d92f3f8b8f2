"""The modified particle swarm of Ashouri and Hosseini 2013."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from edcore.algorithms.operators import linear, pull
from edcore.algorithms.velocity import fly, limit_rule, limited, resultant, velocity_limit
from edcore.arrays import Array
from edcore.method import Algorithm, Population, Space, Step, Value, parameter

_PULL = (0.0, 4.0)


@dataclass(frozen=True, kw_only=True)
class Mpso(Algorithm):
    name = "mpso"
    title = "Modified particle swarm"
    citation = "Ashouri and Hosseini 2013"
    explanation = r"""
Each particle also remembers the worst point $q$ that it has met, and is pushed away from it. All
four coefficients change evenly over the run, from trusting oneself to following the swarm:

$$v \leftarrow w\,v + c_1 r_1 (p - x) + c_2 r_2 (g - x) + c_3 r_3 (x - q)$$

*Choices made here:* eqs. 12 and 13 print $k/k$, read as $k/k_\max$. The paper has no velocity
limit and names no constraint handling; repair is used. Its $c_3$ rises to 2.5, which keeps the
swarm from settling, so by default it falls to zero. The paper's settings restore the rise.
"""

    main_parameters = ("w_start", "c1_start", "c2_end", "c3_end")
    pulled_by = "Own pull"

    w_start: float = parameter(0.9, "First inertia", "The inertia at the start.", (0.0, 1.5))
    w_end: float = parameter(0.5, "Last inertia", "The inertia at the end.", (0.0, 1.5))
    c1_start: float = parameter(2.5, "First c1", "The particle's own pull at the start.", _PULL)
    c1_end: float = parameter(0.5, "Last c1", "The particle's own pull at the end.", _PULL)
    c2_start: float = parameter(0.5, "First c2", "Pull to the swarm's best at the start.", _PULL)
    c2_end: float = parameter(2.5, "Last c2", "Pull to the swarm's best at the end.", _PULL)
    c3_start: float = parameter(0.5, "First c3", "Push from its own worst at the start.", _PULL)
    c3_end: float = parameter(0.0, "Last c3", "Push from its own worst at the end.", _PULL)
    vmax: float = velocity_limit()
    at_limit: str = limit_rule()

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        return ashouri_budget(units) | {"c3_end": 2.5, "vmax": 1.0}

    def search(self, space: Space) -> Iterator[Step]:
        rng, vmax = space.rng, self.vmax * space.span
        swarm = best = worst = space.evaluate(space.random(space.size))
        velocity = np.zeros_like(swarm.x)
        pulls: dict[str, Array] = {}
        while True:
            yield Step(swarm, velocity, self.state(space.progress), pulls)
            w, c1, c2, c3 = self.coefficients(space.progress).values()
            pulls = {  # eq. 10
                "Inertia": w * velocity,
                self.pulled_by: c1 * rng.random(velocity.shape) * self.own_pull(space, swarm, best),
                "Social pull": pull(rng, c2, swarm.x, best.x[best.leader]),
                "Push from its worst": pull(rng, -c3, swarm.x, worst.x),
            }
            velocity = limited(resultant(pulls), vmax)
            swarm = fly(space, swarm.x, velocity, self.at_limit)  # eq. 11
            best = best.replaced(swarm.fitness < best.fitness, swarm)
            worst = worst.replaced(swarm.fitness > worst.fitness, swarm)

    def own_pull(self, space: Space, swarm: Population, best: Population) -> Array:
        """What c1 multiplies."""
        return best.x - swarm.x

    def coefficients(self, progress: float) -> dict[str, float]:
        """Eqs. 12 and 13."""
        return {
            "w": linear(self.w_start, self.w_end, progress),
            "c1": linear(self.c1_start, self.c1_end, progress),
            "c2": linear(self.c2_start, self.c2_end, progress),
            "c3": linear(self.c3_start, self.c3_end, progress),
        }

    def state(self, progress: float) -> dict[str, dict[str, float]]:
        return {"Coefficients": self.coefficients(progress)}


def ashouri_budget(units: int) -> dict[str, Value]:
    population, iterations = (30, 50) if units <= 15 else (60, 200)
    return {"population": population, "iterations": iterations, "constraints": "repair"}
