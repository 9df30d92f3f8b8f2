"""A unit's cost curve, as a formula to read."""

from edcore.case import Case, Fuel, Unit
from edcore.formats import numbers


def formula(case: Case, unit: Unit) -> str:
    """Such as "0.002·P² + 7.9·P + 561 $/h from 150 to 600 MW"."""
    curve = unit.curves[0]
    fuel = f" on fuel {curve.fuel}" if unit.fuels else ""
    span = f"from {numbers.typed(curve.pmin)} to {numbers.typed(curve.pmax)} MW"
    return f"{cost_formula(case, unit, curve)} {case.currency}/h {span}{fuel}"


def cost_formula(case: Case, unit: Unit, curve: Fuel, *, constant_first: bool = False) -> str:
    a, b, c, e, f = (
        numbers.typed(value or None) for value in (curve.a, curve.b, curve.c, curve.e, curve.f)
    )
    origin = numbers.typed(case.ripple_start(unit, curve))
    return written(a, b, c, (e, f, origin), constant_first=constant_first)


def written(a: str, b: str, c: str, ripple: tuple[str, str, str], *, constant_first: bool) -> str:
    """From the text of each coefficient, and of a ripple's e, f and origin. Empty ones go."""
    terms = [f"{text}{power}" for text, power in ((a, "·P²"), (b, "·P"), (c, "")) if text]
    terms = terms[::-1] if constant_first else terms
    if all(ripple):
        terms.append("|{}·sin({}·({} − P))|".format(*ripple))
    return " + ".join(terms or ["0"]).replace("+ -", "− ")
