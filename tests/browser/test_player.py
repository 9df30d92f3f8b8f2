import json
import re
from contextlib import contextmanager
from dataclasses import replace

import psutil
import pytest
from playwright.sync_api import expect

from dashboard.session import links
from edcore import load, solve
from edcore.run import Setup, start_search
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
    user = visit(RUN)
    user.play_to_the_end()
    iteration, headline = user.slider("Iteration"), user.page.locator(".headline")
    with suspended(server):
        iteration.fill("0")
        expect(headline).to_contain_text("Random start · ")
        start = user.drawn(".lanes:visible")
        user.press("Run", settle=False)
        expect(iteration).to_have_value(re.compile(r"^\d\d$"))
        user.press("Pause")
        paused_at = int(iteration.input_value())
        user.settle()
        assert int(iteration.input_value()) == paused_at
        assert headline.inner_text().startswith(f"{history[paused_at].cost:,.2f} $/h")
        assert user.drawn(".lanes:visible") != start

        for name in ("Pause", "Run"):
            user.page.keyboard.press(" ")
            expect(user.page.get_by_role("button", name=re.compile("^(Run|Pause)$"))).to_have_text(
                [name]
            )
        iteration.fill(str(paused_at))
        user.press("Step back")
        expect(iteration).to_have_value(str(paused_at - 1))
        for key, shown in [("Home", 0), ("ArrowLeft", 0), ("ArrowRight", 1), ("ArrowLeft", 0)]:
            user.page.keyboard.press(key)
            expect(iteration).to_have_value(str(shown))
        assert user.drawn(".lanes:visible") == start

        iteration.focus()
        for key in "++ ":
            user.page.keyboard.press(key)
        expect(user.page.get_by_label("Speed")).to_have_value("2")
        expect(iteration).to_have_value("200")
        expect(headline).to_contain_text(f"{expected['cost']:,.2f} $/h")
        user.view("Dispatch")
        outputs = user.page.locator(".dispatch:visible td:nth-child(2)")
        expect(outputs).to_have_text([f"{output:.4f}" for output in expected["dispatch"]])


def test_the_frames_sent_end_on_the_librarys_dispatch_and_nobody_else_can_fetch_them(visit):
    user, other = visit(), visit()
    responses, keys = [], []
    user.sees("Press Run")
    user.on(
        "response",
        lambda response: "/edlab/recording/" in response.url and responses.append(response),
    )
    user.press("Run")
    user.play_to_the_end()
    last = frames_in(b"".join(response.body() for response in responses))[-1]
    assert last.best == solve(load("thirteen"), "pso", constraints="repair", seed=39).dispatch

    other.on("request", lambda request: keys.append(request.headers.get("session-key")))
    other.slide("Social c2", 1)
    other.play_to_the_end()
    other_key = next(filter(None, keys))
    user_key = responses[0].request.headers["session-key"]
    statuses = [
        other.page.request.get(responses[0].url, headers=headers).status
        for headers in ({}, {"Session-Key": other_key}, {"Session-Key": user_key})
    ]
    assert statuses == [404, 404, 200]


def test_a_long_run_plays_while_it_arrives_says_frames_are_left_out_and_can_be_stopped(visit):
    user = visit(f"{RUN}&set.iterations=1000000&set.population=300")
    expect(user.slider("Iteration")).to_have_value(re.compile(r"\d{3}"))
    user.sees(re.compile(r"Showing 150 of 300 individuals and [\d,]+ of [\d,]+ iterations"))
    user.press("Stop")
    result = user.saved()["result"]
    assert result["stopped"] == "stopped early"
    expect(user.slider("Iteration")).to_have_value(str(result["iterations"]))
    expect(user.runs()).to_have_text(["PSO, stopped early"])
    expect(user.button("Stop")).to_have_count(0)
    user.press("Step back")
    shown = int(user.slider("Iteration").input_value())
    assert shown < result["iterations"]
    expect(user.page.locator(".iteration")).to_have_text(f"Iteration {shown:,}")


def test_pause_holds_a_run_that_is_yet_to_come(visit, server):
    user = visit()
    user.plot("convergence")
    with suspended(server):
        user.press("Run", settle=False)
        user.press("Pause", settle=False)
    expect(user.slider("Iteration")).to_have_attribute("max", "200")
    expect(user.settle().slider("Iteration")).to_have_value("0")
    user.press("Run")
    expect(user.slider("Iteration")).not_to_have_value("0")


RANGES = "plot => [plot.layout.xaxis.range, plot.layout.yaxis.range]"


def drag_across(user, key):
    area = user.plot(key).locator(".nsewdrag").first.bounding_box()
    user.page.mouse.move(area["x"] + 40, area["y"] + 30)
    user.page.mouse.down()
    user.page.mouse.move(area["x"] + 200, area["y"] + 220, steps=5)
    user.page.mouse.up()
    user.settle()


def test_a_drag_alone_zooms_neither_chart(visit):
    user = visit(RUN)
    user.play_to_the_end()
    user.view("Contour plot")
    user.trace("contour-plot", "Optimum")
    for key in ("convergence", "contour-plot"):
        before = user.settle().plot(key).evaluate(RANGES)
        drag_across(user, key)
        assert user.plot(key).evaluate(RANGES) == before


def test_a_zoom_is_kept_while_it_plays(visit):
    user = visit(RUN)
    user.play_to_the_end()
    user.slider("Iteration").fill("0")
    user.settle().plot("convergence").hover()
    user.plot("convergence").get_by_role("button", name="Zoom", exact=True).click()
    drag_across(user, "convergence")
    zoomed = user.plot("convergence").evaluate(RANGES)
    assert 0 < zoomed[0][0] < zoomed[0][1] < 200
    user.play_to_the_end()
    user.settle()
    assert user.plot("convergence").evaluate(RANGES) == zoomed


def test_a_clicked_particle_shows_its_velocity_components_while_paused(visit):
    user = visit("?v=2&case=three-valve&algorithm=pso&set.constraints=repair&set.population=5")
    user.play_to_the_end()
    user.view("Contour plot")
    user.sees("G1 is the slack unit")
    user.slider("Iteration").fill("0")
    user.trace("contour-plot", "Optimum")
    expect(user.page.locator(".view-legend")).to_contain_text(
        re.compile("Inertia.*Cognitive.*Social")
    )
    user.settle()
    before = user.drawn(".contour-plot:visible")
    setup = Setup.of("pso", constraints="repair", population=5)
    _, x, y = start_search(load("three-valve"), setup, watch=False).latest.population.x[3]
    area = user.plot("contour-plot").locator(".nsewdrag").bounding_box()
    user.page.mouse.click(
        area["x"] + 1 + (area["width"] - 2) * (x - 100) / 300,
        area["y"] + 1 + (area["height"] - 2) * (200 - y) / 150,
    )
    expect(user.page.get_by_role("spinbutton", name="Particle")).to_have_value("4")
    assert user.drawn(".contour-plot:visible") != before
    user.press("Run", settle=False)
    user.sees("Pause, and click a particle")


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
    user = visit(links.make_url(f"{server.url}/", link), **device)
    user.play_to_the_end()
    expect(user.page.get_by_role("img", name=f"on the curves of {lanes} units")).to_be_visible()
    if lanes > 10:
        user.show("Units shown", "Furthest 10")
        expect(user.page.get_by_role("img", name="on the curves of 10 units")).to_be_visible()
    views = user.page.get_by_role("radiogroup", name="View").get_by_role("radio")
    expect(views).to_have_count(5 if lanes > 2 else 4)
    for view in views.all():
        view.check()
        user.settle()
        assert user.page.get_by_test_id("stMain").evaluate("e => e.scrollWidth <= e.clientWidth")


def test_names_stay_text(visit, server):
    name = "<img src=x onerror=alert(1)>"
    case = replace(load("three-valve"), currency="<b>")
    case = replace(case, units=(replace(case.units[0], name=name), *case.units[1:]))
    user = visit(links.make_url(f"{server.url}/", links.Link(case, Setup.of("pso"), {})))
    user.play_to_the_end()
    user.view("Dispatch")
    user.sees(name)
    user.show("Chart", "Diversity of fitness")
    expect(user.page.locator(".convergence .ytitle")).to_have_text("Diversity of fitness (<b>/h)")
    expect(user.page.locator(".edlab-player img")).to_have_count(0)


def test_a_picture_that_the_server_cannot_make_leaves_a_message_and_the_rest(visit):
    user = visit("system")
    user.page.route(
        "**/edlab/picture/*", lambda route: route.fulfill(json={"failure": "No lanes."})
    )
    user.go("Solve")
    user.sees("No lanes.")
    assert user.trace("convergence", "Best")["x"] == [0]
