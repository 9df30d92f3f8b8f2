import socket

import pytest

from dashboard.server import launch, live
from dashboard.widgets.grid import Editing
from edcore import load, solve
from edcore.setup import Setup


def changes(edited=None, added=(), deleted=()):
    return {"edited_rows": edited or {}, "added_rows": list(added), "deleted_rows": list(deleted)}


def test_rows_keep_their_identity_through_edits_additions_and_deletions():
    base = [{"id": "a", "name": "A"}, {"id": "b", "name": "B"}]
    editing = Editing(base, base)
    first, second = editing.apply(changes(added=[{"name": "C"}, {"name": "D"}]))[2:]
    assert editing.apply(changes(added=[{"name": "C2"}, {"name": "D"}]))[2]["id"] == first["id"]
    rows = editing.apply(changes({1: {"name": None}}, added=[{"name": "D"}], deleted=[0]))
    assert rows == [{"id": "b", "name": ""}, second]


@pytest.mark.parametrize("duration", [0, 2, 20])
def test_the_pace_changes_the_frames_but_not_the_result(duration, monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(live, "monotonic", lambda: clock[0])
    monkeypatch.setattr(live, "_SLICE", 60)
    run = live.LiveRun(load("three-valve"), Setup.of("pso", iterations=30))
    while run.playing:
        clock[0] += 0.1
        run.tick(duration)
    assert clock[0] == pytest.approx(duration or 0.1, rel=0.06)
    assert run.result.dispatch == solve(load("three-valve"), "pso", iterations=30).dispatch


@pytest.fixture
def started(monkeypatch):
    """The flags that `edlab` would start Streamlit with. Nothing listens."""
    flags = []
    monkeypatch.setattr("streamlit.web.cli.main", flags.extend)
    monkeypatch.setattr(launch, "_is_free", lambda host, port: True)
    return flags


def test_it_listens_on_loopback_and_sends_no_statistics(started, capsys):
    launch.main([])
    assert {"--server.address=127.0.0.1", "--browser.gatherUsageStats=False"} <= set(started)
    assert "Anyone" not in capsys.readouterr().out


def test_a_classroom_is_announced_with_its_address_and_a_warning(started, capsys):
    launch.main(["--classroom", "--port", "8600"])
    printed = capsys.readouterr().out
    assert "--server.address=0.0.0.0" in started
    assert f"Give the class this address: http://{launch._own_address()}:8600" in printed
    assert "Anyone on this network can use it" in printed


def test_a_port_in_use_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(SystemExit):
        launch.main(["--port", str(taken.getsockname()[1])])
    assert "is in use" in capsys.readouterr().err
