"""Individual variants of a case, for exercise sets.

A released set must always come out the same from its seed, so the random draws must not change.
"""

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.random import Generator

from edcore.case import Binding, Case, Fuel, Model, Unit, require_feasible_box
from edcore.errors import DemandError, InputError
from edcore.method import Result
from edcore.run import solve
from edcore.text import count

Curve = TypeVar("Curve", Unit, Fuel)

MAX_VARIATION = 0.1
"""The largest fraction by which a variant's cost coefficients and demand differ from the case's."""
_VARIATIONS = [MAX_VARIATION] * 30 + [MAX_VARIATION / 2] * 30 + [MAX_VARIATION / 4] * 60
"""The variation of each successive attempt to draw a variant as hard as the original."""
_NOT_LIMITS = (Binding.NONE, Binding.VALVE_POINT, Binding.FUEL_CHANGE)


@dataclass(frozen=True)
class Recipe:
    """Everything that determines an exercise set."""

    case: Case
    seed: int
    equally_hard: bool = False
    """Whether each variant's optimum must have as many binding limits as the case's."""

    @cached_property
    def code(self) -> str:
        """The set's five-letter code, printed on its sheets so that two sets are not confused."""
        case, losses = self.case, self.case.losses
        values = [case.demand, self.seed, self.equally_hard]
        for unit in case.units:
            values += [*unit.effective_limits, *(edge for zone in unit.zones for edge in zone)]
            for curve in unit.curves:
                values += [curve.pmin, curve.pmax, curve.a, curve.b, curve.c, curve.e, curve.f]
        if losses:
            values += [x for row in (*losses.B, losses.B0) for x in row if x]
            values += [losses.B00, losses.base_mva or 1]
        digest = hashlib.sha256(repr([float(x) for x in values]).encode()).digest()
        # No spreadsheet reads letters as a number, and without vowels they cannot spell a word.
        return "".join("BCDFGHJKMNPRSTVZ"[byte % 16] for byte in digest[:5])


class Exercise(NamedTuple):
    """One variant of a set, with its optimum and the result of lambda iteration on it."""

    number: int
    case: Case
    optimum: Result
    by_lambda: Result


def make_variant(recipe: Recipe, number: int) -> Exercise:
    """Make and solve the variant with this number.

    It depends only on the arguments, so asking for more variants leaves the first ones unchanged.
    """
    rng = np.random.default_rng([recipe.seed, number])
    for variation in _VARIATIONS:
        units = tuple(_vary_unit(unit, rng, variation) for unit in recipe.case.units)
        case = replace(
            recipe.case, name=f"Variant {number}", source="", description="", units=units
        )
        case = _vary_demand(case, rng, variation)
        optimum = _optimum(case)
        if not recipe.equally_hard or _difficulty(optimum) == _difficulty(_optimum(recipe.case)):
            return Exercise(number, case, optimum, solve(case, "lambda"))
    units_at_limits = count(_difficulty(_optimum(recipe.case)), "unit")
    raise InputError(
        f"No attempt at variant {number} had {units_at_limits} at a limit, as the case has. That "
        "number is sensitive to small changes in this case, so change its demand a little."
    )


def count_binding_limits(result: Result) -> int:
    """Count the units that are at an output limit, a ramp limit or a prohibited zone's edge."""
    return sum(unit.binding not in _NOT_LIMITS for unit in result.units)


def _difficulty(optimum: Result) -> int:
    if not optimum.proven:
        raise InputError(
            "The variants cannot be made equally hard, because this case's optimum is too hard "
            "to prove."
        )
    return count_binding_limits(optimum)


@lru_cache(maxsize=2)
def _optimum(case: Case) -> Result:
    return solve(case, "exact", time_limit=10)


def _vary_unit(unit: Unit, rng: Generator, variation: float) -> Unit:
    """Scale a unit's a, b and c by random factors.

    A unit with several fuels has one factor for all of them, so that their curves still meet.
    """
    if not unit.fuels:
        return _scale_costs(unit, rng.uniform(1 - variation, 1 + variation, 3).tolist())
    factors = [float(rng.uniform(1 - variation, 1 + variation))] * 3
    return replace(unit, fuels=tuple(_scale_costs(fuel, factors, digits=8) for fuel in unit.fuels))


def _scale_costs(curve: Curve, factors: list[float], digits: int = 3) -> Curve:
    a, b, c = (
        float(f"{coefficient * factor:.{digits}g}")
        for coefficient, factor in zip((curve.a, curve.b, curve.c), factors, strict=True)
    )
    return replace(curve, a=a, b=b, c=c)


def _vary_demand(case: Case, rng: Generator, variation: float) -> Case:
    """Return the case with a random demand that can be met, or unchanged if none is found.

    Costs do not affect feasibility, so the original demand can always be met.
    """
    for demand in case.demand * rng.uniform(1 - variation, 1 + variation, 30):
        candidate = replace(case, demand=float(round(demand) if demand > 100 else f"{demand:.3g}"))
        try:
            require_feasible_box(Model(candidate))
        except DemandError:
            continue
        return candidate
    return case
