"""A unit's cost curve, as points to draw."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from edcore.arrays import Array
from edcore.case import Case, Fuel, Model, Unit, valve_points

_MAX_ARCHES = 60
"""An arch is the part of a cost curve between two neighbouring valve points."""


class CurveSegment(NamedTuple):
    """A part of a cost curve that uses one fuel, and is either all allowed or all prohibited."""

    fuel: str
    allowed: bool
    output: Array
    cost: Array


def curve_segments(case: Case, unit: Unit) -> list[CurveSegment]:
    """Sample a unit's cost curve, split at each fuel change and each edge of an allowed range."""
    segments = []
    for curve in unit.curves:
        origin = case.valve_point_origin(unit, curve)
        cuts = [p for span in unit.allowed_ranges for p in span if curve.pmin < p < curve.pmax]
        edges = sorted({curve.pmin, curve.pmax, *cuts})
        points = _sample_points(curve, origin)
        for low, high in zip(edges, edges[1:] or edges, strict=False):
            p = np.concatenate([[low], points[(low < points) & (points < high)], [high]])
            cost = (
                (curve.a * p + curve.b) * p
                + curve.c
                + np.abs(curve.e * np.sin(curve.f * (origin - p)))
            )
            allowed = any(start <= low and high <= end for start, end in unit.allowed_ranges)
            segments.append(CurveSegment(curve.fuel, allowed, p, cost))
    return segments


def unit_costs(case: Case, dispatch: Sequence[float]) -> list[float]:
    """Return the cost of each unit at its output in the dispatch."""
    costs: list[float] = Model(case).unit_costs(np.array(dispatch)).tolist()
    return costs


def _sample_points(curve: Fuel, origin: float) -> Array:
    """Choose the outputs at which to draw a curve, including every valve point.

    If the valve points are too close together to draw, evenly spaced arches are drawn instead.
    """
    cusps = valve_points(curve, origin)
    if not len(cusps):
        return np.linspace(curve.pmin, curve.pmax, 40)
    arch_width = np.pi / abs(curve.f)
    arch_starts = np.append(cusps[0] - arch_width, cusps)[:: len(cusps) // _MAX_ARCHES + 1]
    if len(cusps) > _MAX_ARCHES / 2:
        per_arch = 2
    elif len(cusps) > 8:
        per_arch = 8
    else:
        per_arch = 20
    return np.unique(arch_starts[:, None] + arch_width * np.arange(per_arch) / per_arch)
