import re

import pytest

from dashboard.course.facts import evaluate, work_out
from dashboard.course.lessons import filled, lessons
from edcore.files import case_file
from tests.support.cases import system

# What each lesson's explanations take for granted. If a solver changes one, reword the lesson.
ANSWERS = {
    "cost-curves": [9.1696, "G2"],
    "equal-lambda": [9.1483, "G1"],
    "limits-and-ramps": ["Below λ", 380],
    "losses": ["G4", "It falls"],
    "valve-points": ["Over 1%", 2],
    "zones-and-fuels": [85, "Another fuel"],
    "swarms": [1525, "The lower inertia", "It does worse"],
    "honest-comparison": ["Plain pso, with valve repair", "It does not meet demand plus loss"],
}
OWN = """
title = "Mine"
case = "plant.json"
view = "curves"
text = "It costs {{ best.cost | 2 }} $/h."
facts = { best = {} }
questions = [{ ask = "How much?", answer = "best.G1.output", explain = "All of it." }]
"""


def test_the_lessons_that_come_with_it():
    assert (list(lessons()[0]), lessons()[1]) == (list(ANSWERS), [])


@pytest.mark.parametrize("name", ANSWERS)
def test_every_figure_is_computed_and_the_solver_gives_the_expected_answer(name):
    lesson = lessons()[0][name]
    facts = {key: work_out(enquiry) for key, enquiry in lesson.enquiries.items()}
    for text in (lesson.text, *(t for q in lesson.questions for t in (q.ask, q.explain))):
        assert not re.search(r"\d\.\d|\d{3}", re.sub(r"\{\{.*?\}\}|et al\. \d{4}", "", text))
        assert "{{" not in filled(text, facts)
    for question, expected in zip(lesson.questions, ANSWERS[name], strict=True):
        if question.options:
            assert question.right_options(facts) == [expected]
        else:
            assert evaluate(question.answer, facts) == pytest.approx(expected, abs=1e-3)
            assert question.accepts(expected, facts)
            assert not question.accepts(expected + question.within + 1, facts)


def test_a_question_has_its_own_picture_and_gives_no_later_answer_away():
    swarms = lessons()[0]["swarms"]
    assert [(len(q.scene.case.units), q.scene.view) for q in swarms.questions] == [
        (3, "landscape"),
        (13, "trials"),
        (13, "trials"),
    ]
    assert list(swarms.trials_at(1)) == ["steady", "restless"]
    assert list(swarms.trials_at(2)) == ["steady", "restless", "alone"]


def test_a_teacher_adds_a_lesson_and_a_broken_one_is_named(tmp_path, monkeypatch):
    (tmp_path / "plant.json").write_text(case_file.dumps(system(40, (10, 100, 0.01, 8, 5))))
    (tmp_path / "9-mine.toml").write_text(OWN)
    (tmp_path / "broken.toml").write_text(OWN.replace('"curves"', '"curvs"'))
    monkeypatch.setenv("EDLAB_LESSONS", str(tmp_path))
    found, (problem,) = lessons.__wrapped__()
    facts = {"best": work_out(found["mine"].enquiries["best"])}
    assert filled(found["mine"].text, facts) == "It costs 341.00 $/h."
    assert "broken.toml" in problem
    assert "Did you mean curves" in problem
