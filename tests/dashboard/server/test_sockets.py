import socket
import sys

import pytest

from dashboard.server.sockets import disable_nagle


@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not list a process's sockets.")
def test_connections_to_a_listening_socket_send_without_delay():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        disable_nagle()
        with socket.create_connection(listener.getsockname()), listener.accept()[0] as accepted:
            assert accepted.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)
