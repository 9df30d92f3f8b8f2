import re

import pytest

from dashboard.session import storage
from edcore import load, solve
from edcore.formats import SavedRun, run_file, table_file
from edcore.run import Setup, solve_with
from tests.support.app import link_to
from tests.support.cases import system

UNIT = (10, 100, 0.01, 8, 5)


def test_an_uploaded_csv_is_solved_as_the_library_solves_it(visit):
    case = load("thirteen", demand=1900)
    app = visit("system").press("Upload or paste").add_file("mine.csv", table_file.case_csv(case))
    app.press("Use this case").go("Solve").sees("Press Run")
    expected = solve(case, "pso", seed=39, constraints="repair")
    assert app.run().saved()["result"]["dispatch"] == list(expected.dispatch)


def test_the_first_run_takes_most_of_its_iterations_to_get_stuck(visit):
    app = visit()
    app.sees("Press Run")
    stuck = r"(?m)^Converged prematurely with G2, .* in a local minimum: .* after iteration (\d+).$"
    assert int(re.search(stuck, app.run().text)[1]) > 120
    app.sees("Change a parameter or try “Repair to valve points”")
    app.select("Constraint handling", "Repair to valve points")
    app.sees(re.compile("(?m)^Reached the proven optimum at iteration"))


def test_exact_and_lambda_are_picked_like_any_algorithm(visit):
    app = visit().select("Case", "3 units, valve").select("Algorithm", "Lambda")
    app.sees("ignored the valve-point effect")
    app.sees("above the proven optimum")
    app.sees("Each estimate of λ")
    app.press("Worked solution").select("Algorithm", "Branch and bound").sees(
        "lower bound 8,234.07"
    )


def player_data(app):
    return app.browser.components["player-solve"].data


def current_display(app):
    data = player_data(app)
    return next(run for run in data["runs"] if run["id"] == data["playing"][0])


def test_before_a_run_the_headline_is_the_optimum_and_nothing_can_be_saved(visit):
    app = visit()
    assert current_display(app)["headline"] == "Optimum 17,963.83 $/h"
    assert "Save" not in [button.label for button in app.test.button]
    sliders = app.browser.components["sliders-solve"].data["sliders"]
    assert [row["name"] for row in sliders] == ["w_start", "c1", "c2", "population", "iterations"]
    assert app.run().button("Save")


def test_an_unproven_optimum_is_headlined_as_a_range(visit, monkeypatch):
    proof = solve(load("forty"), time_limit=0)
    monkeypatch.setattr("dashboard.widgets.jobs.proof_of", lambda case: proof)
    visit("?v=2&case=forty").sees(
        f"Optimum between {proof.lower_bound:,.2f} and {proof.cost:,.2f} $/h (unproven)"
    )


@pytest.mark.parametrize(
    ("case", "algorithm"),
    [
        (system(90, UNIT, UNIT), "lambda"),
        (load("three-smooth"), "lambda"),
        (load("three-valve"), "pso"),
        (system(90, UNIT, (*UNIT, {"zones": [(40, 50)]})), "pso"),
        (system(90, UNIT, (10, 100, -0.01, 8, 5)), "pso"),
        (system(90, *[UNIT] * 4), "pso"),
    ],
    ids=["two", "three", "valve points", "zone", "concave", "four"],
)
def test_only_a_small_smooth_case_opens_on_lambda_iteration(visit, case, algorithm):
    assert visit(link_to("solve", case)).session.algorithm == algorithm


def test_the_algorithm_follows_the_case_until_one_is_picked(visit):
    app = visit().slide("c2", 1).select("Case", "3 units, smooth")
    app.sees("8,194.36 $/h · at the proven optimum")
    assert app.button("Worked solution")
    app = visit(kept=storage.dumps(app.type("Starting λ", 8.0).session))
    app.select("Case", "3 units, valve").sees("Press Run to watch PSO")
    app.select("Case", "3 units, smooth").select("Algorithm", "PSO")
    app = visit(kept=storage.dumps(app.session))
    app.type("Demand (MW)", 800).sees("Press Run to watch PSO")


@pytest.mark.parametrize("earlier_case", [None, "thirteen", "three-smooth"])
@pytest.mark.parametrize(("case", "algorithm"), [("three-smooth", "pso"), ("thirteen", "lambda")])
def test_a_link_keeps_its_algorithm(visit, earlier_case, case, algorithm):
    kept = storage.dumps(visit(f"?v=2&case={earlier_case}").session) if earlier_case else ""
    app = visit(f"?v=2&case={case}&algorithm={algorithm}", kept)
    assert app.type("Demand (MW)", 900).session.algorithm == algorithm


def test_a_saved_run_keeps_its_algorithm(visit):
    case, setup = load("three-smooth"), Setup.of("pso", iterations=3)
    saved = run_file.dumps(SavedRun(case, setup, solve_with(case, setup))).encode()
    app = visit().go("System").press("Upload or paste").add_file("run.json", saved)
    app.press("Use this case").go("Solve").sees("A saved run holds no population")


def test_unequal_evaluations_and_single_seeds_are_called_out(visit):
    app = visit("?v=2&case=thirteen&algorithm=pso&set.iterations=10&set.constraints=repair")
    assert player_data(app)["caveat"] == ""
    app.press("Run 10 trials").select("Algorithm", "NAPSO")
    app.sees("Not a fair comparison: one run has 1,050 evaluations, and another 550. Limit")
    app.sees("One seed proves little")
    app.press("Run 10 trials").sees("from 550 to 1,050 evaluations, so the test is not fair")
    assert "One seed" not in app.text

    app.select("Algorithm", "DE (")
    pso = player_data(app)["runs"][0]["id"]
    app.send("player-solve", {"action": "beside", "run": pso, "choices": {}})
    assert player_data(app)["caveat"] == "One seed proves little: run 10 trials of each."
    assert player_data(app)["context"]["against"] == "iteration"


def test_lambda_iteration_gives_no_infeasible_dispatch_a_cost_in_its_headline(visit):
    case = system(90, UNIT, (*UNIT, {"zones": [(40, 50)]}))
    app = visit(link_to("solve", case, Setup.of("lambda", start=8.5)))
    display = current_display(app)
    assert display["stepHeadlines"][0] == "λ = 8.5000 $/MWh · 40.00 MW short"
    assert display["headline"] == "Infeasible at λ = 8.9000 $/MWh"
    assert re.search("prohibited zone.*\\. For a feasible dispatch, choose", display["advice"])
    assert display["lambdaChart"]["data"][1]["y"][0] == pytest.approx(40)
