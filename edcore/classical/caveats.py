"""Where equal λ need not be the optimum."""

import math
from itertools import pairwise

import numpy as np

from edcore.case import Case, Model, Scale, Unit
from edcore.classical.equations import reachable_curves


def lambda_caveats(case: Case, price: float) -> tuple[str, ...]:
    """What keeps the method's dispatch from being trusted as the optimum of this case."""
    units, model = case.units, Model(case)
    unseen = {
        "valve-point ripples": [u for u in units if any(k.has_ripple for k in u.curves)],
        "prohibited zones": [u for u in units if u.ranges != (u.window,)],
        "non-convex shape of the cost curves": [u for u in units if not _convex(u, case.scale)],
    }
    notes = [
        f"Lambda iteration ignored the {what} ({_some(which)})."
        for what, which in unseen.items()
        if which
    ]
    bend = price * model.B
    if model.lossy and np.linalg.eigvalsh(bend)[0] < -1e-9 * np.abs(bend).max():
        notes.append("At this λ the losses are not convex, so equal λ need not be the optimum.")
    return tuple(notes)


def _some(units: list[Unit]) -> str:
    more = f" and {len(units) - 3:,} more" if len(units) > 4 else ""
    return ", ".join(unit.name for unit in units[: 3 if more else 4]) + more


def _convex(unit: Unit, scale: Scale) -> bool:
    curves = reachable_curves(unit)
    for (_, p, a1, b1, c1), (_, _, a2, b2, c2) in pairwise(curves):
        before, after = (a1 * p + b1) * p + c1, (a2 * p + b2) * p + c2
        joined = math.isclose(before, after, abs_tol=1e-6 * scale.cost_unit)
        if not joined or 2 * a1 * p + b1 > 2 * a2 * p + b2 + 1e-9 * scale.price_unit:
            return False
    return all(a >= 0 or low == high for low, high, a, _, _ in curves)
