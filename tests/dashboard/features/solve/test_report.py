import re
from html import unescape

from dashboard.exports.problem import problem_html
from dashboard.features.solve.report import html_report
from dashboard.labels import HANDLING_LABELS
from edcore import load, solve
from edcore.formats import SavedRun
from edcore.run import Setup, solve_with
from tests.support.cases import homework, system


def words(html):
    shown = re.sub(r"(?s)<(script|style|details|pre)>.*?</\1>", "", html)
    return " ".join(unescape(re.sub("<[^>]+>", " ", shown)).split())


def report_text(case, algorithm, **settings):
    setup = Setup.of(algorithm, **settings)
    return words(html_report(SavedRun(case, setup, solve_with(case, setup)), solve(case)))


def test_a_report_gives_only_the_settings_that_were_used():
    by_hand = report_text(homework(), "lambda", start=8, update="gradient", population=77)
    assert "Setting Value Update rule for λ gradient Starting λ 8 Worked solution" in by_hand
    assert "Iteration 2: λ = 7.6845 $/MWh" in by_hand
    searched = report_text(homework(), "pso", iterations=3, penalty=5)
    assert (
        f"Population 50 Iterations 3 Seed 1 Constraint handling {HANDLING_LABELS['repair']}"
        in searched
    )
    assert not re.search("Penalty weight|Restarts|ε|Stall|Time limit|Worked solution", searched)


def test_a_report_warns_of_numbers_that_look_swapped():
    swapped = system(150, (10, 100, 200, 7, 0.008), (10, 100, 180, 6.3, 0.009))
    assert "Check the data. Are the quadratic coefficient" in report_text(swapped, "exact")


def test_the_problem_is_stated_with_every_number_and_its_unit():
    six = words(problem_html(load("six")))
    assert "G1 0.007·P² + 7·P + 240 100 500" in six
    assert "Prohibited zones (MW) G1 440 80 120 210 to 240; 350 to 380" in six
    assert "PᵀBP / 100 + B0·P + B00·100, with coefficients in per unit on 100 MVA" in six
    fuels = words(problem_html(load("ten-fuels")))
    assert fuels.count("·sin(") == sum(len(unit.fuels) for unit in load("ten-fuels").units)
    assert "B G15 G1 -0.0001" in words(problem_html(load("fifteen")))


def test_a_report_of_lambda_iteration_charts_lambda_and_the_mismatch():
    case, setup = homework(), Setup.of("lambda")
    html = html_report(SavedRun(case, setup, solve_with(case, setup)), solve(case))
    assert re.search(r'"name": ?"Mismatch"', html)
