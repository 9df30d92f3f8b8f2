"""Stopping the server in the middle of a study leaves nothing printed and nothing running."""

import os
import signal
import sys
from contextlib import suppress

import psutil
import pytest

from tests.support.server import serving
from tests.support.waiting import eventually

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Signals a process group.")


def alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


def refuses(port, process):
    with suppress(psutil.NoSuchProcess):
        return all(c.laddr.port != port or c.status != "LISTEN" for c in process.net_connections())
    return True


@pytest.mark.parametrize("signals", ["SIGINT", "SIGINT SIGINT", "SIGTERM"])
def test_with_its_workers_as_a_terminal_or_a_service_manager_does(visit, tmp_path, signals):
    with serving(tmp_path) as server:
        user = visit(f"{server.url}/compare?v=2&case=eighty&view.compare.trials=100")
        user.press("Run", settle=False)
        user.sees("proven optimum")
        user.plot("trials-gaps")
        edlab = psutil.Process(server.process.pid)
        family = [edlab, *edlab.children(recursive=True)]
        for name in signals.split():
            os.killpg(edlab.pid, getattr(signal, name))
            assert eventually(lambda: refuses(server.port, edlab))
        assert eventually(lambda: not any(map(alive, family)))
    assert (server.process.returncode, server.log.read_text().splitlines()[1:]) == (0, [])
