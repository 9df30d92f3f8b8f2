"""Many curves of the form a·P² + b·P + c + k·exp(r·P): costs, emissions, or a sum of the two."""

from typing import NamedTuple

import numpy as np

from edcore.arrays import Array, Indices


class Curves(NamedTuple):
    a: Array
    b: Array
    c: Array
    k: Array
    r: Array

    def of(self, chosen: Indices) -> "Curves":
        return Curves(*(term[chosen] for term in self))

    def times(self, weight: float) -> "Curves":
        return Curves(weight * self.a, weight * self.b, weight * self.c, weight * self.k, self.r)

    def plus(self, other: "Curves") -> "Curves":
        """These must have no exponential term of their own."""
        return Curves(self.a + other.a, self.b + other.b, self.c + other.c, other.k, other.r)

    def value(self, p: Array) -> Array:
        return (self.a * p + self.b) * p + self.c + self._rising(p)

    def slope(self, p: Array) -> Array:
        return 2 * self.a * p + self.b + self.r * self._rising(p)

    def bend(self, p: Array) -> Array:
        """The second derivative. It is monotone, so its extremes lie at the ends of a range."""
        return 2 * self.a + self.r**2 * self._rising(p)

    def line_under(self, at: Array, low: Array, high: Array) -> tuple[Array, Array]:
        """The slope and intercept of a line that is nowhere above the curve from low to high.

        It is the tangent of the convex terms, and the chord of any concave ones.
        """
        zero = np.zeros_like(self.a)
        convex = self._replace(a=np.maximum(self.a, 0), k=np.maximum(self.k, 0))
        concave = Curves(np.minimum(self.a, 0), zero, zero, np.minimum(self.k, 0), self.r)
        tangent = convex.slope(at)
        chord = (concave.value(high) - concave.value(low)) / np.where(high > low, high - low, 1)
        return tangent + chord, convex.value(at) - tangent * at + concave.value(low) - chord * low

    def _rising(self, p: Array) -> Array:
        term: Array = self.k * np.exp(self.r * p)
        return term
