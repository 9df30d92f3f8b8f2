"""Using the dashboard through Streamlit's AppTest: the real pages, with no browser or server.

This stands in for the browser. It answers for the kept work, fetches what is put on the desk, makes
the downloads, and has the page drawn again when there is news.
"""

import json
import pickle
import re
import runpy
from types import SimpleNamespace
from urllib.parse import urlsplit

import streamlit as st
from streamlit.testing.v1 import AppTest

from dashboard import navigation
from dashboard.charts import failure
from dashboard.session import links
from dashboard.widgets import browser_storage
from dashboard.widgets.component import Component
from edcore import InputError
from tests.support.imports import ROOT
from tests.support.waiting import eventually

URL = "http://127.0.0.1:8501"
_TEXTS = ("markdown", "caption", "error", "warning", "info", "success", "metric", "code", "toast")


def _script():
    from tests.support.app import run_script

    run_script()


def run_script():
    browser = st.session_state.browser
    browser.components, browser.downloads, browser.frames = {}, {}, []
    if page := vars(browser).pop("going_to", None):
        st.navigation([navigation.page(name) for name in navigation.PAGES])
        st.switch_page(navigation.page(page))
    for key in browser.popovers:
        st.session_state[key] = True
    if deliver := vars(browser).pop("message", None):
        deliver()
    runpy.run_path(str(ROOT / "dashboard" / "frame.py"))


def stand_in_for_the_browser(monkeypatch):
    """Note what the pages give to components, download buttons and frames, which AppTest hides."""
    mount, download_button, iframe = Component.__call__, st.download_button, st.iframe

    def mounted(component, key, data, receive=None):
        st.session_state.browser.components[key] = SimpleNamespace(data=data, receive=receive)
        mount(component, key, data, receive)

    def offered(label, data, *more, **settings):
        st.session_state.browser.downloads[label] = data
        return download_button(label, data, *more, **settings)

    def framed(page, **settings):
        st.session_state.browser.frames.append(page)
        return iframe(page, **settings)

    def answer(session):
        browser_storage.restore_and_open_link(session, st.session_state.browser.stored)

    monkeypatch.setattr(Component, "__call__", mounted)
    monkeypatch.setattr(st, "download_button", offered)
    monkeypatch.setattr(st, "iframe", framed)
    monkeypatch.setattr(browser_storage, "_ask_the_browser", answer)


def work_at_once(batch):
    """Stand in for the pool: do the work here, sent and returned as it would be."""
    batch.error = ""
    for k, call in enumerate(batch.calls):
        function, arguments = pickle.loads(pickle.dumps((batch.function, call)))
        try:
            batch.results.setdefault(k, pickle.loads(pickle.dumps(function(*arguments))))
        except InputError as error:
            return batch.stop(str(error))
    return batch.stop()


def link_to(page, case=None, setup=None, **choices):
    """A page's address, with its own choices given by their last names."""
    choices = {f"{page}.{name}": value for name, value in choices.items()}
    return links.make_url(f"{URL}/{page}", links.Link(case, setup, choices))


def plain(markdown):
    """As it reads on the page."""
    text = re.sub(r"(?<!\\):(?:red|green|orange|primary)\[(.*?)(?<!\\)\]", r"\1", markdown)
    return re.sub(r"\\(.)|\*|\u2060", lambda found: found[1] or "", text)


class App:
    """One tab. `address` is a page with any query, and `kept` is the work in its storage."""

    def __init__(self, address="", kept="", *, wait=True, expects_failures=False):
        parts = urlsplit(address)
        stored = {
            "id": "first",
            "tab": kept,
            "shared": "",
            "cases": "",
            "link": parts.query,
        }
        self.browser = SimpleNamespace(stored=stored, popovers=[])
        self.test = AppTest.from_function(_script, default_timeout=120)
        self.test.session_state["browser"] = self.browser
        self.waits, self.expects_failures = wait, expects_failures
        self.go(parts.path.strip("/") or "solve")

    @property
    def session(self):
        return self.test.session_state["session"]

    def go(self, page):
        self.browser.going_to = page.lower()
        self.test.context = {"url": f"{URL}/{page.lower()}"}
        return self.draw()

    def draw(self):
        """Draw the page, and again for as long as it waits for something."""
        self.test.run()
        while self.waits and "poller" in self.browser.components and not self.test.exception:
            self.await_results()
        assert [(error.message, error.stack_trace[-2:]) for error in self.test.exception] == []
        if not self.expects_failures:
            assert failure.MESSAGE not in self.text
            assert "Try again" not in [button.label for button in self.test.button], self.text
        return self

    def await_results(self):
        assert eventually(self.session.resources.needs_rerun)
        self.test.run()

    @property
    def text(self):
        """All that can be read, with what is given to the player and to the charts' sliders."""
        texts = [str(element.value) for kind in _TEXTS for element in self.test.get(kind)]
        texts += [
            element.proto.title for kind in ("error", "warning") for element in self.test.get(kind)
        ]
        texts += [element.proto.text for element in self.test.get("progress")]
        texts += [caption for radio in self.test.radio for caption in radio.proto.captions]
        texts += [
            element.label for element in (*self.test.button, *self.test.get("download_button"))
        ]
        tables = [element.value.to_csv(sep="\t") for element in self.test.dataframe]
        return "\n".join([*map(plain, texts), *tables, *self._components_text()])

    def _components_text(self):
        for component in self.browser.components.values():
            data = component.data
            yield data.get("verdict", "")
            yield data.get("caveat", "")
            status = data.get("status") or {}
            yield from (
                status.get(name, "") for name in ("headline", "change", "facts", "sentence")
            )
            yield from status.get("errors", ())
            for run in data.get("runs", ()):
                if run["id"] in data["playing"]:
                    words = ("label", "about", "headline", "ending", "advice", "dispatch")
                    yield from (str(run.get(name) or "") for name in words)
            for frame in json.loads(data.get("figure", "{}")).get("frames", ()):
                yield frame["label"]

    def sees(self, wanted):
        pattern = wanted if isinstance(wanted, re.Pattern) else re.escape(wanted)
        assert re.search(pattern, self.text), self.text

    def widget(self, label, *kinds):
        found = [
            element
            for kind in kinds
            for element in self.test.get(kind)
            if plain(element.label) == label
        ]
        assert found, f"There is no {label!r} on the page: {self.text}"
        return found[0]

    def button(self, label):
        return self.widget(label, "button")

    def press(self, label):
        assert not self.button(label).disabled
        self.button(label).click()
        return self.draw()

    def field(self, label):
        return self.widget(label, "text_input", "text_area", "number_input", "slider")

    def type(self, label, value):
        field = self.field(label)
        field.set_value(str(value) if field.type.startswith("text") else value)
        return self.draw()

    def select(self, label, part):
        """The first option of a list that has these words in it."""
        box = self.widget(label, "selectbox")
        box.set_value(next(option for option in box.options if part in option))
        return self.draw()

    def choose(self, label):
        """A tab, a segment, a radio button or a switch."""
        for group in (*self.test.button_group, *self.test.radio):
            for option in group.options:
                if re.sub(r"^:material/\w+: ", "", plain(option)) == label:
                    group.set_value(option)
                    return self.draw()
        switch = self.widget(label, "toggle")
        switch.set_value(not switch.value)
        return self.draw()

    def open_popover(self, key):
        """It stays open."""
        self.browser.popovers.append(key)
        return self.draw()

    def link(self):
        return self.open_popover("share").test.code[-1].value

    def add_file(self, name, content):
        self.test.file_uploader[0].upload(name, content)
        return self.draw()

    def send(self, key, message):
        """As a component's script does."""
        receive = self.browser.components[key].receive
        self.browser.message = lambda: receive(message)
        return self.draw()

    def slide(self, name, value):
        """One of our own sliders, by its parameter's name."""
        for key, component in self.browser.components.items():
            if any(row["name"] == name for row in component.data.get("sliders", ())):
                return self.send(key, {"id": 1, "values": {name: value}})
        raise AssertionError(f"There is no slider {name!r} on the page.")

    def run(self):
        """Press the player's Run."""
        return self.send("player-solve", {"action": "run", "run": "", "choices": {}})

    def download(self, label):
        made = self.browser.downloads[label]
        content = made() if callable(made) else made
        return content.encode() if isinstance(content, str) else content

    def case_file(self):
        """From the System page."""
        return json.loads(self.download("Case file (JSON)"))

    def saved(self, label="Run with history (JSON)"):
        """A download of the current run on Solve."""
        content = self.press("Save").download(label)
        del self.session.widget_state["drawer"]
        self.draw()
        return json.loads(content) if "JSON" in label else content

    def figure(self, key):
        return json.loads(self.browser.components[key].data["figure"])

    def trace(self, key, name):
        return next(trace for trace in self.figure(key)["data"] if trace.get("name") == name)

    def pictures(self):
        """Fetch what the player would: its lanes, and its first map."""
        contexts = [
            component.data["context"]
            for component in self.browser.components.values()
            if "context" in component.data
        ]
        names = [
            name for s in contexts for name in (s["lanes"], *(m["picture"] for m in s["maps"][:1]))
        ]
        return [json.loads(self.session.resources.picture(name)) for name in names if name]
