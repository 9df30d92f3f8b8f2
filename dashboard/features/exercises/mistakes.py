"""Common mistakes of students. Each is made on purpose, to see whether it gives their answer."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from dashboard.analysis.equal_lambda import dispatch_ignoring_losses
from edcore.arrays import Array
from edcore.case import Case, Fuel, Model, Unit
from edcore.errors import InputError
from edcore.run import solve

_FEATURES = {
    "losses": "losses",
    "ramps": "ramp limits",
    "zones": "prohibited zones",
    "ripples": "valve-point effect",
}
"""The name on screen for each keyword of `Case.without`."""
_SWAPS = {
    ("a", "c"): "quadratic and constant",
    ("a", "b"): "quadratic and linear",
    ("b", "c"): "linear and constant",
}


def likely_mistakes(case: Case, outputs: Array, optimum: Array, tolerance: float) -> list[str]:
    """Return the descriptions of the mistakes that lead to these outputs.

    If no single mistake does, each is tried again together with ignoring the losses.
    """

    def gives_outputs(solve_wrongly: Callable[[], Array]) -> bool:
        with suppress(InputError):  # The mistake may leave a problem that cannot be solved.
            return bool(np.abs(solve_wrongly() - outputs).max() <= tolerance)
        return False

    mistakes = [name for name, solver in _mistaken_solvers(case) if gives_outputs(solver)]
    if np.abs(np.sort(outputs) - np.sort(optimum)).max() <= tolerance:
        mistakes.append("outputs given in another order")
    if not mistakes and case.losses:
        mistakes = [
            f"losses ignored, and {name}"
            for name, solver in _mistaken_solvers(case.without(losses=True))
            if gives_outputs(solver)
        ]
    return list(dict.fromkeys(mistakes))


def _mistaken_solvers(case: Case) -> Iterator[tuple[str, Callable[[], Array]]]:
    """Yield each mistake's description, and a function that returns the outputs that it gives."""
    for keyword, feature in _FEATURES.items():
        simplified = case.without(**{keyword: True})
        if simplified != case:
            yield f"{feature} ignored", partial(_optimal_outputs, simplified)
    if case.losses:
        yield "penalty factors ignored", lambda: dispatch_ignoring_losses(Model(case))
    for lower, upper in ((True, True), (True, False), (False, True)):
        yield "a limit ignored", partial(_solve_ignoring_limits, case, lower=lower, upper=upper)
    yield (
        "a unit fixed at its limit, but the others not dispatched again",
        lambda: Model(case).nearest_allowed(_solve_ignoring_limits(case, lower=True, upper=True)),
    )
    for (one, other), names in _SWAPS.items():
        swap = {one: (other, 1.0), other: (one, 1.0)}
        yield f"{names} coefficients swapped", partial(_solve_with_coefficients, case, swap)
    yield "the 2 left out of 2·a·P + b", partial(_solve_with_coefficients, case, {"a": ("a", 0.5)})


def _optimal_outputs(case: Case) -> Array:
    return np.array(solve(case, "exact", time_limit=1).dispatch)


def _solve_ignoring_limits(case: Case, *, lower: bool, upper: bool) -> Array:
    """Return the equal-λ dispatch with the lower or upper limits made too wide to bind.

    The outputs are NaN if they violate no limit, since ignoring the limits is then no mistake.
    """
    margin = abs(case.demand) + max(unit.pmax - unit.pmin for unit in case.units)

    def widen(unit: Unit) -> Unit:
        if unit.fuels:
            return unit
        pmin = unit.pmin - margin if lower else unit.pmin
        pmax = unit.pmax + margin if upper else unit.pmax
        return replace(unit, pmin=pmin, pmax=pmax)

    units = tuple(map(widen, case.without(ripples=True, zones=True).units))
    p = _optimal_outputs(replace(case, units=units))
    within_limits = all(unit.pmin <= x <= unit.pmax for unit, x in zip(case.units, p, strict=True))
    return np.full_like(p, np.nan) if within_limits else p


def _solve_with_coefficients(case: Case, replacements: dict[str, tuple[str, float]]) -> Array:
    """Return the optimal outputs after replacing cost coefficients.

    `replacements` maps a coefficient's name to the coefficient that replaces it, and a factor.
    """

    def changes(curve: Unit | Fuel) -> dict[str, Any]:
        return {
            name: factor * getattr(curve, source) for name, (source, factor) in replacements.items()
        }

    units = []
    for unit in case.units:
        fuels = tuple(replace(fuel, **changes(fuel)) for fuel in unit.fuels)
        units.append(replace(unit, **changes(unit), fuels=fuels))
    return _optimal_outputs(replace(case, units=tuple(units)))
