"""Operators that several algorithms share."""

import numpy as np
from numpy.random import Generator

from edcore.arrays import Array, Indices


def fitness_shares(cost: Array) -> Array:
    """Return shares that sum to 1, in proportion to how far each cost is below the highest.

    If all costs are equal, so are the shares.
    """
    margin = cost.max() - cost
    return margin / margin.sum() if margin.any() else np.full(len(cost), 1 / len(cost))


def interpolate(start: float, end: float, progress: float) -> float:
    """Return the value that is the fraction `progress` of the way from start to end."""
    return start + (end - start) * progress


def random_pull(rng: Generator, c: float | Array, origin: Array, target: Array) -> Array:
    """Return c·r·(target − origin), with a new r from [0, 1) for every coordinate."""
    step = rng.random(origin.shape)
    step *= c
    step *= target - origin
    return step


def pick_donors(rng: Generator, size: int, count: int) -> Indices:
    """Return `count` random donor indices for each individual, which has one column.

    An individual's donors are distinct, unless the population is too small for that. It is never
    its own donor.
    """
    distinct = min(count, size - 1)
    # Each row picks among the offsets that the rows above it have not taken.
    offsets = (rng.random((distinct, size)) * (size - 1 - np.arange(distinct))[:, None]).astype(int)
    for row in range(distinct - 2, -1, -1):
        offsets[row + 1 :] += offsets[row + 1 :] >= offsets[row]
    donors: Indices = (np.arange(1, size + 1) + offsets[np.arange(count) % distinct]) % size
    return donors


def crossover(rng: Generator, target: Array, mutant: Array, rate: float | Array) -> Array:
    """Take each coordinate from the mutant with probability `rate`, and always at least one."""
    crossed = rng.random(target.shape) < rate
    crossed[np.arange(len(target)), rng.integers(target.shape[1], size=len(target))] = True
    return np.where(crossed, mutant, target)
