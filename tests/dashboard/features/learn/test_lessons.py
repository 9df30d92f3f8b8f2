import re

import pytest

from dashboard.features.learn.facts import compute_facts, evaluate
from dashboard.features.learn.lesson_files import fill_placeholders, load_lessons, read_lesson
from dashboard.features.learn.typesetting import typeset
from edcore import InputError
from edcore.formats import case_file
from tests.support.cases import system
from tests.support.lessons import answered, facts_of

# What each lesson's explanations assume. If a solver changes one, reword the lesson.
# The figures are worked by hand from the formulas that the lessons give.
ANSWERS = {
    "cost-curves": [9.9473, 9.1696, "G2", 5.336, "It stays the same"],
    "equal-lambda": [122.2159, 345.7106, 9.1483, 91.556, "G1"],
    "limits-and-ramps": ["It rises", 0.1787, "G2", "It rises faster", 380],
    "losses": ["fourfold", "G5", "G4", "It falls"],
    "valve-points": [99.7331, "Over 1%", "Far above the demand", 2, 0],
    "zones-and-fuels": [85, "A few cents an hour", 729, "The other fuel", "Over 50 MW"],
    "swarms": [1525, "Almost none", "The lower inertia", "Not at all", "Between them"],
    "honest-comparison": [
        "It could be luck",
        "PSO is better",
        "The handling",
        "It does not meet demand plus loss",
    ],
    "merit-order": [150, 50, 22750, "It falls", "It loses"],
    "a-whole-day": ["Risen a little", "Under 0.1%", "It fails at the rise", "Lower", "It grows"],
    "unit-commitment": [1, 8, "Stops it in hour 5", "About 2%", "No"],
    "emissions": ["G4", "About a tenth", 1612.1767, "The same", "Only the total"],
}
MINIMAL_LESSON = """
title = "Mine"
case = "plant.json"
view = "curves"
text = "It costs {{ best.cost | 2 }} $/h."
facts = { best = {} }
questions = [{ ask = "How much?", answer = "best.G1.output", explain = "All of it." }]
"""


def test_the_lessons_that_come_with_it():
    assert (list(load_lessons()[0]), load_lessons()[1]) == (list(ANSWERS), [])


@pytest.mark.parametrize("name", ANSWERS)
def test_every_figure_is_computed_and_the_solver_gives_the_expected_answer(name):
    lesson = load_lessons()[0][name]
    facts = facts_of(lesson)
    for text in (t for q in lesson.questions for t in (q.text, q.ask, q.explain)):
        assert not re.search(r"\d\.\d|\d{3}", re.sub(r"\{\{.*?\}\}|[a-z.] (19|20)\d\d", "", text))
        assert "{{ " not in typeset(text, facts)
    assert answered(lesson, facts) == pytest.approx(ANSWERS[name], abs=1e-3)
    for question, expected in zip(lesson.questions, ANSWERS[name], strict=True):
        assert question.accepts(expected, facts)
        assert question.options or not question.accepts(expected + question.within + 1, facts)


def test_a_picture_gives_no_answer_away():
    inertia = load_lessons()[0]["swarms"].questions[2]
    assert list(inertia.before.shown_facts) == ["steady"]
    assert list(inertia.after.shown_facts) == ["steady", "restless"]


def test_the_swarm_converges_prematurely_and_without_c2_moves_only_if_it_starts_moving():
    facts = facts_of(load_lessons()[0]["swarms"])
    assert evaluate("long.cost - best.cost > 100", facts)
    assert facts["resting"]["median"] == pytest.approx(facts["unmoved"]["median"])
    assert facts["moving"]["median"] < facts["resting"]["median"] - 10


@pytest.mark.parametrize(
    ("text", "markdown"),
    [
        ("$5 or $6", r"\$5 or \$6"),
        ("$`a^2`$ at $1", r"$a^2$ at \$1"),
        ("$`{{ x | 1 }}`$", "${1{,}234.5}$"),
        ("$`e^{{x}}`$", "$e^{{x}}$"),
        ("```math\nP = {{ x | 0 }}\n```", "$$\nP = {1{,}234}\n$$"),
        ("$`{{ name }}`$", r"${\text{a\char95{}b}}$"),
    ],
)
def test_a_dollar_is_money_and_a_formula_is_marked(text, markdown):
    assert typeset(text, {"x": 1234.49, "name": "a_b"}) == markdown


def test_a_formula_that_lost_its_backslash_is_refused():
    with pytest.raises(InputError, match="single quotes"):
        typeset("$`\frac{1}{2}`$", {})


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ('view = "trade"', "needs a dispatch to start from"),
        ('view = "merit"', "needs linear costs"),
        ('view = "matrix"', "needs a case with losses"),
        ('before = "landscape"', "needs three units"),
        ('show = "bset"', "Did you mean best"),
        ('units = ["G9"]', "no unit 'G9'"),
        ("change = { G1 = { pmx = 1 } }", "Did you mean pmax"),
        ('view = "day"', "needs a schedule"),
        ('view = "day", show = "best"', "shows a schedule, which 'best' is not"),
        ('view = "front"', "needs a case with emission curves"),
        ("within = -1", "not negative"),
    ],
)
def test_a_question_that_cannot_be_drawn_names_the_cause(tmp_path, keys, cause):
    (tmp_path / "plant.json").write_text(case_file.dumps(system(40, (10, 100, 0.01, 8, 5))))
    (tmp_path / "mine.toml").write_text(MINIMAL_LESSON.replace("[{ ask", f"[{{ {keys}, ask"))
    with pytest.raises(InputError, match=f"Question 1: .*{cause}"):
        read_lesson(tmp_path / "mine.toml")


def test_a_teacher_adds_a_lesson_and_a_broken_one_is_named(tmp_path, monkeypatch):
    (tmp_path / "plant.json").write_text(case_file.dumps(system(40, (10, 100, 0.01, 8, 5))))
    (tmp_path / "9-mine.toml").write_text(MINIMAL_LESSON)
    (tmp_path / "10-next.toml").write_text(MINIMAL_LESSON)
    (tmp_path / "broken.toml").write_text(MINIMAL_LESSON.replace('"curves"', '"curvs"'))
    monkeypatch.setenv("EDLAB_LESSONS", str(tmp_path))
    by_name, (error,) = load_lessons.__wrapped__()
    facts = {"best": compute_facts(by_name["mine"].fact_specs["best"])}
    assert fill_placeholders(by_name["mine"].text, facts) == "It costs 341.00 $/h."
    assert list(by_name)[-2:] == ["mine", "next"]
    assert "broken.toml" in error
    assert "Did you mean curves" in error
