"""Using the dashboard as a user does."""

import json
import re

from playwright.sync_api import expect

from dashboard.charts import failure

_CELL_HEIGHT, _HEADING_HEIGHT = 26, 35
_TIMEOUT_MS = 60_000

expect.set_options(timeout=_TIMEOUT_MS)


class BrowserUser:
    def __init__(self, page):
        self.page = page
        self.errors, self.addresses, self._listeners = [], set(), []
        page.set_default_timeout(_TIMEOUT_MS)
        self.on("pageerror", lambda error: self.errors.append(str(error)))
        self.on("request", lambda request: self.addresses.add(request.url))

    def on(self, event, listener):
        """Listen to the tab for as long as it is this user's."""
        self._listeners.append((event, listener))
        self.page.on(event, listener)

    def stop_listening(self):
        for event, listener in self._listeners:
            self.page.remove_listener(event, listener)

    def open(self, url):
        self.page.goto(url)
        return self.arrive()

    def arrive(self):
        self.page.get_by_role(
            "button", name=re.compile("Share|Make the set|Controls")
        ).first.wait_for()
        return self.settle()

    def settle(self):
        """Until the script has been idle for a moment, so that a rerun on its way is included.

        The moment is counted in frames, because a browser that has stalled only looks idle.
        A widget whose script is still being fetched is a skeleton, and is waited for too.
        """
        self.page.evaluate("window.idleFrames = 0")
        self.page.wait_for_function(
            """() => {
              const idle = document.querySelector('[data-test-script-state=notRunning]');
              const loading = document.querySelector('[data-testid=stSkeleton]');
              window.idleFrames = idle && !loading ? window.idleFrames + 1 : 0;
              return window.idleFrames > 20;
            }"""
        )
        return self

    def go(self, name):
        self.page.locator("header").get_by_role("link", name=name).click()
        self.page.wait_for_url(lambda url: url.endswith("/" if name == "Solve" else name.lower()))
        self.arrive()

    def button(self, name):
        """Icons add their own names to a button's."""
        return self.page.get_by_role(
            "button", name=re.compile(rf"(^|icon ){re.escape(name)}$")
        ).first

    def press(self, name, settle=True):
        self.button(name).click()
        if settle:
            self.settle()

    def choose(self, label):
        """A tab, a segment, a radio button or a switch."""
        self.page.get_by_text(label, exact=True).locator("visible=true").first.click()
        self.settle()

    def select(self, label, option):
        box = self.page.get_by_role("combobox", name=re.compile(f"{re.escape(label)}$")).first
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option).first.click()
        self.settle()

    def field(self, label):
        return self.page.get_by_label(label, exact=True).and_(self.page.locator("input, textarea"))

    def type(self, label, text):
        self.field(label).fill(str(text))
        self.field(label).blur()
        self.settle()

    def sees(self, text):
        expect(self.page.get_by_text(text).locator("visible=true").first).to_be_visible()

    def cell(self, table, row, column):
        """Select a cell. The grid is a canvas, so columns are reached by the keyboard."""
        grid = self.page.locator(f".st-key-{table} [data-testid=stDataFrame]")
        first = {"x": 42, "y": _HEADING_HEIGHT + _CELL_HEIGHT * (row + 0.5)}
        expect(self.shown(table, 0, 0)).to_be_attached()
        grid.hover(position=first)
        grid.click(position=first)
        for k in range(column + 1):
            expect(self.shown(table, row, k)).to_be_focused()
            if k < column:
                self.page.keyboard.press("ArrowRight")

    def edit(self, table, row, column, text):
        self.cell(table, row, column)
        self.page.keyboard.press("Enter")
        editor = self.page.locator("#portal textarea")
        editor.fill(text)
        editor.press("Enter")
        self.settle()

    def paste(self, text):
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("Control+v")
        self.settle()

    def shown(self, table, row, column):
        """A cell as the grid gives it to a screen reader."""
        cells = self.page.locator(f".st-key-{table} tbody tr").nth(row).locator("td")
        return cells.nth(column)

    def add_file(self, name, content):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        self.page.locator("input[type=file]").set_input_files(file)

    def upload(self, name, content):
        """To the System page."""
        self.add_file(name, content)
        expect(self.page.get_by_role("combobox", name=f"What {name} holds")).to_be_visible()
        self.settle()

    def download(self, label):
        with self.page.expect_download() as started:
            self.button(label).click()
        return started.value.path().read_bytes()

    def case_file(self):
        """From the System page."""
        self.press("Download")
        case = json.loads(self.download("Case file (JSON)"))
        self.page.keyboard.press("Escape")
        return case

    def slider(self, label):
        return self.page.get_by_role("slider", name=label, exact=True)

    def slide(self, label, value):
        self.slider(label).fill(str(value))
        self.settle()

    def show(self, label, option):
        """One of the player's own lists."""
        self.page.get_by_label(label, exact=True).select_option(label=option)

    def view(self, name):
        self.page.get_by_role("radio", name=name, exact=True).check()

    def play_to_the_end(self):
        """The sentence that the current run ends with, once it is among the runs."""
        expect(self.page.locator(".runs [aria-current=true]")).to_be_visible()
        self.slider("Iteration").press("End")
        return self.page.locator(".sentence.ending").inner_text()

    def runs(self):
        return self.page.locator(".runs [data-act=restore]")

    def saved(self, label="Run with history (JSON)"):
        """A download of the current run on Solve."""
        self.play_to_the_end()
        self.press("Save")
        content = self.download(label)
        # Not by Escape: a button loses the focus while its file is made.
        self.page.get_by_role("dialog").get_by_role("button", name="Close").click()
        expect(self.page.get_by_role("dialog")).to_have_count(0)
        self.settle()
        return json.loads(content) if "JSON" in label else content

    def drawn(self, selector):
        """The picture on the uppermost canvas there."""
        return self.page.locator(f"{selector} canvas").last.evaluate("canvas => canvas.toDataURL()")

    def link(self):
        self.press("Share")
        address = self.page.locator("[data-testid=stPopoverBody] code").inner_text()
        self.page.keyboard.press("Escape")
        return address

    def plot(self, key):
        plot = self.page.locator(f":is(.st-key-{key}, .{key}) .js-plotly-plot")
        plot.wait_for()
        return plot

    def trace(self, key, name):
        found = "([plot, name]) => plot.data.find(t => t.name == name)"
        plot = self.plot(key).element_handle()
        return self.page.wait_for_function(found, arg=[plot, name]).json_value()

    def failures(self):
        if self.page.is_closed():
            return self.errors
        failed_charts = self.page.get_by_text(failure.MESSAGE).all_inner_texts()
        return (
            self.errors + failed_charts + self.page.get_by_test_id("stException").all_inner_texts()
        )
