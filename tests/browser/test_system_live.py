import json
import re
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

from edcore import Losses, load, solve
from edcore.formats import case_file
from tests.support.server import installed
from tests.support.system_page import (
    centre,
    cost_shown,
    drag,
    optimum,
    path_of,
    point_on_bar,
    value_of,
)

SIX, THREE = "system?v=2&case=six", "system?v=2&case=three-smooth"


def release(user):
    """Let go, and wait until the page has made the edit."""
    user.page.mouse.up()
    expect(user.button("Undo")).to_be_enabled()
    return user.settle()


@pytest.mark.smoke
def test_a_zone_dragged_over_an_optimal_output_moves_the_optimum_before_release(visit, tmp_path):
    user = visit(SIX)
    user.choose("Prohibited zones")
    expect(optimum(user)).to_contain_text("Optimum 15,449.90 $/h")
    drag(user, *path_of(user, "G1 zone 2 end", 490))
    expect(optimum(user)).to_contain_text("G1 would now be inside a prohibited zone")
    expect(optimum(user)).to_contain_text("more than before this edit")
    assert cost_shown(user) > 15_450
    expect(user.page.locator(".ranges .rows .ghost").locator("visible=true")).to_have_count(6)
    expect(user.shown("zone-table", 1, 2)).to_have_text("380")
    expect(user.button("Undo")).to_be_disabled()

    end = value_of(release(user), "G1 zone 2 end")
    assert end == pytest.approx(490, abs=2)
    expect(user.shown("zone-table", 1, 2)).to_have_text(f"{end:g}")
    path = tmp_path / "case.json"
    path.write_text(json.dumps(user.case_file()))
    command = [installed("edcore"), "solve", str(path), "--json"]
    solved = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert (cost_shown(user), solved["dispatch"][0]) == (round(solved["cost"], 2), end)

    user.press("Undo")
    expect(optimum(user)).to_contain_text("Optimum 15,449.90 $/h")
    expect(user.button("Undo")).to_be_disabled()


def test_a_zone_is_drawn_and_then_moved_whole_and_escape_cancels_a_drag(visit):
    user = visit(THREE)
    user.page.mouse.click(*point_on_bar(user, "G1", 300))
    drag(user, point_on_bar(user, "G1", 450), point_on_bar(user, "G1", 350))
    expect(optimum(user)).to_contain_text("to the edge of a zone")
    assert release(user).case_file()["units"][0]["zones"] == [pytest.approx([350, 450], abs=2)]

    drag(user, point_on_bar(user, "G1", 420), point_on_bar(user, "G1", 520))
    expect(optimum(user)).to_contain_text("Optimum 8,194.36 $/h")
    user.page.keyboard.press("Escape")
    expect(optimum(user)).to_contain_text("more than before this edit")
    assert value_of(release(user), "G1 zone 1 start") == pytest.approx(350, abs=2)
    user.press("Undo")
    expect(user.button("Undo")).to_be_disabled()


def test_a_held_key_is_one_edit_and_quick_presses_are_all_kept(visit):
    user = visit(THREE)
    user.slider("G2 maximum").focus()
    for _ in range(5):
        user.page.keyboard.down("PageDown")
    expect(optimum(user)).to_contain_text("G2 would now be above its maximum")
    user.page.keyboard.up("PageDown")
    expect(user.shown("unit-table", 1, 2)).to_have_text("300")
    for _ in range(4):
        user.page.keyboard.press("ArrowLeft")
    expect(user.shown("unit-table", 1, 2)).to_have_text("292")
    expect(user.slider("G2 maximum")).to_be_focused()
    for _ in range(5):
        user.press("Undo")
    expect(user.slider("G2 maximum")).to_have_attribute("aria-valuenow", "400")


def test_a_finger_drags_a_limit_on_a_phone_with_the_optimum_in_view(visit):
    user = visit(THREE, viewport={"width": 390, "height": 760}, has_touch=True, is_mobile=True)
    start, end = path_of(user, "G1 maximum", 300)
    screen = user.page.context.new_cdp_session(user.page)

    def touch(kind, *points):
        touches = [{"x": x, "y": y} for x, y in points]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})

    touch("touchStart", start)
    for share in (0.3, 0.6, 1):
        touch("touchMove", (start[0] + share * (end[0] - start[0]), start[1]))
    expect(optimum(user)).to_contain_text("to its maximum")
    expect(optimum(user)).to_be_in_viewport(ratio=1)
    touch("touchEnd")
    expect(user.button("Undo")).to_be_enabled()
    assert value_of(user, "G1 maximum") == pytest.approx(300, abs=4)
    assert user.page.evaluate("document.documentElement.scrollWidth") <= 390


def test_the_demand_slides_and_an_impossible_one_says_why(visit):
    user = visit(SIX)
    x, y = centre(user.slider("Demand"))
    drag(user, (x, y), (x - 30, y))
    demand = float(user.slider("Demand").input_value())
    expect(optimum(user)).to_contain_text(f"With {1263 - demand:g} MW less demand")
    expect(user.field("Demand (MW)")).to_have_value(f"{demand:g}")
    assert cost_shown(release(user)) == round(solve(load("six", demand=demand)).cost, 2)
    user.type("Demand (MW)", 5000)
    expect(optimum(user)).to_contain_text("A demand of 5,000 MW is too high")
    expect(optimum(user)).not_to_contain_text("$/h")
    expect(user.page.locator(".edlab-system .dot").locator("visible=true")).to_have_count(0)


def test_a_selected_coefficient_gets_the_slider_and_a_baseline_can_be_pinned(visit):
    user = visit(SIX)
    user.press("Pin as baseline")
    user.cell("unit-table", 2, 4)
    user.slide("G3 linear coefficient b", 10)
    expect(user.shown("unit-table", 2, 4)).to_have_text("10")
    expect(optimum(user)).to_contain_text("G3's incremental cost is higher")
    user.choose("B matrix")
    user.cell("loss-table", 0, 2)
    user.slide("B[G1, G2]", 0.004)
    expect(user.shown("loss-table", 1, 1)).to_have_text("0.004")
    expect(optimum(user)).to_contain_text(
        f"▲ {cost_shown(user) - 15_449.90:.2f} $/h more than the pinned baseline"
    )
    user.sees("Penalty factor")


def test_a_cell_typed_straight_after_a_drag_is_kept(visit):
    user = visit(THREE)
    drag(user, *path_of(user, "G2 maximum", 300))
    user.page.mouse.up()
    user.edit("unit-table", 2, 4, "9.1")
    units = user.case_file()["units"]
    assert (units[1]["pmax"], units[2]["b"]) == (pytest.approx(300, abs=2), 9.1)


def test_a_hard_case_shows_its_best_so_far_and_its_gap(visit):
    noise = np.random.default_rng(0).normal(0, 2e-5, (80, 80)).round(7)
    hard = replace(load("eighty"), losses=Losses((noise + noise.T).tolist()))
    user = visit(SIX)
    user.choose("Upload or paste")
    user.upload("hard.json", case_file.dumps(hard).encode())
    user.press("Use this case")
    expect(optimum(user)).to_contain_text(re.compile(r"Best so far [\d,.]+ \$/h"))
    expect(optimum(user)).to_contain_text("Not proven: the optimum may be up to")
    expect(user.button("Pin as baseline")).to_be_disabled()


def test_without_the_server_no_old_figure_passes_for_the_dragged_case(visit):
    user = visit(THREE)
    user.page.route("**/edlab/preview/**", lambda route: route.abort())
    drag(user, *path_of(user, "G1 maximum", 300))
    expect(optimum(user)).to_contain_text("The server has not answered")
    expect(optimum(user)).not_to_contain_text("$/h")
    user.page.unroute_all()
    expect(optimum(user)).to_contain_text("G1 would now be above its maximum")
    release(user)


@pytest.mark.parametrize(("name", "label"), [("thirteen", "G4–G9"), ("eighty", "G27–G29, G67–G69")])
def test_curves_are_named_on_the_figure_and_one_unit_opens_alone(visit, name, label):
    user = visit(f"system?v=2&case={name}")
    labels = user.page.locator(".curve text")
    expect(labels.filter(has_text=label)).to_have_count(1)
    boxes = [text.bounding_box() for text in labels.all()]
    assert not [
        (a, b)
        for k, a in enumerate(boxes)
        for b in boxes[:k]
        if abs(a["y"] - b["y"]) < 10
        if a["x"] < b["x"] + b["width"] and b["x"] < a["x"] + a["width"]
    ]
    for control in (user.button("Add unit"), user.page.locator(".ranges .legend")):
        expect(control).to_be_in_viewport(ratio=0.99)
    user.show("Units shown", "G13 alone")
    expect(labels).to_have_text(["G13"])
    expect(user.slider("G13 maximum")).to_be_in_viewport()


def test_a_lecturer_shows_a_zone_a_dearer_fuel_and_a_lossy_line_under_projector(visit):
    user = visit(THREE)
    plot = user.page.locator(".edlab-system .plot")
    before = plot.bounding_box()
    user.choose("Projector")
    expect(user.button("Add unit")).to_be_hidden()
    assert plot.bounding_box()["height"] > before["height"]
    drag(user, point_on_bar(user, "G1", 350), point_on_bar(user, "G1", 450))
    expect(optimum(release(user))).to_contain_text("inside a prohibited zone")
    user.press("Undo")
    user.slide("G1 linear coefficient b", 8.5)
    expect(optimum(user)).to_contain_text("G1's incremental cost is higher")
    user.show("Coefficient to adjust", "Loss: B[G1, G1]")
    user.slide("B[G1, G1]", "0.00005")
    expect(optimum(user)).to_contain_text("G1's penalty factor is higher")
    expect(user.page.locator(".ranges .legend")).to_be_in_viewport(ratio=0.99)
