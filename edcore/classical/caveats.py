"""The notes that say when equal incremental cost may not give the optimum."""

import math
from itertools import pairwise

import numpy as np

from edcore.case import Case, Model, Scale, Unit
from edcore.classical.equations import reachable_curves


def lambda_caveats(case: Case, price: float) -> tuple[str, ...]:
    """Return a note for each reason why the dispatch at λ = `price` may not be optimal."""
    units, model = case.units, Model(case)
    ignored = {
        "valve-point effect": [u for u in units if any(k.has_valve_points for k in u.curves)],
        "prohibited zones": [u for u in units if u.allowed_ranges != (u.effective_limits,)],
        "non-convex shape of the cost curves": [u for u in units if not _is_convex(u, case.scale)],
    }
    notes = [
        f"Lambda iteration ignored the {feature} ({_format_names(affected)})."
        for feature, affected in ignored.items()
        if affected
    ]
    curvature = price * model.B
    if model.has_losses and np.linalg.eigvalsh(curvature)[0] < -1e-9 * np.abs(curvature).max():
        notes.append("At this λ the losses are not convex, so equal λ may not be the optimum.")
    return tuple(notes)


def _format_names(units: list[Unit]) -> str:
    names = [unit.name for unit in units]
    if len(names) > 4:
        return f"{', '.join(names[:3])} and {len(names) - 3:,} more"
    return ", ".join(names)


def _is_convex(unit: Unit, scale: Scale) -> bool:
    """Tell whether the quadratic segments are convex, meet, and never fall in slope."""
    curves = reachable_curves(unit)
    for (_, p, a1, b1, c1), (_, _, a2, b2, c2) in pairwise(curves):
        before, after = (a1 * p + b1) * p + c1, (a2 * p + b2) * p + c2
        joined = math.isclose(before, after, abs_tol=1e-6 * scale.cost_unit)
        if not joined or 2 * a1 * p + b1 > 2 * a2 * p + b2 + 1e-9 * scale.price_unit:
            return False
    return all(a >= 0 or low == high for low, high, a, _, _ in curves)
