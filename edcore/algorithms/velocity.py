"""A swarm's velocities: their parameters, initial values, limit and boundary handling."""

from collections.abc import Mapping
from functools import reduce
from typing import Any

import numpy as np

from edcore.arrays import Array, clip
from edcore.method import Population, Space, Value, parameter

_BOUNDARY_FACTORS = {"bounce": -0.5, "stop": 0.0, "keep": 1.0}


def vmax_parameter(default: float = 0.5, needs: tuple[str, tuple[Value, ...]] | None = None) -> Any:
    """Declare the `vmax` parameter."""
    meaning = "The longest move, as a fraction of a unit's range."
    return parameter(default, "Velocity limit", meaning, (0.001, 1.0), needs=needs)


def boundary_parameter(default: str = "bounce") -> Any:
    """Declare the `at_limit` parameter."""
    meaning = (
        "What happens to the velocity when an output is put back at its limit: bounce reverses "
        "and halves it; stop sets it to zero; keep leaves it unchanged."
    )
    return parameter(default, "Boundary handling", meaning, choices=tuple(_BOUNDARY_FACTORS))


def initial_velocity_parameter(default: str = "random") -> Any:
    """Declare the `first_velocity` parameter."""
    meaning = "Particles start at rest, or at random within a tenth of the velocity limit."
    return parameter(default, "Initial velocity", meaning, choices=("rest", "random"))


def initial_velocities(space: Space, rule: str, vmax: float) -> Array:
    shape = space.size, len(space.span)
    if rule == "rest":
        return np.zeros(shape)
    return 0.1 * vmax * space.span * space.rng.uniform(-1, 1, shape)  # Niknam et al., eq. 23


def sum_components(components: Mapping[str, Array]) -> Array:
    """Return the velocity that is the sum of these components."""
    return reduce(np.add, components.values())


def clamp_velocity(velocity: Array, vmax: Array) -> Array:
    return clip(velocity, -vmax, vmax)


def move_particles(space: Space, x: Array, velocity: Array, rule: str) -> Population:
    """Move and evaluate the particles. Boundary handling changes `velocity` in place."""
    target = x + velocity
    handle_boundaries(space, target, velocity, rule)
    return space.evaluate(target)


def handle_boundaries(space: Space, target: Array, velocity: Array, rule: str) -> None:
    """Scale `velocity` in place by the rule's factor, wherever `target` is beyond a limit."""
    if rule != "keep":
        velocity *= 1 + (_BOUNDARY_FACTORS[rule] - 1) * space.beyond(target)
