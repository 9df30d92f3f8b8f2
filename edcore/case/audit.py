"""Checking a dispatch: its cost, its losses and the constraints that it violates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from edcore.arguments import is_within
from edcore.arrays import Array
from edcore.case.binding import Binding
from edcore.case.case import Case, require_case
from edcore.case.equipment import Unit
from edcore.case.model import Model, valve_points
from edcore.case.scale import Scale
from edcore.errors import InputError
from edcore.limits import MAX_MW
from edcore.text import count, number


@dataclass(frozen=True)
class UnitReport:
    """One unit's output in MW and cost in $/h, in a checked dispatch."""

    name: str
    output: float
    cost: float
    fuel: str
    """Empty for a unit without fuel segments."""
    binding: str
    """A `Binding` value: the limit or valve point that the unit is at, or the limit it violates."""


@dataclass(frozen=True)
class Audit:
    """A dispatch with its cost and the constraints that it violates, as `check` returns it.

    Attributes:
        dispatch: Each unit's output in MW.
        cost: The total cost in $/h.
        loss: The transmission loss in MW.
        mismatch: Generation minus demand and loss, in MW. It is positive for a surplus.
        violations: A sentence for each violated constraint.
        units: For each unit, its `name`, `output` (MW), `cost` ($/h), `fuel` and `binding`.
            `binding` names the limit that it is at or violates, or "valve point", or is empty.
        scale: The case's tolerances and number formats, for edcore's own use.

    Example:
        >>> import edcore
        >>> audit = edcore.check(edcore.load("three-smooth"), [600, 150, 100])
        >>> audit.feasible, audit.units[0].binding
        (True, 'maximum')
    """

    dispatch: tuple[float, ...]
    cost: float
    loss: float
    mismatch: float
    violations: tuple[str, ...]
    units: tuple[UnitReport, ...]
    scale: Scale = field(default=Scale(), repr=False)

    @property
    def feasible(self) -> bool:
        """Whether the dispatch violates no constraint."""
        return not self.violations

    def to_dict(self) -> dict[str, Any]:
        """Return the figures that the commands print with `--json`."""
        names = ("dispatch", "cost", "loss", "mismatch", "feasible", "violations")
        return {name: getattr(self, name) for name in names}


def check(
    case: Case,
    dispatch: Sequence[float] | Array,
    *,
    tolerance: float | None = None,
    balance_tolerance: float | None = None,
) -> Audit:
    """Compute the cost of a dispatch, and test it against the constraints of one hour.

    The hour is at `case.demand`, with every unit on. The load profile, spinning reserve and unit
    commitment data are not checked.

    Args:
        case: The case to check against.
        dispatch: Each unit's output in MW, in the order of `case.units`.
        tolerance: How far an output may violate a limit, in MW. By default it follows the size
            of the case, and is 1e-6 for the samples.
        balance_tolerance: The largest mismatch allowed, in MW. By default it is `tolerance`.

    Returns:
        An `Audit`. An infeasible dispatch is not an error: see `violations`.

    Raises:
        InputError: There is not one finite output for each unit, or a tolerance is negative.

    Example:
        >>> import edcore
        >>> edcore.check(edcore.load("three-smooth"), [400, 300, 140]).violations
        ('Generation is 10 MW short of demand.',)
    """
    require_case(case)
    for name, value in (("tolerance", tolerance), ("balance tolerance", balance_tolerance)):
        if value is not None and not is_within(value, 0):
            raise InputError(f"The {name} is {value!r:.40}. Give a number of MW, 0 or more.")
    tolerance = case.scale.tolerance if tolerance is None else tolerance
    p = _read_outputs(case, dispatch)
    model = Model(case)
    costs, mismatch = model.unit_costs(p), float(model.mismatch(p))
    violations, reports = [], []
    if abs(mismatch) > (tolerance if balance_tolerance is None else balance_tolerance):
        direction = "above" if mismatch > 0 else "short of"
        target = "demand plus loss" if model.has_losses else "demand"
        amount = number(float(f"{abs(mismatch):.4g}"))
        violations.append(f"Generation is {amount} MW {direction} {target}.")
    for unit, curve, output, cost in zip(
        case.units, model.curves_used(p), p.tolist(), costs.tolist(), strict=True
    ):
        violated = list(_find_violations(unit, output, tolerance))
        violations += [
            f"{unit.name}: {number(output)} MW is {kind} {limit}." for kind, limit in violated
        ]
        points = valve_points(curve, case.valve_point_origin(unit, curve))
        near = min(case.scale.binding_tolerance, 1e-4 * (unit.pmax - unit.pmin))
        if violated:
            binding = violated[0].kind
        else:
            binding = _find_binding(unit, output, points, near)
            binding = binding or _find_binding(unit, output, points, tolerance)
        reports.append(UnitReport(unit.name, output, cost, curve.fuel, binding.value))
    return Audit(
        dispatch=tuple(p.tolist()),
        cost=float(costs.sum()),
        loss=float(model.loss(p)),
        mismatch=mismatch,
        violations=tuple(violations),
        units=tuple(reports),
        scale=case.scale,
    )


def _read_outputs(case: Case, dispatch: Sequence[float] | Array) -> Array:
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


class _Violation(NamedTuple):
    kind: Binding
    limit: str
    """The end of the message, such as "of 200 MW"."""


def _find_violations(unit: Unit, output: float, tolerance: float) -> Iterator[_Violation]:
    floor, ceiling = unit.ramp_range
    for kind, low in ((Binding.BELOW_MINIMUM, unit.pmin), (Binding.BELOW_RAMP_DOWN, floor)):
        if output < low - tolerance:
            yield _Violation(kind, f"of {number(low)} MW")
    for kind, high in ((Binding.ABOVE_MAXIMUM, unit.pmax), (Binding.ABOVE_RAMP_UP, ceiling)):
        if output > high + tolerance:
            yield _Violation(kind, f"of {number(high)} MW")
    for start, end in unit.zones:
        if start + tolerance < output < end - tolerance:
            yield _Violation(Binding.INSIDE_ZONE, f"from {number(start)} to {number(end)} MW")


def _find_binding(unit: Unit, output: float, valve_outputs: Array, tolerance: float) -> Binding:
    """Return the first kind of limit that the output is at, to within the tolerance."""
    floor, ceiling = unit.ramp_range
    limits = {
        Binding.FIXED_OUTPUT: [unit.pmin] if unit.pmin == unit.pmax else [],
        Binding.MINIMUM: [unit.pmin],
        Binding.MAXIMUM: [unit.pmax],
        Binding.RAMP_DOWN: [floor],
        Binding.RAMP_UP: [ceiling],
        Binding.ZONE_EDGE: [edge for zone in unit.zones for edge in zone],
        Binding.FUEL_CHANGE: [curve.pmin for curve in unit.curves[1:]],
        Binding.VALVE_POINT: valve_outputs.tolist(),
    }
    for binding, outputs in limits.items():
        if any(abs(output - p) <= tolerance for p in outputs):
            return binding
    return Binding.NONE
