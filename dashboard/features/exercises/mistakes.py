"""The mistakes that students make, each made on purpose to see whether it gives their answer."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from dashboard.analysis.equal_lambda import loss_blind_dispatch
from edcore.arrays import Array
from edcore.case import Case, Fuel, Model, Unit
from edcore.errors import InputError
from edcore.run import solve

_SWAPS = {
    ("a", "c"): "quadratic and constant",
    ("a", "b"): "quadratic and linear",
    ("b", "c"): "linear and constant",
}


def likely_slips(case: Case, outputs: Array, optimum: Array, tolerance: float) -> list[str]:
    """Those that lead to these outputs. Two together are tried only if no single one does."""

    def leads_there(make: Callable[[], Array]) -> bool:
        with suppress(InputError):  # The slip may leave no problem that can be solved.
            return bool(np.abs(make() - outputs).max() <= tolerance)
        return False

    found = [name for name, make in _slips(case) if leads_there(make)]
    if np.abs(np.sort(outputs) - np.sort(optimum)).max() <= tolerance:
        found.append("outputs given in another order")
    if not found and case.losses:
        lossless = _slips(case.without(losses=True))
        found = [f"losses ignored, and {name}" for name, make in lossless if leads_there(make)]
    return list(dict.fromkeys(found))


def _slips(case: Case) -> Iterator[tuple[str, Callable[[], Array]]]:
    for feature in ("losses", "ramps", "zones", "ripples"):
        if (plainer := case.without(**{feature: True})) != case:
            yield f"{feature} ignored", partial(_optimum, plainer)
    if case.losses:
        yield "penalty factors ignored", lambda: loss_blind_dispatch(Model(case))
    for sides in ((True, True), (True, False), (False, True)):
        yield "a limit ignored", partial(_unlimited, case, *sides)
    yield (
        "a unit fixed at its limit, but the rest not shared again",
        lambda: Model(case).nearest_allowed(_unlimited(case, True, True)),
    )
    for (one, other), which in _SWAPS.items():
        swap = partial(_recosted, case, {one: (other, 1.0), other: (one, 1.0)})
        yield f"{which} coefficients swapped", swap
    yield "the 2 left out of 2·a·P + b", partial(_recosted, case, {"a": ("a", 0.5)})


def _optimum(case: Case) -> Array:
    return np.array(solve(case, "exact", time_limit=1).dispatch)


def _unlimited(case: Case, below: bool, above: bool) -> Array:
    """Equal λ with limits too wide to bind. NaN if none would be broken, for then it is no slip."""
    room = abs(case.demand) + max(unit.pmax - unit.pmin for unit in case.units)
    units = [
        unit
        if unit.fuels
        else replace(unit, pmin=unit.pmin - room * below, pmax=unit.pmax + room * above)
        for unit in case.without(ripples=True, zones=True).units
    ]
    p = _optimum(replace(case, units=tuple(units)))
    kept = all(unit.pmin <= x <= unit.pmax for unit, x in zip(case.units, p, strict=True))
    return np.full_like(p, np.nan) if kept else p


def _recosted(case: Case, taken_from: dict[str, tuple[str, float]]) -> Array:
    """The optimum if each coefficient named were a multiple of another."""

    def changes(curve: Unit | Fuel) -> dict[str, Any]:
        return {name: k * getattr(curve, other) for name, (other, k) in taken_from.items()}

    units = [
        replace(unit, **changes(unit), fuels=tuple(replace(k, **changes(k)) for k in unit.fuels))
        for unit in case.units
    ]
    return _optimum(replace(case, units=tuple(units)))
