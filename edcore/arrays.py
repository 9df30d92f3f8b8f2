"""Names for the kinds of NumPy array in use, and a quick way to clip one."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


def clip(values: Array, low: Array | float, high: Array | float) -> Array:
    """`np.clip` without its overhead, which on a population is greater than the work."""
    clipped = np.maximum(values, low)
    return np.minimum(clipped, high, out=clipped)
