"""What happened in a run, in a sentence, and what to try next."""

from dashboard.analysis.lanes import lanes, matched
from dashboard.labels import HANDLINGS, NAMES
from dashboard.text import a_few, balance, hourly
from edcore.case import Case
from edcore.constraints import resolve_handling
from edcore.method import IterationRecord, Result
from edcore.report import reaches_optimum, reference_cost
from edcore.text import count

_NEAR = 0.05
"""A run has settled once all that it will still gain is this share of the gap that it ends with."""
_LATE = 0.8
"""One that settles after this share of its iterations is still improving."""
_NAMED = 4


def ending(case: Case, result: Result, proof: Result) -> str:
    """Of a search. It speaks of valleys only where the optimum is proven."""
    if not result.feasible:
        how = balance(result.mismatch, result.scale)
        return (
            "Ended infeasible."
            if how == balance(0, case.scale)
            else f"Ended {how}, and so infeasible."
        )
    feasible = [record for record in result.history if record.feasible]
    # A long run's history is thinned.
    when = "at" if len(result.history) > result.iterations else "by"
    if reaches_optimum(result.cost, proof):
        first = next(
            (r.iteration for r in feasible if reaches_optimum(r.cost, proof)), result.iterations
        )
        return f"Reached the proven optimum {when} iteration {first:,}."
    if result.stopped == "stopped early":
        return f"Stopped at iteration {result.iterations:,}{_astray(case, result, proof)}."
    if result.algorithm == "random":
        return f"The best of {result.evaluations:,} evaluations, made blindly."
    near = result.cost + _NEAR * (result.cost - reference_cost(proof))
    settled = next((record for record in feasible if record.cost <= near), None)
    if settled is None or settled.iteration >= _LATE * result.iterations:
        return _improving(case, result, feasible)
    gain = settled.cost - result.cost
    gained = "nothing" if gain <= case.scale.tie else f"only {hourly(gain, case)}"
    where = _astray(case, result, proof)
    return f"Settled{where}: it gained {gained} after iteration {settled.iteration:,}."


def advice(case: Case, result: Result, proof: Result) -> str:
    """What to try next."""
    if not result.feasible:
        return f"To keep the balance exactly, choose “{HANDLINGS['repair']}”."
    if result.algorithm == "random":
        return "It learns nothing, so this much is the handling's doing. See what a search adds."
    if reaches_optimum(result.cost, proof):
        return f"Was it luck? Press Ten seeds. Or the handling? Try “{NAMES['random']}”."
    why = "To leave a valley, a search must first climb. " * bool(_strays(case, result, proof))
    untried = resolve_handling(case, "auto") == "valve" != result.constraints
    what = f"the handling “{HANDLINGS['valve']}”" if untried else "another algorithm"
    return f"{why}Try a slider, or {what}; Ten seeds tells an effect from luck."


def _strays(case: Case, result: Result, proof: Result) -> list[int]:
    """The units that are in the wrong valley."""
    if not proof.proven:
        return []
    optimum = matched(case, proof.dispatch, result.dispatch)
    return lanes(case, proof.dispatch).apart(result.dispatch, optimum)


def _improving(case: Case, result: Result, feasible: list[IterationRecord]) -> str:
    earlier = [record for record in feasible if record.iteration < _LATE * result.iterations]
    if not earlier:
        return "Ended too soon to tell whether it would settle. Give it more iterations."
    gain = hourly(earlier[-1].cost - result.cost, case)
    last = count(result.iterations - earlier[-1].iteration, "iteration")
    return f"Still improving when it ended: it gained {gain} in the last {last}."


def _astray(case: Case, result: Result, proof: Result) -> str:
    if not proof.proven:
        return ""
    names = [case.units[i].name for i in _strays(case, result, proof)]
    if names:
        return f" with {a_few(names, _NAMED, 'unit')} in the wrong valley"
    optimum = matched(case, proof.dispatch, result.dispatch)
    off = [abs(one - other) for one, other in zip(result.dispatch, optimum, strict=True)]
    furthest = case.units[off.index(max(off))].name
    distance = case.scale.power(max(off))
    return f" with each unit in the right valley, but {furthest} still {distance} MW off"
