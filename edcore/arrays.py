"""Type aliases for NumPy arrays, and two ways to reduce NumPy's overhead on small arrays."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

_MAX_TILED_SIZE = 20_000


def clip(values: Array, low: Array | float, high: Array | float) -> Array:
    """Clip like `np.clip`, whose overhead on a population is greater than the work itself."""
    clipped = np.maximum(values, low)
    return np.minimum(clipped, high, out=clipped)


class TiledRows:
    """Rows with a value for each unit, repeated for each individual of a population.

    On a small population, arithmetic on equal shapes takes under half the time of broadcasting.
    """

    def __init__(self, *rows: Array) -> None:
        self._rows = self._tiled = rows
        self._tiled_shape: tuple[int, ...] = ()
        self._last_shape: tuple[int, ...] = ()

    def like(self, x: Array) -> tuple[Array, ...]:
        """Return the rows, to be broadcast, or tiled if the shape of `x` came twice in a row."""
        if x.shape == self._tiled_shape:
            self._last_shape = ()
            return self._tiled
        if x.shape == self._last_shape and x.ndim == 2 and x.size <= _MAX_TILED_SIZE:
            self._tiled = tuple(np.tile(row, (len(x), 1)) for row in self._rows)
            self._tiled_shape = x.shape
        self._last_shape = x.shape
        return self._rows
