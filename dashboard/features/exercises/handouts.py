"""The files of an exercise set: sheets and a template for students, and a key for their teacher."""

import io
import zipfile
from collections.abc import Mapping, Sequence
from html import escape

from dashboard.exports.markup import NAME_LINE, heading, html_page, paragraphs, to_html
from dashboard.exports.problem import problem_html
from dashboard.exports.worked_solution import worked_solution_html
from dashboard.features.exercises.variants import Exercise, Recipe, count_binding_limits
from dashboard.text import format_hourly_cost
from edcore.case import Case
from edcore.classical import LambdaIteration
from edcore.formats import case_file, to_csv
from edcore.report import WorkedSolution, describe_gap, dispatch_rows, lambda_rows, reaches_optimum
from edcore.text import count, number


def answer_headings(case: Case) -> list[str]:
    """Return the headings of what a student must answer: each output, and then the total cost."""
    return [*(f"{unit.name} (MW)" for unit in case.units), f"Total cost ({case.currency}/h)"]


def sheets_html(recipe: Recipe, exercises: Sequence[Exercise], constant_first: bool) -> str:
    """Return a document with one printed page for each variant, and no answers."""
    pages = (_sheet_section(recipe, variant.case, constant_first) for variant in exercises)
    return html_page(f"Exercise set {recipe.code}", *pages)


def sheets_zip(recipe: Recipe, exercises: Sequence[Exercise], constant_first: bool) -> bytes:
    """Return a ZIP file with a separate sheet and a case file for each variant."""
    files: dict[str, str | bytes] = {}
    for variant in exercises:
        files[f"variant-{variant.number:03}.html"] = sheets_html(recipe, [variant], constant_first)
        files[f"variant-{variant.number:03}.json"] = case_file.dumps(variant.case)
    return _zip_files(files)


def answer_template(recipe: Recipe, variant_count: int) -> bytes:
    """Return a CSV file with a row for each variant, in which to collect the answers."""
    headings = answer_headings(recipe.case)
    blanks = [""] * len(headings)
    rows = ([recipe.code, k, "", *blanks] for k in range(1, variant_count + 1))
    return to_csv([["Set", "Variant", "Name", *headings], *rows])


def answer_key_html(recipe: Recipe, exercises: Sequence[Exercise]) -> str:
    """Return a document with each variant's answer, and the settings that make the set again."""
    difficulty = "with Equally hard on" if recipe.equally_hard else "with Equally hard off"
    return html_page(
        f"Answer key to set {recipe.code}",
        heading(f"Answer key to set {recipe.code}", 1),
        paragraphs(
            f"To make this set again for marking, use “{recipe.case.name}” at "
            f"{number(recipe.case.demand)} MW, seed {recipe.seed}, {difficulty}."
        ),
        *map(_answer_section, exercises),
    )


def answer_key_zip(recipe: Recipe, exercises: Sequence[Exercise]) -> bytes:
    """Return a ZIP file with the worked answers, a table of them, and the set's original case."""
    case = recipe.case
    headings = ["variant", "demand (MW)", f"cost ({case.currency}/h)", "loss (MW)"]
    headings += ["proven optimal", *answer_headings(case)[:-1]]
    rows = (
        [k, varied.demand, optimum.cost, optimum.loss, optimum.proven, *optimum.dispatch]
        for k, varied, optimum, _ in exercises
    )
    return _zip_files(
        {
            "answers.html": answer_key_html(recipe, exercises),
            "answers.csv": to_csv([headings, *rows]),
            "case.json": case_file.dumps(case),
        }
    )


def _sheet_section(recipe: Recipe, case: Case, constant_first: bool) -> str:
    boxes = answer_headings(case)
    if case.losses:
        boxes.append("Loss (MW)")
    precision = case.scale.format_power(case.scale.power_unit / 100)
    parts = [
        heading(f"{case.name} of set {recipe.code}", 1),
        NAME_LINE,
        paragraphs(
            f"Find the economic dispatch of these units for a demand of {number(case.demand)} MW. "
            f"Give each output to the nearest {precision} MW, and show your calculations."
        ),
        problem_html(case, constant_first=constant_first),
        heading("Your answer"),
        f'<div class="boxes">{"".join(f"<span>{escape(box)}</span>" for box in boxes)}</div>',
    ]
    return f"<section>{''.join(parts)}</section>\n"


def _answer_section(variant: Exercise) -> str:
    """Return a variant's optimum, with the lambda iteration if that reaches the optimum."""
    case, optimum, by_lambda = variant.case, variant.optimum, variant.by_lambda
    status = "Proven optimum" if optimum.proven else "Best found"
    summary = (
        f"Demand {number(case.demand)} MW. {status}: {format_hourly_cost(optimum.cost, case)}, "
        "with a loss of "
        f"{case.scale.format_power(optimum.loss)} MW and "
        f"{count(count_binding_limits(optimum), 'binding limit')}."
    )
    if by_lambda.feasible and reaches_optimum(by_lambda.cost, optimum):
        solution = paragraphs("By lambda iteration:") + to_html(lambda_rows(case, by_lambda.steps))
        solution += worked_solution_html(WorkedSolution(case, LambdaIteration()).closing_sections())
    else:
        gap = describe_gap(by_lambda, optimum, case.currency)
        solution = paragraphs(
            f"Lambda iteration does not solve this variant: its dispatch is {gap}.",
            *by_lambda.notes,
        )
    answer = paragraphs(summary, *optimum.notes) + to_html(dispatch_rows(case, optimum))
    return f"<section>{heading(case.name)}{answer}{solution}</section>\n"


def _zip_files(files: Mapping[str, str | bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()
