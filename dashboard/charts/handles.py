"""Handles: the points of a figure that a user can drag. frontend/chart_handles.js shows them."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from dashboard.charts.style import Figure
from edcore.case import Interval
from edcore.errors import InputError

HandleShape = Literal["line", "step", "dot"]
"""A line moves up and down. So does a step, and one drag may sweep across several steps, of which
the k-th belongs to the figure's k-th frame. A dot moves sideways, along its curve."""


class Handle(NamedTuple):
    """A value that is set by dragging some points of a figure."""

    key: int
    """Identifies the value in the browser's messages."""
    label: str
    unit: str
    points: Sequence[tuple[int, int]]
    """Each point as the index of its trace and its index there, from left to right."""
    value: float
    min: float
    max: float
    step: float
    colour: str = ""
    curve: Mapping[str, Sequence[float]] | None = None
    """The "x" and "y" of the curve that a dot stays on."""
    stops: Sequence[float] | None = None
    """The value in each frame, about evenly spaced, if the handle moves through the frames."""


def with_handles(
    figure: Figure, shape: HandleShape, handles: Sequence[Handle], subject: object
) -> Figure:
    """Add handles to a figure. A drag is abandoned if `subject`, which is what they edit, changes.

    The same subject must have the same number of handles.
    """
    return figure | {
        "handles": {
            "shape": shape,
            "items": [handle._asdict() for handle in handles],
            "traces": sorted({trace for handle in handles for trace, _ in handle.points}),
            "subject": str(subject),
        }
    }


def read_dragged_values(message: object, limits: Mapping[int, Interval]) -> dict[int, float]:
    """Return the values in a browser's message by their handles' keys, which `limits` lists."""
    if not isinstance(message, dict):
        raise InputError("A drag must give a value for each handle that it moved.")
    keys = {str(key): key for key in limits}
    values = {}
    for name, value in message.items():
        if name not in keys:
            raise InputError("A drag moved a handle that this chart does not have.")
        low, high = limits[keys[name]]
        if type(value) not in (int, float) or not low <= value <= high:
            raise InputError(f"A dragged value must be a number from {low:g} to {high:g}.")
        values[keys[name]] = float(value)
    return values
