import socket

import pytest

from dashboard.server import launch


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
