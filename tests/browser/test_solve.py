import json
import re
from statistics import median

import pytest
from playwright.sync_api import expect

from dashboard.charts.plotly_js import PLOTLY_URL
from dashboard.labels import TITLES, algorithm_groups
from edcore import load, solve

THIRTEEN, FIRST = load("thirteen"), {"seed": 39, "constraints": "repair"}
CONTROLS = ":is(button, input, select, summary):not(.modebar *, .st-key-projector *)"


def test_edit_run_and_get_what_the_command_line_gives(visit, edcore_command, tmp_path):
    user = visit("system?v=2&case=six")
    user.edit("unit-table", 0, 4, "7.4")
    user.edit("unit-table", 1, 3, "0.011")
    user.choose("B matrix")
    user.edit("loss-table", 0, 2, "0.0009")
    user.choose("Prohibited zones")
    user.edit("zone-table", 1, 2, "445")
    case = user.case_file()
    assert (case["units"][0]["b"], case["units"][1]["a"]) == (7.4, 0.011)
    assert case["losses"]["B"][0][1] == case["losses"]["B"][1][0] == 0.0009
    assert case["units"][0]["zones"] == [[210, 240], [350, 445]]

    user.go("Solve")
    user.select("Algorithm", "New adaptive")
    user.choose("More settings")
    user.type("Seed", 7)
    saved = user.saved()
    assert len(user.trace("convergence", "Best")["y"]) == 201

    path = tmp_path / "case.json"
    path.write_text(json.dumps(case))
    expected = json.loads(
        edcore_command("solve", path, "--algorithm", "napso", "--seed", 7, "--json").out
    )
    assert saved["result"]["dispatch"] == expected["dispatch"]
    user.sees(f"{expected['cost']:,.2f} $/h")
    assert repr(expected["dispatch"][4]).encode() in user.saved("Dispatch (CSV)")


@pytest.mark.smoke
def test_it_opens_on_a_starting_swarm_and_fits_a_projector(visit):
    user = visit()
    expect(user.page.locator(".headline")).to_have_text("Optimum 17,963.83 $/h")
    expect(user.page.locator(".view-legend")).to_contain_text("Random start")
    user.sees("Best of the random start")
    user.sees("Cost − λP is a unit's fuel cost, minus what its output P would earn")
    controls = user.page.get_by_test_id("stMain").locator(CONTROLS).locator("visible=true")
    assert controls.count() <= 31
    lanes = user.page.get_by_role("img", name="The population on the curves of 13 units")
    more = user.page.get_by_text("More settings")
    for element in (
        user.button("Run"),
        user.slider("Social c2"),
        more,
        user.plot("convergence"),
        lanes,
    ):
        box = element.bounding_box()
        assert box["y"] + box["height"] <= 720
    assert lanes.bounding_box()["width"] > 500
    assert more.bounding_box()["y"] < 660


def test_the_algorithms_are_under_headings_and_typing_finds_pso_first(visit):
    headings = """options => options.map(option => getComputedStyle(option, "::before").content)
        .filter(content => content != "none").map(content => content.split('"')[1])"""
    user = visit("?v=2&case=three-smooth")
    box = user.page.get_by_role("combobox", name="Algorithm")
    options = user.page.get_by_role("listbox", name="Algorithm").get_by_role("option")
    box.click()
    expect(options).to_have_count(len(TITLES))
    assert options.evaluate_all(headings) == list(algorithm_groups())
    box.fill("PSO")
    expect(options.first).to_have_accessible_name(TITLES["pso"])
    assert options.evaluate_all(headings) == ["Particle swarms", "Gravitational search"]


def test_runs_show_their_evaluations_and_unequal_ones_are_drawn_against_them(visit):
    user = visit()
    user.press("Run")
    user.select("Algorithm", "NAPSO")
    expect(user.page.locator(".runs li .evaluations")).to_have_text(["10,050", "20,050"])
    user.sees("Not a fair comparison")
    expect(user.page.locator(".convergence .xtitle")).to_have_text("Evaluations")
    user.show("Horizontal axis", "by iteration")
    expect(user.page.locator(".convergence .xtitle")).to_have_text("Iteration")


def test_lambda_iteration_shows_lambda_and_the_mismatch_and_a_cost_only_at_its_end(visit):
    steps = solve(load("three-smooth"), "lambda").steps
    user = visit("?v=2&case=three-smooth")
    headline = user.page.locator(".headline")
    expect(headline).to_have_text("8,194.36 $/h · at the proven optimum")
    assert user.trace("convergence", "λ")["y"] == [step.lambda_ for step in steps]
    user.slide("Iteration", 1)
    expect(headline).to_have_text("λ = 9.0300 $/MWh · 80.60 MW short")
    user.press("Run")
    expect(headline).to_contain_text("8,194.36 $/h")
    user.select("Algorithm", "PSO")
    user.play_to_the_end()
    user.show("Chart", "Cost")
    user.trace("convergence", "Best")
    assert "Lambda iteration" not in user.plot("convergence").evaluate(
        "plot => plot.data.map(trace => trace.name)"
    )


def test_a_drag_or_a_held_key_makes_one_run_on_its_release(visit):
    user = visit()
    box = user.slider("Social c2").bounding_box()
    user.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    user.page.mouse.down()
    user.page.mouse.move(box["x"] + box["width"], box["y"] + box["height"] / 2, steps=8)
    expect(user.field("Social c2, exactly")).to_have_value("4")
    expect(user.settle().runs()).to_have_count(0)
    user.page.mouse.up()
    expect(user.runs()).to_have_count(1)
    for _ in range(5):
        user.page.keyboard.down("ArrowLeft")
    user.page.keyboard.up("ArrowLeft")
    expect(user.runs()).to_have_text(["c2 = 4", "c2 = 3.75"])


def test_a_slider_runs_again_and_earlier_runs_can_be_restored_paired_pinned_and_removed(visit):
    def gap(**settings):
        return f"{solve(THIRTEEN, 'pso', **FIRST, **settings).cost - solve(THIRTEEN).cost:.2f}"

    user = visit()
    user.slide("Social c2", 0.5)
    expect(user.slider("Iteration")).to_have_value(re.compile(r"^\d\d$"))
    user.type("Social c2, exactly", 1.234)
    expect(user.runs()).to_have_text(["c2 = 0.5", "c2 = 1.234"])
    user.play_to_the_end()
    expect(user.page.locator(".runs .gap")).to_have_text([gap(c2=0.5), gap(c2=1.234)])
    colours = [user.trace("convergence", name)["line"]["color"] for name in ("c2 = 0.5", "Best")]
    assert colours[0] != colours[1]

    user.press("Restore c2 = 0.5")
    expect(user.slider("Social c2")).to_have_value("0.5")
    user.press("Play side by side with c2 = 1.234")
    user.play_to_the_end()
    expect(user.page.locator("figcaption")).to_have_text(
        [f"c2 = 0.5: {gap(c2=0.5)}", f"c2 = 1.234: {gap(c2=1.234)}"]
    )
    user.press("Pin c2 = 0.5")
    expect(user.button("Pin c2 = 0.5")).to_have_attribute("aria-pressed", "true")
    user.press("Remove c2 = 1.234")
    expect(user.runs()).to_have_text(["PSO"])


def test_a_value_beyond_the_limits_is_refused_with_its_cause(visit):
    user = visit()
    user.type("Social c2, exactly", 5)
    user.sees("5 was not used: it must be a number from 0 to 4.")
    expect(user.field("Social c2, exactly")).to_have_value("1.5")
    expect(user.runs()).to_have_count(0)
    user.choose("More settings")
    user.type("Restarts", 2)
    user.sees("A restart follows a stall")
    user.type("Stall limit, 0 = no limit", 5)
    user.play_to_the_end()


def test_ten_trials_draw_a_band_and_tell_an_effect_from_luck(visit):
    optimum = solve(THIRTEEN).cost
    ends = [solve(THIRTEEN, "pso", **FIRST | {"seed": k}).cost - optimum for k in range(39, 49)]
    user = visit()
    user.press("Run 10 trials")
    user.sees(
        f"10 trials: median gap {median(ends):.2f} $/h, from {min(ends):.2f} to {max(ends):.2f}."
    )
    user.page.wait_for_function(
        "document.querySelector('.convergence .js-plotly-plot').data[2]?.y.length == 10"
    )
    assert user.trace("convergence", "End of a trial")["y"] == pytest.approx(ends)
    user.slide("Cognitive c1", 1.55)
    user.press("Run 10 trials")
    user.sees("The difference from “c1 = 1.5” is not statistically significant.")
    user.select("Constraint handling", "Repair to valve points")
    user.press("Run 10 trials")
    user.sees(re.compile("Better than .* \\(statistically significant\\)"))


def test_a_changed_case_shows_none_of_the_old_ones_runs_until_it_is_changed_back(visit):
    user = visit()
    user.select("Algorithm", "Imperialist")
    user.sees("coloured by group")
    user.show("Chart", "Empire sizes")
    assert sum(user.trace("convergence", f"Empire {k}")["y"][0] for k in range(1, 11)) == 50
    user.type("Demand (MW)", 1200)
    user.sees("Press Run")
    expect(user.runs()).to_have_count(0)
    user.type("Demand (MW)", 9000)
    user.sees("these units can serve")
    expect(user.button("Run")).to_have_count(0)
    user.type("Demand (MW)", 1800)
    expect(user.runs()).to_have_text(["ICA"])


def test_a_papers_settings_are_one_click_and_an_unbalanced_result_is_not_ranked(visit):
    user = visit("?v=2&case=six")
    user.select("Algorithm", "Growing")
    user.choose("More settings")
    user.press("Paper's settings")
    expect(user.slider("Population")).to_have_value("200")
    assert user.saved()["settings"]["constraints"] == "penalty"
    user.sees("cannot be ranked against the optimum")
    expect(user.page.locator(".runs .gap").last).to_have_text("infeasible")
    user.press("How it works")
    expect(user.page.locator(".katex-display")).to_have_count(1)


def test_charts_appear_though_their_scripts_failed_to_load_at_first(visit):
    user = visit()
    user.plot("convergence")
    for script in (PLOTLY_URL, "recording.js"):
        user.page.route(f"**/{script}", lambda route: route.abort(), times=1)
    with user.page.expect_event("requestfailed", lambda request: PLOTLY_URL in request.url):
        user.page.reload()
    assert user.trace("convergence", "Best")["x"] == [0]


def test_the_projector_switch_enlarges_text_and_marks_on_every_page(visit):
    def sizes(key):
        text = user.button("Share").evaluate(
            "element => parseFloat(getComputedStyle(element).fontSize)"
        )
        return text, user.plot(key).evaluate("plot => plot.layout.font.size")

    user = visit()
    usual = sizes("convergence")
    user.choose("Projector")
    user.page.wait_for_function("document.querySelector('.js-plotly-plot').layout.font.size > 14")
    assert sizes("convergence") == pytest.approx([1.25 * size for size in usual])
    player = user.page.locator(".edlab-player").bounding_box()
    assert 690 < player["y"] + player["height"] <= 720
    user.go("System")
    user.page.reload()
    user.arrive()
    expect(user.page.locator(".plot > svg")).to_have_css("font-size", re.compile(r"^16\.25"))
    user.press("Tables")
    grid = user.page.locator(".st-key-unit-table [style*='--gdg-base-font-style']").first
    assert "16.4" in grid.evaluate(
        "element => element.style.getPropertyValue('--gdg-base-font-style')"
    )
    user.choose("Projector")
    assert "13.1" in grid.evaluate(
        "element => element.style.getPropertyValue('--gdg-base-font-style')"
    )
    expect(user.page.locator(".plot > svg")).to_have_css("font-size", re.compile(r"^13"))
