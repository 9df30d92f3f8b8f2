"""Figures are plain dicts, so Plotly's own classes check them here."""

import json

import plotly.graph_objects as go
import pytest

from dashboard.analysis import demand_sweep as sweeping
from dashboard.analysis import landscape as land
from dashboard.analysis.equal_lambda import equal_lambda as worked
from dashboard.analysis.parameter_sweep import swept
from dashboard.charts import constraint_costs, convergence, equal_lambda, landscape, style, trials
from dashboard.charts.cost_curves import cost_curves
from dashboard.charts.demand_sweep import demand_sweep
from dashboard.charts.loss_matrix import loss_matrix
from dashboard.charts.outputs import outputs
from edcore import Run, load, solve
from edcore.algorithms import METHODS, SEARCHES
from edcore.run.settings import Setup
from edcore.trials import statistics
from edcore.trials.study import Study, run_trial
from tests.support.cases import random_case, system

SMALL = {"population": 8, "iterations": 5}
SIX, PROOF = load("six"), solve(load("six"))


def valid(figure):
    json.dumps(figure, allow_nan=False)
    return go.Figure(data=figure["data"], layout=figure["layout"])


@pytest.mark.parametrize("case", [SIX, load("ten-fuels"), *map(random_case, range(12))])
def test_the_charts_of_a_case(case):
    best = solve(case).dispatch
    shown = range(min(len(case.units), 6))
    assert len(list(valid(cost_curves(case, shown, best, best)).select_xaxes())) == len(shown)
    assert valid(outputs(case, best, best)).data[-1].y == best
    found = worked(case)
    assert valid(equal_lambda.incremental_costs(case, found))
    assert valid(equal_lambda.guesses(case, found, 1))
    wanted, gaps = sweeping.demands(case)
    assert valid(demand_sweep(case, [sweeping.sweep_point(case, d) for d in wanted[::10]], gaps))


def test_curves_shade_zones_and_the_ramp_window():
    shapes = valid(cost_curves(SIX, [0])).layout.shapes
    assert [(s.name, s.x0, s.x1) for s in shapes] == [
        ("Beyond ramp limits", 100, 320),
        ("Prohibited zone", 210, 240),
        ("Prohibited zone", 350, 380),
    ]


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize("as_gap", [False, True])
def test_every_convergence_chart_has_the_optimum(name, as_gap):
    figure = valid(convergence.convergence(SIX, solve(SIX, name, **SMALL), PROOF, as_gap=as_gap))
    assert figure.layout.shapes[0].y0 == (0.01 if as_gap else PROOF.cost)


def test_an_infeasible_cost_is_never_drawn_as_the_best_or_as_a_gap():
    result = solve(SIX, "pso", constraints="penalty", **SMALL)
    names = [trace.name for trace in valid(convergence.convergence(SIX, result, PROOF)).data]
    assert names == ["Population's mean", "Infeasible"]
    assert valid(convergence.convergence(SIX, result, PROOF, as_gap=True)).data[0].y == (None,)


def test_an_unproven_optimum_is_drawn_only_as_a_bound():
    case = load("forty")
    (line,) = valid(convergence.convergence(case, None, solve(case, time_limit=0))).layout.shapes
    assert line.name.startswith("Lower bound")
    assert line.y0 < 121412.5


@pytest.mark.parametrize("name", SEARCHES)
def test_the_inside_of_every_search(name):
    run = Run(SIX, name, watch=True, **SMALL)
    run.advance()
    titles = " ".join(
        a.text for a in valid(convergence.inside(SIX, run.result(), "iteration")).layout.annotations
    )
    assert all(
        word in titles for word in ("Diversity of position", "Diversity of fitness", "Imbalance")
    )


@pytest.mark.parametrize("surface", [False, True])
def test_landscapes(surface):
    setup = Setup.of("pso", **SMALL)
    found = [land.of_units(SIX, PROOF.dispatch, (0, 1, 2), setup)]
    found += [land.of_function(name, setup) for name in ("equality", "inequality")]
    for own in found:
        figure = landscape.landscape(own, ("x", "y"), "", surface=surface, subject="")
        assert len(valid(figure).data) > len(figure["frames"][5]["data"]) == 2


def test_the_charts_of_a_study():
    grid = {"c1": [1, 2], "constraints": ["repair", "penalty"]}
    study = Study(SIX, swept(Setup.of("pso", **SMALL), grid), 2)
    groups = statistics.grouped(study.setups, map(run_trial, study.tasks()))
    summaries = [statistics.summarise(group, PROOF) for group in groups.values()]
    assert [len(box.y) for box in valid(trials.gap_boxes(SIX, groups, PROOF)).data] == [2, 0, 2, 0]
    assert len(valid(trials.bands(SIX, groups, PROOF)).data) == 4
    assert list(valid(trials.sweep(SIX, grid, summaries, PROOF, "pso")).data[0].z[1]) == [
        None,
        None,
    ]
    assert (
        valid(trials.sweep(SIX, {"c1": [1, 2]}, summaries[::2], PROOF, "pso")).data[1].name
        == "Median"
    )


def test_the_rest():
    assert valid(loss_matrix(SIX, SIX.losses)).data[0].z[5][5] == 0.015
    assert valid(constraint_costs.savings(SIX, {"Without losses": 1.0})).data[0].x == (1,)
    assert len({style.algorithm_colour(name) for name in METHODS}) == len(METHODS)


@pytest.mark.parametrize(("limits", "most"), [((0, 680), 2), ((60, 180), 3), ((242, 550), 4)])
def test_a_narrow_panel_gets_the_fewest_ticks_that_make_a_scale(limits, most):
    """Plotly then marks 0 and 500; 100 and 150; 300, 400 and 500."""
    drawn = cost_curves(system(limits[1], (*limits, 0.01, 8, 5)), [0])
    assert drawn["layout"]["xaxis"]["nticks"] == most
