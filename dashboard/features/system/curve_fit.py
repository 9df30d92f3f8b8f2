"""A quadratic cost curve fitted to measured points by least squares."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from edcore.arrays import Array
from edcore.errors import InputError
from edcore.formats import numbers
from edcore.limits import MAX_COEFFICIENT, MAX_MW

_MAX_POINTS = 1_000
MEASURES = {
    "cost": "Cost ($/h)",
    "heat": "Heat input (MBtu/h)",
    "rate": "Heat rate (Btu/kWh)",
}
"""The quantities that can be measured at each output, with their labels."""


@dataclass(frozen=True)
class Fit:
    """Measured points, and the curve a·P² + b·P + c that fits them best.

    The coefficients are rounded as they will be entered in the table. The curve and the residuals
    are computed from the rounded values.
    """

    outputs: list[float]
    costs: list[float]
    a: float
    b: float
    c: float
    curve: tuple[list[float], list[float]]
    """The outputs and costs at which to draw the curve."""
    residuals: list[float]
    """Each point's cost minus the curve's cost at the same output."""

    @property
    def largest_residual(self) -> float:
        """The largest distance of a point from the curve."""
        return max(map(abs, self.residuals))

    @property
    def warnings(self) -> list[str]:
        """The reasons not to trust the fit."""
        distinct_outputs = len(set(self.outputs))
        end_slopes = [2 * self.a * p + self.b for p in (min(self.outputs), max(self.outputs))]
        warnings = []
        if distinct_outputs == 2:
            warnings.append("Two outputs give a straight line. Add a third for a curve.")
        if len(self.outputs) == distinct_outputs == 3:
            warnings.append(
                "A quadratic passes through any three points, so a close fit proves nothing."
            )
        if self.a < 0:
            warnings.append(
                "The curve bends downwards, so lambda iteration may not find the optimum."
            )
        if min(end_slopes) < 0:
            warnings.append(
                "The cost falls as the output rises. Is the second column a rate, for each MWh?"
            )
        return warnings


def fit_cost_curve(points: Sequence[tuple[str, str]], measure: str, fuel_price: str) -> Fit | None:
    """Fit a cost curve to pairs of an output and a reading, both as the user typed them.

    `measure` is the key in `MEASURES` of what the readings are. Return None if there are fewer
    than two different outputs, and raise InputError if a number cannot be read.
    """
    if len(points) > _MAX_POINTS:
        raise InputError(f"There are {len(points):,} points. The most is {_MAX_POINTS:,}.")
    mark = numbers.detect_decimal_mark(text for point in points for text in point)
    parsed = [
        [
            _parse_number(f"Row {k}: the output", output, mark, MAX_MW),
            _parse_number(f"Row {k}: the reading", reading, mark, MAX_COEFFICIENT),
        ]
        for k, (output, reading) in enumerate(points, 1)
        if output.strip() or reading.strip()
    ]
    distinct_outputs = len({output for output, _ in parsed})
    if distinct_outputs < 2:
        return None
    p, costs = np.array(parsed).T
    if measure != "cost":
        price = _parse_number("The fuel's price", fuel_price, None, MAX_COEFFICIENT)
        if price <= 0:
            raise InputError("The fuel's price must be above zero.")
        costs = costs * price
    if measure == "rate":
        costs = costs * p / 1_000  # From Btu/kWh and MW to MBtu/h.
    c, b, a = _fit_coefficients(p, costs, degree=min(distinct_outputs - 1, 2))
    quadratic = Polynomial([c, b, a])
    grid = np.linspace(p.min(), p.max(), 60)
    curve = grid.tolist(), quadratic(grid).tolist()
    return Fit(p.tolist(), costs.tolist(), a, b, c, curve, (costs - quadratic(p)).tolist())


def _fit_coefficients(p: Array, costs: Array, degree: int) -> list[float]:
    """Return c, b and a to six significant digits. One that is only rounding noise is zero."""
    exact = Polynomial.fit(p, costs, degree).convert().coef
    noise = 1e-10 * np.abs(costs).max() / np.abs(p).max() ** np.arange(len(exact))
    coefficients = [float(f"{value:.6g}") for value in np.where(np.abs(exact) > noise, exact, 0)]
    return coefficients + [0.0] * (3 - len(coefficients))


def _parse_number(subject: str, text: str, mark: numbers.DecimalMark, largest: float) -> float:
    """Read a number, or raise InputError with a message that begins with `subject`."""
    if not text.strip():
        raise InputError(f"{subject} is empty. Type a number.")
    try:
        value = numbers.parse(text, mark)
    except InputError as error:
        raise InputError(f"{subject} {error}.") from None
    if abs(value) > largest:
        raise InputError(f"{subject} is {value:g}. The most is {largest:g}.")
    return value
