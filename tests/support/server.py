"""A real dashboard on loopback, and a real browser to use it with."""

import os
import shutil
import socket
import subprocess
import sysconfig
import time
from contextlib import contextmanager, suppress
from types import SimpleNamespace
from urllib.request import ProxyHandler, build_opener


def installed(command):
    return shutil.which(command, path=sysconfig.get_path("scripts"))


EDLAB = (installed("edlab"), "--headless", "--port")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def serving(folder, command=EDLAB, port=None):
    """Run `command` with a port added, from `folder`, where its output is logged."""
    port = port or free_port()
    url, log = f"http://127.0.0.1:{port}", folder / "server.log"
    with log.open("a") as output:
        process = subprocess.Popen(
            [*command, str(port)],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            start_new_session=True,  # So that a test can signal it with its workers.
        )
    try:
        _await_health(url, process, log)
        yield SimpleNamespace(url=url, port=port, process=process, log=log)
    finally:
        process.terminate()
        try:
            process.wait(15)
        except subprocess.TimeoutExpired:
            process.kill()


def _await_health(url, process, log):
    direct = build_opener(ProxyHandler({}))
    for _ in range(600):
        with suppress(OSError), direct.open(f"{url}/_stcore/health", timeout=2):
            return
        if process.poll() is not None:
            break
        time.sleep(0.1)
    raise RuntimeError(f"The server did not start:\n{log.read_text()}")


def launch_browser(playwright):
    """Chromium or Chrome from EDLAB_BROWSER or the PATH, else Playwright's own; None if none."""
    names = (os.environ.get("EDLAB_BROWSER"), "chromium", "chromium-browser", "google-chrome")
    paths = [*(shutil.which(name) for name in names if name), playwright.chromium.executable_path]
    path = next((path for path in paths if path and os.path.exists(path)), None)
    return playwright.chromium.launch(executable_path=path, args=QUIET) if path else None
