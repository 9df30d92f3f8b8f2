import re

import pytest
from playwright.sync_api import expect

from dashboard.session import links
from edcore import load
from tests.support.cases import system

PHONE = {"viewport": {"width": 390, "height": 800}, "color_scheme": "dark", "has_touch": True}


def caption(me):
    return me.page.locator(".edlab-frames output")


def test_lambda_is_dragged_into_balance_and_worked_by_hand(visit):
    me = visit("explore?v=2&case=three-smooth")
    expect(caption(me)).to_contain_text("short")
    for _ in range(60):
        if "in balance" not in caption(me).inner_text():
            me.page.get_by_role("slider", name="λ").press("ArrowRight")
    expect(caption(me)).to_have_text(
        "λ = 9.148 $/MWh: G1 393.2, G2 334.6, G3 122.2 MW · in balance"
    )
    me.choose("Step through the iteration")
    me.sees("λ = 9.0300 is 80.60 MW short")


def test_a_population_is_replayed_without_the_server(visit):
    me = visit('explore?v=2&case=three-valve&view.explore.view="landscape"')
    expect(me.slider("Iteration")).to_have_attribute("max", "60")
    expect(me.button("Stop")).to_be_disabled()
    me.trace("map", "Optimum")
    me.page.context.set_offline(True)
    me.press("Step forward")
    expect(me.slider("Iteration")).to_have_value("1")
    before = me.drawn(".map:visible")
    me.press("Run", settle=False)
    expect(me.slider("Iteration")).to_have_value(re.compile(r"\d\d"))
    assert me.drawn(".map:visible") != before
    me.page.context.set_offline(False)


def test_a_test_problem_plays_again_when_a_slider_moves_and_as_a_surface(visit):
    me = visit('explore?v=2&view.explore.view="landscape"&view.explore.problem="booth"')
    me.show("Speed", "At once")
    me.slide("Social pull c2", 1)
    expect(me.slider("Iteration")).to_have_value("60")
    me.choose("Show as a surface")
    me.page.wait_for_function("document.querySelector('.map .js-plotly-plot').data[3]?.x.length")
    best = me.trace("map", "Best so far")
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
    me = visit(links.make_url(f"{server.url}/explore", links.Link(case, None, {})), **device)
    views = {
        "Equal incremental cost": "λ =",
        "Be the dispatcher": "the proven optimum",
        "Demand sweep": re.compile("MW: .* · "),
        "What constraints cost": re.compile("Saving|no ripples, zones"),
        "Landscape": re.compile("Iteration 0|no landscape|the whole problem is this curve"),
    }
    for view, text in views.items():
        me.choose(view)
        me.sees(text)
        assert me.failures() == []
        assert me.page.get_by_test_id("stMain").evaluate("e => e.scrollWidth <= e.clientWidth")
