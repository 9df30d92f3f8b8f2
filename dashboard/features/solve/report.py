"""The report of a run: one HTML file, with its charts, that needs no network."""

from dataclasses import replace
from functools import partial

from dashboard.analysis.optimum import optimal_outputs
from dashboard.charts.convergence import convergence_chart
from dashboard.charts.cost_curves import MAX_PANELS, cost_curves
from dashboard.charts.outputs import outputs_chart
from dashboard.charts.style import algorithm_colour
from dashboard.exports.html_charts import chart_placeholders, chart_scripts
from dashboard.exports.markup import NAME_LINE, heading, html_page, paragraphs, to_html
from dashboard.exports.problem import data_warnings_html, problem_html, repeat_script_html
from dashboard.exports.worked_solution import worked_solution_html
from dashboard.features.solve.downloads import python_script
from dashboard.features.solve.lambda_chart import lambda_chart
from dashboard.labels import describe_value, effective_settings
from dashboard.text import describe_balance, format_hourly_cost
from edcore.case import Case
from edcore.classical import LambdaIteration
from edcore.formats import SavedRun
from edcore.method import Result
from edcore.report import (
    WorkedSolution,
    describe_gap,
    describe_marginal_units,
    dispatch_rows,
    lambda_rows,
)
from edcore.run import Setup
from edcore.text import number


def html_report(run: SavedRun, proof: Result | None, *, constant_first: bool = False) -> str:
    """Return a page with the problem, the answer, the method, the charts and a script."""
    case, setup, result = run
    optimum = optimal_outputs(proof)
    first_units = range(min(MAX_PANELS, len(case.units)))
    figures = [
        partial(outputs_chart, case, result.dispatch, optimum, "This dispatch"),
        partial(cost_curves, case, first_units, result.dispatch, optimum, label="This dispatch"),
    ]
    if result.steps:
        colour = algorithm_colour(result.algorithm)
        figures.insert(0, partial(lambda_chart, case, result.steps, colour))
    elif result.evaluations:
        figures.insert(0, partial(convergence_chart, case, result, proof))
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
        problem_html(case, constant_first=constant_first),
        data_warnings_html(case),
        heading("The answer"),
        paragraphs(*_describe_answer(case, result, proof)),
        to_html(dispatch_rows(case, result, optimum)),
        heading("The method"),
        _method_html(case, setup, result),
        heading("Charts"),
        chart_placeholders(len(figures), 300),
        repeat_script_html("To repeat it", python_script(*run), case),
        chart_scripts(figures),
    )


def _describe_answer(case: Case, result: Result, proof: Result | None) -> list[str]:
    """Return a paragraph of the main figures, followed by one for each violation and note."""
    gap = f", {describe_gap(result, proof, case.currency)}" if proof else ""
    sentences = [f"The cost is {format_hourly_cost(result.cost, case)}{gap}."]
    if case.losses:
        sentences.append(f"The loss is {case.scale.format_power(result.loss, 4)} MW.")
    sentences.append(f"The dispatch is {describe_balance(result.mismatch, result.scale)}.")
    if result.lambda_ is not None:
        sentences.append(f"λ = {case.scale.format_price(result.lambda_)} {case.currency}/MWh.")
    if result.marginal is not None:
        sentences.append(f"Marginal units: {describe_marginal_units(result.marginal)}.")
    violations = (f"Infeasible: {violation}" for violation in result.violations)
    return [" ".join(sentences), *violations, *result.notes]


def _method_html(case: Case, setup: Setup, result: Result) -> str:
    """Describe the method and the settings that it used, with any worked solution."""
    method = setup.method
    labels = {parameter.name: parameter.label for parameter in setup.parameters()}
    used = effective_settings(setup.with_defaults_for(case.scale)) | {
        "constraints": result.constraints
    }
    if not setup.options.stall:
        used |= {"epsilon": None, "restarts": None}
    settings = [
        [labels[name], describe_value(name, value)]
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
