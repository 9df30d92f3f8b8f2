import json
import re
from contextlib import contextmanager
from dataclasses import replace

import psutil
import pytest
from playwright.sync_api import expect

from dashboard.session import links
from edcore import load, solve
from edcore.run import Setup, search_of
from tests.support.cases import system
from tests.support.recordings import frames_in

RUN = "?v=2&case=thirteen&algorithm=pso&set.constraints=repair&set.seed=5"
PHONE = {"viewport": {"width": 390, "height": 800}, "color_scheme": "dark", "has_touch": True}


@contextmanager
def suspended(server):
    process = psutil.Process(server.process.pid)
    process.suspend()
    try:
        yield
    finally:
        process.resume()


@pytest.mark.smoke
def test_it_plays_pauses_and_rewinds_with_the_server_suspended(visit, server, edcore_command):
    arguments = "solve thirteen --algorithm pso --constraints repair --seed 5 --json"
    expected = json.loads(edcore_command(*arguments.split()).out)
    history = solve(load("thirteen"), "pso", constraints="repair", seed=5).history
    me = visit(RUN)
    me.play_to_the_end()
    iteration, headline = me.slider("Iteration"), me.page.locator(".headline")
    with suspended(server):
        iteration.fill("0")
        start = me.drawn(".lanes:visible")
        me.press("Run", settle=False)
        expect(iteration).to_have_value(re.compile(r"^\d\d$"))
        me.press("Pause")
        held = int(iteration.input_value())
        me.settle()
        assert int(iteration.input_value()) == held
        assert headline.inner_text().startswith(f"{history[held].cost:,.2f} $/h")
        assert me.drawn(".lanes:visible") != start

        for playing in (1, 0):
            me.page.keyboard.press(" ")
            expect(me.page.locator(".transport.playing")).to_have_count(playing)
        iteration.fill(str(held))
        me.press("Step back")
        expect(iteration).to_have_value(str(held - 1))
        for key, shown in [("Home", 0), ("ArrowLeft", 0), ("ArrowRight", 1), ("ArrowLeft", 0)]:
            me.page.keyboard.press(key)
            expect(iteration).to_have_value(str(shown))
        assert me.drawn(".lanes:visible") == start

        iteration.focus()
        for key in "++ ":
            me.page.keyboard.press(key)
        expect(me.page.get_by_label("Speed")).to_have_value("2")
        expect(iteration).to_have_value("200")
        expect(headline).to_contain_text(f"{expected['cost']:,.2f} $/h")
        me.view("Dispatch")
        outputs = me.page.locator(".dispatch:visible td:nth-child(2)")
        expect(outputs).to_have_text([f"{output:.4f}" for output in expected["dispatch"]])


def test_the_frames_sent_end_on_the_librarys_dispatch_and_nobody_else_can_fetch_them(visit):
    me, other, answers, keys = visit(), visit(), [], []
    me.sees("Press Run")
    me.on("response", lambda answer: "/edlab/tape/" in answer.url and answers.append(answer))
    me.press("Run")
    me.play_to_the_end()
    last = frames_in(b"".join(answer.body() for answer in answers))[-1]
    assert last.best == solve(load("thirteen"), "pso", constraints="repair", seed=39).dispatch

    other.on("request", lambda request: keys.append(request.headers.get("desk-key")))
    other.slide("Social pull c2", 1)
    other.play_to_the_end()
    theirs, mine = next(filter(None, keys)), answers[0].request.headers["desk-key"]
    statuses = [
        other.page.request.get(answers[0].url, headers=headers).status
        for headers in ({}, {"Desk-Key": theirs}, {"Desk-Key": mine})
    ]
    assert statuses == [404, 404, 200]


def test_a_long_run_plays_while_it_arrives_says_it_is_thinned_and_can_be_stopped(visit):
    me = visit(f"{RUN}&set.iterations=1000000&set.population=300")
    expect(me.slider("Iteration")).to_have_value(re.compile(r"\d{3}"))
    me.sees(re.compile(r"Thinned to 150 of 300 members and [\d,]+ of [\d,]+ iterations"))
    me.press("Stop")
    result = me.saved()["result"]
    assert result["stopped"] == "stopped early"
    expect(me.slider("Iteration")).to_have_value(str(result["iterations"]))
    expect(me.runs()).to_have_text(["Particle swarm, stopped early"])


def test_pause_holds_a_run_that_is_yet_to_come(visit, server):
    me = visit()
    me.plot("convergence")
    with suspended(server):
        me.press("Run", settle=False)
        me.press("Pause", settle=False)
    expect(me.slider("Iteration")).to_have_attribute("max", "200")
    expect(me.settle().slider("Iteration")).to_have_value("0")
    me.press("Run")
    expect(me.slider("Iteration")).not_to_have_value("0")


def test_a_zoom_is_kept_while_it_plays(visit):
    me = visit(RUN)
    me.play_to_the_end()
    me.slider("Iteration").fill("0")
    me.settle()
    area = me.plot("convergence").locator(".nsewdrag").bounding_box()
    me.page.mouse.move(area["x"] + 40, area["y"] + 30)
    me.page.mouse.down()
    me.page.mouse.move(area["x"] + 200, area["y"] + 220, steps=5)
    me.page.mouse.up()
    ranges = "plot => [plot.layout.xaxis.range, plot.layout.yaxis.range]"
    zoomed = me.plot("convergence").evaluate(ranges)
    assert 0 < zoomed[0][0] < zoomed[0][1] < 200
    me.play_to_the_end()
    me.settle()
    assert me.plot("convergence").evaluate(ranges) == zoomed


def test_a_clicked_particle_shows_its_pulls_while_paused(visit):
    me = visit("?v=2&case=three-valve&algorithm=pso&set.constraints=repair&set.population=5")
    me.play_to_the_end()
    me.view("Map")
    me.sees("G1 keeps the balance")
    me.slider("Iteration").fill("0")
    me.trace("map", "Optimum")
    expect(me.page.locator(".key")).to_contain_text(re.compile("Inertia.*Own pull.*Social pull"))
    me.settle()
    before = me.drawn(".map:visible")
    setup = Setup.of("pso", constraints="repair", population=5)
    _, across, up = search_of(load("three-valve"), setup, watch=False).latest.population.x[3]
    area = me.plot("map").locator(".nsewdrag").bounding_box()
    me.page.mouse.click(
        area["x"] + 1 + (area["width"] - 2) * (across - 100) / 300,
        area["y"] + 1 + (area["height"] - 2) * (200 - up) / 150,
    )
    expect(me.page.get_by_role("spinbutton", name="Member")).to_have_value("4")
    assert me.drawn(".map:visible") != before
    me.press("Run", settle=False)
    me.sees("Pause, and click a member")


@pytest.mark.parametrize(
    ("case", "device", "lanes"),
    [
        (system(40, (10, 100, 0.01, 8, 5)), {}, 1),
        (system(25, (0, 100, 0, 1, 0, {"zones": [(10, 90)]}), (20, 20, 0, 2, 0)), PHONE, 2),
        (load("ten-fuels"), PHONE, 10),
        (load("eighty"), {}, 80),
    ],
    ids=["one unit", "one fixed, phone", "fuels, phone", "eighty"],
)
def test_every_view_works_and_fits_the_screen(visit, server, case, device, lanes):
    link = links.Link(case, Setup.of("fast-cpso", iterations=20), {})
    me = visit(links.address(f"{server.url}/", link), **device)
    me.play_to_the_end()
    expect(me.page.get_by_role("img", name=f"on the curves of {lanes} units")).to_be_visible()
    if lanes > 10:
        me.show("Units shown", "10 furthest off")
        expect(me.page.get_by_role("img", name="on the curves of 10 units")).to_be_visible()
    views = me.page.get_by_role("radiogroup", name="View").get_by_role("radio")
    expect(views).to_have_count(5 if lanes > 2 else 4)
    for view in views.all():
        view.check()
        me.settle()
        assert me.page.get_by_test_id("stMain").evaluate("e => e.scrollWidth <= e.clientWidth")


def test_names_stay_text(visit, server):
    name = "<img src=x onerror=alert(1)>"
    case = replace(load("three-valve"), currency="<b>")
    case = replace(case, units=(replace(case.units[0], name=name), *case.units[1:]))
    me = visit(links.address(f"{server.url}/", links.Link(case, Setup.of("pso"), {})))
    me.play_to_the_end()
    me.view("Dispatch")
    me.sees(name)
    me.show("Chart", "Diversity of fitness")
    expect(me.page.locator(".convergence .ytitle")).to_have_text("Diversity of fitness (<b>/h)")
    expect(me.page.locator(".edlab-player img")).to_have_count(0)


def test_a_picture_that_the_server_cannot_make_leaves_a_message_and_the_rest(visit):
    me = visit("system")
    me.page.route("**/edlab/picture/*", lambda route: route.fulfill(json={"failure": "No lanes."}))
    me.go("Solve")
    me.sees("No lanes.")
    assert me.trace("convergence", "Best")["x"] == [0]
