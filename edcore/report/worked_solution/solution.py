"""Lambda iteration as a textbook works it: each formula, with its numbers put in."""

from collections.abc import Iterator

from edcore.case import Case
from edcore.classical import CoordinationEquations, LambdaEstimate, LambdaIteration
from edcore.report.worked_solution import outputs
from edcore.report.worked_solution.closed_form import closed_form
from edcore.report.worked_solution.lines import (
    Fraction,
    Line,
    Section,
    added,
    factor,
    figure,
    less,
    power,
    ratios,
)

_MOST_UNITS, _MOST_STEPS = 15, 8
_INSTEAD = {
    "secant": "Interpolating would gain too little here. ",
    "gradient": "The gradient gives no guess between those known to be too low and too high. ",
}


class WorkedSolution:
    """For a case whose demand can be met."""

    def __init__(self, case: Case, method: LambdaIteration) -> None:
        self._case, self._method = case, method
        self._equations = CoordinationEquations(case)
        self._guesses = method.guesses(self._equations)
        self.steps = tuple(guess.step for guess in self._guesses)

    def sections(self) -> list[Section]:
        """All of it, but for the middle of a long iteration."""
        last = len(self.steps) - 1
        if len(self._case.units) > _MOST_UNITS:
            return [self.equations()]
        passages = [self.equations(), *map(self.step, range(min(last, _MOST_STEPS - 1)))]
        if last >= _MOST_STEPS:
            which = f"Steps {_MOST_STEPS} to {last}" if last > _MOST_STEPS else f"Step {last}"
            passages.append(Section(which, [("Likewise. The table of steps has the figures.",)]))
        return [*passages, self.step(last), *self.conclusions()]

    def conclusions(self) -> list[Section]:
        case, equations = self._case, self._equations
        if len(case.units) > _MOST_UNITS:
            return []
        checks = list(outputs.check_lines(case, equations, self.steps[-1]))
        passages = [Section("The check: equal incremental costs", checks)]
        if not equations.model.lossy:
            passages.append(
                closed_form(case, equations, LambdaIteration().guesses(equations)[-1].step)
            )
        return passages

    def equations(self) -> Section:
        case, model = self._case, self._equations.model
        base = case.losses and case.losses.base_mva
        coupled = outputs.is_coupled(model)
        worth = coupled or bool(model.B0.any())
        lines: list[Line] = []
        if model.lossy:
            solved = Fraction(f"λ{'·wᵢ' * worth} − bᵢ", "2·(aᵢ + λ·Bᵢᵢ)")
            where = ", where wᵢ = 1 − B0ᵢ" + " − 2·Σ Bᵢⱼ·Pⱼ over the other units" * coupled
            lines += [
                ("With costs a·P² + b·P + c, each free unit has Lᵢ·(2·aᵢ·Pᵢ + bᵢ) = λ.",),
                ("Its penalty factor is Lᵢ = ", Fraction("1", "1 − ∂Loss/∂Pᵢ"), "."),
                ("So Pᵢ = ", solved, where * worth + "."),
                ("Loss = PᵀBP + B0·P + B00, and the shortfall is ΔP = demand + Loss − ΣP.",),
            ]
        else:
            lines += [
                ("With costs a·P² + b·P + c, each free unit has 2·aᵢ·Pᵢ + bᵢ = λ.",),
                (
                    "So Pᵢ = ",
                    Fraction("λ − bᵢ", "2·aᵢ"),
                    ", and the shortfall is ΔP = demand − ΣP.",
                ),
            ]
        if self._method.update == "gradient":
            slope = Fraction(f"{'wᵢ·' * worth}aᵢ + Bᵢᵢ·bᵢ", "2·(aᵢ + λ·Bᵢᵢ)²")
            slope = slope if model.lossy else Fraction("1", "2·aᵢ")
            change = Fraction("ΔP", "Σ ∂P/∂λ")
            lines.append(("Δλ = ", change, " over the free units, with ∂Pᵢ/∂λ = ", slope, "."))
        remarks = [
            f"B is in 1/MW here: the per-unit values divided by {figure(base)}." if base else "",
            "The outputs depend on each other, so at each λ they are recomputed until they settle."
            * coupled,
            "Ripples and zones are left out." * (model.case != case),
            "Figures are carried with more digits than are printed."
            if len(case.units) <= _MOST_UNITS
            else f"The numbers are put in for up to {_MOST_UNITS} units.",
        ]
        return Section("The equations", [*lines, (" ".join(filter(None, remarks)),)])

    def step(self, k: int) -> Section:
        """Counted from 0. It opens with where its λ came from, and so gives no later one away."""
        case, equations, step = self._case, self._equations, self.steps[k]
        title = f"Step {k + 1}: λ = {case.scale.price(step.lambda_)} {case.currency}/MWh"
        if len(case.units) > _MOST_UNITS:
            return Section(title, [(f"ΔP = {power(-step.mismatch, case.scale)} MW",)])
        lines = list(self._origin(self._guesses[k])) if k else []
        lines += outputs.output_lines(case, equations, step)
        if equations.model.lossy:
            lines += outputs.loss_lines(case, equations.model, step)
        lines.append(outputs.shortfall_line(case, step))
        if k + 1 == len(self.steps):
            within = f"within the tolerance of {figure(self._method.balance_tolerance or 0.0)} MW"
            early = abs(step.mismatch) > case.scale.tolerance
            lines.append((f"That is {within if early else 'in balance'}, so stop.",))
        return Section(title, lines)

    def _origin(self, guess: LambdaEstimate) -> Iterator[Line]:
        one, other = guess.sources[0], guess.sources[-1]
        before, latest, price = (figure(s.lambda_) for s in (one, other, guess.step))
        was_short, short = (figure(-s.mismatch, 7) for s in (one, other))
        move, update = guess.step.lambda_ - other.lambda_, self._method.update
        instead = _INSTEAD.get(update, "")
        if guess.rule == "gradient":
            terms = [term for term in self._equations.terms(other) if term.free]
            total = figure(sum(term.slope for term in terms), 7)
            slopes = ratios(outputs.slope(term, other.lambda_) for term in terms)
            yield ("From the step before, Σ ∂P/∂λ = ", *slopes, f" = {total}")
            yield ("Δλ = ", Fraction(short, total), f" = {figure(move, 6)}")
        if guess.rule == "secant":
            run = f"{factor(short)}×({less(latest, before)})"
            line = Fraction(run, less(was_short, short))
            yield (f"By interpolation, λ = {latest} + ", line, f" = {price}")
        elif guess.rule == "midpoint":
            halfway = Fraction(added([before, latest]), "2")
            yield (f"{instead}Halfway from too low to too high, λ = ", halfway, f" = {price}")
        elif guess.rule in ("jump", "tie"):
            yield (
                f"{instead}Try the cost of each MW between the dispatches at {before} and "
                f"{latest}, which is λ = {price}",
            )
        else:
            way = "up" if move > 0 else "down"
            how = {"gradient": "", "tenth": f"10% {way}, "}.get(guess.rule, f"Further {way}, ")
            why = "No unit was free to move. " * (update == "gradient" and bool(how))
            yield (f"{why}{how}λ = {added([latest, figure(move, 6)])} = {price}",)
