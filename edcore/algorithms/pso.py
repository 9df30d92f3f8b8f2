"""Particle swarm optimisation, the method that all five papers start from."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from edcore.algorithms.operators import linear, pull
from edcore.algorithms.velocity import (
    first_velocities,
    fly,
    limit_rule,
    limited,
    resultant,
    start_rule,
    velocity_limit,
)
from edcore.arrays import Array, Indices
from edcore.method import Algorithm, Space, Step, Value, parameter


@dataclass(frozen=True, kw_only=True)
class Pso(Algorithm):
    name = "pso"
    title = "Particle swarm"
    citation = "Kennedy and Eberhart 1995, as given by Niknam et al. 2011"
    explanation = r"""
Each particle is a dispatch $x$ with a velocity $v$. It keeps some of that velocity, and is pulled
at random towards its own best point $p$ and its neighbourhood's best $g$:

$$v \leftarrow w\,v + c_1 r_1 (p - x) + c_2 r_2 (g - x), \qquad x \leftarrow x + v$$

High inertia $w$ explores and low inertia settles, so $w$ usually falls over the run. With
constriction, a factor $\chi$ multiplies the whole right-hand side instead. In a ring, a particle
hears only from the one on each side, so news spreads slowly and the swarm stays varied.

*Choices made here:* the velocity limit is a share of each range. Niknam et al. pull with
$c_1 = c_2 = 2$ and start with random velocities; the paper's settings restore both. No paper says
what a limit does to the velocity. If it is kept, particles stay pressed against the limit, so here
they bounce.
"""

    inertia: str = parameter(
        "linear",
        "Inertia",
        "How much velocity is kept: falling over the run, constant, or by a constriction factor.",
        choices=("linear", "constant", "constriction"),
    )
    w: float = parameter(
        0.7,
        "Inertia w",
        "The share of velocity kept.",
        (0.0, 1.5),
        needs=("inertia", ("constant",)),
    )
    w_start: float = parameter(
        0.9,
        "First inertia",
        "The inertia at the start.",
        (0.0, 1.5),
        needs=("inertia", ("linear",)),
    )
    w_end: float = parameter(
        0.4, "Last inertia", "The inertia at the end.", (0.0, 1.5), needs=("inertia", ("linear",))
    )
    chi: float = parameter(
        0.729,
        "Constriction χ",
        "Shrinks the whole velocity at every move.",
        (0.0, 1.0),
        needs=("inertia", ("constriction",)),
    )
    c1: float = parameter(1.5, "Own pull c1", "Pull towards a particle's own best.", (0.0, 4.0))
    c2: float = parameter(1.5, "Social pull c2", "Pull towards its neighbours' best.", (0.0, 4.0))
    vmax: float = velocity_limit(0.2)
    neighbourhood: str = parameter(
        "global",
        "Neighbourhood",
        "Whom a particle learns from: the whole swarm, or the two beside it in a ring.",
        choices=("global", "ring"),
    )
    at_limit: str = limit_rule()
    first_velocity: str = start_rule("rest")

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        return niknam_budget(units) | {
            "c1": 2.0,
            "c2": 2.0,
            "vmax": 0.5,
            "first_velocity": "random",
        }

    def search(self, space: Space) -> Iterator[Step]:
        rng, vmax = space.rng, np.tile(self.vmax * space.span, (space.size, 1))
        swarm = memory = space.evaluate(space.random(space.size))
        velocity = first_velocities(space, self.first_velocity, self.vmax)
        pulls: dict[str, Array] = {}
        while True:
            keep, gain = self.factors(space.progress)
            yield Step(swarm, velocity, {"Inertia": {"w": keep}}, pulls)
            guide = ring_leaders(memory.fitness) if self.neighbourhood == "ring" else memory.leader
            pulls = {  # eq. 9
                "Inertia": keep * velocity,
                "Own pull": pull(rng, gain * self.c1, swarm.x, memory.x),
                "Social pull": pull(rng, gain * self.c2, swarm.x, memory.x[guide]),
            }
            velocity = limited(resultant(pulls), vmax)  # eq. 11
            swarm = fly(space, swarm.x, velocity, self.at_limit)  # eq. 10
            memory = memory.replaced(swarm.fitness < memory.fitness, swarm)

    def factors(self, progress: float) -> tuple[float, float]:
        """What multiplies the old velocity, and what multiplies the pulls."""
        if self.inertia == "constriction":
            return self.chi, self.chi
        if self.inertia == "constant":
            return self.w, 1.0
        return linear(self.w_start, self.w_end, progress), 1.0  # eq. 12


def ring_leaders(fitness: Array) -> Indices:
    """For each particle, the fittest of itself and the two beside it."""
    own = np.arange(len(fitness))
    neighbours = (own + np.array([[0], [-1], [1]])) % len(fitness)
    leaders: Indices = neighbours[fitness[neighbours].argmin(axis=0), own]
    return leaders


def niknam_budget(units: int) -> dict[str, Value]:
    """Niknam et al. 2011, section 5: five particles a unit, and longer runs for large systems."""
    return {
        "population": min(5 * units, 1_000),
        "iterations": 100 if units <= 15 else 500,
        "constraints": "repair",
    }
