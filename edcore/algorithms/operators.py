"""Moves that several algorithms share."""

import numpy as np
from numpy.random import Generator

from edcore.arrays import Array, Indices


def shares(cost: Array) -> Array:
    """Shares that add up to 1, by how much cheaper each is than the dearest; even if all tie."""
    margin = cost.max() - cost
    return margin / margin.sum() if margin.any() else np.full(len(cost), 1 / len(cost))


def linear(start: float, end: float, progress: float) -> float:
    """A value that runs evenly from start to end over the budget."""
    return start + (end - start) * progress


def pull(rng: Generator, strength: float | Array, origin: Array, target: Array) -> Array:
    """c·r·(target − origin), with a new r from [0, 1) for every coordinate."""
    pulled = rng.random(origin.shape)
    pulled *= strength
    pulled *= target - origin
    return pulled


def donors(rng: Generator, size: int, count: int) -> Indices:
    """`count` rows of partners, a column to each member: all distinct, and none the member itself.

    A population too small for that reuses partners, but still never the member itself.
    """
    distinct = min(count, size - 1)
    # Each row picks among the places that the rows above it have left.
    places = (rng.random((distinct, size)) * (size - 1 - np.arange(distinct))[:, None]).astype(int)
    for row in range(distinct - 2, -1, -1):
        places[row + 1 :] += places[row + 1 :] >= places[row]
    partners: Indices = (np.arange(1, size + 1) + places[np.arange(count) % distinct]) % size
    return partners


def crossover(rng: Generator, target: Array, mutant: Array, rate: float | Array) -> Array:
    """Take each coordinate from the mutant with the chance `rate`, and always at least one."""
    crossed = rng.random(target.shape) < rate
    crossed[np.arange(len(target)), rng.integers(target.shape[1], size=len(target))] = True
    return np.where(crossed, mutant, target)
