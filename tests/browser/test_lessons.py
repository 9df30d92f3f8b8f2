import pytest
from playwright.sync_api import expect

from dashboard.features.learn.lesson_files import load_lessons

PHONE = {"viewport": {"width": 390, "height": 800}, "color_scheme": "dark", "has_touch": True}


def predict(user, prediction):
    if isinstance(prediction, str):
        user.page.get_by_test_id("stRadio").get_by_text(prediction, exact=True).click()
    else:
        user.page.get_by_role("spinbutton", name="Your prediction").fill(str(prediction))
    user.press("Check")


def assert_drawn(user):
    expect(
        user.page.locator(".st-key-lesson :is(.js-plotly-plot, canvas):visible").first
    ).to_be_visible()
    assert user.page.locator(".katex-error").all_inner_texts() == user.failures() == []
    assert user.page.get_by_test_id("stAlertContentError").all_inner_texts() == []
    assert user.page.get_by_test_id("stMain").evaluate("e => e.scrollWidth <= e.clientWidth")


@pytest.mark.parametrize(("k", "name"), list(enumerate(load_lessons()[0])))
def test_every_picture_and_formula_is_rendered_and_fits_the_screen(visit, k, name):
    user = visit(f'learn?v=1&view.learn.lesson="{name}"', **(PHONE if k % 3 == 1 else {}))
    questions = load_lessons()[0][name].questions
    for step, question in enumerate(questions, 1):
        user.sees(f"Predict ({step} of {len(questions)})")
        assert_drawn(user)
        if step == 2 or "```math" in question.text:
            expect(user.page.locator(".katex").first).to_be_visible()
        predict(user, next(iter(question.options), 1))
        user.sees("Start again")
        assert_drawn(user)
        if step < len(questions):
            user.press("Next question")


def test_a_lesson_plays_its_swarm(visit):
    user = visit('learn?v=2&view.learn.lesson="swarms"')
    user.sees("Predict (1 of 5)")
    user.press("Run", settle=False)
    expect(user.slider("Iteration")).not_to_have_value("0")
