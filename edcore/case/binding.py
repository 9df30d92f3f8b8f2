"""The values of `binding`: what holds a unit at its output. Programs rely on this text."""

from enum import StrEnum


class Binding(StrEnum):
    """A constraint that a unit is at, or violates. Results hold the value, as plain text."""

    NONE = ""
    OFF = "off"
    FIXED_OUTPUT = "fixed output"
    MINIMUM = "minimum"
    MAXIMUM = "maximum"
    RAMP_DOWN = "ramp-down limit"
    RAMP_UP = "ramp-up limit"
    ZONE_EDGE = "zone edge"
    FUEL_CHANGE = "fuel change"
    VALVE_POINT = "valve point"
    BELOW_MINIMUM = "below its minimum"
    BELOW_RAMP_DOWN = "below its ramp-down limit"
    ABOVE_MAXIMUM = "above its maximum"
    ABOVE_RAMP_UP = "above its ramp-up limit"
    INSIDE_ZONE = "inside a prohibited zone"
