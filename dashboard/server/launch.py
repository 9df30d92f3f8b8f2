"""The `edlab` command."""

import argparse
import os
import signal
import socket
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from dashboard.server.browser import open_when_ready

FIRST_PORT = 8501
_VIRTUAL_INTERFACES = ("docker", "br-", "veth", "virbr", "vmnet", "vEthernet")


def main(argv: Sequence[str] | None = None) -> None:
    """Read the command line, and serve the dashboard until the process is stopped."""
    parser = argparse.ArgumentParser(prog="edlab", description="Open Dispatch Lab in a browser.")
    parser.add_argument(
        "--port", type=int, metavar="N", help=f"default: the first free port from {FIRST_PORT}"
    )
    parser.add_argument("--headless", action="store_true", help="do not open a browser")
    parser.add_argument("--classroom", action="store_true", help="serve the local network too")
    parser.add_argument("--lessons", type=Path, metavar="FOLDER", help="add its lessons")
    parser.add_argument(
        "--algorithms", type=Path, metavar="FOLDER", help="add its plugins (this runs their code)"
    )
    parser.add_argument("--version", action="version", version=f"edlab {version('dispatch-lab')}")
    arguments = parser.parse_args(argv)
    for folder in (arguments.lessons, arguments.algorithms):
        if folder and not folder.is_dir():
            parser.error(f"{folder} is not a folder.")
    if arguments.lessons:
        os.environ["EDLAB_LESSONS"] = str(arguments.lessons.resolve())

    host = "0.0.0.0" if arguments.classroom else "127.0.0.1"
    ports = range(FIRST_PORT, FIRST_PORT + 100) if arguments.port is None else [arguments.port]
    port = next((port for port in ports if _is_free(host, port)), None)
    if port is None:
        parser.error(f"port {ports[0]} is in use or not allowed. Choose another with --port.")
    # The server catches these signals while it runs, and passes them on once it has shut down.
    for stop_signal in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop_signal, _exit_quietly)
    if arguments.algorithms:
        _add_algorithms(arguments.algorithms.resolve())
    print(announcement(port, _network_address() if arguments.classroom else None), flush=True)
    if not arguments.headless:
        open_when_ready(port)
    _serve(host, port)


def _add_algorithms(folder: Path) -> None:
    from dashboard.server.plugins import add_folder

    added = add_folder(folder)
    print(f"Algorithms added: {', '.join(added) or 'none'}", flush=True)


def _serve(host: str, port: int) -> None:
    """Run Streamlit. It is imported only here, so that --help and --version are quick."""
    from streamlit.web.cli import main as streamlit

    from dashboard.server import streamlit_settings

    streamlit_settings.make_discoverable()
    # As flags, these override whatever the environment or a user's own Streamlit settings say.
    flags = {
        "server.address": host,
        "server.port": port,
        "server.headless": True,  # `open_when_ready` opens the browser instead.
        "browser.serverAddress": "127.0.0.1",
        "browser.gatherUsageStats": False,
        "logger.hideWelcomeMessage": True,
    }
    app = str(Path(__file__).parents[1] / "app.py")
    streamlit(["run", app, *(f"--{name}={value}" for name, value in flags.items())])


def _exit_quietly(*_: object) -> None:
    """Exit normally, which cleans up after the workers. A second Ctrl+C cannot interrupt it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.exit(0)


def announcement(port: int, shared_address: str | None) -> str:
    """Return the start-up message, with the address for a class if the server is shared."""
    lines = [f"Dispatch Lab is at http://127.0.0.1:{port}  (Ctrl+C stops it)"]
    if shared_address:
        lines += [
            f"Give the class this address: http://{shared_address}:{port}",
            "Anyone on this network can use it: there is no password and no encryption.",
        ]
    return "\n".join(lines)


def _is_free(host: str, port: int) -> bool:
    with suppress(OSError, OverflowError), socket.create_server((host, port)):
        return port > 0
    return False


def _network_address() -> str:
    """Return this machine's address on the local network, or else its host name.

    A physical interface is preferred to a virtual one.
    """
    import psutil

    active = {name for name, state in psutil.net_if_stats().items() if state.isup}
    addresses = [
        (name, entry.address)
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if name in active
        and entry.family == socket.AF_INET
        and not entry.address.startswith(("127.", "169.254."))
    ]
    if not addresses:
        return socket.gethostname()
    physical = (address for name, address in addresses if not name.startswith(_VIRTUAL_INTERFACES))
    _, first_address = addresses[0]
    return next(physical, first_address)
