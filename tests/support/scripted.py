"""A search space whose random numbers are known, so that a move can be worked by hand."""

import numpy as np

from edcore.method import Objective, Population, Space


class Dice:
    """Stands in for a random generator: every uniform draw is `value`, every index the lowest."""

    def __init__(self, value=0.5):
        self.value = value

    def random(self, size):
        return np.full(size, self.value)

    def uniform(self, low, high, size):
        return low + (high - low) * self.random(size)

    def integers(self, high, size):
        return np.zeros(size, dtype=int)

    def standard_normal(self, size):
        return np.ones(size)


def population(x, fitness):
    fitness = np.array(fitness, dtype=float)
    return Population(np.array(x, dtype=float), fitness, fitness, np.zeros(len(fitness)))


def bowl(start, dice=0.5, bound=10.0):
    """Minimise Σx² within ±bound, from the given points, which are numbers or rows."""
    start = np.array(start, dtype=float).reshape(len(start), -1)
    edge = np.full(start.shape[1], bound)

    def price(x):
        return (x**2).sum(axis=1)

    objective = Objective(-edge, edge, lambda x, rng: population(x, price(x)), price)
    space = Space(objective, len(start), Dice(dice))
    space.random = lambda count: start[:count].copy()
    return space


def positions(algorithm, space, moves):
    """The first coordinate of every member after each of so many moves."""
    steps = algorithm.search(space)
    next(steps)
    return [next(steps).population.x[:, 0].tolist() for _ in range(moves)]
