"""The textbook method: find the price λ at which the units' own choices meet the demand."""

from dataclasses import dataclass
from time import perf_counter

import numpy as np

from edcore.case import Case, Model, check, feasible_box
from edcore.classical.caveats import lambda_caveats
from edcore.classical.equations import CoordinationEquations
from edcore.classical.iteration import UPDATES, LambdaEstimate, iterate
from edcore.limits import MAX_COEFFICIENT, MAX_MW
from edcore.method import Direct, IterationRecord, Result, parameter


@dataclass(frozen=True, kw_only=True)
class LambdaIteration(Direct):
    name = "lambda"
    title = "Lambda iteration"
    citation = "Wood and Wollenberg 1984"
    explanation = r"""
At the optimum of smooth, convex costs, every unit not at a limit has the same incremental cost
once its losses are allowed for:

$$\frac{dF_i}{dP_i} \cdot \frac{1}{1 - \partial P_L / \partial P_i} = \lambda$$

Guess $\lambda$, find each output, and work out the shortfall $\Delta P = D + P_L - \sum P_i$.

- `secant` moves $\lambda$ by 10% for the second guess, and interpolates from then on.
- `gradient` adds $\Delta P / \sum \partial P_i / \partial \lambda$, summed over the units that are
  not at a limit (Saadat 1999).
- `bisection` moves by 10%, doubles the move until the shortfall changes sign, and then halves the
  interval.

A guess that would leave the interval known to hold $\lambda$ is replaced by one inside it. Units
with linear costs that tie at the final $\lambda$ share what is left in proportion to their ranges.

The method cannot see ripples or zones. Its dispatch is priced and checked on the real case.
"""
    main_parameters = ("update", "start", "balance_tolerance")

    update: str = parameter(
        "secant", "Update", "How each guess at λ follows from those before.", choices=UPDATES
    )
    start: float | None = parameter(
        None,
        "Starting λ",
        "The first guess. Unless given, it is the mean incremental cost at mid-range.",
        (-MAX_COEFFICIENT, MAX_COEFFICIENT),
    )
    balance_tolerance: float | None = parameter(
        None,
        "Tolerance (MW)",
        "Stop once the shortfall is this small, and share it out. Unless given, go on until the "
        "dispatch is in balance.",
        (0.0, MAX_MW),
    )

    def guesses(self, equations: CoordinationEquations) -> tuple[LambdaEstimate, ...]:
        return iterate(equations, self.update, self.start, self.balance_tolerance or 0.0)

    def solve(self, case: Case) -> Result:
        started = perf_counter()
        model, equations = Model(case), CoordinationEquations(case)
        feasible_box(model)
        steps = tuple(guess.step for guess in self.guesses(equations))
        last, notes = steps[-1], lambda_caveats(case, steps[-1].lambda_)
        if early := abs(last.mismatch) > case.scale.tolerance:
            notes += (
                f"It stopped {abs(last.mismatch):.2g} MW out of balance, within the tolerance. "
                "That is shared out, so the outputs differ a little from the last step's.",
            )
        audit = check(case, (equations.settled(last) if early else last).dispatch)
        outputs = [*(step.dispatch for step in steps[:-1]), audit.dispatch]
        return Result(
            **vars(audit),
            algorithm=self.name,
            seconds=perf_counter() - started,
            stopped="within the tolerance" if early else "in balance",
            iterations=len(steps),
            lambda_=last.lambda_,
            steps=steps,
            notes=notes,
            history=tuple(
                IterationRecord(k, 0, cost, cost, feasible=audit.feasible and k == len(steps))
                for k, cost in enumerate(model.cost(np.array(outputs)).tolist(), 1)
            ),
        )
