"""Lagrangian lower bounds from a solution's multipliers.

They are valid however far that solution is from the optimum. The notation is that of `subproblem`.
"""

import math
from typing import NamedTuple

import numpy as np

from edcore.arrays import Array
from edcore.scheduling.engine.subproblem import SubproblemSolution
from edcore.scheduling.problem import OFF, TOLERANCE, ScheduleProblem

_BISECTION_STEPS = 30


class LinearSurplus(NamedTuple):
    """A linear estimate of each hour's surplus: Σ_s (α[t,s]·q[t,s] + β[t,s]·u[t,s]) + γ[t].

    q is the output on segment s, and u is 1 if that segment is in use.
    """

    per_output: Array
    """α, by hour and then segment."""
    per_use: Array
    """β, by hour and then segment."""
    constant: Array
    """γ, by hour."""


def linearise_surplus(problem: ScheduleProblem, at: Array, curvature: float) -> LinearSurplus:
    """Estimate generation − loss − demand by a linear function, about the outputs `at`.

    The loss is taken as its tangent plus curvature·Σ(P − at)², with each P² replaced by its chord
    over the segment. With the smaller of `problem.loss_curvature_range`, the estimate is never
    below the true surplus. With the larger, it is never above it.
    """
    low, high = problem.low[:, :OFF], problem.high[:, :OFF]
    delivery = problem.delivery_factors(at)
    slope_by_unit = delivery + 2 * curvature * at
    return LinearSurplus(
        per_output=slope_by_unit[:, problem.unit_of_segment] - curvature * (low + high),
        per_use=curvature * low * high,
        constant=problem.surplus(at) - ((delivery + curvature * at) * at).sum(axis=1),
    )


def assignment_lower_bound(solution: SubproblemSolution, problem: ScheduleProblem) -> float:
    """Return a lower bound for every schedule that has this solution's assignment.

    The bound is infinite if the solution proves that there is no such schedule.
    """
    bound = _minimise_lagrangian(solution)
    if solution.problem is problem:
        return bound
    # The solution is of the problem with a zero objective, so a positive bound means infeasible.
    return math.inf if bound > TOLERANCE / 10 else -math.inf


def _minimise_lagrangian(solution: SubproblemSolution) -> float:
    """Return a lower bound on the Lagrangian over the assigned segments.

    With ν the ramp multipliers, and r the limit (RU or −RD) that the sign of each selects:

        Lagrangian = f + start-up costs − Σ λ·g + μ·(e − E) + Σ ν[t,i]·(r − (p[t,i] − p[t−1,i]))

    It is at least its present value plus a parabola in each output, which has its present slope
    and its least curvature. Each parabola is minimised separately.
    """
    problem, p = solution.problem, solution.p
    prices = solution.balance_multipliers
    ramp_limits = np.where(solution.ramp_multipliers < 0, problem.ramp_up, -problem.ramp_down)
    ramp_multipliers = np.where(np.isfinite(ramp_limits), solution.ramp_multipliers, 0)
    ramp_slack = np.where(np.isfinite(ramp_limits), ramp_limits, 0) - np.diff(p, axis=0)
    value = solution.objective_value - prices @ problem.surplus(p)
    value += solution.cap_multiplier * solution.excess_emission
    value += (ramp_multipliers * ramp_slack).sum()

    ramp_slopes = np.diff(ramp_multipliers, axis=0, prepend=0, append=0) if len(p) > 1 else 0
    slopes = (
        solution.incremental_costs - prices[:, None] * problem.delivery_factors(p) + ramp_slopes
    )
    low, high = problem.segment_limits(solution.assignment)
    curvatures = np.minimum(solution.curvatures(low), solution.curvatures(high))
    if problem.has_losses:
        smallest_eigenvalues = np.linalg.eigvalsh(solution.hourly_hessians(curvatures))[:, :1]
        curvatures = np.broadcast_to(smallest_eigenvalues, curvatures.shape)
    to_vertex = np.clip(-slopes / np.maximum(curvatures, 1e-30), low - p, high - p)
    changes = [(slopes + curvatures * step / 2) * step for step in (to_vertex, low - p, high - p)]
    return float(value + np.min(changes, axis=0).sum())


def relaxation_lower_bound(problem: ScheduleProblem, solution: SubproblemSolution) -> float:
    """Return a lower bound for every schedule, by Lagrangian relaxation.

    The power balance and the cap are priced at the solution's multipliers. Ramp limits, reserve,
    minimum times and start-up costs are dropped. Each unit then minimises, in each hour alone,

        f(q) + μ·e(q) − λ·(α·q + β)

    over its segments, or is off if that is allowed and cheaper. α and β are of `LinearSurplus`.
    """
    prices = np.maximum(solution.balance_multipliers, 0)[:, None]
    smallest_curvature, _ = problem.loss_curvature_range
    surplus = linearise_surplus(problem, solution.p, smallest_curvature)
    objective = problem.objective.select(problem.segments)
    charge = problem.emission.select(problem.segments).times(solution.cap_multiplier)
    low, high = problem.low[:, :OFF], problem.high[:, :OFF]

    left, right = low, high
    for _ in range(_BISECTION_STEPS):
        middle = (left + right) / 2
        is_rising = objective.slope(middle) + charge.slope(middle) > prices * surplus.per_output
        left, right = np.where(is_rising, left, middle), np.where(is_rising, middle, right)

    # A line under the curves gives a valid bound even if the bisection missed the minimum.
    slope, intercept = np.add(
        objective.linear_underestimator(left, low, high),
        charge.linear_underestimator(left, low, high),
    )
    slope = slope - prices * surplus.per_output
    by_segment = intercept - prices * surplus.per_use + np.minimum(slope * low, slope * high)
    by_unit = problem.reduce_by_unit(np.minimum, np.where(problem.usable, by_segment, np.inf))
    by_unit = np.where(problem.must_run, by_unit, np.minimum(by_unit, 0))
    cap_term = solution.cap_multiplier * (problem.emission_cap or 0)
    return float(by_unit.sum() - prices[:, 0] @ surplus.constant - cap_term)
