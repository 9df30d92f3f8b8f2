import re

import pytest
from playwright.sync_api import expect

from dashboard.session import links
from edcore import load
from tests.support.cases import system

PHONE = {"viewport": {"width": 390, "height": 800}, "color_scheme": "dark", "has_touch": True}


def caption(user):
    return user.page.locator(".edlab-frames output")


def grab(user, name):
    """Press the mouse on a handle, and return where."""
    user.slider(name).hover()
    box = user.slider(name).bounding_box()
    user.page.mouse.down()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def value(user, name):
    return float(user.slider(name).get_attribute("aria-valuenow"))


def axis_ranges(user, key):
    return user.plot(key).evaluate("plot => [plot.layout.xaxis.range, plot.layout.yaxis.range]")


def test_lambda_is_dragged_into_balance_and_worked_by_hand(visit):
    user = visit("explore?v=2&case=three-smooth")
    expect(caption(user)).to_contain_text("short")
    start, ranges = value(user, "λ"), axis_ranges(user, "lambda")
    x, y = grab(user, "λ")
    user.page.mouse.move(x + 30, y - 200, steps=4)
    expect(caption(user)).to_contain_text("MW over")
    assert user.slider("λ").bounding_box()["y"] == pytest.approx(y - 200, abs=20)
    user.page.keyboard.press("Escape")
    user.page.mouse.up()
    assert (value(user, "λ"), axis_ranges(user, "lambda")) == (start, ranges)
    user.slider("λ").press("PageUp")
    for _ in range(60):
        if "in balance" not in caption(user).inner_text():
            user.slider("λ").press("ArrowUp")
    expect(caption(user)).to_have_text("λ = 9.148 $/MWh · in balance · costs 8,194.36 $/h")
    user.sees("G1 393.2, G2 334.6, G3 122.2 MW")
    assert user.trace("lambda", "Outputs")["x"] == pytest.approx([393.2, 334.6, 122.2], abs=0.1)
    user.choose("Step through the iteration")
    user.sees("λ = 9.0300 is 80.60 MW short")


def test_lambda_is_dragged_in_a_lesson(visit):
    user = visit('learn?v=2&view.learn.lesson="equal-lambda"')
    user.page.get_by_role("radio", name="3", exact=True).click()
    user.sees("Calculate λ for a demand")
    user.page.get_by_role("spinbutton", name="Your prediction").fill("9")
    user.press("Check")
    expect(caption(user)).to_contain_text("MW short")
    x, y = grab(user, "λ")
    user.page.mouse.move(x, y - 200, steps=2)
    expect(caption(user)).to_contain_text("MW over")
    user.page.mouse.up()


def test_a_finger_drags_lambda(visit):
    user = visit("explore?v=2&case=three-smooth", **PHONE)
    user.slider("λ").evaluate("handle => handle.scrollIntoView({block: 'center'})")
    box = user.slider("λ").bounding_box()
    touch = user.page.context.new_cdp_session(user.page)
    for kind, rise in (("touchStart", 0), ("touchMove", 50), ("touchMove", 200)):
        point = {"x": box["x"] + 60, "y": box["y"] + box["height"] / 2 - rise}
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    expect(caption(user)).to_contain_text("MW over")
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    expect(user.page.locator(".edlab-sketch > *")).to_have_count(0)
    expect(caption(user)).to_contain_text("MW over")


def test_the_cost_and_violations_follow_a_dot_and_its_release_is_stored(visit):
    user = visit('explore?v=2&case=six&view.explore.view="dispatcher"')
    expect(caption(user)).to_contain_text("above the proven optimum")
    expect(user.slider("G1 output")).to_have_count(0)
    x, y = grab(user, "G2 output")
    user.page.mouse.move(x - 250, y, steps=4)
    expect(user.slider("G2 output")).to_have_attribute("aria-valuenow", "50")
    user.sees(re.compile(r"G1: 58\d.\d+ MW is above its maximum"))
    expect(user.page.locator(".edlab-sketch")).to_contain_text(re.compile(r"58\d.\d"))
    while_held = caption(user).inner_text()
    user.page.mouse.up()
    expect(user.page.locator("[data-dragged]")).to_have_count(0)
    expect(caption(user)).to_have_text(while_held)

    for name, key in (("G2 output", "End"), ("G3 output", "PageUp"), ("G3 output", "ArrowLeft")):
        user.slider(name).press(key)
    expect(user.page.locator("[data-dragged]")).to_have_count(0)
    expect(user.slider("G3 output")).to_be_focused()
    other = visit(user.link())
    assert (value(other, "G2 output"), value(other, "G3 output")) == (200, 219)


def test_a_drag_zooms_only_after_the_zoom_button_and_the_handle_keeps_its_place(visit):
    user = visit("explore?v=2&case=three-smooth")
    before = user.slider("λ").bounding_box()
    ranges = axis_ranges(user, "lambda")

    def drag_a_box():
        user.page.mouse.move(before["x"] + 50, before["y"] - 40)
        user.page.mouse.down()
        user.page.mouse.move(before["x"] + 300, before["y"] + 120, steps=4)
        user.page.mouse.up()
        user.settle()

    drag_a_box()
    assert axis_ranges(user, "lambda") == ranges
    user.plot("lambda").get_by_role("button", name="Zoom").click()
    drag_a_box()
    user.slider("λ").press("ArrowDown")
    user.settle()
    low, high = axis_ranges(user, "lambda")[1]
    assert ranges[1][0] < low < high < ranges[1][1]
    area = user.plot("lambda").locator(".nsewdrag").first.bounding_box()
    after = user.slider("λ").bounding_box()
    expected = area["y"] + area["height"] * (high - value(user, "λ")) / (high - low)
    assert after["y"] + after["height"] / 2 == pytest.approx(expected, abs=2)


@pytest.mark.parametrize("page", ["explore?v=2&case=three-smooth", "day?v=2&case=commit-four"])
@pytest.mark.parametrize(("width", "height"), [(1280, 720), (1920, 1080)])
def test_the_main_chart_fills_the_screen_without_scrolling(visit, page, width, height):
    user = visit(page, viewport={"width": width, "height": height})
    fills = """() => {
      const main = document.querySelector('[data-testid=stMain]');
      const bottom = document.querySelector('.js-plotly-plot')?.getBoundingClientRect().bottom;
      return bottom > 0.88 * innerHeight && main.scrollHeight <= main.clientHeight;
    }"""
    user.page.wait_for_function(fills)
    user.choose("Projector")
    user.page.wait_for_function(fills)


def test_a_population_is_replayed_without_the_server(visit):
    user = visit('explore?v=2&case=three-valve&view.explore.view="landscape"')
    expect(user.slider("Iteration")).to_have_attribute("max", "60")
    expect(user.button("Stop")).to_have_count(0)
    user.trace("contour-plot", "Optimum")
    user.page.context.set_offline(True)
    user.press("Step forward")
    expect(user.slider("Iteration")).to_have_value("1")
    before = user.drawn(".contour-plot:visible")
    user.press("Run", settle=False)
    expect(user.slider("Iteration")).to_have_value(re.compile(r"\d\d"))
    assert user.drawn(".contour-plot:visible") != before
    user.page.context.set_offline(False)


def test_a_test_problem_plays_again_when_a_slider_moves_and_as_a_surface(visit):
    user = visit('explore?v=2&view.explore.view="landscape"&view.explore.problem="booth"')
    user.show("Speed", "Instant")
    user.slide("Social c2", 1)
    expect(user.slider("Iteration")).to_have_value("60")
    user.choose("Show as a surface")
    user.page.wait_for_function(
        "document.querySelector('.contour-plot .js-plotly-plot').data[3]?.x.length"
    )
    best = user.trace("contour-plot", "Best so far")
    assert best["x"] + best["y"] == pytest.approx([1, 3], abs=0.01)


@pytest.mark.parametrize(
    ("case", "device"),
    [
        (system(40, (10, 100, 0.01, 8, 5)), {}),
        (system(25, (0, 100, 0, 1, 0, {"zones": [(10, 90)]}), (0, 20, 0, 2, 0)), PHONE),
        (load("fifteen"), PHONE),
        (load("eighty"), {}),
    ],
    ids=["one unit", "two with a gap, phone", "fifteen, phone", "eighty"],
)
def test_every_view_works_and_fits_the_screen(visit, server, case, device):
    user = visit(links.make_url(f"{server.url}/explore", links.Link(case, None, {})), **device)
    views = {
        "Equal incremental cost": "λ =",
        "Be the dispatcher": "the proven optimum",
        "Demand sweep": re.compile("MW: .* · "),
        "What constraints cost": re.compile("Saving|no valve points, prohibited zones"),
        "Landscape": re.compile("Iteration 0|no landscape|the whole problem is this curve"),
    }
    for view, text in views.items():
        user.choose(view)
        user.sees(text)
        assert user.failures() == []
        assert user.page.get_by_test_id("stMain").evaluate("e => e.scrollWidth <= e.clientWidth")
