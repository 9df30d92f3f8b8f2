import json

from playwright.sync_api import expect

from edcore import load, schedule
from edcore.formats import case_file


def scores(me, text):
    expect(me.page.locator(".st-key-scoreboard")).to_contain_text(text)


def caption(me):
    return me.page.locator(".edlab-frames output")


def switch(me, name):
    return me.page.get_by_role("button", name=name, exact=True)


def test_simpler_plans_cost_more_or_get_stuck_and_a_visitor_matches_the_optimum(visit):
    me = visit("day?v=2&case=commit-four")
    for said in ("74,004.64 $", "proven optimal", "stuck in hour 8", "1,138.74 $ (1.54%) more"):
        scores(me, said)
    me.choose("Hour by hour")
    me.sees("Hour 8: a demand of 500 MW cannot be met because of minimum up and down times")
    me.choose("By hand")
    switch(me, "G2 in hour 6").hover()
    me.page.mouse.down()
    switch(me, "G2 in hour 7").hover()
    me.page.mouse.up()
    me.sees("G2 starts in hour 8 after 2 hours off, but its minimum down time is 3")
    for name in ("G1 in hour 2", "G1 in hour 6", "G2 in hour 5"):
        switch(me, name).click()
    me.sees("Hour 5 needs 400 MW running, and has 380 MW")
    me.page.keyboard.press("ArrowDown")
    me.page.keyboard.press("ArrowDown")
    me.page.keyboard.press("Space")
    scores(me, "the same cost")
    other = visit(me.link())
    scores(other, "the same cost")
    expect(switch(other, "G4 in hour 5")).to_have_attribute("aria-pressed", "true")


def test_any_case_gets_a_shape_sun_and_edits(visit):
    me = visit("day")
    me.sees("Valve-point ripples were left out")
    me.select("System", "3 units, smooth")
    scores(me, "proven optimal")
    me.slide("Solar (% of the peak)", 80)
    me.sees("MWh is spilled")
    assert max(me.trace("day", "Solar")["y"]) > 400
    me.slide("Solar (% of the peak)", 0)
    me.choose("Edit the demand")
    me.edit("profile-table", 2, 1, "1300")
    me.choose("Schedule")
    me.sees("Hour 3: a demand of 1,300 MW cannot be met")
    me.go("System")
    profile = me.case_file()["profile"]
    assert (len(profile), profile[2], profile[18]) == (24, 1300, 850)


def test_system_edits_the_new_data_and_one_hour_says_what_it_leaves_out(visit):
    me = visit("system?v=2&case=three-smooth")
    me.choose("Day, emissions")
    me.cell("profile-table", 0, 1)
    me.paste("400\n850\n700")
    me.type("Reserve (%)", "7")
    me.choose("Starts and stops")
    me.edit("commitment-table", 2, 1, "2")
    me.sees("Still to fill in: G3")
    me.cell("commitment-table", 2, 2)
    me.paste("3\t100\t\t\t-4")
    me.choose("Emissions")
    me.edit("emission-table", 0, 2, "0.9")
    case = case_file.loads(json.dumps(me.case_file()))
    assert (case.profile, case.reserve, case.units[0].emission.b) == ((400, 850, 700), 0.07, 0.9)
    assert list(vars(case.units[2].commitment).values()) == [2, 3, 100, 100, 0, -4]
    me.go("Check")
    me.sees("Only the Day page uses a profile of 3 hours")


def test_a_slider_moves_along_the_curve_of_cost_against_emission(visit):
    me = visit('explore?v=2&view.explore.view="emissions"')
    me.press("Open a case that has them")
    me.sees("Cheapest: 605.9984 $/h and 0.220729 t/h")
    me.slider("Emission cap").press("Home")
    expect(caption(me)).to_contain_text("no tighter cap can be met")
    me.type("Go to a cap of (t/h)", 0.2)
    expect(caption(me)).to_contain_text("616.9158 $/h (+10.9174) · the last cut costs 1,696.78 $/t")
    expect(caption(visit(me.link()))).to_contain_text("Cap 0.2 t/h")
    me.choose("A carbon price")
    me.slider("Emission price").press("Home")
    expect(caption(me)).to_contain_text("At 0 $/t")
    cheapest = schedule(load("emission-six")).dispatch[0][3]
    me.page.wait_for_function(
        "([plot, p]) => Math.abs(plot.data.at(-1).y[3] - p) < 0.01",
        arg=[me.plot("front").element_handle(), cheapest],
    )


def test_the_report_of_a_day_draws_without_a_network(visit, tmp_path):
    me = visit("day?v=2&case=commit-ten")
    scores(me, "stuck in hour 20")
    me.press("Download")
    (tmp_path / "report.html").write_bytes(me.download("Report (HTML)"))
    me.page.goto((tmp_path / "report.html").as_uri())
    expect(me.page.locator(".js-plotly-plot")).to_be_visible()
    me.sees("563,937.69 $")
