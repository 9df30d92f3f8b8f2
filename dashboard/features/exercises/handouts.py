"""An exercise set on paper: sheets and a template for students, and a key for their teacher."""

import io
import zipfile
from collections.abc import Mapping, Sequence
from html import escape

from dashboard.exports.markup import NAME_LINE, heading, html_page, paragraphs, to_html
from dashboard.exports.problem import problem
from dashboard.exports.worked_solution import worked_solution_html
from dashboard.features.exercises.variants import Exercise, Recipe, binding_limits
from dashboard.text import hourly
from edcore.case import Case
from edcore.classical import LambdaIteration
from edcore.formats import case_file, to_csv
from edcore.report import WorkedSolution, describe_gap, dispatch_rows, lambda_rows, reaches_optimum
from edcore.text import count, number


def answer_headings(case: Case) -> list[str]:
    """What a student is asked for: each output, and then the cost."""
    return [*(f"{unit.name} (MW)" for unit in case.units), f"Total cost ({case.currency}/h)"]


def sheets(recipe: Recipe, exercises: Sequence[Exercise], constant_first: bool) -> str:
    """One page to print for each variant, and no answers."""
    pages = (_sheet(recipe, own.case, constant_first) for own in exercises)
    return html_page(f"Exercise set {recipe.code}", *pages)


def separate_sheets(recipe: Recipe, exercises: Sequence[Exercise], constant_first: bool) -> bytes:
    """A ZIP file with a sheet and a case file for each variant."""
    files: dict[str, str | bytes] = {}
    for own in exercises:
        files[f"variant-{own.number:03}.html"] = sheets(recipe, [own], constant_first)
        files[f"variant-{own.number:03}.json"] = case_file.dumps(own.case)
    return _zipped(files)


def answer_template(recipe: Recipe, variants: int) -> bytes:
    asked = answer_headings(recipe.case)
    rows = ([recipe.code, k, "", *[""] * len(asked)] for k in range(1, variants + 1))
    return to_csv([["Set", "Variant", "Name", *asked], *rows])


def answers(recipe: Recipe, exercises: Sequence[Exercise]) -> str:
    how = f"seed {recipe.seed}, {'' if recipe.equally_hard else 'not '}equally hard"
    return html_page(
        f"Answer key to set {recipe.code}",
        heading(f"Answer key to set {recipe.code}", 1),
        paragraphs(
            f"To make it again for marking: “{recipe.case.name}” at {number(recipe.case.demand)} "
            f"MW, {how}."
        ),
        *map(_answer, exercises),
    )


def answer_key(recipe: Recipe, exercises: Sequence[Exercise]) -> bytes:
    """A ZIP file with the worked answers, a table of them, and the case that the set is from."""
    case = recipe.case
    about = ["variant", "demand (MW)", f"cost ({case.currency}/h)", "loss (MW)", "proven optimal"]
    rows = (
        [k, own.demand, best.cost, best.loss, best.proven, *best.dispatch]
        for k, own, best, _ in exercises
    )
    return _zipped(
        {
            "answers.html": answers(recipe, exercises),
            "answers.csv": to_csv([[*about, *answer_headings(case)[:-1]], *rows]),
            "case.json": case_file.dumps(case),
        }
    )


def _sheet(recipe: Recipe, case: Case, constant_first: bool) -> str:
    boxes = answer_headings(case) + ["Loss (MW)"] * bool(case.losses)
    parts = [
        heading(f"{case.name} of set {recipe.code}", 1),
        NAME_LINE,
        paragraphs(
            f"Share a demand of {number(case.demand)} MW among these units at least cost. Give "
            f"each output to {case.scale.power(case.scale.power_unit / 100)} MW, and show your "
            "working."
        ),
        problem(case, constant_first=constant_first),
        heading("Your answer"),
        f'<div class="boxes">{"".join(f"<span>{escape(box)}</span>" for box in boxes)}</div>',
    ]
    return f"<section>{''.join(parts)}</section>\n"


def _answer(own: Exercise) -> str:
    case, best, textbook = own.case, own.optimum, own.by_lambda
    summary = (
        f"Demand {number(case.demand)} MW. {'Proven optimum' if best.proven else 'Best found'}: "
        f"{hourly(best.cost, case)}, with a loss of {case.scale.power(best.loss)} MW and "
        f"{count(binding_limits(best), 'binding limit')}."
    )
    if textbook.feasible and reaches_optimum(textbook.cost, best):
        working = paragraphs("By lambda iteration:") + to_html(lambda_rows(case, textbook.steps))
        working += worked_solution_html(WorkedSolution(case, LambdaIteration()).conclusions())
    else:
        standing = describe_gap(textbook, best, case.currency)
        working = paragraphs(
            f"Lambda iteration does not solve this one: its dispatch is {standing}.",
            *textbook.notes,
        )
    about = paragraphs(summary, *best.notes) + to_html(dispatch_rows(case, best))
    return f"<section>{heading(case.name)}{about}{working}</section>\n"


def _zipped(files: Mapping[str, str | bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()
