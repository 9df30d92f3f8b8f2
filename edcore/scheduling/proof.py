"""What a schedule may claim: its lower bound, whether that is a proof, and if not, why."""

from collections.abc import Iterator
from typing import NamedTuple

from edcore.case import Case
from edcore.method import Stopped
from edcore.scheduling.checking import ScheduleAudit
from edcore.scheduling.engine.outer_approximation import RELATIVE_GAP, Optimisation
from edcore.scheduling.engine.tightening import LARGEST_TERM, Tightening, largest_cost
from edcore.scheduling.problem import ScheduleProblem
from edcore.text import listed

_WIDEST_GAP = 1e-4
"""As a share of the cost alone, however large a charge on emissions is added to it."""


class Proof(NamedTuple):
    lower_bound: float
    proven: bool
    stopped: str
    notes: tuple[str, ...]


def proof_of(
    case: Case, day: ScheduleProblem, outcome: Optimisation, checked: ScheduleAudit, price: float
) -> Proof:
    """Judge the engine's bound against the schedule as it was priced afresh on the case."""
    charge = price * (checked.emission or 0)
    precision = max(case.scale.tie, RELATIVE_GAP * abs(checked.cost + charge))
    bound, failed = outcome.bound * day.objective_unit - charge, outcome.failed
    if bound > checked.cost + precision and checked.feasible:
        bound, failed = Tightening(day, day.objective).floor * day.objective_unit - charge, True
    bound = min(bound, checked.cost)
    gap = checked.cost - bound
    allowed = min(precision, max(case.scale.tie, _WIDEST_GAP * abs(checked.cost)))
    proven = checked.feasible and not failed and gap <= allowed
    smooth_proven = proven or (case.rippled and outcome.proven and not failed)

    within = f"at most {case.scale.cost(gap)} {case.currency} above the optimum"
    notes = []
    if case.rippled:
        notes.append(
            "Valve-point ripples were left out of the optimisation and of the prices. The schedule "
            f"was then priced on the real curves, and is {within}."
        )
    if smooth_proven:
        return Proof(bound, proven, "proven" if proven else "ripples left out", tuple(notes))
    if outcome.timed_out:
        notes.append(
            f"The time limit came before a proof. This is the best schedule found, {within}."
        )
        return Proof(bound, False, Stopped.TIME_LIMIT.value, tuple(notes))
    causes = list(_causes(day, failed, swamped=allowed < precision))
    usual = "wasting power as losses would pay in some hour" if day.lossy else "of rounding"
    notes.append(f"It is not proven, because {listed(causes) or usual}. It is {within}.")
    return Proof(bound, False, "no proof within reach", tuple(notes))


def _causes(day: ScheduleProblem, failed: bool, *, swamped: bool) -> Iterator[str]:
    if failed:
        yield "the solver failed to give a valid lower bound"
    if swamped:
        yield "the charge on emissions dwarfs the cost"
    elif largest_cost(day) > LARGEST_TERM:
        yield "the costs span more orders of magnitude than the solver can resolve"
    curves = [day.objective] if day.cap is None else [day.objective, day.emission]
    if any(min(curve.a.min(), curve.k.min()) < 0 for curve in curves):
        yield "a curve is concave"
    if day.loss_bends[0] < -1e-9 * day.loss_bends[1]:
        yield "B is not positive semidefinite"
