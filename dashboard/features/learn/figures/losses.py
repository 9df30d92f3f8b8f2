"""The transmission loss as outputs change, sampled for charts."""

from collections.abc import Sequence

import numpy as np

from edcore.case import Case, Model

Curve = tuple[list[float], list[float]]
"""The x and y values of a line."""

_CURVE_POINTS = 41


def loss_at(case: Case, dispatch: Sequence[float]) -> float:
    return float(Model(case).loss(np.array(dispatch)))


def total_loss_curve(case: Case, dispatch: Sequence[float]) -> Curve:
    """Return total generation and the loss, as all outputs grow together from zero to these."""
    p = np.linspace(0, 1, _CURVE_POINTS)[:, None] * np.array(dispatch)
    return p.sum(axis=1).tolist(), Model(case).loss(p).tolist()


def unit_loss_curves(case: Case, dispatch: Sequence[float]) -> list[Curve]:
    """Return a curve for each unit, of the loss against a change in that unit's output alone.

    The output stays within the unit's limits.
    """
    model = Model(case)
    max_change = float(np.median([unit.pmax - unit.pmin for unit in case.units])) / 2
    curves = []
    for i, unit in enumerate(case.units):
        p = np.tile(np.array(dispatch, dtype=float), (_CURVE_POINTS, 1))
        p[:, i] = np.linspace(dispatch[i] - max_change, dispatch[i] + max_change, _CURVE_POINTS)
        p[:, i] = p[:, i].clip(unit.pmin, unit.pmax)
        curves.append(((p[:, i] - dispatch[i]).tolist(), model.loss(p).tolist()))
    return curves
