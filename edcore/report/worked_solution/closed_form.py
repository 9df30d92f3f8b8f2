"""Without losses λ needs no iteration: the outputs are linear in it, and add up to the demand."""

from collections.abc import Iterator

from edcore.case import Case
from edcore.classical import CoordinationEquations, QuadraticSegment
from edcore.method import LambdaStep
from edcore.report.worked_solution.lines import (
    Fraction,
    Line,
    Section,
    bracket_negative,
    format_difference,
    format_number,
    format_power,
    format_sum,
    subscripted,
    sum_of_fractions,
)
from edcore.report.worked_solution.outputs import limit_at
from edcore.text import join_words


def closed_form(case: Case, equations: CoordinationEquations, answer: LambdaStep) -> Section:
    """Solve for λ directly. Units with linear or piecewise costs keep their outputs in `answer`."""
    free, fixed = {}, {}
    for i, term in enumerate(equations.unit_equations(answer)):
        if term.unconstrained_output is not None and (
            term.is_marginal or len(equations.curves[i]) == 1
        ):
            free[i] = term.curve
        else:
            fixed[i] = answer.dispatch[i]
    formula = Fraction("D′ + Σ b/2a", "Σ 1/2a")
    lines: list[Line] = [
        ("The marginal units supply the remaining demand D′, so λ = ", formula, ".")
    ]
    if fixed:
        names = join_words(
            [f"{case.units[i].name} at {format_power(p, case.scale)}" for i, p in fixed.items()]
        )
        lines.append((f"Linear or piecewise costs keep the iteration's outputs: {names} MW.",))
    return Section("The closed form", [*lines, *_solve_within_limits(case, free, fixed)])


def _solve_within_limits(
    case: Case, free: dict[int, QuadraticSegment], fixed: dict[int, float]
) -> Iterator[Line]:
    """Solve for λ, fix the units that violate a limit, and repeat until none does.

    If both upper and lower limits are violated, only the side with the larger total must bind.
    """
    scale = case.scale
    while free:
        remaining = case.demand - sum(fixed.values())
        offset = sum(b / (2 * a) for _, _, a, b, _ in free.values())
        slope = sum(1 / (2 * a) for _, _, a, _, _ in free.values())
        price = (remaining + offset) / slope
        remaining_text = format_power(remaining, scale)
        if fixed:
            deductions = [format_power(-p, scale) for p in fixed.values()]
            difference = format_sum([format_number(case.demand), *deductions])
            yield (f"D′ = {difference} = {remaining_text} MW",)
        two_a = {i: f"2×{format_number(a)}" for i, (_, _, a, _, _) in free.items()}
        offsets = (Fraction(format_number(b), two_a[i]) for i, (_, _, _, b, _) in free.items())
        yield ("Σ b/2a = ", *sum_of_fractions(offsets), f" = {format_number(offset)}")
        slopes = (Fraction("1", two_a[i]) for i in free)
        yield ("Σ 1/2a = ", *sum_of_fractions(slopes), f" = {format_number(slope)}")
        numerator = format_sum([remaining_text, format_number(offset)])
        quotient = Fraction(numerator, bracket_negative(format_number(slope)))
        yield ("λ = ", quotient, f" = {format_number(price)} {case.currency}/MWh")
        limits, excess = {}, {}
        for i, (low, high, a, b, _) in free.items():
            unit = case.units[i]
            output = (price - b) / (2 * a)
            limit = min(max(output, low), high)
            violation = ""
            if abs(output - limit) > scale.tolerance:
                limits[i], excess[i] = limit, output - limit
                side = "above" if output > limit else "below"
                violation = f", {side} its {limit_at(unit, limit)} of {format_number(limit)} MW"
            yield (
                f"{unit.name}: {subscripted('P', i)} = ",
                Fraction(format_difference(format_number(price), format_number(b)), two_a[i]),
                f" = {format_power(output, scale)} MW{violation}",
            )
        if not excess:
            return
        upper_binds = sum(excess.values()) >= 0
        binding = [i for i in excess if (excess[i] > 0) == upper_binds]
        for i in binding:
            fixed[i] = limits[i]
            del free[i]
        names = join_words(
            [f"{case.units[i].name} at {format_number(fixed[i])} MW" for i in binding]
        )
        text = f"Fix {names}, and solve again for the other units."
        if len(binding) < len(excess):
            side, direction = ("upper", "rise") if upper_binds else ("lower", "fall")
            text += (
                f" Limits are violated on both sides, but the {side} limits by more. So λ will "
                f"{direction}, and the other units may return within their limits."
            )
        yield (text,)
    yield ("No marginal unit with a quadratic cost is left, so the formula gives no λ.",)
