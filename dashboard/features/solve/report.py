"""The report of a run: one HTML file, with its charts, that needs no network."""

from dataclasses import replace
from functools import partial

from dashboard.analysis.optimum import optimal_outputs
from dashboard.charts.convergence import convergence
from dashboard.charts.cost_curves import PANELS, cost_curves
from dashboard.charts.outputs import outputs
from dashboard.exports.html_charts import chart_places, chart_scripts
from dashboard.exports.markup import NAME_LINE, heading, html_page, paragraphs, to_html
from dashboard.exports.problem import data_doubts, how_to_repeat, problem
from dashboard.exports.worked_solution import worked_solution_html
from dashboard.features.solve.downloads import python_script
from dashboard.labels import effective, value_in_words
from dashboard.text import balance, hourly
from edcore.case import Case
from edcore.classical import LambdaIteration
from edcore.formats import SavedRun
from edcore.method import Result
from edcore.report import WorkedSolution, describe_gap, dispatch_rows, lambda_rows, marginal_units
from edcore.run import Setup
from edcore.text import number


def html_report(run: SavedRun, proof: Result | None, *, constant_first: bool = False) -> str:
    """Return a page with the problem, the answer, the method, the charts and a script."""
    case, setup, result = run
    optimum = optimal_outputs(proof)
    first_units = range(min(PANELS, len(case.units)))
    figures = [
        partial(outputs, case, result.dispatch, optimum, "This dispatch"),
        partial(cost_curves, case, first_units, result.dispatch, optimum, label="This dispatch"),
    ]
    if result.evaluations:
        figures.insert(0, partial(convergence, case, result, proof))
    source = f"Data: {case.source}." if case.source else ""
    return html_page(
        case.name,
        heading(case.name, 1),
        NAME_LINE,
        heading("The problem"),
        paragraphs(
            f"Share a demand of {number(case.demand)} MW among these units at least cost.",
            " ".join(filter(None, [case.description, source])),
        ),
        problem(case, constant_first=constant_first),
        data_doubts(case),
        heading("The answer"),
        paragraphs(*_describe_answer(case, result, proof)),
        to_html(dispatch_rows(case, result, optimum)),
        heading("The method"),
        _method_html(case, setup, result),
        heading("Charts"),
        chart_places(len(figures), 300),
        how_to_repeat("To repeat it", python_script(*run), case),
        chart_scripts(figures),
    )


def _describe_answer(case: Case, result: Result, proof: Result | None) -> list[str]:
    """Return a paragraph of the main figures, followed by one for each violation and note."""
    gap = f", {describe_gap(result, proof, case.currency)}" if proof else ""
    sentences = [f"The cost is {hourly(result.cost, case)}{gap}."]
    if case.losses:
        sentences.append(f"The loss is {case.scale.power(result.loss, 4)} MW.")
    sentences.append(f"The dispatch is {balance(result.mismatch, result.scale)}.")
    if result.lambda_ is not None:
        sentences.append(f"λ = {case.scale.price(result.lambda_)} {case.currency}/MWh.")
    if result.marginal is not None:
        sentences.append(f"Marginal: {marginal_units(result.marginal)}.")
    violations = (f"Infeasible: {violation}" for violation in result.violations)
    return [" ".join(sentences), *violations, *result.notes]


def _method_html(case: Case, setup: Setup, result: Result) -> str:
    """Describe the method and the settings that it used, with any worked solution."""
    method = setup.method
    labels = {parameter.name: parameter.label for parameter in setup.parameters()}
    used = effective(setup.suited_to(case.scale)) | {"constraints": result.constraints}
    if not setup.options.stall:
        used |= {"epsilon": None, "restarts": None}
    settings = [
        [labels[name], value_in_words(name, value)]
        for name, value in used.items()
        if value is not None
    ]
    labelled = replace(result, algorithm=f"{method.title} ({method.citation})", constraints=None)
    html = paragraphs(f"{labelled.summary(case.currency)}.")
    if settings:
        html += to_html([["Setting", "Value"], *settings])
    if isinstance(method, LambdaIteration):
        worked = WorkedSolution(case, method)
        html += heading("Worked solution") + worked_solution_html(worked.sections())
        html += heading("The iterations") + to_html(lambda_rows(case, worked.steps))
    return html
