"""The ranges that the System page's axes and sliders cover, and where a new zone goes."""

import math
from statistics import median

from edcore.case import Case, Interval, Model, Unit, servable_range

_UNLIMITED_RATIO = 10
"""A maximum this many times the demand stands for no limit, and is left off the end of a scale."""
_INCREMENTAL_LOSS_SPAN = 0.1
"""The slider of a loss coefficient can add about this much to a unit's incremental loss."""


def highest_output_shown(case: Case) -> float:
    """Return the largest of the units' maxima, short of any that stands for no limit."""
    cap = 2 * case.demand + sum(abs(unit.pmin) for unit in case.units)
    return max(
        cap if case.demand and unit.pmax > _UNLIMITED_RATIO * cap else unit.pmax
        for unit in case.units
    )


def demand_span(case: Case) -> dict[str, float]:
    """Return round limits and a step for the demand's slider, within what can be delivered."""
    low, high = servable_range(Model(case))
    low = max(low, 0.0)
    high = max(min(high, len(case.units) * highest_output_shown(case)), low)
    step = 10.0 ** math.floor(math.log10((high - low) / 100 or case.scale.power_unit))
    first, last = math.ceil(round(low / step, 6)), math.floor(round(high / step, 6))
    return {
        "min": float(f"{first * step:.12g}"),
        "max": float(f"{last * step:.12g}"),
        "step": step,
    }


def coefficient_spans(case: Case) -> dict[str, float]:
    """Return how far each kind of coefficient can usefully be moved from zero, in this case."""
    output = abs(highest_output_shown(case)) or case.scale.power_unit
    prices = [abs(k.a) * output + abs(k.b) for unit in case.units for k in unit.curves]
    price = median(prices) or case.scale.price_unit
    return {
        "a": price / output / 2,
        "b": 2 * price,
        "c": price * output / 5,
        "e": price * output / 10,
        "f": 10 * math.pi / output,
        "B": _INCREMENTAL_LOSS_SPAN / (2 * output),
        "B0": _INCREMENTAL_LOSS_SPAN,
    }


def suggest_zone(unit: Unit) -> Interval | None:
    """Return round edges near the middle of a unit's widest allowed range, if it has any width."""
    low, high = max(unit.allowed_ranges, key=lambda span: span[1] - span[0])
    if low == high:
        return None
    decimals = -math.floor(math.log10((high - low) / 10))
    return round(low + 0.4 * (high - low), decimals), round(low + 0.6 * (high - low), decimals)
