"""Opening the dashboard in a browser, which Streamlit does not do for an `st.App`."""

import threading
import time
import webbrowser
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException


def open_when_ready(port: int) -> None:
    """Open a browser once the server responds, without blocking.

    Nothing is opened if the program ends first.
    """
    threading.Thread(target=_wait_and_open, args=(port,), daemon=True).start()


def _wait_and_open(port: int) -> None:
    while not _is_serving(port):
        time.sleep(0.1)
    if not webbrowser.open(f"http://127.0.0.1:{port}"):
        print("No browser could be opened. Open the address above in your browser.", flush=True)


def _is_serving(port: int) -> bool:
    """Tell whether the server responds. `urllib` is avoided, because it would use a proxy."""
    connection = HTTPConnection("127.0.0.1", port, timeout=5)
    with suppress(OSError, HTTPException), closing(connection):
        connection.request("HEAD", "/")
        connection.getresponse()
        return True
    return False
