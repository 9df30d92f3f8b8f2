import re
from dataclasses import replace

import pytest

from dashboard.features.learn.facts import evaluate
from edcore import load, solve
from edcore.classical import LambdaIteration
from edcore.report import WorkedSolution, as_text
from edcore.report.worked_solution.lines import format_number
from tests.support.cases import homework, random_case, scaled, system

SUM = re.compile(r"= ([-+*/()\d. ]*[-+*/][-+*/()\d. ]*) = (-?\d+(?:\.\d+)?(?:e[-+]\d+)?)")


def worked(case, **settings):
    sections = WorkedSolution(case, LambdaIteration(**settings)).sections()
    return {title: list(map(as_text, lines)) for title, lines in sections}


def sums(case, **settings):
    """Each sum as a student would key it in, with the figure printed after it."""
    for lines in worked(case, **settings).values():
        for line in lines:
            keyed = line.replace("−", "-").replace("×", "*")
            keyed = re.sub(r"(\([^()]*(?:\([^()]*\)[^()]*)*\)|[\d.]+)²", r"\1*\1", keyed)
            for expression, printed in SUM.findall(keyed):
                yield line, evaluate(expression, {}), float(printed)


def test_saadats_first_step_is_set_out_as_he_works_it():
    sections = worked(homework(), start=8, update="gradient")
    first, second = (
        sections["Iteration 1: λ = 8.0000 $/MWh"],
        sections["Iteration 2: λ = 7.6845 $/MWh"],
    )
    assert first[0] == "G1: P₁ = (8 − 7) / (2×(0.008 + 8×0.000218)) = 51.3136 MW"
    assert "L₁ = 1/(1 − 0.022373) = 1.0229" in first[4]
    assert first[5] == "ΔP = 150 + 2.8864 − (51.3136 + 78.5292 + 71.1575) = −48.1139 MW"
    assert second[0].endswith("= 152.4924")
    assert second[2].startswith("λ = 8 − 0.315517 = 7.68448")


def test_a_unit_is_fixed_at_its_limit_in_view():
    case = system(250, (0, 100, 0.01, 2, 0), (0, 300, 0.02, 4, 0))
    sections = worked(case, start=10)
    assert sections["Iteration 1: λ = 10.0000 $/MWh"][0] == (
        "G1: P₁ = (10 − 2) / (2×0.01) = 400 MW, so it is fixed at its maximum of 100 MW"
    )
    assert sections["The check: equal incremental costs"][0].endswith(
        "= 4, below λ, at its maximum"
    )


def test_the_closed_form_does_not_fix_a_unit_that_comes_back_within_its_limits():
    # Wood and Wollenberg's cheaper coal: G1 runs over and G3 under, but only G1 stays at a limit.
    case = load("three-smooth")
    case = replace(case, units=(replace(case.units[0], a=0.00128, b=6.48), *case.units[1:]))
    lines = worked(case)["The closed form"]
    assert any("below its minimum of 50 MW" in line for line in lines)
    assert [line.partition(",")[0] for line in lines if "Fix" in line] == ["Fix G1 at 600 MW"]
    outputs = [float(line.split()[-2]) for line in lines[-2:]]
    assert outputs == pytest.approx([187.1, 62.9], abs=0.05)


def test_only_lossless_cases_have_a_closed_form_and_only_small_ones_their_numbers():
    assert "The closed form" not in worked(homework())
    assert list(worked(load("forty"))) == ["The equations"]


@pytest.mark.parametrize("seed", range(90))
def test_every_sum_that_is_printed_comes_to_the_figure_after_it(seed):
    case = homework() if seed < 3 else load("six") if seed < 6 else random_case(seed)
    update = ["secant", "gradient", "bisection"][seed % 3]
    printed_sums = list(sums(case, update=update))
    assert printed_sums or not any(unit.a or unit.fuels for unit in case.units)
    for line, value, printed in printed_sums:
        assert value == pytest.approx(printed, rel=6e-5, abs=2e-3), line


@pytest.mark.parametrize("seed", range(150))
def test_the_closed_form_ends_at_the_iterations_outputs(seed):
    case = random_case(seed).without(losses=True, zones=True, ripples=True)
    low, high = (sum(unit.effective_limits[end] for unit in case.units) for end in (0, 1))
    case = replace(case, demand=max(low + (high - low) * (seed % 10 + 0.5) / 10, 0))
    outputs = dict(zip((u.name for u in case.units), solve(case, "lambda").dispatch, strict=True))
    last = {}
    for line in worked(case)["The closed form"]:
        last |= dict(
            re.findall(r"^(G\d): .* = (\S+) MW", line) + re.findall(r"(G\d) at (\S+)", line)
        )
    shown = {name: float(text.strip(",").replace("−", "-")) for name, text in last.items()}
    assert shown == pytest.approx(outputs, abs=1e-3)


def test_a_case_in_kilowatts_keeps_its_digits():
    first = next(iter(list(worked(scaled(homework(), 1, 1e-3), start=8000).values())[1]))
    assert first.endswith("= 0.05131363 MW")


@pytest.mark.parametrize(
    ("value", "text"), [(0.0000175, "0.0000175"), (-3.0, "−3"), (123456789012.0, "123456790000")]
)
def test_figures_can_be_keyed_in(value, text):
    assert format_number(value) == text
