import json
import socket
import sys
from importlib.resources import files
from urllib.parse import urlsplit

import psutil
import pytest
from playwright.sync_api import expect

from dashboard.visitor import links
from edcore import Case, Unit
from edcore.files import case_file
from tests.support.cases import system
from tests.support.server import serving
from tests.test_formats import stored


def test_a_reload_brings_back_the_work_and_nobody_else_sees_it(visit):
    me = visit("system")
    me.edit("unit-table", 0, 2, "half-typed")
    me.go("Solve")
    me.select("Algorithm", "Gravitational")
    me.type("Population, exactly", 17)
    me.page.reload()
    me.arrive()
    me.sees("half-typed")
    expect(me.slider("Population")).to_have_value("17")
    other = visit()
    other.sees("the optimum, 17,963.83")
    expect(other.slider("Population")).to_have_value("50")


def test_another_sample_sets_an_edited_case_aside(visit):
    me = visit()
    me.type("Demand (MW)", 1111)
    me.select("System", "3 units, smooth")
    expect(me.field("Demand (MW)")).to_have_value("850")
    me.select("System", "Mine: 13 units")
    expect(me.field("Demand (MW)")).to_have_value("1111")


def test_work_outlives_a_restart_of_streamlit_run(visit, tmp_path):
    app = str(files("dashboard") / "app.py")
    command = (
        sys.executable,
        "-m",
        "streamlit",
        "run",
        app,
        "--server.headless=true",
        "--server.port",
    )
    with serving(tmp_path, command) as first:
        me = visit(first.url)
        me.type("Demand (MW)", 1111)
        listening = [
            c for c in psutil.Process(first.process.pid).net_connections() if c.status == "LISTEN"
        ]
        assert [(c.family, c.laddr.ip) for c in listening] == [(socket.AF_INET, "127.0.0.1")]
    expect(me.button("New seed")).to_be_disabled()
    with serving(tmp_path, command, first.port):
        expect(me.button("New seed")).to_be_enabled()
        me.settle()
        me.slide("Social pull c2", 1)
        me.play_to_the_end()
        expect(me.field("Demand (MW)")).to_have_value("1111")
        me.page.reload()
        me.arrive()
        expect(me.field("Demand (MW)")).to_have_value("1111")
        expect(me.slider("Social pull c2")).to_have_value("1")


def test_a_link_reproduces_the_run_and_spares_the_visitors_own_case(visit):
    teacher = visit()
    teacher.type("Demand (MW)", 2000)
    teacher.select("Algorithm", "Genetic")
    teacher.press("New seed")
    teacher.type("Iterations, exactly", 20)
    teacher.view("Incremental")
    expected = teacher.saved()

    student = visit()
    student.type("Demand (MW)", 1111)
    student.open(teacher.link())
    got = student.saved()
    expect(student.page.get_by_role("radio", name="Incremental")).to_be_checked()
    assert (got["case"], got["history"]) == (expected["case"], expected["history"])
    student.select("System", "13 units, 1111 MW")
    expect(student.field("Demand (MW)")).to_have_value("1111")

    student.go("System")
    student.choose("Upload or paste")
    student.upload("run.json", json.dumps(expected).encode())
    student.press("Use this case")
    student.go("Solve")
    student.sees("A saved run holds no population")
    assert student.saved() == expected


def test_back_and_reload_after_a_link_keep_an_edit_and_add_no_case(visit, server):
    me = visit("system")
    me.open(
        links.address(f"{server.url}/system", links.Link(system(50, (0, 99, 0, 1, 0)), None, {}))
    )
    me.type("Demand (MW)", 60)
    for act in (
        me.page.reload,
        me.page.go_back,
        me.page.reload,
        me.page.go_forward,
        me.page.reload,
    ):
        act()
        me.arrive()
        expect(me.field("Demand (MW)")).to_have_value("60")
        assert "v=2" not in me.page.url
    assert len(json.loads(me.page.evaluate("sessionStorage['dispatch-lab-work']"))["drafts"]) == 1


def test_the_first_releases_link_and_saved_run_still_play(visit):
    me = visit(f"?{urlsplit(stored('link-1.txt').decode().strip()).query}")
    expected = json.loads(stored("run-1.json"))["result"]["dispatch"]
    assert me.saved()["result"]["dispatch"] == pytest.approx(expected)
    me = visit('?v=2&case=six&algorithm=ica&view.solve.chart="inside"&view.solve.pace=0')
    me.sees("Reached the proven optimum")
    assert len(me.trace("convergence", "Empire 1")["y"]) == 201


def test_a_bad_link_says_so_and_opens_no_file(visit, server):
    path = server.log.with_name("secret.json")
    path.write_text(case_file.dumps(Case("secret", 1, [Unit("A", 0, 2)])))
    me = visit("?v=2&case=secret.json")
    me.sees("There is no sample 'secret.json'")
    me.sees("the optimum, 17,963.83")


def test_a_case_too_large_for_a_link_is_offered_as_a_file(visit):
    me = visit("system")
    me.choose("Upload or paste")
    rows = "".join(f"{100 + k % 97},{8 + (k * 0.6180339887) % 1}\n" for k in range(900))
    me.upload("big.csv", f"pmax,cost\n{rows}demand,5000".encode())
    me.press("Use this case")
    me.press("Share")
    me.sees("too large for a link")
    assert len(json.loads(me.download("Case file"))["units"]) == 900


def test_work_that_cannot_be_read_is_set_aside_not_overwritten(visit):
    me = visit()
    newer = '{"format": "edlab-work/99"}'
    me.page.evaluate("text => sessionStorage.setItem('dispatch-lab-work', text)", newer)
    me.page.reload()
    me.sees("saved by a newer Dispatch Lab")
    me.settle()
    assert me.page.evaluate("localStorage.getItem('dispatch-lab-work-unreadable')") == newer
