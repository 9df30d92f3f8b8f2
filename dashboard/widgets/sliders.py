"""Sliders for parameters, each with a box for typing an exact value."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from dashboard.session.state import current_session
from dashboard.widgets.component import Component
from edcore.method import Parameter, Value

_SLIDERS = Component("sliders")
_SLIDER_MAXIMA = {"population": 200, "iterations": 1_000, "time_limit": 120}
"""Where a slider ends, if the parameter's limit is far above usual values. More can be typed."""
_MAX_STEPS = 200


def sliders(
    key: str,
    parameters: Sequence[Parameter],
    values: Mapping[str, Value],
    save: Callable[[dict[str, Value]], None],
    span: tuple[float, float] | None = None,
) -> None:
    """Show a slider for each numeric parameter, and pass any changed values to `save`.

    A `span` narrows the range of the sliders. A value outside it can still be typed.
    """
    widget_state = current_session().widget_state

    def on_release(message: dict[str, Any]) -> None:
        widget_state[key] = message["id"]
        changed = message["values"]
        names = (parameter.name for parameter in parameters)
        save({name: changed[name] for name in names if name in changed})

    specs = [
        slider_spec(parameter, span or parameter.limits, float(values[parameter.name] or 0))
        for parameter in parameters
        if parameter.limits
    ]
    _SLIDERS(key, {"sliders": specs, "handledMessageId": widget_state.get(key)}, on_release)


def slider_spec(parameter: Parameter, span: tuple[float, float], value: float) -> dict[str, Any]:
    """Describe one slider to frontend/sliders.js. Its step is 1 or 5 times a power of ten."""
    low = span[0]
    high = min(span[1], max(_SLIDER_MAXIMA.get(parameter.name, math.inf), value))
    power = 10.0 ** math.floor(math.log10((high - low or 1) / _MAX_STEPS))
    step = next(m * power for m in (1, 5, 10) if m * power >= (high - low) / _MAX_STEPS)
    if parameter.is_integer:
        step = max(step, 1)
    first_stop = round(math.ceil(round(low / step, 6)) * step, 12)
    return {
        "name": parameter.name,
        "label": parameter.label,
        "meaning": parameter.meaning,
        "accepts": parameter.accepts,
        "isInteger": parameter.is_integer,
        "value": value,
        "limits": parameter.limits,
        "span": (first_stop, high),
        "step": round(step, 12),
    }
