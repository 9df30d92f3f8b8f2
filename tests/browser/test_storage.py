import json
import socket
import sys
from importlib.resources import files
from urllib.parse import urlsplit

import psutil
import pytest
from playwright.sync_api import expect

from dashboard.session import links
from dashboard.session import storage as work
from dashboard.session.state import Session
from tests.support.cases import system
from tests.support.server import serving
from tests.test_formats import stored


def test_a_reload_brings_back_the_work_and_nobody_else_sees_it(visit):
    user = visit("system")
    user.edit("unit-table", 0, 2, "half-typed")
    user.go("Solve")
    user.select("Algorithm", "Gravitational")
    user.type("Population, exactly", 17)
    user.page.reload()
    user.arrive()
    user.sees("half-typed")
    expect(user.slider("Population")).to_have_value("17")
    other = visit()
    other.sees("Optimum 17,963.83")
    expect(other.slider("Population")).to_have_value("50")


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
        user = visit(first.url)
        user.type("Demand (MW)", 1111)
        listening = [
            c for c in psutil.Process(first.process.pid).net_connections() if c.status == "LISTEN"
        ]
        assert [(c.family, c.laddr.ip) for c in listening] == [(socket.AF_INET, "127.0.0.1")]
    expect(user.button("New seed")).to_be_disabled()
    with serving(tmp_path, command, first.port):
        expect(user.button("New seed")).to_be_enabled()
        user.settle()
        user.slide("Social c2", 1)
        user.play_to_the_end()
        expect(user.field("Demand (MW)")).to_have_value("1111")
        user.page.reload()
        user.arrive()
        expect(user.field("Demand (MW)")).to_have_value("1111")
        expect(user.slider("Social c2")).to_have_value("1")


def test_a_link_reproduces_the_run_and_spares_the_users_own_case(visit):
    teacher = visit()
    teacher.type("Demand (MW)", 2000)
    teacher.select("Algorithm", "Genetic")
    teacher.press("New seed")
    teacher.type("Iterations, exactly", 20)
    teacher.view("Incremental cost")
    expected = teacher.saved()

    student = visit()
    student.type("Demand (MW)", 1111)
    student.open(teacher.link())
    got = student.saved()
    expect(student.page.get_by_role("radio", name="Incremental cost")).to_be_checked()
    assert (got["case"], got["history"]) == (expected["case"], expected["history"])
    student.select("Case", "13 units, 1111 MW")
    expect(student.field("Demand (MW)")).to_have_value("1111")

    student.go("System")
    student.choose("Upload or paste")
    student.upload("run.json", json.dumps(expected).encode())
    student.press("Use this case")
    student.go("Solve")
    student.sees("A saved run holds no population")
    assert student.saved() == expected


def test_back_and_reload_after_a_link_keep_an_edit_and_add_no_case(visit, server):
    user = visit("system")
    user.open(
        links.make_url(f"{server.url}/system", links.Link(system(50, (0, 99, 0, 1, 0)), None, {}))
    )
    user.type("Demand (MW)", 60)
    for act in (
        user.page.reload,
        user.page.go_back,
        user.page.reload,
        user.page.go_forward,
        user.page.reload,
    ):
        act()
        user.arrive()
        expect(user.field("Demand (MW)")).to_have_value("60")
        assert "v=2" not in user.page.url
    assert len(json.loads(user.page.evaluate("sessionStorage['dispatch-lab-work']"))["drafts"]) == 1


def test_the_first_releases_link_and_saved_run_still_play(visit):
    user = visit(f"?{urlsplit(stored('link-1.txt').decode().strip()).query}")
    expected = json.loads(stored("run-1.json"))["result"]["dispatch"]
    assert user.saved()["result"]["dispatch"] == pytest.approx(expected)
    user = visit('?v=2&case=six&algorithm=ica&view.solve.chart="inside"&view.solve.pace=0')
    user.sees("Reached the proven optimum")
    assert len(user.trace("convergence", "Empire 1")["y"]) == 201


def test_work_that_cannot_be_read_is_set_aside_not_overwritten(visit):
    user = visit()
    newer = '{"format": "edlab-work/99"}'
    user.page.evaluate("text => sessionStorage.setItem('dispatch-lab-work', text)", newer)
    user.page.reload()
    user.sees("saved by a newer Dispatch Lab")
    user.settle()
    assert user.page.evaluate("localStorage.getItem('dispatch-lab-work-unreadable')") == newer


def kept(user, storage="localStorage"):
    """The demands of the user's own cases there."""
    session = Session()
    work.restore(session, user.page.evaluate(f"{storage}['dispatch-lab-work']"))
    return sorted(draft.fields["demand"] for draft in session.user_cases)


def keeps(user, demands):
    user.page.wait_for_function(
        """demands => {
          const { drafts } = JSON.parse(localStorage['dispatch-lab-work']);
          return demands.every(demand => drafts.some(draft => draft.fields.demand == demand));
        }""",
        arg=demands,
    )
    assert kept(user.settle()) == demands


def test_no_tab_erases_anothers_case_or_brings_back_a_deleted_one(visit):
    first = visit("system")
    first.type("Demand (MW)", 1111)
    second = visit("system", beside=first)
    second.press("New case")
    second.type("Demand (MW)", 90)
    keeps(second, ["1111", "90"])
    second.page.close()
    first.choose("Prohibited zones")
    first.type("Demand (MW)", 1112)
    keeps(first, ["1112", "90"])

    third = visit("system", beside=first)
    third.press("My cases")
    third.press("Delete")
    assert kept(third) == ["90"]
    third.page.close()
    first.page.reload()
    first.sees("was deleted in another tab")
    expect(first.field("Demand (MW)")).to_have_value("90")
    first.choose("Units")
    assert kept(first) == kept(first, "sessionStorage") == ["90"]


def test_a_case_deleted_in_another_tab_is_not_taken_from_under_an_edit(visit):
    first = visit("system")
    first.type("Demand (MW)", 1400)
    second = visit("system", beside=first)
    second.press("My cases")
    second.press("Delete")
    second.page.close()
    first.choose("Prohibited zones")
    first.sees("This case was deleted in another tab")
    assert kept(first) == []
    first.type("Demand (MW)", 1500)
    keeps(first, ["1500"])
    expect(first.button("Keep it")).to_have_count(0)


def test_the_tabs_own_storage_is_written_when_the_shared_one_is_full(visit):
    user = visit("system")
    user.page.evaluate(
        """() => {
          for (let size = 2 ** 22, k = 0; size >= 1; k++)
            try { localStorage.setItem(k, 'x'.repeat(size)); } catch { size /= 2; }
        }"""
    )
    user.type("Demand (MW)", "1111." + "0" * 40)
    user.sees("lasts only until this tab closes")
    user.page.reload()
    expect(user.arrive().field("Demand (MW)")).to_have_value("1111." + "0" * 40)
