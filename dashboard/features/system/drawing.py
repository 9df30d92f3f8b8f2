"""A case as the browser draws it: each unit's limits, zones, coefficients and curves."""

import math
from dataclasses import replace
from functools import lru_cache
from hashlib import sha256
from typing import Any

from dashboard.analysis.cost_curves import CurveSegment, curve_segments, incremental_cost_segments
from dashboard.charts import style
from edcore.case import COST_COLUMNS, Case, Unit, ValvePointOrigin
from edcore.report import cost_formula

MAX_DRAWN_UNITS = 200
"""A larger case has the figures of its optimum, but only this many of its units are drawn."""
_MAX_JUMPS = 30


def describe_units(
    case: Case, unit_ids: list[str], only: set[str] | None = None, *, constant_first: bool
) -> dict[str, Any]:
    """Describe the units with these ids, or else all of them, for frontend/system/store.js.

    Identical units have the same "shape", which is the key of their curves in "shapes".
    """
    units, shapes = [], {}
    for index, (unit_id, unit) in enumerate(zip(unit_ids, case.units, strict=True)):
        if index >= MAX_DRAWN_UNITS or (only is not None and unit_id not in only):
            continue
        nameless = replace(unit, name="G", emission=None, commitment=None)
        key, shapes[key] = _describe_curves(nameless, case.ripple_origin)
        formula = cost_formula(case, unit, unit.curves[0], constant_first=constant_first)
        units.append(
            {
                "id": unit_id,
                "name": unit.name,
                "colour": style.colour(index),
                "shape": key,
                "pmin": unit.pmin,
                "pmax": unit.pmax,
                "zones": unit.zones,
                "beyondRamps": style.beyond_ramps(unit),
                "formula": "" if unit.fuels else f"F = {formula} {case.currency}/h",
                "curves": [
                    {"fuel": curve.fuel, "pmin": curve.pmin, "pmax": curve.pmax}
                    | {column.name: getattr(curve, column.name) for column in COST_COLUMNS}
                    for curve in unit.fuels or unit.curves
                ],
            }
        )
    return {"units": units, "shapes": shapes}


@lru_cache(maxsize=256)
def _describe_curves(unit: Unit, origin: ValvePointOrigin) -> tuple[str, dict[str, Any]]:
    """Return a key that only identical units share, and the unit's two curves."""
    case = Case("", 0, (unit,), ripple_origin=origin)
    drawn = (unit.curves, sorted(unit.zones), unit.effective_limits, origin)
    averaged = _without_dense_valve_points(unit)
    return sha256(repr(drawn).encode()).hexdigest()[:12], {
        "isAveraged": averaged != unit,
        "cost": [_describe_segment(unit, part) for part in curve_segments(case, unit)],
        "incremental": [
            _describe_segment(unit, part) for part in incremental_cost_segments(case, averaged)
        ],
    }


def _without_dense_valve_points(unit: Unit) -> Unit:
    """Leave out valve points so close together that the jumps in their slope would be a blot."""
    arches = sum(abs(k.f) * (k.pmax - k.pmin) / math.pi for k in unit.curves if k.has_valve_points)
    if arches <= _MAX_JUMPS:
        return unit
    return replace(unit, e=0.0, fuels=tuple(replace(fuel, e=0.0) for fuel in unit.fuels))


def _describe_segment(unit: Unit, segment: CurveSegment) -> dict[str, Any]:
    middle = (segment.output[0] + segment.output[-1]) / 2
    if segment.allowed:
        kind = "allowed"
    elif any(start < middle < end for start, end in unit.zones):
        kind = "zone"
    else:
        kind = "ramp"
    return {
        "kind": kind,
        "fuel": segment.fuel,
        "x": style.rounded(segment.output, 6),
        "y": style.rounded(segment.cost, 6),
    }
