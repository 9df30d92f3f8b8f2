"""A schedule's lower bound, whether that proves it optimal, and if not, why."""

from collections.abc import Iterator
from typing import NamedTuple

from edcore.case import Case
from edcore.method import Stopped
from edcore.scheduling.checking import ScheduleAudit
from edcore.scheduling.engine.outer_approximation import RELATIVE_GAP, OptimisationResult
from edcore.scheduling.engine.tightening import MAX_TERM, BoundTightening, largest_cost
from edcore.scheduling.problem import ScheduleProblem
from edcore.text import join_words

_MAX_GAP = 1e-4
"""The widest gap of a proof, as a share of the cost without any charge on emissions."""


class Proof(NamedTuple):
    """What is known about how close a schedule is to the optimum."""

    lower_bound: float
    proven: bool
    stopped: Stopped
    notes: tuple[str, ...]


def assess_optimality(
    case: Case,
    problem: ScheduleProblem,
    result: OptimisationResult,
    audit: ScheduleAudit,
    emission_price: float,
) -> Proof:
    """Compare the solver's lower bound with the schedule's cost on the case's real curves."""
    charge = emission_price * (audit.emission or 0)
    precision = max(case.scale.cost_tolerance, RELATIVE_GAP * abs(audit.cost + charge))
    bound = result.lower_bound * problem.objective_unit - charge
    solver_failed = result.failed
    if bound > audit.cost + precision and audit.feasible:  # The schedule disproves the bound.
        floor = BoundTightening(problem, problem.objective).floor
        bound = floor * problem.objective_unit - charge
        solver_failed = True
    bound = min(bound, audit.cost)
    gap = audit.cost - bound
    allowed_gap = min(precision, max(case.scale.cost_tolerance, _MAX_GAP * abs(audit.cost)))

    gap_phrase = f"at most {case.scale.format_cost(gap)} {case.currency} above the optimum"
    notes = []
    if case.has_valve_points:
        notes.append(
            "The valve-point effect was left out of the optimisation and of the prices. The cost "
            f"was then computed with it, and is {gap_phrase}."
        )
    if audit.feasible and not solver_failed and gap <= allowed_gap:
        stopped = Stopped.PROVEN
    elif case.has_valve_points and result.proven and not solver_failed:
        stopped = Stopped.VALVE_POINTS_LEFT_OUT
    elif result.timed_out:
        stopped = Stopped.TIME_LIMIT
        notes.append(
            f"The time limit came before a proof. This is the best schedule found, {gap_phrase}."
        )
    else:
        stopped = Stopped.NO_PROOF
        causes = list(_obstacles(problem, solver_failed, charge_dominates=allowed_gap < precision))
        if problem.has_losses:
            default_cause = "wasting power as losses would lower the cost in some hour"
        else:
            default_cause = "of rounding"
        notes.append(
            f"It is not proven, because {join_words(causes) or default_cause}. It is {gap_phrase}."
        )
    return Proof(bound, stopped is Stopped.PROVEN, stopped, tuple(notes))


def _obstacles(
    problem: ScheduleProblem, solver_failed: bool, *, charge_dominates: bool
) -> Iterator[str]:
    """Yield each known obstacle to a proof, as a clause that follows "because"."""
    if solver_failed:
        yield "the solver failed to give a valid lower bound"
    if charge_dominates:
        yield "the charge on emissions is far larger than the cost"
    elif largest_cost(problem) > MAX_TERM:
        yield "the costs span more orders of magnitude than the solver can resolve"
    curves = [problem.objective]
    if problem.emission_cap is not None:
        curves.append(problem.emission)
    if any(min(curve.a.min(), curve.k.min()) < 0 for curve in curves):
        yield "a curve is concave"
    smallest_eigenvalue, largest_eigenvalue = problem.loss_curvature_range
    if smallest_eigenvalue < -1e-9 * largest_eigenvalue:
        yield "the B matrix is not positive semidefinite"
