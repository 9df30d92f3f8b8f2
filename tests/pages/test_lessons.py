import pytest

from dashboard.features.learn.lesson_files import load_lessons
from tests.support.app import link_to


def predict(user, prediction):
    if isinstance(prediction, str):
        user.widget("Your prediction", "radio").set_value(prediction)
    else:
        user.test.number_input[0].set_value(prediction)
    return user.press("Check")


def assert_drawn(user):
    assert any(
        {"figure", "context"} & component.data.keys()
        for component in user.browser.components.values()
    )
    assert [picture for picture in user.pictures() if "failure" in picture] == []
    assert [error.value for error in user.test.error] == []


@pytest.mark.parametrize("name", load_lessons()[0])
def test_every_step_has_its_pictures_before_and_after_its_answer(visit, name):
    user = visit(f'learn?v=1&view.learn.lesson="{name}"')
    questions = load_lessons()[0][name].questions
    for step, question in enumerate(questions, 1):
        user.sees(f"Predict ({step} of {len(questions)})")
        assert_drawn(user)
        predict(user, next(iter(question.options), 1)).sees("Start again")
        assert_drawn(user)
        if step < len(questions):
            user.press("Next question")


@pytest.mark.slow
@pytest.mark.parametrize("name", load_lessons()[0])
def test_every_step_opens_in_full(visit, name):
    user = visit(link_to("learn", lesson=name))
    for step in range(len(load_lessons()[0][name].questions)):
        user.go("Learn").choose(str(step + 1)).press("Try it yourself")
        assert user.session.page != "learn"


def test_a_lesson_checks_a_prediction_and_spares_the_users_case(visit):
    user = visit().type("Demand (MW)", 1111).go("Learn").select("Lesson", "Equal incremental cost")
    user.sees("How many MW should move?")
    predict(user, 50).sees("You said 50 MW; the solver says 122 MW")
    user.choose("3").sees("Calculate λ")
    predict(user, 9.15).sees("Right: 9.15 $/MWh")
    visit(user.link()).sees("How many MW should move?")
    user.press("Try it yourself").sees("λ =")
    assert user.field("Demand (MW)").value == "850"
    assert user.select("Case", "Mine: 13 units").field("Demand (MW)").value == "1111"
