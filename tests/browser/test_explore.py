import re

import pytest
from playwright.sync_api import expect

from dashboard.session import links
from edcore import load
from tests.support.cases import system

PHONE = {"viewport": {"width": 390, "height": 800}, "color_scheme": "dark", "has_touch": True}


def caption(user):
    return user.page.locator(".edlab-frames output")


def test_lambda_is_dragged_into_balance_and_worked_by_hand(visit):
    user = visit("explore?v=2&case=three-smooth")
    expect(caption(user)).to_contain_text("short")
    for _ in range(60):
        if "in balance" not in caption(user).inner_text():
            user.page.get_by_role("slider", name="λ").press("ArrowRight")
    expect(caption(user)).to_have_text(
        "λ = 9.148 $/MWh: G1 393.2, G2 334.6, G3 122.2 MW · in balance"
    )
    user.choose("Step through the iteration")
    user.sees("λ = 9.0300 is 80.60 MW short")


def test_a_population_is_replayed_without_the_server(visit):
    user = visit('explore?v=2&case=three-valve&view.explore.view="landscape"')
    expect(user.slider("Iteration")).to_have_attribute("max", "60")
    expect(user.button("Stop")).to_be_disabled()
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
