"""The lines that follow from one λ: the outputs, the loss, the penalty factors and the mismatch."""

from collections.abc import Iterator

import numpy as np

from edcore.case import Binding, Case, Model, Unit
from edcore.classical import CoordinationEquations, UnitEquation
from edcore.method import LambdaStep
from edcore.report.worked_solution.lines import (
    Fraction,
    Line,
    bracket_negative,
    format_difference,
    format_number,
    format_power,
    format_sum,
    subscripted,
)


def limit_at(unit: Unit, output: float) -> Binding:
    """Return the limit that a unit is at, given an output at one end of a cost segment."""
    floor, ceiling = unit.effective_limits
    limits = {floor: Binding.RAMP_DOWN, ceiling: Binding.RAMP_UP}
    limits |= {unit.pmin: Binding.MINIMUM, unit.pmax: Binding.MAXIMUM}
    return limits.get(output, Binding.FUEL_CHANGE)


def is_coupled(model: Model) -> bool:
    """Tell whether B has entries off its diagonal."""
    return bool((model.B - np.diag(np.diag(model.B))).any())


def _operand(value: float) -> str:
    return bracket_negative(format_number(value))


def _curvature(term: UnitEquation, price: float) -> str:
    """Write a + λ·Bᵢᵢ with its numbers."""
    _, _, a, _, _ = term.curve
    if not term.b_ii:
        return _operand(a)
    return f"({format_number(a)} + {_operand(price)}×{_operand(term.b_ii)})"


def slope_fraction(term: UnitEquation, price: float) -> Fraction:
    """Write ∂P/∂λ with its numbers."""
    _, _, a, b, _ = term.curve
    if not term.b_ii:
        return Fraction(format_number(term.delivery_factor), f"2×{format_number(a)}")
    weight = "" if term.delivery_factor == 1 else f"{format_number(term.delivery_factor)}×"
    numerator = f"{weight}{_operand(a)} + {_operand(term.b_ii)}×{_operand(b)}"
    return Fraction(numerator, f"2×{_curvature(term, price)}²")


def output_lines(case: Case, equations: CoordinationEquations, step: LambdaStep) -> Iterator[Line]:
    """Yield a line for each unit that shows how its output follows from λ."""
    scale, price = case.scale, step.lambda_
    for i, (unit, term) in enumerate(zip(case.units, equations.unit_equations(step), strict=True)):
        low, high, a, b, _ = term.curve
        output = step.dispatch[i]
        megawatts = f"{format_power(output, scale)} MW"
        weight = "" if term.delivery_factor == 1 else f"×{_operand(term.delivery_factor)}"
        numerator = format_difference(format_number(price) + weight, format_number(b))
        formula = (
            f"{unit.name}: {subscripted('P', i)} = ",
            Fraction(numerator, f"2×{_curvature(term, price)}"),
        )
        is_at_limit = min(abs(output - low), abs(output - high)) <= scale.solver_tolerance
        nearest = low if output - low < high - output else high
        limit = f"its {limit_at(unit, nearest)} of {megawatts}"
        if term.is_marginal:
            yield (*formula, f" = {megawatts}")
        elif (
            term.unconstrained_output is not None
            and is_at_limit
            and not low < term.unconstrained_output < high
        ):
            yield (
                *formula,
                f" = {format_power(term.unconstrained_output, scale)} MW, so it is fixed at "
                f"{limit}",
            )
        elif not is_at_limit:
            yield (f"{unit.name} ties at this λ, so it supplies the remaining demand: {megawatts}",)
        elif a == 0 and len(equations.curves[i]) == 1 and not equations.model.has_losses:
            side = "less" if b < price else "no less"
            reason = f"its incremental cost is {format_number(b)}, {side} than λ"
            yield (f"{unit.name}: {reason}, so it is fixed at {limit}",)
        else:
            reason = f"F − λ·(power delivered) is least at {limit}"
            yield (f"{unit.name}: {reason}, so it is fixed there",)


def loss_lines(case: Case, model: Model, step: LambdaStep) -> Iterator[Line]:
    """Yield the lines for the transmission loss and the penalty factors."""
    scale, p = case.scale, np.array(step.dispatch)
    if is_coupled(model):
        terms = [format_number(float(p @ model.B @ p), 6)]
    else:
        terms = [
            f"{format_number(b)}×{bracket_negative(format_power(output, scale))}²"
            for b, output in zip(np.diag(model.B), step.dispatch, strict=True)
            if b
        ]
    terms += [format_number(float(model.B0 @ p), 6), format_number(model.B00)]
    yield (f"Loss = {format_sum(terms)} = {format_power(step.loss, scale)} MW",)
    factors = []
    for i, loss in enumerate(model.incremental_loss(p).tolist()):
        formula = f"{subscripted('L', i)} = 1/({format_difference('1', format_number(loss, 5))})"
        factors.append(f"{formula} = {format_number(1 / (1 - loss), 5)}" if loss < 1 else formula)
    yield (f"Penalty factors: {', '.join(factors)}",)


def mismatch_line(case: Case, step: LambdaStep) -> Line:
    """Write ΔP = demand + loss − ΣP, which has the opposite sign to `step.mismatch`."""
    scale = case.scale
    needed = format_sum([format_number(case.demand), format_power(step.loss, scale)])
    generated = format_sum(format_power(output, scale) for output in step.dispatch)
    return (f"ΔP = {needed} − ({generated}) = {format_power(-step.mismatch, scale)} MW",)


def check_lines(case: Case, equations: CoordinationEquations, step: LambdaStep) -> Iterator[Line]:
    """Yield lines that compare each unit's incremental cost, times its penalty factor, with λ."""
    model, scale = equations.model, case.scale
    losses = model.incremental_loss(np.array(step.dispatch)).tolist()
    for i, (unit, term) in enumerate(zip(case.units, equations.unit_equations(step), strict=True)):
        _, _, a, b, _ = term.curve
        output = step.dispatch[i]
        penalty = 1 / max(1 - losses[i], 1e-9)
        two_a_p = f"2×{_operand(a)}×{bracket_negative(format_power(output, scale))}" if a else "0"
        symbols = f"d{subscripted('F', i)}/d{subscripted('P', i)}"
        numbers = format_sum([two_a_p, format_number(b)])
        if model.has_losses:
            symbols = f"{subscripted('L', i)}·{symbols}"
            numbers = f"{format_number(penalty, 6)}×({numbers})"
        value = penalty * (2 * a * output + b)
        verdict = "which is λ"
        if scale.format_price(value) != scale.format_price(step.lambda_) and not term.is_marginal:
            side = "below" if value < step.lambda_ else "above"
            verdict = f"{side} λ, because it is not a marginal unit"
            if (limit := limit_at(unit, output)) != Binding.FUEL_CHANGE:
                verdict = f"{side} λ, at its {limit}"
        rounded = format_number(round(value, scale.price_decimals()), 15)
        yield (f"{unit.name}: {symbols} = {numbers} = {rounded}, {verdict}",)
