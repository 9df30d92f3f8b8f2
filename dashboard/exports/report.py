"""A run as one HTML file, charts included, that needs no network."""

import json
from html import escape

from dashboard.analysis.optimum import optimal_outputs
from dashboard.charts.convergence import convergence
from dashboard.charts.cost_curves import PANELS, cost_curves
from dashboard.charts.outputs import outputs
from dashboard.charts.plotly_js import PLOTLY_JS
from dashboard.exports.markup import html_page, paragraphs, to_html
from dashboard.exports.run import python_script
from dashboard.words import balance, hourly
from edcore.files import case_file
from edcore.files.run_file import SavedRun
from edcore.method.result import Result
from edcore.report import gap
from edcore.report.dispatch_rows import dispatch_rows
from edcore.text import number

_DRAW_EACH = """.forEach((figure, k) => Plotly.newPlot(
  document.querySelectorAll(".chart")[k], figure.data, figure.layout,
  {responsive: true, displayModeBar: false}));"""


def report(run: SavedRun, proof: Result | None) -> str:
    case, setup, result = run
    best = optimal_outputs(proof)
    figures = [
        convergence(case, result, proof),
        outputs(case, result.dispatch, best),
        cost_curves(case, range(min(PANELS, len(case.units))), result.dispatch, best),
    ]
    standing = f", {gap.describe(result, proof, case.currency)}" if proof else ""
    lines = [
        f"{hourly(result.cost, case)}{standing}.",
        f"Demand {number(case.demand)} MW, loss {case.scale.power(result.loss, 4)} MW, "
        f"{balance(result.mismatch, result.scale)}.",
        result.summary(case.currency),
        *(f"Infeasible: {violation}" for violation in result.violations),
        *result.notes,
    ]
    # Inside a script, "<" could close the element.
    drawn = json.dumps(figures).replace("<", "\\u003c")
    settings = to_html([("Setting", "Value"), *setup.suited_to(case.scale).values().items()])
    return html_page(
        case.name,
        paragraphs(*lines),
        '<div class="chart" style="height: 330px"></div>' * len(figures),
        f"<h2>Dispatch</h2>{to_html(dispatch_rows(case, result, best))}",
        f"<h2>To repeat it</h2><pre>{escape(python_script(*run))}</pre>",
        f"<details><summary>Every setting</summary>{settings}</details>",
        f"<details><summary>case.json</summary><pre>{escape(case_file.dumps(case))}</pre></details>",
        f"<script>{PLOTLY_JS.read_text(encoding='utf-8')}</script>",
        f"<script>{drawn}{_DRAW_EACH}</script>",
    )
