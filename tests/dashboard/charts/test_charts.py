"""Figures are plain dicts, so Plotly's own classes check them here."""

import json
from itertools import combinations

import plotly.graph_objects as go
import pytest

from dashboard.analysis.equal_lambda import solve_equal_lambda
from dashboard.analysis.lanes import mapped_units
from dashboard.charts import convergence, landscape, style
from dashboard.charts.cost_curves import cost_curves
from dashboard.charts.outputs import outputs_chart
from dashboard.features.compare import trials_chart
from dashboard.features.compare.parameter_sweep import sweep_setups
from dashboard.features.explore import constraints_chart, demand_sweep, equal_lambda_chart
from dashboard.features.explore.curve_labels import place_labels
from dashboard.features.explore.demand_sweep_chart import demand_sweep_chart
from dashboard.features.solve.lanes_chart import lanes_picture
from dashboard.features.system.loss_matrix_chart import loss_matrix_chart
from edcore import load, solve
from edcore.algorithms import METHODS
from edcore.run import Setup, solve_with
from edcore.trials import Study, Task, run_trial, statistics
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
    assert valid(outputs_chart(case, best, best)).data[-1].y == best
    assert json.dumps(lanes_picture(case, best), allow_nan=False)
    for pair in combinations(mapped_units(case), 2):
        assert valid(landscape.lagrangian_chart(case, best, pair)).data[1].x == (best[pair[0]],)
    solution = solve_equal_lambda(case)
    assert valid(equal_lambda_chart.incremental_cost_chart(case, solution))
    assert valid(equal_lambda_chart.iteration_chart(case, solution, 1))
    feasible_demands, gaps = demand_sweep.sweep_demands(case)
    points = [demand_sweep.sweep_point(case, demand) for demand in feasible_demands[::10]]
    assert valid(demand_sweep_chart(case, points, gaps))


def test_identical_units_are_drawn_once_and_named_together_on_the_figure():
    case = load("thirteen")
    figure = equal_lambda_chart.incremental_cost_chart(case, solve_equal_lambda(case))
    (names,) = (trace["text"] for trace in figure["data"] if trace["name"] == "Names")
    assert names == ["G1", "G2, G3", "G4–G9", "G10, G11", "G12, G13"]
    assert not figure["layout"]["showlegend"]


def test_the_names_of_curves_that_end_together_go_to_different_places():
    curves = [[(0, 1), (10, 8)], [(2, 1), (10, 8)], [(0, 20), (10, 30)]]
    labels = place_labels(curves, ["One", "Two", "Out of view"], (0, 12), (0, 10))
    assert [label.curve for label in labels] == [0, 1]
    assert (labels[0].x, labels[0].y) != (labels[1].x, labels[1].y)


@pytest.mark.parametrize("name", ["three-smooth", "six"])
def test_the_lambda_handle_is_on_its_line_and_stops_at_the_solution(name):
    case = load(name)
    figure = equal_lambda_chart.incremental_cost_chart(case, solve_equal_lambda(case))
    (handle,) = figure["handles"]["items"]
    assert [figure["data"][trace]["name"] for trace, _ in handle["points"]] == ["λ", "λ"]
    assert handle["stops"] == sorted(handle["stops"])
    result = solve(case, "lambda")
    label = figure["frames"][handle["stops"].index(round(result.lambda_, 4))]["label"]
    assert label.endswith(f"in balance · costs {result.cost:,.2f} $/h")


def test_curves_shade_zones_and_the_ramp_window():
    shapes = valid(cost_curves(SIX, [0])).layout.shapes
    assert [(s.name, s.x0, s.x1) for s in shapes] == [
        ("Beyond ramp limits", 100, 320),
        ("Prohibited zone", 210, 240),
        ("Prohibited zone", 350, 380),
    ]


@pytest.mark.parametrize("name", METHODS)
def test_every_convergence_chart_has_the_optimum(name):
    figure = valid(convergence.convergence_chart(SIX, solve(SIX, name, **SMALL), PROOF))
    assert figure.layout.shapes[0].y0 == PROOF.cost


def test_the_players_backdrops_have_the_optimum():
    layouts = {k: valid(figure).layout for k, figure in convergence.backdrops(SIX, PROOF).items()}
    assert (layouts["gap"].shapes[0].y0, layouts["cost"].shapes[0].y0) == (0.01, PROOF.cost)


def test_an_infeasible_cost_is_never_drawn_as_the_best_or_as_a_gap():
    setup = Setup.of("pso", constraints="penalty", **SMALL)
    figure = valid(convergence.convergence_chart(SIX, solve_with(SIX, setup), PROOF))
    assert [trace.name for trace in figure.data] == ["Population's mean", "Infeasible"]
    band = convergence.trial_bands([run_trial(Task("", SIX, setup))], PROOF)["gap"]["iteration"]
    assert band["median"] == band["ends"]["y"] == []


def test_an_unproven_optimum_is_drawn_only_as_a_bound():
    case = load("forty")
    (line,) = valid(convergence.backdrops(case, solve(case, time_limit=0))["cost"]).layout.shapes
    assert line.name.startswith("Lower bound")
    assert line.y0 < 121412.5


def test_lanes_have_zones_ramp_windows_and_fuel_changes():
    first = lanes_picture(SIX, PROOF.dispatch)["units"][0]
    assert (first["zones"], first["beyond"]) == ([(210, 240), (350, 380)], [(100, 320)])
    fuels = lanes_picture(load("ten-fuels"), None)["units"][0]["fuels"]
    assert [(fuel["from"], fuel["to"]) for fuel in fuels] == [(100, 196), (196, 250)]


@pytest.mark.parametrize("surface", [False, True])
def test_landscapes(surface):
    figures = [landscape.units_chart(SIX, PROOF.dispatch, (0, 1, 2), surface)]
    figures += [landscape.function_chart(name, surface) for name in ("equality", "inequality")]
    assert [len(valid(figure).data[1].x) for figure in figures] == [1, 2, 1]


def test_the_charts_of_a_study():
    grid = {"c1": [1, 2], "constraints": ["repair", "penalty"]}
    study = Study(SIX, sweep_setups(Setup.of("pso", **SMALL), grid), 2)
    groups = statistics.group_trials(study.setups, map(run_trial, study.tasks()))
    summaries = [statistics.summarise(group, PROOF) for group in groups.values()]
    assert [len(box.y) for box in valid(trials_chart.gap_box_chart(SIX, groups, PROOF)).data] == [
        2,
        0,
        2,
        0,
    ]
    assert len(valid(trials_chart.convergence_bands_chart(SIX, groups, PROOF)).data) == 4
    assert list(
        valid(trials_chart.parameter_sweep_chart(SIX, grid, summaries, PROOF, Setup.of("pso")))
        .data[0]
        .z[1]
    ) == [
        None,
        None,
    ]
    assert (
        valid(
            trials_chart.parameter_sweep_chart(
                SIX, {"c1": [1, 2]}, summaries[::2], PROOF, Setup.of("pso")
            )
        )
        .data[1]
        .name
        == "Median"
    )


def test_the_loss_matrix_the_savings_and_the_algorithms_colours():
    assert valid(loss_matrix_chart(SIX, SIX.losses)).data[0].z[5][5] == 0.015
    assert valid(constraints_chart.savings_chart(SIX, {"Without losses": 1.0})).data[0].x == (1,)
    assert len({style.algorithm_colour(name) for name in METHODS}) == len(METHODS)


@pytest.mark.parametrize(("limits", "most"), [((0, 680), 2), ((60, 180), 3), ((242, 550), 4)])
def test_a_narrow_panel_gets_the_fewest_ticks_that_make_a_scale(limits, most):
    """Plotly then marks 0 and 500; 100 and 150; 300, 400 and 500."""
    figure = cost_curves(system(limits[1], (*limits, 0.01, 8, 5)), [0])
    assert figure["layout"]["xaxis"]["nticks"] == most
