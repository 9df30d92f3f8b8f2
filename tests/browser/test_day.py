import json
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from edcore import load, schedule
from edcore.formats import case_file


def scores(user, text):
    expect(user.page.locator(".st-key-scoreboard")).to_contain_text(text)


def caption(user):
    return user.page.locator(".edlab-frames output")


def switch(user, name):
    return user.page.get_by_role("button", name=name, exact=True)


def test_simpler_plans_cost_more_or_get_stuck_and_a_user_matches_the_optimum(visit):
    user = visit("day?v=2&case=commit-four")
    for said in ("74,004.64 $", "proven optimal", "fails in hour 8", "1,138.74 $ (1.54%) more"):
        scores(user, said)
    user.choose("Hour by hour")
    user.sees("Hour 8: a demand of 500 MW cannot be met because of minimum up and down times")
    user.choose("By hand")
    switch(user, "G2 in hour 6").hover()
    user.page.mouse.down()
    switch(user, "G2 in hour 7").hover()
    user.page.mouse.up()
    user.sees("G2 starts in hour 8 after 2 hours off, but its minimum down time is 3")
    for name in ("G1 in hour 2", "G1 in hour 6", "G2 in hour 5"):
        switch(user, name).click()
    user.sees("Hour 5 needs 400 MW of committed capacity, but has 380 MW")
    user.page.keyboard.press("ArrowDown")
    user.page.keyboard.press("ArrowDown")
    user.page.keyboard.press("Space")
    scores(user, "the same cost")
    other = visit(user.link())
    scores(other, "the same cost")
    expect(switch(other, "G4 in hour 5")).to_have_attribute("aria-pressed", "true")


def test_any_case_gets_a_shape_sun_and_edits(visit):
    user = visit("day?v=2&case=thirteen")
    user.sees("The valve-point effect was left out")
    user.select("Case", "3 units, smooth")
    scores(user, "proven optimal")
    user.slide("Solar (% of the peak)", 80)
    user.sees("MWh is curtailed")
    assert max(user.trace("day", "Solar")["y"]) > 400
    user.slide("Solar (% of the peak)", 0)
    user.choose("Edit the demand")
    user.edit("profile-table", 2, 1, "1300")
    user.choose("Schedule")
    user.sees("Hour 3: a demand of 1,300 MW cannot be met")
    user.go("System")
    profile = user.case_file()["profile"]
    assert (len(profile), profile[2], profile[18]) == (24, 1300, 850)


def demands(user, hours):
    return [float(user.slider(f"Hour {t} demand").get_attribute("aria-valuenow")) for t in hours]


def test_a_sweep_across_the_load_curve_is_one_edit_and_fades_the_old_costs(visit):
    user = visit("day?v=2&case=commit-four")
    scores(user, "1,138.74 $ (1.54%) more")
    user.settle()
    original = demands(user, range(1, 9))
    user.slider("Hour 5 demand").hover()
    last = user.slider("Hour 8 demand").bounding_box()
    user.page.mouse.down()
    user.page.mouse.move(last["x"] + 20, last["y"] + last["height"] / 2)
    expect(caption(user)).to_contain_text("Hour 8 demand: ")
    swept = demands(user, range(1, 9))
    assert swept[:5] == original[:5]
    assert swept[4:] == pytest.approx([400, 433, 467, 500], abs=6)
    old_cost = user.page.locator(".st-key-scoreboard [data-testid=stCaptionContainer]").first
    expect(old_cost).to_have_css("filter", "opacity(0.1)")
    assert user.trace("day", "G3")["opacity"] < 0.2
    height = user.plot("day").bounding_box()["height"]
    user.page.mouse.up()
    expect(user.page.locator("[data-dragged]")).to_have_count(0)
    assert user.plot("day").bounding_box()["height"] == height
    scores(user, f"{schedule(replace(load('commit-four'), profile=swept)).cost:,.2f} $")
    expect(old_cost).to_have_css("filter", "none")
    user.press("Undo")
    scores(user, "74,004.64 $")
    assert demands(user, range(1, 9)) == original
    expect(user.button("Undo")).to_be_disabled()


def test_a_click_or_the_keys_choose_an_hour_and_the_keys_change_its_demand(visit):
    user = visit("day?v=2&case=commit-four")
    scores(user, "1,138.74 $ (1.54%) more")
    user.settle()
    box = user.slider("Hour 2 demand").bounding_box()
    user.page.mouse.click(box["x"] + 20, box["y"] + 80)
    expect(caption(user)).to_contain_text("Hour 2: 530 MW · marginal price λ = ")
    for key in ("ArrowLeft", "PageUp", "ArrowRight", "ArrowDown", "ArrowDown"):
        user.page.keyboard.press(key)
    expect(caption(user)).to_contain_text("Hour 2: 528 MW · marginal price λ = ")
    expect(user.slider("Hour 2 demand")).to_be_focused()
    assert user.trace("day", "Demand")["y"][:6:2] == [460, 528, 600]


def test_system_edits_the_new_data_and_one_hour_says_what_it_leaves_out(visit):
    user = visit("system?v=2&case=three-smooth")
    user.choose("More")
    user.cell("profile-table", 0, 1)
    user.paste("400\n850\n700")
    user.type("Spinning reserve (%)", "7")
    user.choose("Unit commitment")
    user.edit("commitment-table", 2, 1, "2")
    user.sees("Still to fill in: G3")
    user.cell("commitment-table", 2, 2)
    user.paste("3\t100\t\t\t-4")
    user.choose("Emissions")
    user.edit("emission-table", 0, 2, "0.9")
    case = case_file.loads(json.dumps(user.case_file()))
    assert (case.profile, case.reserve, case.units[0].emission.b) == ((400, 850, 700), 0.07, 0.9)
    assert list(vars(case.units[2].commitment).values()) == [2, 3, 100, 100, 0, -4]
    user.go("Check")
    user.sees("Only the Day page uses a load profile of 3 hours")


def test_a_slider_moves_along_the_curve_of_cost_against_emission(visit):
    user = visit('explore?v=2&case=thirteen&view.explore.view="emissions"')
    user.press("Open a case that has them")
    user.sees("Cheapest: 605.9984 $/h and 0.220729 t/h")
    user.slider("Emission cap").press("Home")
    expect(caption(user)).to_contain_text("no tighter cap can be met")
    user.type("Go to a cap of (t/h)", 0.2)
    expect(caption(user)).to_contain_text(
        "616.9158 $/h (+10.9174) · marginal abatement cost 1,696.78 $/t"
    )
    expect(caption(visit(user.link()))).to_contain_text("Cap 0.2 t/h")
    user.choose("A carbon price")
    user.slider("Emission price").press("Home")
    expect(caption(user)).to_contain_text("At 0 $/t")
    cheapest = schedule(load("emission-six")).dispatch[0][3]
    user.page.wait_for_function(
        "([plot, p]) => Math.abs(plot.data.at(-1).y[3] - p) < 0.01",
        arg=[user.plot("front").element_handle(), cheapest],
    )


def test_the_report_of_a_day_draws_without_a_network(visit, tmp_path):
    user = visit("day?v=2&case=commit-ten")
    scores(user, "fails in hour 20")
    user.press("Download")
    (tmp_path / "report.html").write_bytes(user.download("Report (HTML)"))
    user.page.goto((tmp_path / "report.html").as_uri())
    expect(user.page.locator(".js-plotly-plot")).to_be_visible()
    user.sees("563,937.69 $")
