"""Making a click count once.

Streamlit's browser code notes a click and sends it a moment later. A timer that ticks in between
sends the click as well, so that Pause would undo itself and Step would take two steps.
"""

from google.protobuf.message import DecodeError
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit.proto.BackMsg_pb2 import BackMsg


class SingleClicks:
    """Middleware that drops such a tick. The click's own request is right behind it."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def sifted() -> Message:
            while _is_a_tick_with_a_click(message := await receive()):
                pass
            return message

        await self._app(scope, sifted if scope["type"] == "websocket" else receive, send)


def _is_a_tick_with_a_click(message: Message) -> bool:
    try:
        request = BackMsg.FromString(message.get("bytes") or b"").rerun_script
    except DecodeError:  # Streamlit has its own answer to that.
        return False
    return request.is_auto_rerun and any(w.trigger_value for w in request.widget_states.widgets)
