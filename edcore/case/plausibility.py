"""Warnings about two common mistakes: a wrongly scaled B matrix, and swapped coefficients."""

from collections.abc import Sequence
from statistics import median

from edcore.case.case import Case
from edcore.case.model import Model
from edcore.text import join_words, number

_MAX_LOSS_SHARE, _MIN_LOSS_SHARE = 0.25, 0.0003


def typical_loss(case: Case) -> tuple[float, float]:
    """Return the loss in MW, and as a share of output, with the units evenly loaded."""
    model = Model(case)
    p = model.even_loading()
    loss = float(model.loss(p))
    return loss, loss / float(p.sum()) if p.sum() > 0 else 0.0


def loss_warning(case: Case) -> str | None:
    """Return a warning with the likely cause if the losses are implausible, or else None."""
    if case.losses is None:
        return None
    loss, share = typical_loss(case)
    per_unit = case.losses.base_mva is not None
    if share > _MAX_LOSS_SHARE:
        cause = "a scale factor such as 0.001 is missing"
        cause += (
            ", or the base is wrong" if per_unit else ", or B is in per unit and needs its base"
        )
    elif share < 0:
        cause = "a sign is wrong, or B0 lacks its scale factor"
    elif 0 < share < _MIN_LOSS_SHARE and per_unit:
        cause = "B is already in 1/MW and needs no per-unit base, or it was scaled twice"
    else:
        return None
    return (
        f"The losses would be about {case.scale.format_power(loss)} MW, or {100 * share:.3g}% of "
        "the "
        f"demand; 1% to 10% is usual. Most likely {cause}."
    )


def is_plausible_cost(
    a: Sequence[float], b: Sequence[float], c: Sequence[float], pmax: Sequence[float]
) -> bool:
    """Tell whether these coefficients look like those of real cost curves.

    At full output, the median quadratic term must be at most 100 times the linear term, and the
    median constant must not be so small that nobody would have written it.
    """
    quadratic_ratios, constant_ratios = [], []
    for quadratic, linear, constant, output in zip(a, b, c, pmax, strict=True):
        if linear * output and quadratic:
            quadratic_ratios.append(abs(quadratic * output / linear))
        if linear * output and constant:
            constant_ratios.append(abs(constant / (linear * output)))
    return median(quadratic_ratios or [0.0]) <= 100 and median(constant_ratios or [1.0]) >= 3e-4


def find_swapped_units(case: Case) -> list[int]:
    """Return the indices of the units whose a and c look swapped."""
    by_unit = [[(k.a, k.b, k.c, k.pmax) for k in unit.curves] for unit in case.units]
    overall = _order_evidence([curve for curves in by_unit for curve in curves])
    return [i for i, curves in enumerate(by_unit) if (_order_evidence(curves) or overall) < 0]


def coefficient_order_warning(case: Case) -> str | None:
    """Return a warning if any unit's a and c look swapped, or else None."""
    if not (units := [case.units[i] for i in find_swapped_units(case)]):
        return None
    names = [unit.name for unit in units[:5]]
    if len(units) > 5:
        names.append("others")
    curve = units[0].curves[0]
    return (
        f"Are the quadratic coefficient and the constant swapped for {join_words(names)}? "
        f"{units[0].name} has {number(curve.a)}·P² and a constant of {number(curve.c)}. "
        "Many books write the constant first."
    )


def _order_evidence(curves: Sequence[tuple[float, float, float, float]]) -> int:
    """Return 1 if the curves are plausible only as given, −1 if only with a and c swapped, or 0."""
    a, b, c, pmax = zip(*curves, strict=True)
    return int(is_plausible_cost(a, b, c, pmax)) - int(is_plausible_cost(c, b, a, pmax))
