"""The textbook method: find the marginal price λ at which the units' outputs meet the demand."""

from dataclasses import dataclass
from time import perf_counter

import numpy as np

from edcore.case import Case, Model, check, require_feasible_box
from edcore.classical.caveats import lambda_caveats
from edcore.classical.equations import CoordinationEquations
from edcore.classical.iteration import UPDATES, LambdaEstimate, iterate_lambda
from edcore.limits import MAX_COEFFICIENT, MAX_MW
from edcore.method import DirectMethod, IterationRecord, Result, Stopped, parameter


@dataclass(frozen=True, kw_only=True)
class LambdaIteration(DirectMethod):
    """Lambda iteration, which is exact only for smooth, convex costs."""

    name = "lambda"
    title = "Lambda iteration"
    citation = "Wood and Wollenberg 1984"
    explanation = r"""
At the optimum of smooth, convex costs, incremental cost times penalty factor is the same for every
unit that is not at a limit:

$$\frac{dF_i}{dP_i} \cdot \frac{1}{1 - \partial P_L / \partial P_i} = \lambda$$

Start from an initial guess of $\lambda$. Find each output, and compute the mismatch
$\Delta P = D + P_L - \sum P_i$, which is positive when generation is too low. Update $\lambda$:

- `secant` moves $\lambda$ by 10% in the second iteration, and interpolates from then on.
- `gradient` adds $\Delta P / \sum \partial P_i / \partial \lambda$, summed over the units that are
  not at a limit (Saadat 1999).
- `bisection` moves by 10%, doubles the move until the mismatch changes sign, and then halves the
  interval.

An estimate outside the interval known to contain $\lambda$ is replaced by one inside it. Units with
linear costs that tie at the final $\lambda$ share the rest in proportion to their ranges.

The method ignores valve points and prohibited zones. Its dispatch is then checked, and its cost
computed, on the full case.
"""
    main_parameters = ("update", "start", "balance_tolerance")

    update: str = parameter(
        "secant", "Update rule for λ", "How the next estimate of λ is computed.", choices=UPDATES
    )
    start: float | None = parameter(
        None,
        "Starting λ",
        "The initial guess. By default it is the mean incremental cost at mid-range.",
        (-MAX_COEFFICIENT, MAX_COEFFICIENT),
    )
    balance_tolerance: float | None = parameter(
        None,
        "Tolerance (MW)",
        "Stop once the mismatch is this small, and spread it over the units. By default, continue "
        "until the dispatch is in balance.",
        (0.0, MAX_MW),
    )

    def estimates(self, equations: CoordinationEquations) -> tuple[LambdaEstimate, ...]:
        """Return every estimate of λ in turn, with these settings."""
        return iterate_lambda(equations, self.update, self.start, self.balance_tolerance or 0.0)

    def solve(self, case: Case) -> Result:
        started = perf_counter()
        model, equations = Model(case), CoordinationEquations(case)
        require_feasible_box(model)  # Raises DemandError if the demand cannot be met.
        steps = tuple(estimate.step for estimate in self.estimates(equations))
        last = steps[-1]
        notes = lambda_caveats(case, last.lambda_)
        unbalanced = abs(last.mismatch) > case.scale.tolerance
        if unbalanced:
            notes += (
                f"It stopped {abs(last.mismatch):.2g} MW out of balance, within the tolerance. "
                "That mismatch is spread over the units, so the outputs differ a little from "
                "those of the last iteration.",
            )
        audit = check(case, (equations.rebalance(last) if unbalanced else last).dispatch)
        outputs = [*(step.dispatch for step in steps[:-1]), audit.dispatch]
        return Result(
            **vars(audit),
            algorithm=self.name,
            seconds=perf_counter() - started,
            stopped=(Stopped.WITHIN_TOLERANCE if unbalanced else Stopped.IN_BALANCE).value,
            iterations=len(steps),
            lambda_=last.lambda_,
            steps=steps,
            notes=notes,
            history=tuple(
                IterationRecord(k, 0, cost, cost, feasible=audit.feasible and k == len(steps))
                for k, cost in enumerate(model.cost(np.array(outputs)).tolist(), 1)
            ),
        )
