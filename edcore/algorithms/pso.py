"""Particle swarm optimisation, the method that all five papers start from."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from edcore.algorithms.operators import interpolate, random_pull
from edcore.algorithms.velocity import (
    boundary_parameter,
    clamp_velocity,
    initial_velocities,
    initial_velocity_parameter,
    move_particles,
    sum_components,
    vmax_parameter,
)
from edcore.arrays import Array, Indices
from edcore.method import Algorithm, Space, Step, Value, parameter


@dataclass(frozen=True, kw_only=True)
class Pso(Algorithm):
    name = "pso"
    title = "Particle swarm optimisation"
    citation = "Kennedy and Eberhart 1995, as given by Niknam et al. 2011"
    explanation = r"""
Each particle is a dispatch $x$ with a velocity $v$. The new velocity has three components:
*inertia*, a *cognitive* attraction to the particle's personal best $p$, and a *social* attraction
to the best position $g$ in its neighbourhood. $r_1$ and $r_2$ are random numbers from 0 to 1:

$$v \leftarrow w\,v + c_1 r_1 (p - x) + c_2 r_2 (g - x), \qquad x \leftarrow x + v$$

A high inertia weight $w$ favours exploration and a low one convergence, so $w$ usually falls over
the run. With constriction, a factor $\chi$ multiplies the whole right-hand side instead. In a ring
neighbourhood a particle learns only from the two beside it, so the swarm stays diverse for longer.

*Choices made here:* the velocity limit is a fraction of each unit's range. Niknam et al. use $c_1 =
c_2 = 2$ and random initial velocities; the paper's settings restore both. No paper says what
happens to the velocity at a limit. Particles that keep their velocity stay at the limit, so here
they bounce.
"""

    inertia: str = parameter(
        "linear",
        "Inertia",
        "An inertia weight that falls linearly or is constant, or a constriction factor instead.",
        choices=("linear", "constant", "constriction"),
    )
    w: float = parameter(
        0.7,
        "Inertia weight w",
        "The fraction of the velocity that is kept.",
        (0.0, 1.5),
        needs=("inertia", ("constant",)),
    )
    w_start: float = parameter(
        0.9,
        "Inertia weight, start",
        "The initial value of w.",
        (0.0, 1.5),
        needs=("inertia", ("linear",)),
    )
    w_end: float = parameter(
        0.4,
        "Inertia weight, end",
        "The final value of w.",
        (0.0, 1.5),
        needs=("inertia", ("linear",)),
    )
    chi: float = parameter(
        0.729,
        "Constriction factor χ",
        "Scales the whole velocity at every move.",
        (0.0, 1.0),
        needs=("inertia", ("constriction",)),
    )
    c1: float = parameter(1.5, "Cognitive c1", "Attraction to the personal best.", (0.0, 4.0))
    c2: float = parameter(1.5, "Social c2", "Attraction to the neighbourhood's best.", (0.0, 4.0))
    vmax: float = vmax_parameter(0.2)
    neighbourhood: str = parameter(
        "global",
        "Neighbourhood",
        "A particle learns from the whole swarm (global), or from the two beside it (ring).",
        choices=("global", "ring"),
    )
    at_limit: str = boundary_parameter()
    first_velocity: str = initial_velocity_parameter("rest")

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        return niknam_settings(units) | {
            "c1": 2.0,
            "c2": 2.0,
            "vmax": 0.5,
            "first_velocity": "random",
        }

    def search(self, space: Space) -> Iterator[Step]:
        rng, vmax = space.rng, np.tile(self.vmax * space.span, (space.size, 1))
        swarm = pbest = space.evaluate(space.random(space.size))
        velocity = initial_velocities(space, self.first_velocity, self.vmax)
        components: dict[str, Array] = {}
        while True:
            w_factor, c_factor = self.factors(space.progress)
            yield Step(swarm, velocity, {"Inertia": {"w": w_factor}}, components)
            is_ring = self.neighbourhood == "ring"
            leaders = ring_best_indices(pbest.fitness) if is_ring else pbest.leader
            components = {  # eq. 9
                "Inertia": w_factor * velocity,
                "Cognitive": random_pull(rng, c_factor * self.c1, swarm.x, pbest.x),
                "Social": random_pull(rng, c_factor * self.c2, swarm.x, pbest.x[leaders]),
            }
            velocity = clamp_velocity(sum_components(components), vmax)  # eq. 11
            swarm = move_particles(space, swarm.x, velocity, self.at_limit)  # eq. 10
            pbest = pbest.replaced(swarm.fitness < pbest.fitness, swarm)

    def factors(self, progress: float) -> tuple[float, float]:
        """Return the factor on the old velocity, and the factor on c1 and c2."""
        if self.inertia == "constriction":
            return self.chi, self.chi
        if self.inertia == "constant":
            return self.w, 1.0
        return interpolate(self.w_start, self.w_end, progress), 1.0  # eq. 12


def ring_best_indices(fitness: Array) -> Indices:
    """Return, for each particle, the index of the fittest of itself and its two neighbours."""
    indices = np.arange(len(fitness))
    neighbours = (indices + np.array([[0], [-1], [1]])) % len(fitness)
    leaders: Indices = neighbours[fitness[neighbours].argmin(axis=0), indices]
    return leaders


def niknam_settings(units: int) -> dict[str, Value]:
    """Return the settings of Niknam et al. 2011, section 5, with five particles for each unit."""
    return {
        "population": min(5 * units, 1_000),
        "iterations": 100 if units <= 15 else 500,
        "constraints": "repair",
    }
