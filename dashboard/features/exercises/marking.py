"""Judging each answer against its own variant, and the table of marks."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from dashboard.features.exercises.answer_sheet import Answer
from dashboard.features.exercises.mistakes import likely_slips
from dashboard.features.exercises.variants import Exercise
from dashboard.text import a_few, hourly
from edcore.arrays import Array
from edcore.case import Case, Model, check
from edcore.constraints import step_to_deliver
from edcore.errors import InputError
from edcore.formats import numbers
from edcore.report import percent_above

RIGHT, DEARER, INFEASIBLE = "Right", "Not the cheapest", "Infeasible"
MISSING, UNREADABLE = "Missing", "Unreadable"
RESULTS = (RIGHT, DEARER, INFEASIBLE, UNREADABLE, MISSING)


class Verdict(NamedTuple):
    result: str
    gap: float | None = None
    percent: float | None = None
    slips: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()


class Mark(NamedTuple):
    variant: int | None
    name: str
    row: int | None
    verdict: Verdict
    repeated: bool = False


def usual_tolerance(case: Case) -> float:
    return case.scale.power_unit / 2


def judge(exercise: Exercise, outputs: Sequence[float], cost: str, tolerance: float) -> Verdict:
    """Right means within `tolerance` MW of each optimal output, or feasible and as cheap."""
    case, best = exercise.case, exercise.optimum
    model, p, tolerance = Model(case), np.array(outputs), max(tolerance, case.scale.tolerance)
    audit, optimum = check(case, p, tolerance=tolerance), np.array(best.dispatch)
    remarks = [_about_the_cost(model, p, cost, tolerance)]
    if not best.proven:
        remarks.append("The optimum is unproven, so this is measured from the best found.")
    remarks = list(filter(None, remarks))
    above = max(_cost_in_balance(model, p) - best.cost, 0.0)
    percent = percent_above(best.cost + above, best.cost, case.scale.tie)
    if np.abs(p - optimum).max() <= tolerance or (audit.feasible and above <= case.scale.tie):
        return Verdict(RIGHT, above, percent, (), tuple(remarks))
    slips = tuple(likely_slips(case, p, optimum, tolerance))
    if not audit.feasible:
        return Verdict(INFEASIBLE, None, None, slips, (*audit.violations[:4], *remarks))
    k = int(np.abs(p - optimum).argmax())
    furthest = f"{case.units[k].name} is {case.scale.power(abs(p - optimum)[k])} MW from its best."
    return Verdict(DEARER, above, percent, slips, (furthest, *remarks))


def marks(
    exercises: Sequence[Exercise],
    answers: Sequence[Answer],
    verdicts: Mapping[int, Verdict],
    tolerance: float,
) -> list[Mark]:
    """One for every row and every variant without one. `verdicts` are by row."""
    optima = np.array([own.optimum.dispatch for own in exercises])
    rows_with: dict[object, list[str]] = defaultdict(list)
    for answer in answers:
        for key in _identity(answer).values():
            rows_with[key].append(str(answer.row))
    found = []
    for answer in answers:
        absent = Verdict(UNREADABLE, remarks=(answer.fault,)) if answer.fault else Verdict(MISSING)
        verdict = verdicts.get(answer.row, absent)
        if verdict.result in (DEARER, INFEASIBLE) and not verdict.slips:
            near = np.flatnonzero(np.abs(optima[:, 0] - answer.outputs[0]) <= tolerance)
            same = near[np.abs(optima[near] - answer.outputs).max(axis=1) <= tolerance]
            verdict = verdict._replace(slips=tuple(f"variant {k + 1}'s answer" for k in same[:3]))
        repeats = tuple(
            f"The same {what} is in rows {a_few(rows_with[key][:1_000], 5, 'row')}."
            for what, key in _identity(answer).items()
            if len(rows_with[key]) > 1
        )
        verdict = verdict._replace(remarks=(*repeats, *verdict.remarks))
        found.append(Mark(answer.variant, answer.name, answer.row, verdict, bool(repeats)))
    heard = {answer.variant for answer in answers}
    found += [Mark(k, "", None, Verdict(MISSING)) for k, *_ in exercises if k not in heard]
    return sorted(found, key=lambda mark: (mark.variant or 0, mark.row or 0))


def mark_rows(case: Case, found: Sequence[Mark]) -> list[list[object]]:
    """With a heading row. What could not be marked has no mark, rather than a zero."""
    about = ["Variant", "Name", "Mark", "Result", "Likely slip", f"Gap ({case.currency}/h)"]
    rows: list[list[object]] = [[*about, "Gap (%)", "Feasible", "Remarks", "Row"]]
    for mark in found:
        result, above, percent, slips, remarks = mark.verdict
        marked = result in (RIGHT, DEARER, INFEASIBLE)
        rows.append(
            [
                mark.variant or "",
                mark.name,
                int(result == RIGHT) if marked else "",
                result + " (repeated)" * mark.repeated,
                ", or ".join(slips),
                "" if above is None else round(above, case.scale.cost_decimals()),
                "" if percent is None else round(percent, 4),
                ("no" if result == INFEASIBLE else "yes") * marked,
                " ".join(remarks),
                mark.row or "",
            ]
        )
    return rows


def _identity(answer: Answer) -> dict[str, object]:
    """What no two answers should share. A template's unfilled row is no answer."""
    keys = {"variant": answer.variant, "name": " ".join(answer.name.casefold().split())}
    return {what: key for what, key in keys.items() if key and (answer.outputs or answer.fault)}


def _cost_in_balance(model: Model, p: Array) -> float:
    """With the imbalance that was allowed made up by the unit that does it most cheaply.

    Otherwise rounding every output down would beat the optimum.
    """
    p = model.nearest_allowed(p)
    short = np.full(model.size, -float(model.mismatch(p)))
    bends = np.diag(model.B) if model.lossy else np.zeros(model.size)
    moved = p + step_to_deliver(short, 1 - model.incremental_loss(p), bends)
    extra = (model.unit_costs(moved) - model.unit_costs(p))[model.nearest_allowed(moved) == moved]
    return float(model.cost(p)) + float(extra.min() if len(extra) else 0.0)


def _about_the_cost(model: Model, p: Array, text: str, tolerance: float) -> str:
    if not text:
        return ""
    case, costs = model.case, model.unit_costs(p + np.array([[0], [-tolerance], [tolerance]]))
    true, leeway = costs[0].sum(), np.abs(costs[1:] - costs[0]).max(axis=0).sum() + case.scale.tie
    bare = text.removesuffix("/h").removesuffix("/hr").replace(case.currency, "").strip()
    try:
        readings = np.array([numbers.parse(bare, mark) for mark in (".", ",")])
    except InputError as error:
        return f"The cost given {error}."
    if (np.abs(readings - true) <= leeway).any():
        return ""
    constants = sum(curve.c for curve in model.curves_used(p))
    why = " The constants were left out." * bool(
        (np.abs(readings + constants - true) <= leeway).any()
    )
    return f"The cost given is {text[:30]}, but these outputs cost {hourly(true, case)}.{why}"
