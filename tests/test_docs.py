"""Every example in the manual is run."""

import re
import shlex

import pytest

from dashboard.features.learn.facts import compute_facts
from dashboard.features.learn.lesson_files import fill_placeholders, read_lesson
from dashboard.samples import units_template
from edcore import load, solve
from tests.reference import DOCS, up_to_date
from tests.support.plugins import EXAMPLE, written
from tests.support.reading import reading

PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in (DOCS.parent / "README.md", *sorted(DOCS.glob("*.md")))
}


def blocks(language):
    return [
        b
        for text in PAGES.values()
        for b in re.findall(f"```{language}\n(.*?)```", text, re.DOTALL)
    ]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_tables_are_current_and_links_lead_somewhere(page):
    assert up_to_date(PAGES[page]) == PAGES[page], "Run: python -m tests.reference"
    for target, anchor in re.findall(r"\]\(([\w./]*)#?([\w-]*)\)", PAGES[page]):
        path = page.parent / target if target else page
        assert path.exists()
        assert not anchor or f"# {anchor.replace('-', ' ')}\n" in re.sub(
            "[',]", "", PAGES[path].lower()
        )


@pytest.mark.parametrize(
    "code", [b for b in blocks("python") if "print(" in b], ids=lambda b: b[-30:]
)
def test_python_prints_what_its_comments_say(code, capsys):
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*\)  # (.*)", code)


def test_commands_print_the_lines_shown(edcore_command):
    examples = re.findall(r"\$ edcore (.*)\n(.*)\n", "".join(blocks("console")))
    assert len(examples) == 4
    for command, line in examples:
        assert line in edcore_command(*shlex.split(command)).out.splitlines()


@pytest.mark.parametrize(
    "text",
    [*blocks("json"), *blocks("csv"), *blocks("script"), units_template()],
    ids=["json", "json of a day", "csv", "script", "template"],
)
def test_example_files_can_be_solved(text):
    assert solve(reading(text, demand=None).case()).proven


def test_the_loss_example():
    losses = reading(*blocks("csv"), losses=blocks("losses")[0]).case().losses
    assert (losses.B[0], losses.B0[0], losses.B00, losses.base_mva) == (
        (0.0017, 0.0012),
        -0.0004,
        0.0056,
        100,
    )


def test_the_example_algorithm_as_a_file_and_as_a_class(tmp_path):
    exec(EXAMPLE, names := {"__name__": "builtins"})
    for algorithm in (written(tmp_path), names["HillClimb"]):
        found = solve(load("three-smooth"), algorithm, size=0.02)
        assert found.cost == pytest.approx(8194.36, abs=0.01)


def test_the_example_lesson(tmp_path):
    (tmp_path / "lesson.toml").write_text(*blocks("toml"), encoding="utf-8")
    lesson = read_lesson(tmp_path / "lesson.toml")
    facts = {name: compute_facts(enquiry) for name, enquiry in lesson.fact_specs.items()}
    assert fill_placeholders(lesson.text, facts) == "At 850 MW the optimum costs 8,194.36 $/h."
    assert lesson.questions[0].accepts(9.37, facts)
    assert lesson.questions[1].right_options(facts) == ["G3"]
