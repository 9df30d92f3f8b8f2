"""A unit's cost curve, as a formula to read."""

from edcore.case import Case
from edcore.case.equipment import Unit
from edcore.files.numbers import typed


def formula(case: Case, unit: Unit) -> str:
    """Such as "0.002·P² + 7.9·P + 561 $/h from 150 to 600 MW"."""
    curve = unit.curves[0]
    terms = [
        f"{typed(value)}{power}"
        for value, power in ((curve.a, "·P²"), (curve.b, "·P"), (curve.c, ""))
        if value
    ]
    if curve.has_ripple:
        origin = typed(case.ripple_start(unit, curve))
        terms.append(f"|{typed(curve.e)}·sin({typed(curve.f)}·({origin} − P))|")
    total = " + ".join(terms or ["0"]).replace("+ -", "− ")
    fuel = f" on fuel {curve.fuel}" if unit.fuels else ""
    return f"{total} {case.currency}/h from {typed(curve.pmin)} to {typed(curve.pmax)} MW{fuel}"
