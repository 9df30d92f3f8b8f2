"""What follows from one λ: the outputs, the loss, the penalty factors and the shortfall."""

from collections.abc import Iterator

import numpy as np

from edcore.case import Case, Model, Unit
from edcore.classical import CoordinationEquations, Term
from edcore.method import LambdaStep
from edcore.report.worked_solution.lines import (
    Fraction,
    Line,
    added,
    factor,
    figure,
    less,
    of_unit,
    power,
)


def limit_name(unit: Unit, output: float) -> str:
    floor, ceiling = unit.window
    names = {floor: "ramp-down limit", ceiling: "ramp-up limit"}
    return (names | {unit.pmin: "minimum", unit.pmax: "maximum"}).get(output, "change of fuel")


def is_coupled(model: Model) -> bool:
    """Whether B has entries off its diagonal."""
    return bool((model.B - np.diag(np.diag(model.B))).any())


def _bend(term: Term, price: float) -> str:
    """a + λ·B, with its numbers."""
    a = figure(term.curve[2])
    return f"({a} + {factor(figure(price))}×{factor(figure(term.own))})" if term.own else factor(a)


def slope(term: Term, price: float) -> Fraction:
    """∂P/∂λ, with its numbers."""
    _, _, a, b, _ = term.curve
    if not term.own:
        return Fraction(figure(term.worth), f"2×{figure(a)}")
    first = f"{figure(term.worth)}×" * (term.worth != 1) + factor(figure(a))
    return Fraction(
        f"{first} + {factor(figure(term.own))}×{factor(figure(b))}", f"2×{_bend(term, price)}²"
    )


def output_lines(case: Case, equations: CoordinationEquations, step: LambdaStep) -> Iterator[Line]:
    scale, price = case.scale, step.lambda_
    for i, (unit, term) in enumerate(zip(case.units, equations.terms(step), strict=True)):
        low, high, a, b, _ = term.curve
        output, symbol = step.dispatch[i], of_unit("P", i)
        paid = figure(price) + f"×{factor(figure(term.worth))}" * (term.worth != 1)
        formula = (
            f"{unit.name}: {symbol} = ",
            Fraction(less(paid, figure(b)), f"2×{_bend(term, price)}"),
        )
        at_an_end = min(abs(output - low), abs(output - high)) <= scale.slack
        limit = limit_name(unit, low if output - low < high - output else high)
        place = f"its {limit} of {power(output, scale)} MW"
        if term.free:
            yield (*formula, f" = {power(output, scale)} MW")
        elif term.wanted is not None and at_an_end and not low < term.wanted < high:
            yield (*formula, f" = {power(term.wanted, scale)} MW, so it is fixed at {place}")
        elif not at_an_end:
            yield (
                f"{unit.name} ties at this λ, and makes up the balance: {power(output, scale)} MW",
            )
        elif a == 0 and len(equations.curves[i]) == 1 and not equations.model.lossy:
            side = "less" if b < price else "no less"
            yield (
                f"{unit.name}: each MW costs {figure(b)}, {side} than λ, so it is fixed at {place}",
            )
        else:
            yield (
                f"{unit.name}: F − λ·(power delivered) is least at {place}, so it is fixed there",
            )


def loss_lines(case: Case, model: Model, step: LambdaStep) -> Iterator[Line]:
    scale, p = case.scale, np.array(step.dispatch)
    shown = [factor(power(output, scale)) for output in step.dispatch]
    if is_coupled(model):
        quadratic = [figure(float(p @ model.B @ p), 6)]
    else:
        quadratic = [f"{figure(b)}×{x}²" for b, x in zip(np.diag(model.B), shown, strict=True) if b]
    rest = [figure(float(model.B0 @ p), 6), figure(model.B00)]
    yield (f"Loss = {added(quadratic + rest)} = {power(step.loss, scale)} MW",)
    factors = (
        f"{of_unit('L', i)} = 1/({less('1', figure(lost, 5))})"
        + (f" = {figure(1 / (1 - lost), 5)}" if lost < 1 else "")
        for i, lost in enumerate(model.incremental_loss(p).tolist())
    )
    yield (f"Penalty factors: {', '.join(factors)}",)


def shortfall_line(case: Case, step: LambdaStep) -> Line:
    scale = case.scale
    needed = added([figure(case.demand), power(step.loss, scale)])
    made = added(power(output, scale) for output in step.dispatch)
    return (f"ΔP = {needed} − ({made}) = {power(-step.mismatch, scale)} MW",)


def check_lines(case: Case, equations: CoordinationEquations, step: LambdaStep) -> Iterator[Line]:
    """Each unit's incremental cost as delivered, against λ."""
    model, scale = equations.model, case.scale
    losses = model.incremental_loss(np.array(step.dispatch)).tolist()
    for i, (unit, term) in enumerate(zip(case.units, equations.terms(step), strict=True)):
        _, _, a, b, _ = term.curve
        output, penalty = step.dispatch[i], 1 / max(1 - losses[i], 1e-9)
        rising = f"2×{factor(figure(a))}×{factor(power(output, scale))}" if a else "0"
        plain = added([rising, figure(b)])
        name = f"{of_unit('L', i)}·" * model.lossy + f"d{of_unit('F', i)}/d{of_unit('P', i)}"
        numbers = f"{figure(penalty, 6)}×({plain})" if model.lossy else plain
        value = penalty * (2 * a * output + b)
        verdict = "which is λ"
        if scale.price(value) != scale.price(step.lambda_) and not term.free:
            side = "below" if value < step.lambda_ else "above"
            verdict = f"{side} λ, because it cannot choose its output freely"
            if (limit := limit_name(unit, output)) != "change of fuel":
                verdict = f"{side} λ, at its {limit}"
        rounded = figure(round(value, scale.price_decimals()), 15)
        yield (f"{unit.name}: {name} = {numbers} = {rounded}, {verdict}",)
