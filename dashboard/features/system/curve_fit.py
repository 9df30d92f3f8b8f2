"""A quadratic cost curve through measured points, by least squares."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from edcore.errors import InputError
from edcore.formats import numbers
from edcore.limits import MAX_COEFFICIENT, MAX_MW

MOST_POINTS = 1_000
MEASURES = {
    "cost": "Cost ($/h)",
    "heat": "Heat input (MBtu/h)",
    "rate": "Heat rate (Btu/kWh)",
}


@dataclass(frozen=True)
class Fit:
    outputs: list[float]
    costs: list[float]
    a: float
    b: float
    c: float
    """Rounded as they will be typed, like everything that follows from them."""
    curve: tuple[list[float], list[float]]
    misses: list[float]
    """Each point's cost less the curve's."""

    @property
    def worst(self) -> float:
        return max(map(abs, self.misses))

    @property
    def cautions(self) -> list[str]:
        low, high, distinct = min(self.outputs), max(self.outputs), len(set(self.outputs))
        found = {
            "Two outputs give a straight line. Add a third for a curve.": distinct == 2,
            "A quadratic passes through any three points, so a close fit proves nothing.": (
                len(self.outputs) == distinct == 3
            ),
            "The curve bends downwards, so lambda iteration may not find the optimum.": self.a < 0,
            "The cost falls as the output rises. Is the second column a rate, for each MWh?": (
                min(2 * self.a * p + self.b for p in (low, high)) < 0
            ),
        }
        return [caution for caution, applies in found.items() if applies]


def fit(points: Sequence[tuple[str, str]], measure: str, price: str) -> Fit | None:
    """From outputs and readings as typed; None until two outputs differ. `price` is the fuel's."""
    if len(points) > MOST_POINTS:
        raise InputError(f"There are {len(points):,} points. The most is {MOST_POINTS:,}.")
    mark = numbers.decimal_mark(text for point in points for text in point)
    read = [
        [
            _number(f"Row {k}: the output", output, mark, MAX_MW),
            _number(f"Row {k}: the reading", reading, mark, MAX_COEFFICIENT),
        ]
        for k, (output, reading) in enumerate(points, 1)
        if output.strip() or reading.strip()
    ]
    if (distinct := len({output for output, _ in read})) < 2:
        return None
    p, costs = np.array(read).T
    if measure != "cost":
        if (each := _number("The fuel's price", price, None, MAX_COEFFICIENT)) <= 0:
            raise InputError("The fuel's price must be above zero.")
        costs = costs * each
    if measure == "rate":
        costs = costs * p / 1_000  # From Btu/kWh and MW to MBtu/h.
    exact = Polynomial.fit(p, costs, min(distinct - 1, 2)).convert().coef
    noise = 1e-10 * np.abs(costs).max() / np.abs(p).max() ** np.arange(len(exact))
    c, b, a, *_ = (
        *(float(f"{k:.6g}") for k in np.where(np.abs(exact) > noise, exact, 0)),
        0.0,
        0.0,
    )
    along, rounded = np.linspace(p.min(), p.max(), 60), Polynomial([c, b, a])
    curve = along.tolist(), rounded(along).tolist()
    return Fit(p.tolist(), costs.tolist(), a, b, c, curve, (costs - rounded(p)).tolist())


def _number(what: str, text: str, mark: numbers.Decimal, largest: float) -> float:
    try:
        if not text.strip():
            raise InputError("is empty. Type a number")
        if abs(value := numbers.parse(text, mark)) > largest:
            raise InputError(f"is {value:g}. The most is {largest:g}")
    except InputError as error:
        raise InputError(f"{what} {error}.") from None
    return value
