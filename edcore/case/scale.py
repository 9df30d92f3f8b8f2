"""How finely a case is judged and printed. Every tolerance, tie and number of digits starts here.

They are set for a typical unit of some hundreds of MW, costing some thousands an hour, and move by
a power of ten for each that a case is larger or smaller. Money and power move separately.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from edcore.case.equipment import Unit
from edcore.text import fixed

_USUAL_COST, _USUAL_OUTPUT = 1_000.0, 100.0
_ROUNDING = 1e-5
"""A size is at least this share of the numbers beside it, whose rounding would otherwise show."""


@dataclass(frozen=True)
class Scale:
    """The powers of ten by which a case's costs and outputs exceed the usual."""

    cost_order: int = 0
    power_order: int = 0

    @classmethod
    def of(cls, demand: float, units: Sequence[Unit]) -> "Scale":
        """From an even share of the demand, and a typical unit's cost there without its constant.

        So neither a limit that stands for "none", a very dear unit nor tiny ones mislead it.
        """
        taken = demand - sum(min(unit.pmin, 0) for unit in units)
        limits = sum(max(-unit.pmin, unit.pmax) for unit in units)
        share = max(taken / len(units), min(_ROUNDING * limits, _USUAL_OUTPUT))
        constants = sum(max(abs(curve.c) for curve in unit.curves) for unit in units)
        cost = max(_median_cost(units, share), _ROUNDING * constants)
        return cls(_order(cost / _USUAL_COST), _order(share / _USUAL_OUTPUT))

    @property
    def cost_unit(self) -> float:
        """What is to this case as 1 $/h is to a usual one."""
        return 10.0**self.cost_order

    @property
    def power_unit(self) -> float:
        return 10.0**self.power_order

    @property
    def price_unit(self) -> float:
        return 10.0 ** (self.cost_order - self.power_order)

    @property
    def tie(self) -> float:
        """Costs this close are equal, and a bound this close is a proof."""
        return 10.0 ** (self.cost_order - 2)

    @property
    def tolerance(self) -> float:
        """A dispatch is feasible when it balances, and keeps every limit, to within this."""
        return 10.0 ** (self.power_order - 6)

    @property
    def slack(self) -> float:
        """Methods balance to within this, and a demand this close to one that can be met is met."""
        return min(self.tolerance, 1e-6) / 2

    @property
    def near(self) -> float:
        """An output this close to a limit or a valve point is at it."""
        return 10.0 ** (self.power_order - 3)

    # `usual` is the number of decimals that a usual case would be given.
    def cost_decimals(self, usual: int = 2) -> int:
        return _decimals(usual, self.cost_order)

    def power_decimals(self, usual: int = 2) -> int:
        return _decimals(usual, self.power_order)

    def price_decimals(self, usual: int = 4) -> int:
        return _decimals(usual, self.cost_order - self.power_order)

    def cost(self, value: float | None) -> str:
        return "–" if value is None else fixed(value, self.cost_decimals())

    def power(self, value: float, usual: int = 2) -> str:
        """With more digits where a small unit's output would read as zero."""
        lost = self.near / 10 <= abs(value) < 0.5 * 10.0 ** -self.power_decimals(usual)
        return fixed(value, self.power_decimals(4 if lost else usual))

    def price(self, value: float, usual: int = 4) -> str:
        return fixed(value, self.price_decimals(usual))


def _median_cost(units: Sequence[Unit], share: float) -> float:
    """Of the units that have one, each counted by the output that it can give of its share."""
    priced = sorted(
        (cost, p)
        for unit in units
        for p in [abs(min(max(share, unit.pmin), unit.pmax))]
        if (cost := max((abs(k.a) * p + abs(k.b)) * p + abs(k.e) for k in unit.curves))
    )
    totals = list(accumulate(p for _, p in priced))
    return priced[bisect_left(totals, 0.4999 * totals[-1])][0] if priced else 0.0


def _order(ratio: float) -> int:
    """Down to a tenth of the usual still counts as usual, so textbook cases keep their cents."""
    order = math.floor(math.log10(ratio) + 1e-9) if ratio > 0 else 0
    return 0 if order == -1 else max(order, -30)


def _decimals(usual: int, order: int) -> int:
    """Digits are dropped only from numbers a thousand times the usual."""
    return usual if 0 <= order < 3 else max(usual - order, 0)
