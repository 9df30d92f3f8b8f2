"""A run as one HTML file to hand in, charts included, that needs no network."""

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


def report(run: SavedRun, proof: Result | None, *, constant_first: bool = False) -> str:
    case, setup, result = run
    best = optimal_outputs(proof)
    first_units = range(min(PANELS, len(case.units)))
    figures = [
        partial(outputs, case, result.dispatch, best, "This dispatch"),
        partial(cost_curves, case, first_units, result.dispatch, best, label="This dispatch"),
    ]
    if result.evaluations:
        figures.insert(0, partial(convergence, case, result, proof))
    return html_page(
        case.name,
        heading(case.name, 1),
        NAME_LINE,
        heading("The problem"),
        paragraphs(
            f"Share a demand of {number(case.demand)} MW among these units at least cost.",
            " ".join(filter(None, [case.description, case.source and f"Data: {case.source}."])),
        ),
        problem(case, constant_first=constant_first),
        data_doubts(case),
        heading("The answer"),
        paragraphs(*_findings(case, result, proof)),
        to_html(dispatch_rows(case, result, best)),
        heading("The method"),
        _method(case, setup, result),
        heading("Charts"),
        chart_places(len(figures), 300),
        how_to_repeat("To repeat it", python_script(*run), case),
        chart_scripts(figures),
    )


def _findings(case: Case, result: Result, proof: Result | None) -> list[str]:
    standing = f", {describe_gap(result, proof, case.currency)}" if proof else ""
    figures = [
        f"The cost is {hourly(result.cost, case)}{standing}.",
        f"The loss is {case.scale.power(result.loss, 4)} MW." * bool(case.losses),
        f"The dispatch is {balance(result.mismatch, result.scale)}.",
    ]
    if result.lambda_ is not None:
        figures.append(f"λ = {case.scale.price(result.lambda_)} {case.currency}/MWh.")
    if result.marginal is not None:
        figures.append(f"Marginal: {marginal_units(result.marginal)}.")
    broken = (f"Infeasible: {violation}" for violation in result.violations)
    return [" ".join(filter(None, figures)), *broken, *result.notes]


def _method(case: Case, setup: Setup, result: Result) -> str:
    method, labels = setup.method, {own.name: own.label for own in setup.parameters()}
    used = effective(setup.suited_to(case.scale)) | {"constraints": result.constraints}
    if not setup.options.stall:
        used |= {"epsilon": None, "restarts": None}
    settings = [[labels[k], value_in_words(k, v)] for k, v in used.items() if v is not None]
    summary = replace(result, algorithm=f"{method.title} ({method.citation})", constraints=None)
    parts = paragraphs(f"{summary.summary(case.currency)}.")
    parts += to_html([["Setting", "Value"], *settings]) if settings else ""
    if isinstance(method, LambdaIteration):
        worked = WorkedSolution(case, method)
        parts += heading("The working") + worked_solution_html(worked.sections())
        parts += heading("The steps") + to_html(lambda_rows(case, worked.steps))
    return parts
