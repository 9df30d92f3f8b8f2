"""A browser tab without the browser: it speaks Streamlit's protocol, so that thirty fit on one
machine beside the server. It fetches all that a real tab would, but draws none of it."""

import asyncio
import json
from contextlib import asynccontextmanager, closing
from email.parser import BytesHeaderParser
from time import perf_counter

import websockets
from streamlit.components.v2.bidi_component.main import _make_trigger_id
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg


class Tab:
    def __init__(self, socket, port, page, stored):
        self._socket, self._port, self._page, self._stored = socket, port, page, stored
        self._changed, self._tasks, self._asked_for = asyncio.Event(), set(), set()
        self._full_runs, self._page_hash, self._key = 0, "", ""
        self._buttons, self._components = {}, {}
        self.player, self.progress = {}, ""
        self.tapes = {}
        """By name: when each piece arrived, its bytes, and whether it was the last."""

    @classmethod
    @asynccontextmanager
    async def opened(cls, port, page="", query="", kept=""):
        address = f"ws://127.0.0.1:{port}/_stcore/stream"
        async with websockets.connect(
            address, subprotocols=["streamlit"], max_size=None, proxy=None
        ) as socket:
            stored = {"id": "first", "tab": "", "lasting": kept, "cases": "", "link": query}
            tab = cls(socket, port, page, stored)
            tab._spawn(tab._listen())
            try:
                await tab._rerun()
                await tab.until(
                    lambda: "Run" in tab._buttons or (tab.tape and "New seed" in tab._buttons)
                )
                yield tab
            finally:
                for task in tab._tasks:
                    task.cancel()

    @property
    def tape(self):
        """That of the run that is playing."""
        return self.tapes.get(self.player["playing"][0], []) if self.player else []

    async def until(self, condition):
        while not condition():
            self._changed.clear()
            await self._changed.wait()
            for task in self._tasks:
                if task.done():
                    task.result()

    async def press(self, label):
        """Seconds until the page has been drawn again in full."""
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
                    self._see(message.delta.new_element, message.delta.fragment_id)
                case "script_finished":
                    self._full_runs += message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY
                    self._changed.set()

    def _see(self, element, fragment):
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
                self._components[data.get("module", "keeper")] = component.id, fragment
                self._key = data.get("key", self._key)
                self._act_as_its_script(data)

    def _act_as_its_script(self, data):
        jobs = {}
        if "ask" in data:
            jobs["ask"] = lambda _: self._send("keeper", self._stored, "stored")
        elif "round" in data:
            jobs[data["round"]] = self._await_news
        elif "runs" in data:
            self.player, stage = data, data["stage"]
            jobs = {run["id"]: self._load for run in data["runs"]}
            for name in (stage["lanes"], *(own["picture"] for own in stage["maps"][:1])):
                jobs[f"picture/{name}"] = self._get
        for name in jobs.keys() - self._asked_for:
            self._asked_for.add(name)
            self._spawn(jobs[name](name))

    async def _await_news(self, name):
        while (status := (await self._get(f"news/{name}"))[0]) == 204:
            pass
        if status == 200:
            await self._send("waiter.js", name)

    async def _load(self, name):
        following = "0"
        while following:
            _, headers, body = await self._get(f"tape/{name}/{following}")
            following = headers.get("Next-Piece")
            self.tapes.setdefault(name, []).append((perf_counter(), body, not following))
            self._changed.set()

    async def _get(self, path):
        reader, writer = await asyncio.open_connection("127.0.0.1", self._port)
        with closing(writer):
            request = f"GET /edlab/{path} HTTP/1.0\r\nHost: 127.0.0.1\r\nAccept-Encoding: gzip"
            writer.write(f"{request}\r\nDesk-Key: {self._key}\r\n\r\n".encode())
            status = int((await reader.readline()).split()[1])
            headers = BytesHeaderParser().parsebytes(await reader.readuntil(b"\r\n\r\n"))
            return status, headers, await reader.read()
