"""Individual variants of a case. A released set must come out the same from its seed for ever."""

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.random import Generator

from edcore.case import Case, Fuel, Model, Unit, feasible_box
from edcore.errors import DemandError, InputError
from edcore.method import Result
from edcore.run import solve
from edcore.text import count

Curve = TypeVar("Curve", Unit, Fuel)

SPREAD = 0.1
"""Costs and the demand vary by up to this share."""
_SPREADS = [SPREAD] * 30 + [SPREAD / 2] * 30 + [SPREAD / 4] * 60
"""Of each draw in turn, while none is as hard as the original."""


@dataclass(frozen=True)
class Recipe:
    """All that a set depends on."""

    case: Case
    seed: int
    equally_hard: bool = False

    @cached_property
    def code(self) -> str:
        """Printed on the sheets, so that answers are not marked against another set."""
        case, losses = self.case, self.case.losses
        figures = [case.demand, self.seed, self.equally_hard]
        for unit in case.units:
            figures += [*unit.window, *(edge for zone in unit.zones for edge in zone)]
            figures += [x for k in unit.curves for x in (k.pmin, k.pmax, k.a, k.b, k.c, k.e, k.f)]
        if losses:
            figures += [x for row in (*losses.B, losses.B0) for x in row if x]
            figures += [losses.B00, losses.base_mva or 1]
        digest = hashlib.sha256(repr([float(x) for x in figures]).encode()).digest()
        # Letters, which no spreadsheet takes for a number, and no vowels, which could spell a word.
        return "".join("BCDFGHJKMNPRSTVZ"[byte % 16] for byte in digest[:5])


class Exercise(NamedTuple):
    number: int
    case: Case
    optimum: Result
    by_lambda: Result


def exercise(recipe: Recipe, number: int) -> Exercise:
    """Depends only on its arguments, so asking for more variants leaves the first unchanged."""
    rng = np.random.default_rng([recipe.seed, number])
    for spread in _SPREADS:
        units = tuple(_varied_unit(unit, rng, spread) for unit in recipe.case.units)
        case = replace(
            recipe.case, name=f"Variant {number}", source="", description="", units=units
        )
        case = _with_another_demand(case, rng, spread)
        optimum = _optimum(case)
        if not recipe.equally_hard or _hardness(optimum) == _hardness(_optimum(recipe.case)):
            return Exercise(number, case, optimum, solve(case, "lambda"))
    raise InputError(
        f"No draw for variant {number} had {count(_hardness(_optimum(recipe.case)), 'unit')} at a "
        "limit, as the case has. It is on an edge: change its demand a little."
    )


def binding_limits(result: Result) -> int:
    """The units held by a limit, a ramp limit or a zone."""
    return sum(unit.binding not in ("", "valve point", "fuel change") for unit in result.units)


def _hardness(optimum: Result) -> int:
    if not optimum.proven:
        raise InputError("Variants of a case this hard to prove cannot be made equally hard.")
    return binding_limits(optimum)


@lru_cache(maxsize=2)
def _optimum(case: Case) -> Result:
    return solve(case, "exact", time_limit=10)


def _varied_unit(unit: Unit, rng: Generator, spread: float) -> Unit:
    """One factor for all of a unit's fuels, so that their curves still meet as they did."""
    if not unit.fuels:
        return _scaled(unit, rng.uniform(1 - spread, 1 + spread, 3).tolist())
    factors = [float(rng.uniform(1 - spread, 1 + spread))] * 3
    return replace(unit, fuels=tuple(_scaled(fuel, factors, digits=8) for fuel in unit.fuels))


def _scaled(curve: Curve, factors: list[float], digits: int = 3) -> Curve:
    a, b, c = (
        float(f"{v * k:.{digits}g}")
        for v, k in zip((curve.a, curve.b, curve.c), factors, strict=True)
    )
    return replace(curve, a=a, b=b, c=c)


def _with_another_demand(case: Case, rng: Generator, spread: float) -> Case:
    """Costs do not bear on feasibility, so the original demand is always there to fall back on."""
    for demand in case.demand * rng.uniform(1 - spread, 1 + spread, 30):
        other = replace(case, demand=float(round(demand) if demand > 100 else f"{demand:.3g}"))
        try:
            feasible_box(Model(other))
        except DemandError:
            continue
        return other
    return case
