"""A unit's cost curve and its incremental cost, as points to draw."""

from collections.abc import Iterator, Sequence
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
    """Sample a unit's cost curve, split at each fuel change, zone edge and ramp limit."""
    segments = []
    for curve, allowed, p in _sample_segments(case, unit):
        angle = curve.f * (p - case.valve_point_origin(unit, curve))
        cost = (curve.a * p + curve.b) * p + curve.c + np.abs(curve.e * np.sin(angle))
        segments.append(CurveSegment(curve.fuel, allowed, p, cost))
    return segments


def incremental_cost_segments(case: Case, unit: Unit) -> list[CurveSegment]:
    """Return the segments of `curve_segments`, with the incremental cost in place of the cost.

    It jumps at a valve point, so that output appears twice: with the slope below it and above it.
    """
    segments = []
    for curve, allowed, p in _sample_segments(case, unit):
        origin = case.valve_point_origin(unit, curve)
        # The sign of the sine is constant between two neighbouring outputs.
        signs = np.sign(np.sin(curve.f * ((p[:-1] + p[1:]) / 2 - origin))).repeat(2)
        ends = p.repeat(2)[1:-1]
        valve_slopes = signs * abs(curve.e) * curve.f * np.cos(curve.f * (ends - origin))
        slopes = 2 * curve.a * ends + curve.b + valve_slopes
        is_new = np.append(True, (np.diff(ends) != 0) | (np.diff(slopes) != 0))
        segments.append(CurveSegment(curve.fuel, allowed, ends[is_new], slopes[is_new]))
    return segments


def _sample_segments(case: Case, unit: Unit) -> Iterator[tuple[Fuel, bool, Array]]:
    """Yield each segment's curve, whether the unit may run there, and the outputs to draw."""
    for curve in unit.curves:
        spans = (unit.effective_limits, *unit.zones)
        cuts = [p for span in spans for p in span if curve.pmin < p < curve.pmax]
        edges = sorted({curve.pmin, curve.pmax, *cuts})
        points = _sample_points(curve, case.valve_point_origin(unit, curve))
        for low, high in zip(edges, edges[1:] or edges, strict=False):
            allowed = any(start <= low and high <= end for start, end in unit.allowed_ranges)
            inner = points[(low < points) & (points < high)]
            yield curve, allowed, np.concatenate([[low], inner, [high]])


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
