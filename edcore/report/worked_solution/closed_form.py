"""Without losses λ needs no iteration: the outputs are linear in it, and add up to the demand."""

from collections.abc import Iterator

from edcore.case import Case
from edcore.classical import CoordinationEquations, Curve
from edcore.method import LambdaStep
from edcore.report.worked_solution.lines import (
    Fraction,
    Line,
    Section,
    added,
    factor,
    figure,
    less,
    of_unit,
    power,
    ratios,
)
from edcore.report.worked_solution.outputs import limit_name
from edcore.text import listed


def closed_form(case: Case, equations: CoordinationEquations, answer: LambdaStep) -> Section:
    """A unit with a straight or broken cost curve is taken as `answer` left it."""
    curves, held = {}, {}
    for i, term in enumerate(equations.terms(answer)):
        if term.wanted is not None and (term.free or len(equations.curves[i]) == 1):
            curves[i] = term.curve
        else:
            held[i] = answer.dispatch[i]
    lines: list[Line] = [
        ("The free units' outputs add up to what is left for them, D′, so λ = ",
         Fraction("D′ + Σ b/2a", "Σ 1/2a"), "."),
    ]  # fmt: skip
    if held:
        names = listed([f"{case.units[i].name} at {power(p, case.scale)}" for i, p in held.items()])
        lines.append((f"Straight or broken curves stay as the iteration left them: {names} MW.",))
    return Section("The closed form", [*lines, *_rounds(case, curves, held)])


def _rounds(case: Case, free: dict[int, Curve], held: dict[int, float]) -> Iterator[Line]:
    """Where limits are broken both ways, only the side that is broken by more is sure to bind."""
    scale = case.scale
    while free:
        left = case.demand - sum(held.values())
        offset = sum(b / (2 * a) for _, _, a, b, _ in free.values())
        slope = sum(1 / (2 * a) for _, _, a, _, _ in free.values())
        price = (left + offset) / slope
        if held:
            fixed = added(power(-p, scale) for p in held.values())
            yield (f"D′ = {added([figure(case.demand), fixed])} = {power(left, scale)} MW",)
        doubled = {i: f"2×{figure(curve[2])}" for i, curve in free.items()}
        offsets = ratios(Fraction(figure(free[i][3]), two_a) for i, two_a in doubled.items())
        yield ("Σ b/2a = ", *offsets, f" = {figure(offset)}")
        slopes = ratios(Fraction("1", two_a) for two_a in doubled.values())
        yield ("Σ 1/2a = ", *slopes, f" = {figure(slope)}")
        whole = Fraction(added([power(left, scale), figure(offset)]), factor(figure(slope)))
        yield ("λ = ", whole, f" = {figure(price)} {case.currency}/MWh")
        excess = {}
        for i, (low, high, a, b, _) in free.items():
            wanted, unit = (price - b) / (2 * a), case.units[i]
            limit, broken = min(max(wanted, low), high), ""
            if abs(wanted - limit) > scale.tolerance:
                excess[i] = wanted - limit
                side = "above" if wanted > limit else "below"
                broken = f", {side} its {limit_name(unit, limit)} of {figure(limit)} MW"
            yield (
                f"{unit.name}: {of_unit('P', i)} = ",
                Fraction(less(figure(price), figure(b)), doubled[i]),
                f" = {power(wanted, scale)} MW{broken}",
            )
        if not excess:
            return
        high_side = sum(excess.values()) >= 0
        binding = [i for i, by in excess.items() if (by > 0) == high_side]
        held |= {i: free.pop(i)[high_side] for i in binding}
        names = listed([f"{case.units[i].name} at {figure(held[i])} MW" for i in binding])
        why = (
            f" Limits are broken both ways, but by more {'above' if high_side else 'below'}, so "
            f"λ will {'rise' if high_side else 'fall'} and the others may come back within theirs."
        )
        yield (f"Fix {names}, and share the rest again.{why * (len(binding) < len(excess))}",)
    yield ("No unit on a quadratic curve is left free, so the formula gives no λ.",)
