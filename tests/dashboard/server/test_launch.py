import os
import shlex
import signal
import socket
import subprocess
import sys
from types import SimpleNamespace

import pytest

from dashboard.server import browser, launch
from tests.support.server import free_port, installed, serving
from tests.support.waiting import eventually

STAND_IN_BROWSER = """
import sys
from urllib.request import ProxyHandler, build_opener

page = build_opener(ProxyHandler({})).open(sys.argv[1])
print("Shown:", sys.argv[1], page.status, flush=True)
"""


@pytest.fixture
def started(monkeypatch):
    """The flags that `edlab` would start Streamlit with, and the ports it would open a browser at.
    Nothing listens."""
    calls = SimpleNamespace(flags=[], opened=[])
    monkeypatch.setattr("streamlit.web.cli.main", calls.flags.extend)
    monkeypatch.setattr(launch, "open_when_ready", calls.opened.append)
    monkeypatch.setattr(launch, "_is_free", lambda host, port: True)
    monkeypatch.setattr(signal, "signal", lambda *arguments: None)
    return calls


def test_it_listens_on_loopback_and_sends_no_statistics(started, capsys):
    launch.main([])
    assert {"--server.address=127.0.0.1", "--browser.gatherUsageStats=False"} <= set(started.flags)
    assert "Anyone" not in capsys.readouterr().out


def test_a_classroom_is_announced_with_its_address_and_a_warning(started, capsys):
    launch.main(["--classroom", "--port", "8600"])
    printed = capsys.readouterr().out
    assert "--server.address=0.0.0.0" in started.flags
    assert f"Give the class this address: http://{launch._network_address()}:8600" in printed
    assert "Anyone on this network can use it" in printed


def test_a_port_in_use_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(SystemExit):
        launch.main(["--port", str(taken.getsockname()[1])])
    assert "is in use" in capsys.readouterr().err


@pytest.mark.parametrize(("arguments", "opened"), [([], [8501]), (["--headless"], [])])
def test_headless_opens_no_browser(started, arguments, opened):
    launch.main(arguments)
    assert started.opened == opened


def test_the_browser_is_opened_once_when_the_server_answers(tmp_path, monkeypatch):
    (script := tmp_path / "stand_in.py").write_text(STAND_IN_BROWSER)
    monkeypatch.setenv("BROWSER", f"{shlex.join([sys.executable, str(script)])} %s")
    monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{free_port()}")  # Nothing is there.
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    with serving(tmp_path, (installed("edlab"), "--port")) as server:
        assert eventually(lambda: "Shown" in server.log.read_text())
    assert server.log.read_text().splitlines()[1:] == [f"Shown: {server.url} 200"]


def test_without_a_browser_it_says_so(monkeypatch, capsys):
    monkeypatch.setattr(browser, "_is_serving", lambda port: True)
    monkeypatch.setattr("webbrowser.open", lambda address: False)
    browser._wait_and_open(8501)
    assert "No browser could be opened" in capsys.readouterr().out


def test_it_also_starts_as_a_module(cluttered):
    command = [sys.executable, "-P", "-m", "dashboard", "--version"]
    assert subprocess.check_output(command, cwd=cluttered).startswith(b"edlab ")


@pytest.mark.skipif(sys.platform == "win32", reason="Signals a process group.")
def test_stopping_it_while_its_workers_start_prints_nothing(tmp_path):
    with serving(tmp_path) as server:
        os.killpg(server.process.pid, signal.SIGINT)
        assert server.process.wait(60) == 0
    assert server.log.read_text() == launch.announcement(server.port, None) + "\n"
