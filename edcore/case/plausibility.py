"""Whether a case's numbers are believable. Matrices get mis-scaled, and coefficients swapped."""

from collections.abc import Sequence
from statistics import median

from edcore.case.case import Case
from edcore.case.model import Model
from edcore.text import listed, number

MOST_SHARE, LEAST_SHARE = 0.25, 0.0003


def typical_loss(case: Case) -> tuple[float, float]:
    """The loss in MW, and as a share of output, with the demand spread evenly over the ranges."""
    model = Model(case)
    p = model.even_loading()
    loss = float(model.loss(p))
    return loss, loss / float(p.sum()) if p.sum() > 0 else 0.0


def loss_warning(case: Case) -> str | None:
    """Why the losses are not believable, with the likely cause."""
    if case.losses is None:
        return None
    loss, share = typical_loss(case)
    per_unit = case.losses.base_mva is not None
    if share > MOST_SHARE:
        cause = "a scale factor such as 0.001 is missing"
        cause += (
            ", or the base is wrong" if per_unit else ", or B is in per unit and needs its base"
        )
    elif share < 0:
        cause = "a sign is wrong, or B0 lacks its scale factor"
    elif 0 < share < LEAST_SHARE and per_unit:
        cause = "B is already in 1/MW and needs no per-unit base, or it was scaled twice"
    else:
        return None
    return (
        f"The losses would be about {case.scale.power(loss)} MW, or {100 * share:.3g}% of the "
        f"demand; 1% to 10% is usual. Most likely {cause}."
    )


def plausible(
    a: Sequence[float], b: Sequence[float], c: Sequence[float], pmax: Sequence[float]
) -> bool:
    """Whether real curves look like this: at full output neither does the square dwarf the
    linear term, nor is there a constant so small that nobody would have written it."""
    rows = [row for row in zip(a, b, c, pmax, strict=True) if row[1] * row[3]]
    bends = [abs(square * top / slope) for square, slope, _, top in rows if square]
    floors = [abs(constant / (slope * top)) for _, slope, constant, top in rows if constant]
    return median(bends or [0.0]) <= 100 and median(floors or [1.0]) >= 3e-4


def swapped_units(case: Case) -> list[int]:
    """The places of the units whose a and c look as if they were given the wrong way round."""
    sizes = [[(k.a, k.b, k.c, k.pmax) for k in unit.curves] for unit in case.units]
    leanings = [_leaning(own) for own in sizes]
    as_a_whole = _leaning([curve for own in sizes for curve in own])
    return [i for i, own in enumerate(leanings) if own < 0 or (own == 0 and as_a_whole < 0)]


def coefficient_order_warning(case: Case) -> str | None:
    if not (units := [case.units[i] for i in swapped_units(case)]):
        return None
    names = [unit.name for unit in units[:5]] + ["others"] * (len(units) > 5)
    curve = units[0].curves[0]
    return (
        f"Are the quadratic coefficient and the constant swapped for {listed(names)}? "
        f"{units[0].name} has {number(curve.a)}·P² and a constant of {number(curve.c)}. "
        "Many books write the constant first."
    )


def _leaning(curves: Sequence[tuple[float, float, float, float]]) -> int:
    """1 if they are plausible only as given, −1 if only with a and c swapped, and else 0."""
    a, b, c, pmax = zip(*curves, strict=True)
    return plausible(a, b, c, pmax) - plausible(c, b, a, pmax)
