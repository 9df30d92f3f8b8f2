"""Parameters as sliders, each with a box for its exact value."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from dashboard.session.state import current_session
from dashboard.widgets.component import Component
from edcore.method import Parameter, Value

_SLIDERS = Component("sliders")
_REACH = {"population": 200, "iterations": 1_000, "time_limit": 120}
"""Where a slider ends, for limits that are far above use. More can be typed."""


def sliders(
    key: str,
    declared: Sequence[Parameter],
    values: Mapping[str, Value],
    save: Callable[[dict[str, Value]], None],
    span: tuple[float, float] | None = None,
) -> None:
    """A `span` is how far they slide, where more may be typed."""
    scratch = current_session().widget_state

    def released(message: dict[str, Any]) -> None:
        scratch[key] = message["id"]
        moved = message["values"]
        save({own.name: moved[own.name] for own in declared if own.name in moved})

    rows = [
        row(own, span or own.limits, float(values[own.name] or 0)) | {"limits": own.limits}
        for own in declared
        if own.limits
    ]
    _SLIDERS(key, {"sliders": rows, "answered": scratch.get(key)}, released)


def row(declared: Parameter, limits: tuple[float, float], value: float) -> dict[str, Any]:
    low, high = limits[0], min(limits[1], max(_REACH.get(declared.name, math.inf), value))
    power = 10.0 ** math.floor(math.log10((high - low or 1) / 200))
    step = next(m * power for m in (1, 5, 10) if m * power >= (high - low) / 200)
    step = max(step, 1) if declared.whole else step
    return {
        "name": declared.name,
        "label": declared.label,
        "meaning": declared.meaning,
        "accepts": declared.accepts,
        "whole": declared.whole,
        "value": value,
        "span": (round(math.ceil(round(low / step, 6)) * step, 12), high),
        "step": round(step, 12),
    }
