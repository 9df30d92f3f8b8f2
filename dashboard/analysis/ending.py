"""What happened in a run, in a sentence."""

from dashboard.analysis.lanes import lanes, matched
from dashboard.words import balance, hourly
from edcore.case import Case
from edcore.method.history import Record
from edcore.method.result import Result
from edcore.report.gap import reaches, reference
from edcore.text import count, fixed, listed

_NEAR = 0.05
"""A run has settled once all that it will still gain is this share of the gap that it ends with."""
_LATE = 0.9
"""One that settles after this share of its iterations is still improving."""
_NAMED = 4


def ending(case: Case, result: Result, proof: Result) -> str:
    """Of a search. It speaks of valleys only where the optimum is proven."""
    if not result.feasible:
        how = balance(result.mismatch)
        return (
            "Ended infeasible." if how == balance(0) else f"Ended {how}, and so infeasible."
        ) + " A constraint handling that repairs each dispatch always keeps the balance."
    feasible = [record for record in result.history if record.feasible]
    # A long run's history is thinned.
    when = "at" if len(result.history) > result.iterations else "by"
    if reaches(result.cost, proof):
        first = next((r.iteration for r in feasible if reaches(r.cost, proof)), result.iterations)
        return f"Reached the proven optimum {when} iteration {first:,}."
    near = result.cost + _NEAR * (result.cost - reference(proof))
    settled = next((r.iteration for r in feasible if r.cost <= near), result.iterations)
    if settled >= _LATE * result.iterations:
        return _improving(case, result, feasible)
    return f"Settled by iteration {settled:,}{_astray(case, result, proof)}."


def _improving(case: Case, result: Result, feasible: list[Record]) -> str:
    earlier = [record for record in feasible if record.iteration < _LATE * result.iterations]
    if not earlier:
        return "Ended too soon to tell whether it would settle. Give it more iterations."
    gain = hourly(earlier[-1].cost - result.cost, case.currency)
    last = count(result.iterations - earlier[-1].iteration, "iteration")
    return f"Still improving when it ended: it gained {gain} in the last {last}."


def _astray(case: Case, result: Result, proof: Result) -> str:
    if not proof.proven:
        return ""
    optimum = matched(case, proof.dispatch, result.dispatch)
    names = [
        case.units[i].name for i in lanes(case, proof.dispatch).apart(result.dispatch, optimum)
    ]
    if len(names) > _NAMED + 1:
        names[_NAMED:] = [count(len(names) - _NAMED, "other unit")]
    if names:
        return f" with {listed(names)} in the wrong valley"
    off = [abs(one - other) for one, other in zip(result.dispatch, optimum, strict=True)]
    furthest = case.units[off.index(max(off))].name
    return f" with each unit in the right valley, but {furthest} still {fixed(max(off))} MW off"
