"""How a swarm's velocities start, add up and meet their limits."""

from collections.abc import Mapping
from functools import reduce
from typing import Any

import numpy as np

from edcore.arrays import Array, clip
from edcore.method import Population, Space, Value, parameter

_KEPT_AT_A_LIMIT = {"bounce": -0.5, "stop": 0.0, "keep": 1.0}


def velocity_limit(default: float = 0.5, needs: tuple[str, tuple[Value, ...]] | None = None) -> Any:
    """Declare the `vmax` parameter."""
    meaning = "The longest move, as a share of a unit's range."
    return parameter(default, "Velocity limit", meaning, (0.001, 1.0), needs=needs)


def limit_rule(default: str = "bounce") -> Any:
    """Declare the `at_limit` parameter."""
    meaning = (
        "What becomes of the velocity when an output is put back at its limit: bounce reverses "
        "and halves it; stop zeroes it; keep leaves it pressing outwards."
    )
    return parameter(default, "At a limit", meaning, choices=tuple(_KEPT_AT_A_LIMIT))


def start_rule(default: str = "random") -> Any:
    """Declare the `first_velocity` parameter."""
    meaning = "Particles start at rest, or at random within a tenth of the velocity limit."
    return parameter(default, "First velocity", meaning, choices=("rest", "random"))


def first_velocities(space: Space, rule: str, vmax: float) -> Array:
    shape = space.size, len(space.span)
    if rule == "rest":
        return np.zeros(shape)
    return 0.1 * vmax * space.span * space.rng.uniform(-1, 1, shape)  # Niknam et al., eq. 23


def resultant(pulls: Mapping[str, Array]) -> Array:
    """The velocity that a move's terms add up to."""
    return reduce(np.add, pulls.values())


def limited(velocity: Array, vmax: Array) -> Array:
    return clip(velocity, -vmax, vmax)


def fly(space: Space, x: Array, velocity: Array, rule: str) -> Population:
    """Where the particles land. Their velocities are changed in place where they meet a limit."""
    aim = x + velocity
    meet_limits(space, aim, velocity, rule)
    return space.evaluate(aim)


def meet_limits(space: Space, aim: Array, velocity: Array, rule: str) -> None:
    if rule != "keep":
        velocity *= 1 + (_KEPT_AT_A_LIMIT[rule] - 1) * space.beyond(aim)
