import re

from edcore import load, solve
from edcore.formats import table_file


def test_an_uploaded_csv_is_solved_as_the_library_solves_it(visit):
    case = load("thirteen", demand=1900)
    me = visit("system").choose("Upload or paste").hand_in("mine.csv", table_file.case_csv(case))
    me.press("Use this case").go("Solve").sees("Press Run")
    expected = solve(case, "pso", seed=39, constraints="repair")
    assert me.run().saved()["result"]["dispatch"] == list(expected.dispatch)


def test_the_first_run_takes_most_of_its_iterations_to_get_stuck(visit):
    me = visit()
    me.sees("Press Run")
    stuck = r"(?m)^Settled with G2, .* in the wrong valley: .* after iteration (\d+).$"
    assert int(re.search(stuck, me.run().text)[1]) > 120
    me.sees("Try a slider, or the handling “Move to valve points”")
    me.select("Constraint handling", "Move to valve points")
    me.sees(re.compile("(?m)^Reached the proven optimum at iteration"))


def test_exact_and_lambda_are_picked_like_any_algorithm(visit):
    me = visit().select("System", "3 units, valve").select("Algorithm", "Lambda")
    me.sees("ignored the valve-point ripples")
    me.sees("above the proven optimum")
    me.sees("Each guess at λ")
    me.press("Show the working").select("Algorithm", "Exact").sees("lower bound 8,234.07")


def test_the_dispatcher_sees_each_move(visit):
    me = visit("explore?v=2&case=three-smooth").choose("Be the dispatcher")
    me.sees("above the proven optimum")
    me.select("Keep the balance with", "nobody")
    me.type("G3 (MW)", me.field("G3 (MW)").value + 1)
    me.sees(re.compile(r"Generation is [\d.]+ MW above demand"))
