"""A dispatch problem: its data and validation, its arrays, and checking a dispatch against it."""

from edcore.case.audit import Audit, check
from edcore.case.binding import Binding
from edcore.case.case import Case, ValvePointOrigin, require_case
from edcore.case.columns import (
    COMMITMENT_COLUMNS,
    COST_COLUMNS,
    EMISSION_COLUMNS,
    FUEL_COLUMNS,
    LIMIT_COLUMNS,
    RAMP_COLUMNS,
    SCHEDULE_FIELDS,
    TEXT_FIELDS,
    UNIT_COLUMNS,
    Column,
)
from edcore.case.equipment import Commitment, Emission, Fuel, Interval, Losses, Unit
from edcore.case.feasibility import (
    find_feasible_box,
    require_feasible_box,
    round_to_servable,
    servable_range,
)
from edcore.case.model import Model, has_strong_valve_points, valve_points
from edcore.case.plausibility import (
    coefficient_order_warning,
    find_swapped_units,
    is_plausible_cost,
    loss_warning,
)
from edcore.case.scale import Scale
from edcore.case.validation.problems import find_warnings

__all__ = [
    "COMMITMENT_COLUMNS",
    "COST_COLUMNS",
    "EMISSION_COLUMNS",
    "FUEL_COLUMNS",
    "LIMIT_COLUMNS",
    "RAMP_COLUMNS",
    "SCHEDULE_FIELDS",
    "TEXT_FIELDS",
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
    "Scale",
    "Unit",
    "ValvePointOrigin",
    "check",
    "coefficient_order_warning",
    "find_feasible_box",
    "find_swapped_units",
    "find_warnings",
    "has_strong_valve_points",
    "is_plausible_cost",
    "loss_warning",
    "require_case",
    "require_feasible_box",
    "round_to_servable",
    "servable_range",
    "valve_points",
]
