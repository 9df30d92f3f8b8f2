"""The tolerances and numbers of decimals that suit the size of a case.

They are set for a usual case, whose typical unit gives hundreds of MW and costs thousands an hour.
They move by a power of ten for each that a case is larger or smaller, in money and in power
separately.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from edcore.case.equipment import Unit
from edcore.text import fixed

_USUAL_COST, _USUAL_OUTPUT = 1_000.0, 100.0
_MIN_RELATIVE_SIZE = 1e-5
"""A size is at least this share of the limits or constants, or their rounding error would show."""


@dataclass(frozen=True)
class Scale:
    """The powers of ten by which a case's costs and outputs exceed the usual."""

    cost_order: int = 0
    power_order: int = 0

    @classmethod
    def of(cls, demand: float, units: Sequence[Unit]) -> "Scale":
        """Measure a case by an even share of the demand, and a typical unit's variable cost there.

        A huge limit that means "no limit", a very expensive unit and tiny units do not distort
        this.
        """
        total_load = demand - sum(min(unit.pmin, 0) for unit in units)
        limits = sum(max(-unit.pmin, unit.pmax) for unit in units)
        share = max(total_load / len(units), min(_MIN_RELATIVE_SIZE * limits, _USUAL_OUTPUT))
        constants = sum(max(abs(curve.c) for curve in unit.curves) for unit in units)
        cost = max(_median_cost(units, share), _MIN_RELATIVE_SIZE * constants)
        return cls(
            _order_of_magnitude(cost / _USUAL_COST), _order_of_magnitude(share / _USUAL_OUTPUT)
        )

    @property
    def cost_unit(self) -> float:
        """The cost that is to this case as 1 $/h is to a usual one."""
        return 10.0**self.cost_order

    @property
    def power_unit(self) -> float:
        return 10.0**self.power_order

    @property
    def price_unit(self) -> float:
        return 10.0 ** (self.cost_order - self.power_order)

    @property
    def cost_tolerance(self) -> float:
        """The difference within which two costs are equal, and a lower bound is a proof."""
        return 10.0 ** (self.cost_order - 2)

    @property
    def tolerance(self) -> float:
        """The mismatch, and the violation of a limit, that a feasible dispatch may have, in MW."""
        return 10.0 ** (self.power_order - 6)

    @property
    def solver_tolerance(self) -> float:
        """The mismatch to which methods solve, and by which a demand may be out of range, in MW."""
        return min(self.tolerance, 1e-6) / 2

    @property
    def binding_tolerance(self) -> float:
        """The distance in MW within which an output counts as at a limit or a valve point."""
        return 10.0 ** (self.power_order - 3)

    # `usual` is the number of decimals that a usual case would be given.
    def cost_decimals(self, usual: int = 2) -> int:
        return _decimals(usual, self.cost_order)

    def power_decimals(self, usual: int = 2) -> int:
        return _decimals(usual, self.power_order)

    def price_decimals(self, usual: int = 4) -> int:
        return _decimals(usual, self.cost_order - self.power_order)

    def format_cost(self, value: float | None) -> str:
        """Format a cost, or a dash for None."""
        return "–" if value is None else fixed(value, self.cost_decimals())

    def format_power(self, value: float, usual: int = 2) -> str:
        """Format a power, with more decimals if a small unit's output would read as zero."""
        reads_as_zero = (
            self.binding_tolerance / 10 <= abs(value) < 0.5 * 10.0 ** -self.power_decimals(usual)
        )
        return fixed(value, self.power_decimals(4 if reads_as_zero else usual))

    def format_price(self, value: float, usual: int = 4) -> str:
        """Format a price per MWh."""
        return fixed(value, self.price_decimals(usual))


def _median_cost(units: Sequence[Unit], share: float) -> float:
    """Return the median of the non-zero variable costs at `share` MW, weighted by output."""
    weighted = []
    for unit in units:
        p = abs(min(max(share, unit.pmin), unit.pmax))
        if cost := max((abs(k.a) * p + abs(k.b)) * p + abs(k.e) for k in unit.curves):
            weighted.append((cost, p))
    weighted.sort()
    totals = list(accumulate(p for _, p in weighted))
    return weighted[bisect_left(totals, 0.4999 * totals[-1])][0] if weighted else 0.0


def _order_of_magnitude(ratio: float) -> int:
    """Return the power of ten. A tenth counts as usual, so textbook cases keep their cents."""
    order = math.floor(math.log10(ratio) + 1e-9) if ratio > 0 else 0
    return 0 if order == -1 else max(order, -30)


def _decimals(usual: int, order: int) -> int:
    """Adjust a number of decimals. They are dropped only from numbers 1,000 times the usual."""
    return usual if 0 <= order < 3 else max(usual - order, 0)
