"""A dispatch problem: its data and validation, its arrays, and checking a dispatch against it."""

from edcore.case.audit import Audit, check
from edcore.case.binding import Binding
from edcore.case.case import Case, RippleOrigin, require_case
from edcore.case.columns import (
    COEFFICIENTS,
    COMMITMENT,
    DAY_DETAILS,
    DETAILS,
    EMISSION,
    FUEL_COLUMNS,
    LIMITS,
    RAMPS,
    UNIT_COLUMNS,
    Column,
)
from edcore.case.equipment import Commitment, Emission, Fuel, Interval, Losses, Unit
from edcore.case.feasibility import feasible_box, find_box, rounded_and_met, servable
from edcore.case.model import Model, has_strong_valve_points, valve_points
from edcore.case.plausibility import (
    coefficient_order_warning,
    loss_warning,
    plausible,
    swapped_units,
    typical_loss,
)
from edcore.case.scale import Scale
from edcore.case.validation.problems import find_warnings

__all__ = [
    "COEFFICIENTS",
    "COMMITMENT",
    "DAY_DETAILS",
    "DETAILS",
    "EMISSION",
    "FUEL_COLUMNS",
    "LIMITS",
    "RAMPS",
    "UNIT_COLUMNS",
    "Audit",
    "Binding",
    "Case",
    "Column",
    "Commitment",
    "Emission",
    "Fuel",
    "Interval",
    "Losses",
    "Model",
    "RippleOrigin",
    "Scale",
    "Unit",
    "check",
    "coefficient_order_warning",
    "feasible_box",
    "find_box",
    "find_warnings",
    "has_strong_valve_points",
    "loss_warning",
    "plausible",
    "require_case",
    "rounded_and_met",
    "servable",
    "swapped_units",
    "typical_loss",
    "valve_points",
]
