import re

from edcore import load, solve
from edcore.formats import table_file


def test_an_uploaded_csv_is_solved_as_the_library_solves_it(visit):
    case = load("thirteen", demand=1900)
    app = visit("system").choose("Upload or paste").add_file("mine.csv", table_file.case_csv(case))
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
