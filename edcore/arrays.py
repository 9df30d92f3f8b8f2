"""Names for the kinds of NumPy array in use, and two ways to spare NumPy's overhead."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

_MOST_REPEATED = 20_000


def clip(values: Array, low: Array | float, high: Array | float) -> Array:
    """`np.clip` without its overhead, which on a population is greater than the work."""
    clipped = np.maximum(values, low)
    return np.minimum(clipped, high, out=clipped)


class Repeated:
    """Rows with a value for each unit, repeated for each member of a population.

    On a small population, arithmetic between like shapes takes under half the time.
    """

    def __init__(self, *rows: Array) -> None:
        self._rows = self._tiled = rows
        self._shape: tuple[int, ...] = ()
        self._asked: tuple[int, ...] = ()

    def like(self, x: Array) -> tuple[Array, ...]:
        """In its shape once that has been asked for twice running, and else to be broadcast."""
        if x.shape == self._shape:
            self._asked = ()
            return self._tiled
        if x.shape == self._asked and x.ndim == 2 and x.size <= _MOST_REPEATED:
            self._tiled = tuple(np.tile(row, (len(x), 1)) for row in self._rows)
            self._shape = x.shape
        self._asked = x.shape
        return self._rows
