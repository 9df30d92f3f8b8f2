import pytest

from dashboard.features.learn.lesson_files import lessons
from tests.support.app import link_to


def predict(me, prediction):
    if isinstance(prediction, str):
        me.widget("Your prediction", "radio").set_value(prediction)
    else:
        me.test.number_input[0].set_value(prediction)
    return me.press("Check")


def assert_drawn(me):
    assert any({"figure", "stage"} & own.data.keys() for own in me.browser.components.values())
    assert [picture for picture in me.pictures() if "failure" in picture] == []
    assert [error.value for error in me.test.error] == []


@pytest.mark.parametrize("name", lessons()[0])
def test_every_step_has_its_pictures_before_and_after_its_answer(visit, name):
    me = visit(f'learn?v=1&view.learn.lesson="{name}"')
    questions = lessons()[0][name].questions
    for step, question in enumerate(questions, 1):
        me.sees(f"Predict ({step} of {len(questions)})")
        assert_drawn(me)
        predict(me, next(iter(question.options), 1)).sees("Start again")
        assert_drawn(me)
        if step < len(questions):
            me.press("Next question")


@pytest.mark.slow
@pytest.mark.parametrize("name", lessons()[0])
def test_every_step_opens_in_full(visit, name):
    me = visit(link_to("learn", lesson=name))
    for step in range(len(lessons()[0][name].questions)):
        me.go("Learn").choose(str(step + 1)).press("Try it yourself")
        assert me.visitor.page != "learn"


def test_a_lesson_checks_a_prediction_and_spares_the_visitors_case(visit):
    me = visit().type("Demand (MW)", 1111).go("Learn").select("Lesson", "Equal incremental cost")
    me.sees("How many MW should move?")
    predict(me, 50).sees("You said 50 MW; the solver says 122 MW")
    me.choose("3").sees("Work out λ")
    predict(me, 9.15).sees("Right: 9.15 $/MWh")
    visit(me.link()).sees("How many MW should move?")
    me.press("Try it yourself").sees("λ =")
    assert me.field("Demand (MW)").value == "850"
    assert me.select("System", "Mine: 13 units").field("Demand (MW)").value == "1111"
