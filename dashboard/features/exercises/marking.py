"""Marking each answer against its variant's optimum, and the table of marks."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from dashboard.features.exercises.answer_sheet import Answer
from dashboard.features.exercises.mistakes import likely_mistakes
from dashboard.features.exercises.variants import Exercise
from dashboard.text import format_hourly_cost, list_first_few
from edcore.arrays import Array
from edcore.case import Case, Model, check
from edcore.constraints import step_to_deliver
from edcore.errors import InputError
from edcore.formats import numbers
from edcore.report import percent_above

_MAX_VIOLATIONS = 4
_MAX_MATCHING_VARIANTS = 3


class Grade(StrEnum):
    """The result of marking an answer. The members are in the order of the page's summary."""

    RIGHT = "Right"
    SUBOPTIMAL = "Not the cheapest"
    INFEASIBLE = "Infeasible"
    UNREADABLE = "Unreadable"
    MISSING = "Missing"


_WRONG_GRADES = (Grade.SUBOPTIMAL, Grade.INFEASIBLE)


class Assessment(NamedTuple):
    """An answer's grade, its gap to the optimum if it is feasible, and feedback on it."""

    grade: Grade
    gap: float | None = None
    gap_percent: float | None = None
    mistakes: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()


class Mark(NamedTuple):
    """A line of the table of marks: a row of the answer sheet, or a variant that has no row."""

    variant: int | None
    name: str
    row: int | None
    assessment: Assessment
    repeated: bool = False
    """Whether another row has the same variant or the same name."""


def default_tolerance(case: Case) -> float:
    """Return the tolerance in MW, which is 0.5 for a case of the usual size."""
    return case.scale.power_unit / 2


def assess(exercise: Exercise, outputs: Sequence[float], cost: str, tolerance: float) -> Assessment:
    """Grade a student's outputs, and remark on the cost if it does not match them.

    The answer is right if each output is within `tolerance` MW of its optimal value, or if the
    dispatch is feasible and as cheap as the optimum.
    """
    case, optimum = exercise.case, exercise.optimum
    tolerance = max(tolerance, case.scale.tolerance)
    model = Model(case)
    p, optimal_p = np.array(outputs), np.array(optimum.dispatch)
    audit = check(case, p, tolerance=tolerance)
    remarks = []
    if cost_remark := _remark_on_cost(model, p, cost, tolerance):
        remarks.append(cost_remark)
    if not optimum.proven:
        remarks.append("The optimum is not proven, so the gap is to the best dispatch found.")
    gap = max(_balanced_cost(model, p) - optimum.cost, 0.0)
    gap_percent = percent_above(optimum.cost + gap, optimum.cost, case.scale.cost_tolerance)
    errors = np.abs(p - optimal_p)
    if errors.max() <= tolerance or (audit.feasible and gap <= case.scale.cost_tolerance):
        return Assessment(Grade.RIGHT, gap, gap_percent, (), tuple(remarks))
    mistakes = tuple(likely_mistakes(case, p, optimal_p, tolerance))
    if not audit.feasible:
        violations = audit.violations[:_MAX_VIOLATIONS]
        return Assessment(Grade.INFEASIBLE, None, None, mistakes, (*violations, *remarks))
    i = int(errors.argmax())
    furthest = (
        f"{case.units[i].name} is {case.scale.format_power(errors[i])} MW from its optimal output."
    )
    return Assessment(Grade.SUBOPTIMAL, gap, gap_percent, mistakes, (furthest, *remarks))


def collect_marks(
    exercises: Sequence[Exercise],
    answers: Sequence[Answer],
    assessments: Mapping[int, Assessment],
    tolerance: float,
) -> list[Mark]:
    """Return a mark for every row, and for every variant that has no row, sorted by variant.

    The `assessments` are keyed by row number. Rows that share a variant or a name are flagged.
    """
    optima = np.array([variant.optimum.dispatch for variant in exercises])
    rows_by_identifier: dict[object, list[str]] = defaultdict(list)
    for answer in answers:
        for identifier in _identifiers(answer).values():
            rows_by_identifier[identifier].append(str(answer.row))
    marks = []
    for answer in answers:
        if answer.row in assessments:
            assessment = assessments[answer.row]
        elif answer.error:
            assessment = Assessment(Grade.UNREADABLE, remarks=(answer.error,))
        else:
            assessment = Assessment(Grade.MISSING)
        if assessment.grade in _WRONG_GRADES and not assessment.mistakes:
            assessment = assessment._replace(mistakes=_matching_variants(answer, optima, tolerance))
        repeats = tuple(
            f"The same {field} is in rows "
            f"{list_first_few(rows_by_identifier[value][:1_000], 5, 'row')}."
            for field, value in _identifiers(answer).items()
            if len(rows_by_identifier[value]) > 1
        )
        assessment = assessment._replace(remarks=(*repeats, *assessment.remarks))
        marks.append(Mark(answer.variant, answer.name, answer.row, assessment, bool(repeats)))
    answered = {answer.variant for answer in answers}
    marks += [
        Mark(variant.number, "", None, Assessment(Grade.MISSING))
        for variant in exercises
        if variant.number not in answered
    ]
    return sorted(marks, key=lambda mark: (mark.variant or 0, mark.row or 0))


def mark_rows(case: Case, marks: Sequence[Mark]) -> list[list[object]]:
    """Return the table of marks, with headings. An unmarked answer has a blank, not a zero."""
    headings = ["Variant", "Name", "Mark", "Result", "Likely mistake", f"Gap ({case.currency}/h)"]
    rows: list[list[object]] = [[*headings, "Gap (%)", "Feasible", "Remarks", "Row"]]
    scores = {Grade.RIGHT: 1, Grade.SUBOPTIMAL: 0, Grade.INFEASIBLE: 0}
    feasible = {Grade.RIGHT: "yes", Grade.SUBOPTIMAL: "yes", Grade.INFEASIBLE: "no"}
    for mark in marks:
        grade, gap, gap_percent, mistakes, remarks = mark.assessment
        rows.append(
            [
                mark.variant or "",
                mark.name,
                scores.get(grade, ""),
                f"{grade} (repeated)" if mark.repeated else grade.value,
                ", or ".join(mistakes),
                "" if gap is None else round(gap, case.scale.cost_decimals()),
                "" if gap_percent is None else round(gap_percent, 4),
                feasible.get(grade, ""),
                " ".join(remarks),
                mark.row or "",
            ]
        )
    return rows


def _matching_variants(answer: Answer, optima: Array, tolerance: float) -> tuple[str, ...]:
    """Name the variants for which these outputs would be the right answer."""
    # Comparing the first unit alone rules out most variants quickly.
    candidates = np.flatnonzero(np.abs(optima[:, 0] - answer.outputs[0]) <= tolerance)
    matches = candidates[np.abs(optima[candidates] - answer.outputs).max(axis=1) <= tolerance]
    return tuple(f"variant {k + 1}'s answer" for k in matches[:_MAX_MATCHING_VARIANTS])


def _identifiers(answer: Answer) -> dict[str, object]:
    """Return the fields that no two answers should share. A template's unfilled row has none."""
    if not (answer.outputs or answer.error):
        return {}
    fields = {"variant": answer.variant, "name": " ".join(answer.name.casefold().split())}
    return {field: value for field, value in fields.items() if value}


def _balanced_cost(model: Model, p: Array) -> float:
    """Return the cost after the unit that can do so most cheaply has made up any mismatch.

    Without this, rounding every output down would give a cost below the optimum.
    """
    p = model.nearest_allowed(p)
    shortfall = np.full(model.size, -float(model.mismatch(p)))
    curvature = np.diag(model.B) if model.has_losses else np.zeros(model.size)
    moved = p + step_to_deliver(shortfall, 1 - model.incremental_loss(p), curvature)
    is_allowed = model.nearest_allowed(moved) == moved
    extra_costs = (model.unit_costs(moved) - model.unit_costs(p))[is_allowed]
    return float(model.cost(p)) + float(extra_costs.min() if len(extra_costs) else 0.0)


def _remark_on_cost(model: Model, p: Array, text: str, tolerance: float) -> str:
    """Return a remark if the student's stated cost is not the cost of their outputs, or else ""."""
    if not text:
        return ""
    case = model.case
    costs = model.unit_costs(p + np.array([[0], [-tolerance], [tolerance]]))
    true_cost = costs[0].sum()
    cost_tolerance = np.abs(costs[1:] - costs[0]).max(axis=0).sum() + case.scale.cost_tolerance
    digits = text.removesuffix("/h").removesuffix("/hr").replace(case.currency, "").strip()
    try:
        stated = np.array([numbers.parse(digits, decimal_mark) for decimal_mark in (".", ",")])
    except InputError as error:
        return f"The cost given {error}."
    if (np.abs(stated - true_cost) <= cost_tolerance).any():
        return ""
    remark = (
        f"The cost given is {text[:30]}, but these outputs cost "
        f"{format_hourly_cost(true_cost, case)}."
    )
    constants = sum(curve.c for curve in model.curves_used(p))
    if (np.abs(stated + constants - true_cost) <= cost_tolerance).any():
        remark += " The constants were left out."
    return remark
