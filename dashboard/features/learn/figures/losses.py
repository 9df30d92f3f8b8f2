"""What the loss formula gives as outputs change."""

from collections.abc import Sequence

import numpy as np

from edcore.case import Case, Model

Curve = tuple[list[float], list[float]]

_DRAWN = 41


def loss_at(case: Case, dispatch: Sequence[float]) -> float:
    return float(Model(case).loss(np.array(dispatch)))


def in_proportion(case: Case, dispatch: Sequence[float]) -> Curve:
    """Total generation and the loss, as all outputs grow together from none to these."""
    p = np.linspace(0, 1, _DRAWN)[:, None] * np.array(dispatch)
    return p.sum(axis=1).tolist(), Model(case).loss(p).tolist()


def one_by_one(case: Case, dispatch: Sequence[float]) -> list[Curve]:
    """For each unit, a change in its output within its limits, and the loss. The rest stay put."""
    model, curves = Model(case), []
    reach = float(np.median([unit.pmax - unit.pmin for unit in case.units])) / 2
    for i, unit in enumerate(case.units):
        p = np.tile(np.array(dispatch, dtype=float), (_DRAWN, 1))
        p[:, i] = np.linspace(dispatch[i] - reach, dispatch[i] + reach, _DRAWN)
        p[:, i] = p[:, i].clip(unit.pmin, unit.pmax)
        curves.append(((p[:, i] - dispatch[i]).tolist(), model.loss(p).tolist()))
    return curves
