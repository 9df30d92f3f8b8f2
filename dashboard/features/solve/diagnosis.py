"""Sentences that say how a search ended, and what to try next."""

from enum import Enum, auto

from dashboard.analysis.lanes import compute_lanes, nearest_equivalent_optimum
from dashboard.labels import HANDLING_LABELS, NAMES
from dashboard.session.runs import REPEAT_TRIALS
from dashboard.text import describe_balance, format_hourly_cost, list_first_few
from edcore.case import Case
from edcore.constraints import resolve_handling
from edcore.method import IterationRecord, Result, Stopped
from edcore.report import reaches_optimum, reference_cost
from edcore.text import count

_CONVERGED_SHARE = 0.05
"""A run has converged once its cost is within this share of its final gap from its final cost."""
_LATE_SHARE = 0.8
"""A run that converges after this share of its iterations counts as still improving."""
_MAX_NAMED_UNITS = 4
_REMEDIES_FOR_LIMITS: dict[str, str] = {
    Stopped.EVALUATION_LIMIT: "Give it more evaluations, under More settings.",
    Stopped.TIME_LIMIT: "Give it a longer time limit, under More settings.",
    Stopped.STALL_LIMIT: "Give it a higher stall limit, under More settings.",
}
"""How to let a run go on for longer, if a limit other than its iterations ended it."""


class Ending(Enum):
    """How a search ended. Both its description and the advice on it follow from this."""

    INFEASIBLE = auto()
    OPTIMAL = auto()
    STOPPED_EARLY = auto()
    RANDOM_SAMPLE = auto()
    UNCONVERGED = auto()
    CONVERGED = auto()


def describe_ending(case: Case, result: Result, proof: Result) -> str:
    """Say in one sentence how a search ended.

    Local minima are mentioned only if the optimum is proven.
    """
    feasible = [record for record in result.history if record.feasible]
    match _diagnose(result, proof):
        case Ending.INFEASIBLE:
            if abs(result.mismatch) <= result.scale.tolerance:
                return "Ended infeasible."
            return f"Ended {describe_balance(result.mismatch, result.scale)}, and so infeasible."
        case Ending.OPTIMAL:
            optimal = (record for record in feasible if reaches_optimum(record.cost, proof))
            first = next((record.iteration for record in optimal), result.iterations)
            # A long run's history omits some iterations, so the exact one may be unknown.
            preposition = "at" if len(result.history) > result.iterations else "by"
            return f"Reached the proven optimum {preposition} iteration {first:,}."
        case Ending.STOPPED_EARLY:
            position = _describe_position(case, result, proof)
            return f"Stopped at iteration {result.iterations:,}{position}."
        case Ending.RANDOM_SAMPLE:
            return f"This is the best of {result.evaluations:,} random dispatches."
        case Ending.UNCONVERGED:
            return _describe_unconverged(case, result, feasible)
        case Ending.CONVERGED:
            return _describe_converged(case, result, proof)


def suggest_next_step(case: Case, result: Result, proof: Result) -> str:
    """Suggest what the user could try after a search, given how it ended."""
    ending = _diagnose(result, proof)
    if result.algorithm == "random" and ending in (Ending.OPTIMAL, Ending.RANDOM_SAMPLE):
        return (
            "Random search does not learn, so this result is due to the constraint handling. "
            "Compare another algorithm."
        )
    if ending == Ending.OPTIMAL:
        return (
            f"Was it luck? Run {REPEAT_TRIALS} trials. Was it the constraint handling? "
            f"Try “{NAMES['random']}”."
        )
    if ending == Ending.CONVERGED:
        return _suggest_after_converging(case, result, proof)
    if result.stopped == Stopped.EARLY:
        return "Press Run to start it again, and let it finish."
    remedy = _REMEDIES_FOR_LIMITS.get(result.stopped, "Give it more iterations.")
    if ending == Ending.UNCONVERGED:
        return remedy
    if result.constraints in ("repair", "valve"):
        return f"Repair has not found a feasible dispatch yet. {remedy}"
    return f"To meet the demand within the units' limits, choose “{HANDLING_LABELS['repair']}”."


def _diagnose(result: Result, proof: Result) -> Ending:
    if not result.feasible:
        return Ending.INFEASIBLE
    if reaches_optimum(result.cost, proof):
        return Ending.OPTIMAL
    if result.stopped == Stopped.EARLY:
        return Ending.STOPPED_EARLY
    if result.algorithm == "random":
        return Ending.RANDOM_SAMPLE
    if _convergence_point(result, proof).iteration >= _LATE_SHARE * result.iterations:
        return Ending.UNCONVERGED
    return Ending.CONVERGED


def _convergence_point(result: Result, proof: Result) -> IterationRecord:
    """Return the first record of a feasible run whose cost is nearly its final cost."""
    threshold = result.cost + _CONVERGED_SHARE * (result.cost - reference_cost(proof))
    near = (record for record in result.history if record.feasible and record.cost <= threshold)
    last = IterationRecord(result.iterations, result.evaluations, result.cost, result.cost, True)
    return next(near, last)


def _describe_converged(case: Case, result: Result, proof: Result) -> str:
    converged = _convergence_point(result, proof)
    gain = converged.cost - result.cost
    change = (
        "did not fall"
        if gain <= case.scale.cost_tolerance
        else f"fell only {format_hourly_cost(gain, case)}"
    )
    verb = "Converged prematurely" if proof.proven else "Converged"
    position = _describe_position(case, result, proof)
    return f"{verb}{position}: the cost {change} after iteration {converged.iteration:,}."


def _suggest_after_converging(case: Case, result: Result, proof: Result) -> str:
    if not proof.proven:
        return f"Run {REPEAT_TRIALS} trials to see whether another seed does better."
    if resolve_handling(case, "auto") == "valve" and result.constraints != "valve":
        alternative = f"“{HANDLING_LABELS['valve']}”"
    else:
        alternative = "another algorithm"
    advice = f"Change a parameter or try {alternative}. Then run {REPEAT_TRIALS} trials."
    if _units_in_local_minima(case, result, proof):
        return f"To leave a local minimum, the cost must first rise. {advice}"
    return advice


def _units_in_local_minima(case: Case, result: Result, proof: Result) -> list[int]:
    """List the units that are in a different local minimum from the one in the proven optimum."""
    if not proof.proven:
        return []
    optimum = nearest_equivalent_optimum(case, proof.dispatch, result.dispatch)
    return compute_lanes(case, proof.dispatch).units_in_different_basins(result.dispatch, optimum)


def _describe_unconverged(case: Case, result: Result, feasible: list[IterationRecord]) -> str:
    earlier = [record for record in feasible if record.iteration < _LATE_SHARE * result.iterations]
    if not earlier:
        return "Ended too soon to tell whether it would converge."
    gain = format_hourly_cost(earlier[-1].cost - result.cost, case)
    period = count(result.iterations - earlier[-1].iteration, "iteration")
    return f"Still improving when it ended: the cost fell {gain} in the last {period}."


def _describe_position(case: Case, result: Result, proof: Result) -> str:
    """Return a clause that compares the outputs with the proven optimum, or "" if there is none."""
    if not proof.proven:
        return ""
    names = [case.units[i].name for i in _units_in_local_minima(case, result, proof)]
    if names:
        return f" with {list_first_few(names, _MAX_NAMED_UNITS, 'unit')} in a local minimum"
    optimum = nearest_equivalent_optimum(case, proof.dispatch, result.dispatch)
    errors = [abs(p - optimal) for p, optimal in zip(result.dispatch, optimum, strict=True)]
    furthest = case.units[errors.index(max(errors))].name
    distance = case.scale.format_power(max(errors))
    return f" near the global minimum, with {furthest} still {distance} MW from it"
