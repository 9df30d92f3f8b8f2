import json
import re

import pytest
from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from dashboard.charts.plotly_js import PLOTLY_URL
from edcore import load, solve
from edcore.files import export


def best_curve(me):
    return me.trace("convergence", "Best")["y"]


def test_edit_run_and_get_what_the_command_line_gives(visit, edcore_command, tmp_path):
    me = visit("system")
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
    me.type("Seed", 7)
    me.choose("20 s")
    me.press("Run", settle=False)
    me.sees("Running")
    me.page.wait_for_function(
        "document.querySelector('.st-key-convergence .js-plotly-plot').data.some(t => t.name == "
        "'Best')"
    )
    early = len(best_curve(me))
    me.page.get_by_text("Flat out").click()
    me.sees("(iteration limit)")
    me.settle()
    assert early < len(best_curve(me)) == 201

    path = tmp_path / "case.json"
    path.write_text(json.dumps(case))
    expected = json.loads(
        edcore_command("solve", path, "--algorithm", "napso", "--seed", 7, "--json").out
    )
    assert (
        json.loads(me.download("Run with history (JSON)"))["result"]["dispatch"]
        == expected["dispatch"]
    )
    me.sees(f"{expected['cost']:,.2f} $/h")
    assert repr(expected["dispatch"][4]).encode() in me.download("Dispatch (CSV)")


def test_an_uploaded_csv_is_solved_likewise(visit):
    case = load("thirteen", demand=1900)
    me = visit("system")
    me.choose("Upload or paste")
    me.upload("mine.csv", export.case_csv(case))
    me.press("Use this case")
    me.go("Solve")
    me.choose("Flat out")
    assert me.run()["result"]["dispatch"] == list(solve(case, "napso").dispatch)


def test_it_opens_on_curves_and_the_optimum_and_fits_a_projector(visit):
    me = visit()
    me.sees("Proven optimum: 15,449.90 $/h")
    assert me.trace("curves", "Optimum")["x"] == pytest.approx([87.13], abs=0.01)
    for element in (me.button("Run"), me.plot("convergence"), me.plot("curves")):
        box = element.bounding_box()
        assert box["y"] + box["height"] <= 720


def test_pause_step_resume_and_stop_with_the_zoom_kept(visit):
    me = visit()
    me.choose("20 s")
    me.press("Step")
    me.press("Step")
    me.sees("Paused: napso with repair, iteration 1,")
    me.plot("convergence").evaluate("plot => plot.marked = true")
    area = me.plot("convergence").locator(".nsewdrag").bounding_box()
    me.page.mouse.move(area["x"] + 40, area["y"] + 30)
    me.page.mouse.down()
    me.page.mouse.move(area["x"] + 300, area["y"] + 120, steps=5)
    me.page.mouse.up()
    ranges = "plot => [plot.marked, plot.layout.xaxis.range, plot.layout.yaxis.range]"
    zoomed = me.plot("convergence").evaluate(ranges)
    assert 0 < zoomed[1][0] < zoomed[1][1] < 10

    me.press("Resume", settle=False)
    me.sees(re.compile(r"Running: .* iteration [1-9]\d,"))
    me.press("Pause")
    assert me.plot("convergence").evaluate(ranges) == zoomed
    me.press("Stop")
    me.sees("(stopped early)")


def test_earlier_runs_stay_and_a_changed_case_dates_the_result(visit):
    me = visit()
    me.choose("Flat out")
    me.run()
    me.select("Algorithm", "ica")
    me.press("Run", settle=False)
    me.sees("ica with repair, seed 1")
    me.settle()
    assert len(me.trace("convergence", "napso, seed 1")["y"]) == 201
    me.choose("Inside the run")
    me.sees("Empire sizes")
    me.choose("Gap (log scale)")
    assert best_curve(me)[-1] == 0.01
    me.type("Demand (MW)", 1200)
    me.sees("is out of date")
    me.type("Demand (MW)", 2000)
    me.sees("these units can serve")
    expect(me.button("Run")).to_be_disabled()


def test_a_papers_settings_are_one_click_and_an_unbalanced_result_is_not_ranked(visit):
    me = visit()
    me.choose("Flat out")
    me.select("Algorithm", "fast-cpso")
    me.press("Tune")
    me.press("Paper's settings")
    me.page.keyboard.press("Escape")
    expect(me.field("Population")).to_have_value("100")
    assert me.run()["settings"]["constraints"] == "feasibility"
    me.sees("cannot be ranked against the optimum")
    me.press("How it works")
    expect(me.page.locator(".katex-display")).to_have_count(1)


def test_exact_and_lambda_are_picked_like_any_algorithm(visit):
    me = visit()
    me.select("System", "3 units, valve")
    me.select("Algorithm", "lambda")
    me.run()
    me.sees("ignored the valve-point ripples")
    me.sees("above the proven optimum")
    me.select("Algorithm", "exact")
    me.press("Run")
    me.sees("lower bound 8,234.07")


def test_a_timer_never_outlives_the_page_that_set_it(visit):
    """A tick for a fragment that survives a redraw can make a busy Streamlit drop that redraw."""
    me, timers = visit(), []

    def note(data):
        message = ForwardMsg.FromString(data)
        if message.HasField("auto_rerun"):
            timers.append(message.auto_rerun)

    me.page.on("websocket", lambda socket: socket.on("framereceived", note))
    me.page.reload()
    me.arrive().choose("20 s")
    me.press("Run", settle=False)
    me.sees("Running")
    me.press("Pause")
    me.press("Resume", settle=False)
    me.sees("Running")
    assert len({timer.fragment_id for timer in timers}) == len(timers)
    assert sum(timer.interval < 60 for timer in timers) > 1


def test_a_click_that_meets_a_timers_tick_counts_once(visit):
    me, clicks = visit(), []

    def note(data):
        request = BackMsg.FromString(data).rerun_script
        if any(w.trigger_value and w.id.endswith("pause") for w in request.widget_states.widgets):
            clicks.append("tick" if request.is_auto_rerun else "click")

    me.page.on("websocket", lambda socket: socket.on("framesent", note))
    me.page.reload()
    me.arrive().sees("Proven optimum")
    me.page.evaluate(  # The run's timer is held back, to be ticked by hand.
        """() => {
          const every = setInterval;
          window.setInterval = (act, ms) => {
            if (ms < 5000) window.tick = act;
            return every(() => {}, ms);
          };
        }"""
    )
    me.press("Run")
    me.button("Pause").evaluate(  # As on a busy machine, the click is slow to be sent.
        """async button => {
          const later = setTimeout;
          window.setTimeout = (act, ms) => later(act, ms || 1000);
          button.click();
          await new Promise(done => later(done, 100));
          window.setTimeout = later;
          window.tick();
          await new Promise(done => later(done, 1500));
        }"""
    )
    me.settle()
    assert clicks == ["tick", "click"]
    expect(me.button("Resume")).to_be_enabled()


def test_charts_appear_though_plotly_failed_to_load_at_first(visit):
    me = visit()
    me.sees("Proven optimum")
    me.page.route(f"**/{PLOTLY_URL}", lambda route: route.abort(), times=1)
    with me.page.expect_event("requestfailed", lambda request: PLOTLY_URL in request.url):
        me.page.reload()
    me.sees("Proven optimum: 15,449.90 $/h")
