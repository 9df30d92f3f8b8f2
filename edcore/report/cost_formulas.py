"""A unit's cost curve, as a formula to read."""

from edcore.case import Case, Fuel, Unit
from edcore.formats import numbers


def describe_unit_cost(case: Case, unit: Unit) -> str:
    """Describe a unit's first curve, such as "0.002·P² + 7.9·P + 561 $/h from 150 to 600 MW"."""
    curve = unit.curves[0]
    fuel = f" on fuel {curve.fuel}" if unit.fuels else ""
    limits = f"from {numbers.format_exact(curve.pmin)} to {numbers.format_exact(curve.pmax)} MW"
    return f"{cost_formula(case, unit, curve)} {case.currency}/h {limits}{fuel}"


def cost_formula(case: Case, unit: Unit, curve: Fuel, *, constant_first: bool = False) -> str:
    """Write one of a unit's cost curves as a formula, with any valve-point term."""
    a, b, c, e, f = (
        numbers.format_exact(value or None)
        for value in (curve.a, curve.b, curve.c, curve.e, curve.f)
    )
    origin = numbers.format_exact(case.valve_point_origin(unit, curve))
    return format_cost_formula(a, b, c, (e, f, origin), constant_first=constant_first)


def format_cost_formula(
    a: str, b: str, c: str, valve_point: tuple[str, str, str], *, constant_first: bool
) -> str:
    """Write a cost formula from the text of its coefficients, leaving out those that are empty.

    `valve_point` holds e, f, and the output at which the valve-point term is zero.
    """
    terms = [f"{text}{power}" for text, power in ((a, "·P²"), (b, "·P"), (c, "")) if text]
    if constant_first:
        terms.reverse()
    if all(valve_point):
        terms.append("|{}·sin({}·({} − P))|".format(*valve_point))
    return " + ".join(terms or ["0"]).replace("+ -", "− ")
