"""Arrays of curves a·P² + b·P + c + k·exp(r·P): costs, emissions, or a sum of the two."""

from typing import NamedTuple

import numpy as np

from edcore.arrays import Array, Indices


class Curves(NamedTuple):
    """The coefficients of many curves, which are evaluated element by element."""

    a: Array
    b: Array
    c: Array
    k: Array
    r: Array

    def select(self, indices: Indices) -> "Curves":
        """Return the curves at these indices, in the shape of the indices."""
        return Curves(*(coefficient[indices] for coefficient in self))

    def times(self, weight: float) -> "Curves":
        """Return the curves multiplied by a weight."""
        return Curves(weight * self.a, weight * self.b, weight * self.c, weight * self.k, self.r)

    def plus(self, other: "Curves") -> "Curves":
        """Return the sum of two sets of curves. Only `other` may have an exponential term."""
        return Curves(self.a + other.a, self.b + other.b, self.c + other.c, other.k, other.r)

    def value(self, p: Array) -> Array:
        return (self.a * p + self.b) * p + self.c + self._exponential_term(p)

    def slope(self, p: Array) -> Array:
        return 2 * self.a * p + self.b + self.r * self._exponential_term(p)

    def curvature(self, p: Array) -> Array:
        """Return the second derivative.

        It is monotonic, so its extremes lie at the ends of a range.
        """
        return 2 * self.a + self.r**2 * self._exponential_term(p)

    def linear_underestimator(self, at: Array, low: Array, high: Array) -> tuple[Array, Array]:
        """Return the slope and intercept of a line that is never above the curve on [low, high].

        The line is the tangent of the convex terms at `at`, plus the chord of any concave terms.
        """
        zero = np.zeros_like(self.a)
        convex = self._replace(a=np.maximum(self.a, 0), k=np.maximum(self.k, 0))
        concave = Curves(np.minimum(self.a, 0), zero, zero, np.minimum(self.k, 0), self.r)
        tangent = convex.slope(at)
        chord = (concave.value(high) - concave.value(low)) / np.where(high > low, high - low, 1)
        return tangent + chord, convex.value(at) - tangent * at + concave.value(low) - chord * low

    def _exponential_term(self, p: Array) -> Array:
        term: Array = self.k * np.exp(self.r * p)
        return term
