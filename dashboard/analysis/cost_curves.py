"""A unit's cost curve, as points to draw."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from edcore.arrays import Array
from edcore.case import Case, Fuel, Model, Unit, valve_points

_MOST_ARCHES = 60


class Stretch(NamedTuple):
    """Part of a curve on one fuel, either all allowed or all not."""

    fuel: str
    allowed: bool
    output: Array
    cost: Array


def stretches(case: Case, unit: Unit) -> list[Stretch]:
    found = []
    for curve in unit.curves:
        origin = case.ripple_start(unit, curve)
        cuts = [p for span in unit.ranges for p in span if curve.pmin < p < curve.pmax]
        edges = sorted({curve.pmin, curve.pmax, *cuts})
        points = _sample_points(curve, origin)
        for low, high in zip(edges, edges[1:] or edges, strict=False):
            p = np.concatenate([[low], points[(low < points) & (points < high)], [high]])
            cost = (
                (curve.a * p + curve.b) * p
                + curve.c
                + np.abs(curve.e * np.sin(curve.f * (origin - p)))
            )
            allowed = any(start <= low and high <= end for start, end in unit.ranges)
            found.append(Stretch(curve.fuel, allowed, p, cost))
    return found


def unit_costs(case: Case, dispatch: Sequence[float]) -> list[float]:
    costs: list[float] = Model(case).unit_costs(np.array(dispatch)).tolist()
    return costs


def _sample_points(curve: Fuel, origin: float) -> Array:
    """Through every valve point; of a ripple too fine to draw, through evenly chosen ones."""
    dips = valve_points(curve, origin)
    even = np.linspace(curve.pmin, curve.pmax, 40)
    if not len(dips):
        return even
    arch = np.pi / abs(curve.f)
    chosen = np.append(dips[0] - arch, dips)[:: len(dips) // _MOST_ARCHES + 1]
    per_arch = 2 if len(dips) > _MOST_ARCHES / 2 else 8 if len(dips) > 8 else 20
    return np.unique(chosen[:, None] + arch * np.arange(per_arch) / per_arch)
