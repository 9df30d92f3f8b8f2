"""Making the server send each small response at once."""

import os
import socket
from contextlib import suppress

import psutil


def disable_nagle() -> None:
    """Set TCP_NODELAY on this process's listening sockets, whose connections inherit it.

    Streamlit does not. Nagle's algorithm then holds a response's body until its headers have been
    acknowledged, which a browser delays by 40 ms: longer than it takes to prove an optimum.
    """
    with suppress(psutil.Error, OSError):  # Where the system does not tell, it is only slower.
        for connection in psutil.Process().net_connections("tcp"):
            if connection.status == psutil.CONN_LISTEN and connection.fd >= 0:
                with socket.socket(fileno=os.dup(connection.fd)) as listener:
                    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
