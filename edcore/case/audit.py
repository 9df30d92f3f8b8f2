"""Price a dispatch and list what it breaks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from edcore.arguments import is_within
from edcore.arrays import Array
from edcore.case.case import Case, require_case
from edcore.case.equipment import Unit
from edcore.case.model import Model, valve_points
from edcore.case.scale import Scale
from edcore.errors import InputError
from edcore.limits import MAX_MW
from edcore.text import count, number


@dataclass(frozen=True)
class UnitReport:
    name: str
    output: float
    cost: float
    fuel: str
    """Empty for a unit without fuel segments."""
    binding: str
    """The limit that the unit stands at or breaks, or "valve point"; empty when it is free."""


@dataclass(frozen=True)
class Audit:
    dispatch: tuple[float, ...]
    cost: float
    loss: float
    mismatch: float
    """Generation less demand and loss, in MW: positive for a surplus."""
    violations: tuple[str, ...]
    units: tuple[UnitReport, ...]
    scale: Scale = field(default=Scale(), repr=False)
    """The case's."""

    @property
    def feasible(self) -> bool:
        return not self.violations

    def to_dict(self) -> dict[str, Any]:
        """The figures as the commands print them with `--json`."""
        names = ("dispatch", "cost", "loss", "mismatch", "feasible", "violations")
        return {name: getattr(self, name) for name in names}


def check(
    case: Case,
    dispatch: Sequence[float] | Array,
    *,
    tolerance: float | None = None,
    balance_tolerance: float | None = None,
) -> Audit:
    """Price a dispatch. `tolerance`, in MW, is for each unit and by default the balance too.

    Unless given, it follows the size of the case, and is 1e-6 for the samples.
    """
    require_case(case)
    for name, given in (("tolerance", tolerance), ("balance tolerance", balance_tolerance)):
        if given is not None and not is_within(given, 0):
            raise InputError(f"The {name} is {given!r:.40}. Give a number of MW, 0 or more.")
    tolerance = case.scale.tolerance if tolerance is None else tolerance
    p = _outputs(case, dispatch)
    model = Model(case)
    costs, mismatch = model.unit_costs(p), float(model.mismatch(p))
    violations, reports = [], []
    if abs(mismatch) > (tolerance if balance_tolerance is None else balance_tolerance):
        violations.append(
            f"Generation is {number(float(f'{abs(mismatch):.4g}'))} MW "
            f"{'above' if mismatch > 0 else 'short of'} demand{' plus loss' * model.lossy}."
        )
    for unit, curve, output, cost in zip(
        case.units, model.curves_used(p), p.tolist(), costs.tolist(), strict=True
    ):
        broken = list(_broken(unit, output, tolerance))
        violations += [f"{unit.name}: {number(output)} MW is {how} {at}." for how, at in broken]
        dips = valve_points(curve, case.ripple_start(unit, curve))
        near = min(case.scale.near, 1e-4 * (unit.pmax - unit.pmin))
        held = _binding(unit, output, dips, near) or _binding(unit, output, dips, tolerance)
        binding = broken[0][0] if broken else held
        reports.append(UnitReport(unit.name, output, cost, curve.fuel, binding))
    return Audit(
        dispatch=tuple(p.tolist()),
        cost=float(costs.sum()),
        loss=float(model.loss(p)),
        mismatch=mismatch,
        violations=tuple(violations),
        units=tuple(reports),
        scale=case.scale,
    )


def _outputs(case: Case, dispatch: Sequence[float] | Array) -> Array:
    try:
        p = np.array(dispatch, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"The dispatch is {dispatch!r:.60}. Give a list with a number of MW for each unit."
        ) from None
    if p.shape != (len(case.units),):
        raise InputError(
            f"The dispatch has {count(p.size, 'output')} but the case has "
            f"{count(len(case.units), 'unit')}. Give one output for each unit, in order."
        )
    for unit, output in zip(case.units, p, strict=True):
        if not abs(output) <= 2 * MAX_MW:
            raise InputError(f"{unit.name}: the output is {output}. Give a finite number of MW.")
    return p


def _broken(unit: Unit, output: float, tolerance: float) -> Iterator[tuple[str, str]]:
    floor, ceiling = unit.ramp_reach
    for name, low in (("minimum", unit.pmin), ("ramp-down limit", floor)):
        if output < low - tolerance:
            yield f"below its {name}", f"of {number(low)} MW"
    for name, high in (("maximum", unit.pmax), ("ramp-up limit", ceiling)):
        if output > high + tolerance:
            yield f"above its {name}", f"of {number(high)} MW"
    for start, end in unit.zones:
        if start + tolerance < output < end - tolerance:
            yield "inside a prohibited zone", f"from {number(start)} to {number(end)} MW"


def _binding(unit: Unit, output: float, dips: Array, near: float) -> str:
    floor, ceiling = unit.ramp_reach
    marks = {
        "fixed output": [unit.pmin] if unit.pmin == unit.pmax else [],
        "minimum": [unit.pmin],
        "maximum": [unit.pmax],
        "ramp-down limit": [floor],
        "ramp-up limit": [ceiling],
        "zone edge": [edge for zone in unit.zones for edge in zone],
        "fuel change": [curve.pmin for curve in unit.curves[1:]],
        "valve point": dips.tolist(),
    }
    return next(
        (name for name, at in marks.items() if any(abs(output - p) <= near for p in at)), ""
    )
