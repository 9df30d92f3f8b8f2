"""The subproblem: the best outputs for one assignment of segments, found with Clarabel.

It is solved by sequential quadratic programming (SQP). Each step linearises the losses and the
emissions at the present outputs, and puts their curvature in the objective, as Newton's method
does. With only quadratic costs and ramp limits, the first step is already exact.

Notation, for hour t and unit i:
    p[t,i]          the present output
    d[t,i]          the step, which is the variable: the next output is p + d
    L[t,i], H[t,i]  the limits of the assigned segment, which are both 0 for a unit that is off
    v[t,i]          1 if the unit is on, which the assignment fixes
    f(p), e(p)      the total of the objective curves, and the total emission
    g[t](p)         the surplus: generation − loss − demand
    RU[i], RD[i]    the ramp-up and ramp-down limits
    Pmax[i], ρ[i]   the maximum output and the reserve credit
    R[t], E         the demand plus spinning reserve, and the emission cap
    λ[t], μ         the Lagrange multipliers of the power balance and of the cap
    Q               the Hessian of the Lagrangian f − Σ_t λ[t]·g[t] + μ·(e − E), made convex

Each step solves

    minimise  ∇f(p)·d + d·Q·d / 2    with  L − p ≤ d ≤ H − p

subject to the constraints of `_StepModel`.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from edcore.arrays import Array, Indices, Mask
from edcore.scheduling.curves import Curves
from edcore.scheduling.engine.sparse import SparseModel
from edcore.scheduling.problem import OFF, TOLERANCE, ScheduleProblem
from edcore.scheduling.switching import find_switches

_MAX_STEPS = 50
_STEP_TOLERANCE = 1e-6
_FEASIBLE_STEP_TOLERANCE = 1e-4
"""At a feasible point, a step this small is enough to stop."""
_MAX_EARLIER_EMISSION_CUTS = 5


@dataclass(frozen=True, eq=False)
class SubproblemSolution:
    """The outputs for one assignment, with their Lagrange multipliers. It may be infeasible."""

    problem: ScheduleProblem
    assignment: Indices
    p: Array
    balance_multipliers: Array
    """λ in each hour."""
    ramp_multipliers: Array
    """By unit, for the change into each hour but the first.

    One is negative if the ramp-up limit binds, and positive if the ramp-down limit does.
    """
    cap_multiplier: float = 0.0
    """μ, which is the marginal abatement cost."""

    @property
    def on(self) -> Mask:
        """Whether each unit runs, by hour and then unit."""
        on: Mask = self.assignment != OFF
        return on

    @property
    def objective_curves(self) -> Curves:
        """The objective curves of the assigned segments."""
        return self.problem.objective.select(self.assignment)

    @property
    def emission_curves(self) -> Curves:
        """The emission curves of the assigned segments."""
        return self.problem.emission.select(self.assignment)

    @property
    def ramp_limit_applies(self) -> Mask:
        """Whether a ramp limit applies to each unit's change into each hour but the first."""
        on = self.on
        has_limit = np.isfinite(np.minimum(self.problem.ramp_up, self.problem.ramp_down))
        applies: Mask = on[1:] & on[:-1] & has_limit
        return applies

    @property
    def excess_emission(self) -> float:
        """The emission minus the cap, or 0 if there is no cap."""
        cap = self.problem.emission_cap
        return 0.0 if cap is None else float(self.emission_curves.value(self.p).sum()) - cap

    @property
    def reserve_shortfall(self) -> Array:
        """The capacity missing in each hour. It is empty if the outputs cannot affect it."""
        problem = self.problem
        if not problem.reserve_credit.any():
            return np.empty(0)
        committed = self.on @ problem.pmax
        shortfall: Array = problem.required_capacity - committed - self.p @ problem.reserve_credit
        return shortfall

    @property
    def is_feasible(self) -> bool:
        """Whether the balance, ramp limits, cap and reserve are met to within the tolerance."""
        problem = self.problem
        changes = np.diff(self.p, axis=0)
        ramp_excess = np.maximum(changes - problem.ramp_up, -changes - problem.ramp_down)
        worst_violation = max(
            np.abs(problem.surplus(self.p)).max(),
            ramp_excess[self.ramp_limit_applies].max(initial=0),
            self.excess_emission / problem.hour_count / 10,
            self.reserve_shortfall.max(initial=0),
        )
        return bool(worst_violation <= 3 * TOLERANCE)

    @property
    def objective_value(self) -> float:
        """The total of the objective curves, plus the start-up costs."""
        start_up_cost = sum(
            switch.cost
            for commitment, on in zip(self.problem.commitments, self.on.T, strict=True)
            if commitment
            for switch in find_switches(commitment, on)
        )
        return float(self.objective_curves.value(self.p).sum()) + start_up_cost

    @property
    def incremental_costs(self) -> Array:
        """The gradient of f + μ·e, by hour and then unit."""
        emission_slopes = self.emission_curves.slope(self.p)
        return self.objective_curves.slope(self.p) + self.cap_multiplier * emission_slopes

    def curvatures(self, p: Array) -> Array:
        """Return the second derivative of f + μ·e in each output, at the outputs `p`."""
        emission_curvatures = self.emission_curves.curvature(p)
        return self.objective_curves.curvature(p) + self.cap_multiplier * emission_curvatures

    def hourly_hessians(self, curvatures: Array) -> Array:
        """Return the Lagrangian's Hessian in each hour, for a problem with losses.

        It is 2·λ[t]·B + diag(curvatures[t]), with zeros for the outputs that cannot change.
        """
        low, high = self.problem.segment_limits(self.assignment)
        can_change = low < high
        of_losses = 2 * self.balance_multipliers[:, None, None] * self.problem.B
        of_curves = curvatures[:, None] * np.eye(self.problem.unit_count)
        hessians: Array = (of_losses + of_curves) * can_change[:, None] * can_change[..., None]
        return hessians

    def transferred_to(self, problem: ScheduleProblem) -> "SubproblemSolution":
        """Return this solution for a problem that differs in its limits or its objective's unit."""
        factor = self.problem.objective_unit / problem.objective_unit
        return replace(
            self,
            problem=problem,
            balance_multipliers=factor * self.balance_multipliers,
            ramp_multipliers=factor * self.ramp_multipliers,
            cap_multiplier=factor * self.cap_multiplier,
        )


def solve_subproblem(
    problem: ScheduleProblem, assignment: Indices, start: Array
) -> SubproblemSolution:
    """Find the best outputs for an assignment, starting from the outputs `start`.

    If none are feasible, return the least infeasible that were found. That solution belongs to a
    copy of the problem whose objective is zero.
    """
    p = np.clip(start, *problem.segment_limits(assignment))
    initial = SubproblemSolution(problem, assignment, p, np.zeros(len(p)), np.zeros_like(p[1:]))
    solution, failed = _run_sqp(initial, elastic=False)
    if failed:  # Restore feasibility first, and then optimise again from there.
        feasibility_problem = replace(
            problem, objective=problem.objective.times(0), commitments=(None,) * problem.unit_count
        )
        restored, _ = _run_sqp(replace(initial, problem=feasibility_problem), elastic=True)
        if not restored.is_feasible:
            return restored
        solution, _ = _run_sqp(replace(solution, p=restored.p), elastic=False)
    return solution


class _EmissionCut(NamedTuple):
    """The cap, linearised at some outputs: Σ slopes·output ≤ limit."""

    slopes: Array
    limit: float


def _run_sqp(point: SubproblemSolution, elastic: bool) -> tuple[SubproblemSolution, bool]:
    """Take steps until they become small.

    Return the last feasible point, or the last point if none was feasible. Also return whether
    the method failed, because a step had no solution or no point was feasible.
    """
    last_feasible = point if point.is_feasible else None
    cuts: list[_EmissionCut] = []
    for _ in range(_MAX_STEPS):
        if point.problem.emission_cap is not None:
            cuts = _update_emission_cuts(point, cuts)
        next_point = _StepModel(point, cuts, elastic).solve()
        if next_point is None:
            return last_feasible or point, True
        step_size = np.abs(next_point.p - point.p).max()
        point = next_point
        if point.is_feasible:
            last_feasible = point
            if elastic or step_size < _FEASIBLE_STEP_TOLERANCE:
                break
        if step_size < _STEP_TOLERANCE:
            break
    return last_feasible or point, last_feasible is None


def _update_emission_cuts(
    point: SubproblemSolution, cuts: list[_EmissionCut]
) -> list[_EmissionCut]:
    """Return the cuts for the next step: the tangent at this point, and any recent valid ones.

    Earlier tangents of convex curves remain valid, and keep the steps from cycling.
    """
    emission = point.problem.emission
    is_convex = min(emission.a.min(), emission.k.min()) >= 0
    earlier_cuts = cuts[-_MAX_EARLIER_EMISSION_CUTS:] if is_convex else []
    slopes = point.emission_curves.slope(point.p)
    return [*earlier_cuts, _EmissionCut(slopes, (slopes * point.p).sum() - point.excess_emission)]


class _StepModel:
    """The quadratic programme of one step. If `elastic`, its constraints may be violated."""

    def __init__(self, point: SubproblemSolution, cuts: list[_EmissionCut], elastic: bool) -> None:
        self._point = point
        self._problem = point.problem
        self._model = SparseModel()
        self._low, self._high = point.problem.segment_limits(point.assignment)

        self._step = self._add_step_variables()
        self._balance_rows = self._add_power_balance()
        self._ramp_rows = self._add_ramp_limits()
        self._reserve_rows = self._add_spinning_reserve()
        self._cap_rows = self._add_emission_cap(cuts)
        if elastic:
            self._add_slack_variables()

    def solve(self) -> SubproblemSolution | None:
        """Return the point after the step, with its multipliers, or None if there is no step."""
        point = self._point
        result = self._model.solve_with_clarabel(self._convex_hessian())
        if result is None:
            return None
        x, duals = result
        ramp_multipliers = np.zeros_like(point.p[1:])
        ramp_multipliers[point.ramp_limit_applies] = duals[self._ramp_rows]
        return replace(
            point,
            p=np.clip(point.p + x[self._step], self._low, self._high),
            balance_multipliers=duals[self._balance_rows],
            ramp_multipliers=ramp_multipliers,
            cap_multiplier=max(-duals[self._cap_rows].sum(), 0),
        )

    def _add_step_variables(self) -> Indices:
        """Add d, with the cost ∇f(p)·d.

        L[t,i] ≤ p[t,i] + d[t,i] ≤ H[t,i]
        """
        p = self._point.p
        gradient = np.where(self._low < self._high, self._point.objective_curves.slope(p), 0)
        return self._model.add_variables(p.shape, self._low - p, self._high - p, cost=gradient)

    def _add_power_balance(self) -> Indices:
        """Make the linearised surplus zero in each hour.

        g[t](p) + Σ_i (1 − ∂loss/∂p[t,i])·d[t,i] = 0
        """
        p = self._point.p
        deficit = -self._problem.surplus(p)
        rows = self._model.add_constraints(len(p), deficit, deficit)
        self._model.add_terms(rows[:, None], self._step, self._problem.delivery_factors(p))
        return rows

    def _add_ramp_limits(self) -> Indices:
        """Limit each unit's change of output between two hours in which it runs.

        −RD[i] ≤ (p + d)[t,i] − (p + d)[t−1,i] ≤ RU[i]
        """
        applies = self._point.ramp_limit_applies
        changes = np.diff(self._point.p, axis=0)
        low = (-self._problem.ramp_down - changes)[applies]
        high = (self._problem.ramp_up - changes)[applies]
        rows = self._model.add_constraints(applies.sum(), low, high)
        self._model.add_terms(rows, self._step[1:][applies])
        self._model.add_terms(rows, self._step[:-1][applies], -1)
        return rows

    def _add_spinning_reserve(self) -> Indices:
        """Cover the demand plus spinning reserve.

            Σ_i Pmax[i]·v[t,i] + Σ_i ρ[i]·(p + d)[t,i] ≥ R[t]

        If every ρ is 0, the assignment alone decides this, and no constraint is added.
        """
        shortfall = self._point.reserve_shortfall
        rows = self._model.add_constraints(len(shortfall), low=shortfall)
        self._model.add_terms(rows[:, None], self._step[: len(rows)], self._problem.reserve_credit)
        return rows

    def _add_emission_cap(self, cuts: list[_EmissionCut]) -> Indices:
        """Cap the emission, as linearised at the outputs p′ of each cut.

        e(p′) + ∇e(p′)·(p + d − p′) ≤ E
        """
        limits = [cut.limit - (cut.slopes * self._point.p).sum() for cut in cuts]
        rows = self._model.add_constraints(len(cuts), high=limits)
        for row, cut in zip(rows, cuts, strict=True):
            self._model.add_terms(row, self._step, cut.slopes)
        return rows

    def _add_slack_variables(self) -> None:
        """Let each constraint be violated, and add the violations to the objective.

        Each balance, ramp and reserve constraint gains σ⁺ − σ⁻, and the emission cuts all gain the
        same −σ. The slacks are at least 0, and cost Σ(σ⁺ + σ⁻) + 0.01·σ.
        """
        model = self._model
        for sign in (1, -1):
            for rows in (self._balance_rows, self._ramp_rows, self._reserve_rows):
                model.add_terms(rows, model.add_variables(len(rows), 0, math.inf, cost=1), sign)
        model.add_terms(self._cap_rows, model.add_variables(1, 0, math.inf, cost=0.01), -1)

    def _convex_hessian(self) -> sparse.spmatrix:
        """Return Q: the Hessian of the Lagrangian, with its negative eigenvalues set to zero."""
        curvatures = self._point.curvatures(self._point.p)
        if not self._problem.has_losses:
            return sparse.diags(np.maximum(curvatures, 0).ravel())
        values, vectors = np.linalg.eigh(self._point.hourly_hessians(curvatures))
        return sparse.block_diag(list((vectors * np.maximum(values, 0)[:, None]) @ vectors.mT))
