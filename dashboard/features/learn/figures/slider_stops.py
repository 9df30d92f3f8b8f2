"""Round values for a chart's slider to stop at."""

import math


def round_values(low: float, high: float, most: int) -> list[float]:
    """Both ends, and between them at most that many multiples of 1, 2 or 5 times a power of ten."""
    if high <= low:
        return [low]
    rough = (high - low) / most
    size = 10.0 ** math.floor(math.log10(rough))
    step = next(m * size for m in (1, 2, 5, 10) if m * size >= rough)
    inner = range(math.floor(low / step + 1e-6) + 1, math.ceil(high / step - 1e-6))
    return [low, *(float(f"{k * step:.12g}") for k in inner), high]


def nearest(values: list[float], wanted: float) -> int:
    return min(range(len(values)), key=lambda k: abs(values[k] - wanted))
