"""Round values for a chart's slider to stop at."""

import math


def round_values(low: float, high: float, max_count: int) -> list[float]:
    """Return both ends of a range, and at most `max_count` evenly spaced values between them.

    The spacing is 1, 2 or 5 times a power of ten.
    """
    if high <= low:
        return [low]
    min_step = (high - low) / max_count
    power_of_ten = 10.0 ** math.floor(math.log10(min_step))
    step = next(m * power_of_ten for m in (1, 2, 5, 10) if m * power_of_ten >= min_step)
    multiples = range(math.floor(low / step + 1e-6) + 1, math.ceil(high / step - 1e-6))
    return [low, *(float(f"{k * step:.12g}") for k in multiples), high]


def nearest_index(values: list[float], target: float) -> int:
    """Return the index of the value that is nearest to the target."""
    return min(range(len(values)), key=lambda k: abs(values[k] - target))
