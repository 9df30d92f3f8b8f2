"""Lambda iteration as a textbook presents it: each formula, with its numbers substituted."""

from collections.abc import Iterator

from edcore.case import Case
from edcore.classical import CoordinationEquations, LambdaEstimate, LambdaIteration
from edcore.report.worked_solution import outputs
from edcore.report.worked_solution.closed_form import closed_form
from edcore.report.worked_solution.lines import (
    Fraction,
    Line,
    Section,
    bracket_negative,
    format_difference,
    format_number,
    format_power,
    format_sum,
    sum_of_fractions,
)

_MAX_UNITS = 15
_MAX_ITERATIONS = 8
_FALLBACK_REASONS = {
    "secant": "Interpolation would make too little progress here. ",
    "gradient": "The gradient gives no estimate between those known to be too low and too high. ",
}


class WorkedSolution:
    """The worked solution of a case by lambda iteration. The case's demand must be feasible."""

    def __init__(self, case: Case, method: LambdaIteration) -> None:
        self._case, self._method = case, method
        self._equations = CoordinationEquations(case)
        self._estimates = method.estimates(self._equations)
        self.steps = tuple(estimate.step for estimate in self._estimates)

    def sections(self) -> list[Section]:
        """Return the whole solution, leaving out the middle iterations if there are many."""
        last = len(self.steps) - 1
        if len(self._case.units) > _MAX_UNITS:
            return [self.equations_section()]
        sections = [
            self.equations_section(),
            *map(self.iteration_section, range(min(last, _MAX_ITERATIONS - 1))),
        ]
        if last >= _MAX_ITERATIONS:
            title = (
                f"Iterations {_MAX_ITERATIONS} to {last}"
                if last > _MAX_ITERATIONS
                else f"Iteration {last}"
            )
            sections.append(
                Section(title, [("The method is the same. The table has the values.",)])
            )
        return [*sections, self.iteration_section(last), *self.closing_sections()]

    def closing_sections(self) -> list[Section]:
        """Return the check of incremental costs and, without losses, the closed form."""
        case, equations = self._case, self._equations
        if len(case.units) > _MAX_UNITS:
            return []
        checks = list(outputs.check_lines(case, equations, self.steps[-1]))
        sections = [Section("The check: equal incremental costs", checks)]
        if not equations.model.has_losses:
            answer = LambdaIteration().estimates(equations)[-1].step
            sections.append(closed_form(case, equations, answer))
        return sections

    def equations_section(self) -> Section:
        """Return the coordination equations in symbols, with only the terms that the case needs."""
        model = self._equations.model
        coupled = outputs.is_coupled(model)
        has_weight = coupled or bool(model.B0.any())
        lines: list[Line]
        if model.has_losses:
            output = Fraction("λ·wᵢ − bᵢ" if has_weight else "λ − bᵢ", "2·(aᵢ + λ·Bᵢᵢ)")
            where = ", where wᵢ = 1 − B0ᵢ" if has_weight else ""
            if coupled:
                where += " − 2·Σ Bᵢⱼ·Pⱼ over the other units"
            lines = [
                ("With costs a·P² + b·P + c, each marginal unit has Lᵢ·(2·aᵢ·Pᵢ + bᵢ) = λ.",),
                ("Its penalty factor is Lᵢ = ", Fraction("1", "1 − ∂Loss/∂Pᵢ"), "."),
                ("So Pᵢ = ", output, f"{where}."),
                ("Loss = PᵀBP + B0·P + B00, and the mismatch is ΔP = demand + Loss − ΣP.",),
            ]
            slope = Fraction("wᵢ·aᵢ + Bᵢᵢ·bᵢ" if has_weight else "aᵢ + Bᵢᵢ·bᵢ", "2·(aᵢ + λ·Bᵢᵢ)²")
        else:
            output = Fraction("λ − bᵢ", "2·aᵢ")
            lines = [
                ("With costs a·P² + b·P + c, each marginal unit has 2·aᵢ·Pᵢ + bᵢ = λ.",),
                ("So Pᵢ = ", output, ", and the mismatch is ΔP = demand − ΣP."),
            ]
            slope = Fraction("1", "2·aᵢ")
        if self._method.update == "gradient":
            change = Fraction("ΔP", "Σ ∂P/∂λ")
            lines.append(("Δλ = ", change, " over the marginal units, with ∂Pᵢ/∂λ = ", slope, "."))
        return Section("The equations", [*lines, (" ".join(self._remarks()),)])

    def _remarks(self) -> Iterator[str]:
        case, model = self._case, self._equations.model
        yield "A marginal unit is not at a limit, so it can supply more or less."
        if case.losses and case.losses.base_mva:
            base = format_number(case.losses.base_mva)
            yield f"B is in 1/MW here: the per-unit values divided by {base}."
        if outputs.is_coupled(model):
            yield "The outputs depend on each other, so they are iterated to convergence at each λ."
        if model.case != case:
            yield "Valve-point effects and prohibited zones are ignored."
        if len(case.units) <= _MAX_UNITS:
            yield "The calculation uses more digits than are shown."
        else:
            yield f"The numbers are substituted only for cases of up to {_MAX_UNITS} units."

    def iteration_section(self, k: int) -> Section:
        """Return iteration k, counted from 0. It derives its own λ, and reveals no later one."""
        case, equations, step = self._case, self._equations, self.steps[k]
        title = (
            f"Iteration {k + 1}: λ = {case.scale.format_price(step.lambda_)} {case.currency}/MWh"
        )
        if len(case.units) > _MAX_UNITS:
            return Section(title, [(f"ΔP = {format_power(-step.mismatch, case.scale)} MW",)])
        lines = list(self._update_lines(self._estimates[k])) if k else []
        lines += outputs.output_lines(case, equations, step)
        if equations.model.has_losses:
            lines += outputs.loss_lines(case, equations.model, step)
        lines.append(outputs.mismatch_line(case, step))
        if k + 1 == len(self.steps):
            reason = "in balance"
            if abs(step.mismatch) > case.scale.tolerance:
                tolerance = format_number(self._method.balance_tolerance or 0.0)
                reason = f"within the tolerance of {tolerance} MW"
            lines.append((f"That is {reason}, so stop.",))
        return Section(title, lines)

    def _update_lines(self, estimate: LambdaEstimate) -> Iterator[Line]:
        """Yield the lines that derive this estimate of λ from one or two earlier ones."""
        first, second = estimate.sources[0], estimate.sources[-1]
        lambda1, lambda2, result = (
            format_number(s.lambda_) for s in (first, second, estimate.step)
        )
        mismatch1, mismatch2 = (format_number(-s.mismatch, 7) for s in (first, second))
        change = estimate.step.lambda_ - second.lambda_
        addition = f"λ = {format_sum([lambda2, format_number(change, 6)])} = {result}"
        reason = _FALLBACK_REASONS.get(self._method.update, "")
        if estimate.rule == "gradient":
            terms = [term for term in self._equations.unit_equations(second) if term.is_marginal]
            total = format_number(sum(term.slope for term in terms), 7)
            slopes = sum_of_fractions(outputs.slope_fraction(t, second.lambda_) for t in terms)
            yield ("From the previous iteration, Σ ∂P/∂λ = ", *slopes, f" = {total}")
            yield ("Δλ = ", Fraction(mismatch2, total), f" = {format_number(change, 6)}")
            yield (addition,)
        elif estimate.rule == "secant":
            numerator = f"{bracket_negative(mismatch2)}×({format_difference(lambda2, lambda1)})"
            correction = Fraction(numerator, format_difference(mismatch1, mismatch2))
            yield (f"By interpolation, λ = {lambda2} + ", correction, f" = {result}")
        elif estimate.rule == "midpoint":
            midpoint = Fraction(format_sum([lambda1, lambda2]), "2")
            yield (f"{reason}By bisection, λ = ", midpoint, f" = {result}")
        elif estimate.rule in ("jump", "tie"):
            yield (
                f"{reason}Try the change in cost divided by the change in output, between the "
                f"dispatches at λ = {lambda1} and {lambda2}. That is λ = {result}",
            )
        else:
            reason = "No unit was marginal. " if self._method.update == "gradient" else ""
            verb = "Raise" if change > 0 else "Lower"
            amount = "by 10%" if estimate.rule == "tenth" else "further"
            yield (f"{reason}{verb} λ {amount}: {addition}",)
