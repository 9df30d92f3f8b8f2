import json
import re
from statistics import median

import pytest
from playwright.sync_api import expect

from dashboard.charts.plotly_js import PLOTLY_URL
from edcore import load, solve

THIRTEEN, FIRST = load("thirteen"), {"seed": 39, "constraints": "repair"}


def test_edit_run_and_get_what_the_command_line_gives(visit, edcore_command, tmp_path):
    me = visit("system?v=2&case=six")
    me.edit("unit-table", 0, 4, "7.4")
    me.edit("unit-table", 1, 3, "0.011")
    me.choose("Losses")
    me.edit("loss-table", 0, 2, "0.0009")
    me.choose("Zones")
    me.edit("zone-table", 1, 2, "445")
    case = me.case_file()
    assert (case["units"][0]["b"], case["units"][1]["a"]) == (7.4, 0.011)
    assert case["losses"]["B"][0][1] == case["losses"]["B"][1][0] == 0.0009
    assert case["units"][0]["zones"] == [[210, 240], [350, 445]]

    me.go("Solve")
    me.select("Algorithm", "New adaptive")
    me.choose("More settings")
    me.type("Seed", 7)
    saved = me.saved()
    assert len(me.trace("convergence", "Best")["y"]) == 201

    path = tmp_path / "case.json"
    path.write_text(json.dumps(case))
    expected = json.loads(
        edcore_command("solve", path, "--algorithm", "napso", "--seed", 7, "--json").out
    )
    assert saved["result"]["dispatch"] == expected["dispatch"]
    me.sees(f"{expected['cost']:,.2f} $/h")
    assert repr(expected["dispatch"][4]).encode() in me.saved("Dispatch (CSV)")


@pytest.mark.smoke
def test_it_opens_on_a_starting_swarm_and_fits_a_projector(visit):
    me = visit()
    me.sees("Press Run to watch 50 random dispatches search for the optimum, 17,963.83 $/h")
    me.sees(f"{solve(THIRTEEN, 'pso', **FIRST).history[0].cost:,.2f} $/h")
    lanes = me.page.get_by_role("img", name="The population on the curves of 13 units")
    more = me.page.get_by_text("More settings")
    for element in (
        me.button("Run"),
        me.slider("Social pull c2"),
        more,
        me.plot("convergence"),
        lanes,
    ):
        box = element.bounding_box()
        assert box["y"] + box["height"] <= 720
    assert lanes.bounding_box()["width"] > 500


def test_a_drag_or_a_held_key_makes_one_run_on_its_release(visit):
    me = visit()
    box = me.slider("Social pull c2").bounding_box()
    me.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    me.page.mouse.down()
    me.page.mouse.move(box["x"] + box["width"], box["y"] + box["height"] / 2, steps=8)
    expect(me.field("Social pull c2, exactly")).to_have_value("4")
    expect(me.settle().runs()).to_have_count(0)
    me.page.mouse.up()
    expect(me.runs()).to_have_count(1)
    for _ in range(5):
        me.page.keyboard.down("ArrowLeft")
    me.page.keyboard.up("ArrowLeft")
    expect(me.runs()).to_have_text(["c2 = 4", "c2 = 3.75"])


def test_a_slider_runs_again_and_earlier_runs_can_be_restored_paired_pinned_and_removed(visit):
    def gap(**settings):
        return f"{solve(THIRTEEN, 'pso', **FIRST, **settings).cost - solve(THIRTEEN).cost:.2f}"

    me = visit()
    me.slide("Social pull c2", 0.5)
    expect(me.slider("Iteration")).to_have_value(re.compile(r"^\d\d$"))
    me.type("Social pull c2, exactly", 1.234)
    expect(me.runs()).to_have_text(["c2 = 0.5", "c2 = 1.234"])
    me.play_to_the_end()
    expect(me.page.locator(".runs .gap")).to_have_text([gap(c2=0.5), gap(c2=1.234)])
    colours = [me.trace("convergence", name)["line"]["color"] for name in ("c2 = 0.5", "Best")]
    assert colours[0] != colours[1]

    me.press("Restore c2 = 0.5")
    expect(me.slider("Social pull c2")).to_have_value("0.5")
    me.press("Play side by side with c2 = 1.234")
    me.play_to_the_end()
    expect(me.page.locator("figcaption")).to_have_text(
        [f"c2 = 0.5: {gap(c2=0.5)}", f"c2 = 1.234: {gap(c2=1.234)}"]
    )
    me.press("Pin c2 = 0.5")
    expect(me.button("Pin c2 = 0.5")).to_have_attribute("aria-pressed", "true")
    me.press("Remove c2 = 1.234")
    expect(me.runs()).to_have_text(["Particle swarm"])


def test_a_value_beyond_the_limits_is_refused_with_its_cause(visit):
    me = visit()
    me.type("Social pull c2, exactly", 5)
    me.sees("5 was not used: it must be a number from 0 to 4.")
    expect(me.field("Social pull c2, exactly")).to_have_value("1.5")
    expect(me.runs()).to_have_count(0)
    me.choose("More settings")
    me.type("Restarts", 2)
    me.sees("A restart follows a stall")
    me.type("Stall limit", 5)
    me.play_to_the_end()


def test_ten_seeds_draw_a_band_and_tell_an_effect_from_luck(visit):
    optimum = solve(THIRTEEN).cost
    ends = [solve(THIRTEEN, "pso", **FIRST | {"seed": k}).cost - optimum for k in range(39, 49)]
    me = visit()
    me.press("Ten seeds")
    me.sees(
        f"10 seeds: median {median(ends):.2f} $/h above, from {min(ends):.2f} to {max(ends):.2f}."
    )
    me.page.wait_for_function(
        "document.querySelector('.convergence .js-plotly-plot').data[2]?.y.length == 10"
    )
    assert me.trace("convergence", "A seed's end")["y"] == pytest.approx(ends)
    me.slide("Own pull c1", 1.55)
    me.press("Ten seeds")
    me.sees("The difference from “c1 = 1.5” could be luck.")
    me.select("Constraint handling", "Move to valve points")
    me.press("Ten seeds")
    me.sees(re.compile("Better than .* by more than chance"))


def test_a_changed_case_shows_none_of_the_old_ones_runs_until_it_is_changed_back(visit):
    me = visit()
    me.select("Algorithm", "Imperialist")
    me.sees("coloured by group")
    me.show("Chart", "Empire sizes")
    assert sum(me.trace("convergence", f"Empire {k}")["y"][0] for k in range(1, 11)) == 50
    me.type("Demand (MW)", 1200)
    me.sees("Press Run")
    expect(me.runs()).to_have_count(0)
    me.type("Demand (MW)", 9000)
    me.sees("these units can serve")
    expect(me.button("Run")).to_have_count(0)
    me.type("Demand (MW)", 1800)
    expect(me.runs()).to_have_text(["Imperialist competition"])


def test_a_papers_settings_are_one_click_and_an_unbalanced_result_is_not_ranked(visit):
    me = visit("?v=2&case=six")
    me.select("Algorithm", "Growing")
    me.choose("More settings")
    me.press("Paper's settings")
    expect(me.slider("Population")).to_have_value("200")
    assert me.saved()["settings"]["constraints"] == "penalty"
    me.sees("cannot be ranked against the optimum")
    expect(me.page.locator(".runs .gap").last).to_have_text("infeasible")
    me.press("How it works")
    expect(me.page.locator(".katex-display")).to_have_count(1)


def test_charts_appear_though_their_scripts_failed_to_load_at_first(visit):
    me = visit()
    me.plot("convergence")
    for script in (PLOTLY_URL, "recording.js"):
        me.page.route(f"**/{script}", lambda route: route.abort(), times=1)
    with me.page.expect_event("requestfailed", lambda request: PLOTLY_URL in request.url):
        me.page.reload()
    assert me.trace("convergence", "Best")["x"] == [0]


def test_the_projector_switch_enlarges_text_and_marks_on_every_page(visit):
    def sizes(key):
        text = me.button("Share").evaluate("own => parseFloat(getComputedStyle(own).fontSize)")
        return text, me.plot(key).evaluate("plot => plot.layout.font.size")

    me = visit()
    usual = sizes("convergence")
    me.choose("Projector")
    me.page.wait_for_function("document.querySelector('.js-plotly-plot').layout.font.size > 14")
    assert sizes("convergence") == pytest.approx([1.25 * size for size in usual])
    assert me.button("Ten seeds").bounding_box()["y"] < 690
    me.go("System")
    me.page.reload()
    me.arrive()
    assert sizes("curves") == pytest.approx([1.25 * size for size in usual])
    grid = me.page.locator(".st-key-unit-table [style*='--gdg-base-font-style']").first
    assert "16.4" in grid.evaluate("own => own.style.getPropertyValue('--gdg-base-font-style')")
    assert me.trace("curves", "G1")["line"]["width"] == 2.5 * 1.25
    me.choose("Projector")
    assert "13.1" in grid.evaluate("own => own.style.getPropertyValue('--gdg-base-font-style')")
    assert sizes("curves") == usual
