"""A simulated browser tab, light enough that thirty fit on one machine beside the server.

It speaks Streamlit's protocol and fetches all that a real tab would, but draws none of it.
"""

import asyncio
import json
from contextlib import asynccontextmanager, closing
from email.parser import BytesHeaderParser
from time import perf_counter
from typing import NamedTuple

import websockets
from streamlit.components.v2.bidi_component.main import _make_trigger_id
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg


class ReceivedChunk(NamedTuple):
    arrived_at: float
    body: bytes
    is_last: bool


class Response(NamedTuple):
    status: int
    headers: object
    body: bytes


class Tab:
    def __init__(self, socket, port, page, stored):
        self._socket = socket
        self._port = port
        self._page = page
        self._stored = stored
        self._changed = asyncio.Event()
        self._tasks = set()
        self._requested = set()
        self._full_runs = 0
        self._page_hash = ""
        self._session_key = ""
        self._buttons = {}
        self._components = {}
        self._panel = {}
        self.player = {}
        self.progress = ""
        self.recordings = {}
        """The chunks that have arrived, by the id of their recording."""

    @classmethod
    @asynccontextmanager
    async def opened(cls, port, page="", query="", kept=""):
        """Open a tab on a page. `kept` is the saved work in its localStorage."""
        address = f"ws://127.0.0.1:{port}/_stcore/stream"
        async with websockets.connect(
            address, subprotocols=["streamlit"], max_size=None, proxy=None
        ) as socket:
            stored = {"id": "first", "tab": "", "shared": kept, "cases": "", "link": query}
            tab = cls(socket, port, page, stored)
            tab._spawn(tab._listen())
            try:
                await tab._rerun()
                await tab.until(tab._is_ready)
                yield tab
            finally:
                for task in tab._tasks:
                    task.cancel()

    @property
    def chunks(self):
        """The chunks of the run that is playing."""
        return self.recordings.get(self.player["playing"][0], []) if self.player else []

    def _is_ready(self):
        is_solve_ready = self.chunks and "New seed" in self._buttons
        return is_solve_ready or "Run" in self._buttons or "Add unit" in self._buttons

    async def release(self, change):
        """Let go of a handle on System, and wait until the page has made the edit."""
        await self._send("system/panel.js", [{"id": "edit", "change": change}])
        await self.until(lambda: self._panel["handledActionId"] and self._panel["status"])

    async def preview(self, changes):
        """Ask for the optimum with these changes, as System does during a drag."""
        address = self._panel["address"]
        self._session_key = address["key"]
        response = await self._request(f"preview/{address['name']}", json.dumps(changes))
        return json.loads(response.body)

    async def until(self, condition):
        while not condition():
            self._changed.clear()
            await self._changed.wait()
            for task in self._tasks:
                if task.done():
                    task.result()

    async def press(self, label):
        """Press a button, and return the seconds until the page has been rerun in full."""
        started, before = perf_counter(), self._full_runs
        if label == "Run" and self.player:
            await self._send("player/player.js", {"action": "run", "run": "", "choices": {}})
        else:
            await self._rerun(id=self._buttons[label], trigger_value=True)
        await self.until(lambda: self._full_runs > before)
        return perf_counter() - started

    def _spawn(self, coroutine):
        self._tasks.add(task := asyncio.create_task(coroutine))
        task.add_done_callback(lambda _: self._changed.set())

    async def _send(self, module, value, event="sent"):
        component, fragment = self._components[module]
        message = json.dumps([{"event": event, "value": value}])
        await self._rerun(
            fragment, id=_make_trigger_id(component, "events"), json_trigger_value=message
        )

    async def _rerun(self, fragment="", **widget):
        message = BackMsg()
        state = message.rerun_script
        state.page_name, state.page_script_hash = self._page, self._page_hash
        state.fragment_id = fragment
        if widget:
            state.widget_states.widgets.add(**widget)
        await self._socket.send(message.SerializeToString())

    async def _listen(self):
        async for data in self._socket:
            message = ForwardMsg.FromString(data)
            match message.WhichOneof("type"):
                case "navigation":
                    self._page_hash = message.navigation.page_script_hash
                case "delta":
                    self._handle_element(message.delta.new_element, message.delta.fragment_id)
                case "script_finished":
                    self._full_runs += message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY
                    self._changed.set()

    def _handle_element(self, element, fragment):
        match element.WhichOneof("type"):
            case "button":
                self._buttons[element.button.label] = element.button.id
            case "progress":
                self.progress = element.progress.text
            case "exception":
                raise RuntimeError(element.exception.message)
            case "bidi_component":
                component = element.bidi_component
                data = json.loads(component.json or component.mixed.json)
                self._components[data.get("module", "browser_storage")] = component.id, fragment
                self._session_key = data.get("key", self._session_key)
                self._simulate_script(data)

    def _simulate_script(self, data):
        """Make the requests that a component's script would, each only once."""
        jobs = {}
        if "ask" in data:
            jobs["ask"] = lambda _: self._send("browser_storage", self._stored, "stored")
        elif "renderId" in data:
            jobs[data["renderId"]] = self._poll
        elif "handledActionId" in data:
            self._panel = data
        elif "runs" in data:
            self.player = data
            context = data["context"]
            jobs = {run["id"]: self._load_recording for run in data["runs"]}
            for name in (context["lanes"], *(plot["picture"] for plot in context["maps"][:1])):
                jobs[f"picture/{name}"] = self._request
        for name in jobs.keys() - self._requested:
            self._requested.add(name)
            self._spawn(jobs[name](name))

    async def _poll(self, render_id):
        while (status := (await self._request(f"poll/{render_id}")).status) == 204:
            pass
        if status == 200:
            await self._send("poller.js", render_id)

    async def _load_recording(self, name):
        next_chunk = "0"
        while next_chunk:
            _, headers, body = await self._request(f"recording/{name}/{next_chunk}")
            next_chunk = headers.get("Next-Chunk")
            chunk = ReceivedChunk(perf_counter(), body, is_last=not next_chunk)
            self.recordings.setdefault(name, []).append(chunk)
            self._changed.set()

    async def _request(self, path, body=""):
        reader, writer = await asyncio.open_connection("127.0.0.1", self._port)
        with closing(writer):
            lines = [
                f"{'POST' if body else 'GET'} /edlab/{path} HTTP/1.0",
                "Host: 127.0.0.1",
                "Accept-Encoding: gzip",
                f"Session-Key: {self._session_key}",
                f"Content-Length: {len(body)}",
            ]
            writer.write("\r\n".join([*lines, "", body]).encode())
            status = int((await reader.readline()).split()[1])
            headers = BytesHeaderParser().parsebytes(await reader.readuntil(b"\r\n\r\n"))
            return Response(status, headers, await reader.read())
