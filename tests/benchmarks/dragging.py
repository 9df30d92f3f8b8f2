"""Dragging on System: one user in Chromium, and then thirty simulated users at once."""

import asyncio
import math
import tempfile
from contextlib import AsyncExitStack
from dataclasses import replace
from pathlib import Path
from statistics import median, quantiles
from time import perf_counter

import psutil
from playwright.sync_api import sync_playwright

from edcore import load, solve
from tests.benchmarks.classroom import VISITORS, gigabytes
from tests.benchmarks.tab import Tab
from tests.support.browser_user import BrowserUser
from tests.support.server import launch_browser, serving
from tests.support.system_page import optimum, path_of

DRAGS = {"six": ("G1 zone 2 end", 490), "forty": ("G7 maximum", 130)}
DRAG_SECONDS, SINGLE_MOVES, TYPED_EDITS, ROUNDS = 6, 40, 9, 4

# A position has its answer in the first frame that shows the optimum for it, or for a later one.
WATCH_DRAG = """() => {
  const store = window.edlabSystemStore;
  const [hold, receive] = [store.hold.bind(store), store.receive.bind(store)];
  const watch = (window.watch = { frames: [], waits: [], unanswered: [] });
  store.hold = (change) => {
    watch.unanswered.push({ change, movedAt: window.event.timeStamp });
    hold(change);
  };
  store.receive = (answer, changes) => {
    receive(answer, changes);
    const count = watch.unanswered.findIndex(({ change }) => change === changes.at(-1)) + 1;
    const answered = watch.unanswered.splice(0, count);
    requestAnimationFrame(() =>
      watch.waits.push(...answered.map(({ movedAt }) => performance.now() - movedAt)),
    );
  };
  requestAnimationFrame(function count(time) {
    watch.frames.push(time);
    requestAnimationFrame(count);
  });
}"""
WATCH_EDIT = """status => {
  const headline = status.querySelector("strong");
  const before = headline.textContent;
  window.took = null;
  addEventListener("keydown", async ({ timeStamp }) => {
    do await new Promise(requestAnimationFrame);
    while (headline.textContent === before || !headline.textContent.startsWith("Optimum"));
    window.took = performance.now() - timeStamp;
  }, { capture: true, once: true });
}"""


def percentile_95(values):
    return quantiles(values, n=20)[-1]


def drag_to_and_fro(user, handle, output):
    """Frames a second, and each position's wait for its optimum in milliseconds."""
    (start, y), (end, _) = path_of(user, handle, output)
    user.page.mouse.move(start, y)
    user.page.mouse.down()
    user.page.evaluate(WATCH_DRAG)
    started = perf_counter()
    while (elapsed := perf_counter() - started) < DRAG_SECONDS:
        user.page.mouse.move(start + (end - start) * (1 - math.cos(math.pi * elapsed)) / 2, y)
    watch = user.page.evaluate("window.watch")
    user.page.mouse.up()
    frames = watch["frames"]
    return 1000 * (len(frames) - 1) / (frames[-1] - frames[0]), watch["waits"]


def single_moves(user, handle, output):
    """The waits for the optimum, when the handle rests between moves."""
    (start, y), (end, _) = path_of(user, handle, output)
    user.page.mouse.move(start, y)
    user.page.mouse.down()
    user.page.evaluate(WATCH_DRAG)
    for step in range(1, SINGLE_MOVES + 1):
        user.page.mouse.move(start + (end - start) * step / SINGLE_MOVES, y)
        user.page.wait_for_function("watch.unanswered.length === 0", polling=150)
    user.page.keyboard.press("Escape")
    user.page.mouse.up()
    return user.page.evaluate("window.watch.waits")


def describe_waits(waits):
    return f"{median(waits):.0f} ms; 95th percentile {percentile_95(waits):.0f} ms"


def typed_edit(user, text):
    """Milliseconds from pressing Enter in a cell to the showing of the new optimum."""
    user.cell("unit-table", 0, 4)
    user.page.keyboard.press("Enter")
    user.page.locator("#portal textarea").fill(text)
    user.settle()
    optimum(user).evaluate(WATCH_EDIT)
    user.page.keyboard.press("Enter")
    return user.page.wait_for_function("window.took", polling=500).json_value()


async def keep_dragging(tab, first_output):
    """Each answer's wait, with the maximum that was asked about and the headline that came."""
    answers, started = [], perf_counter()
    while (asked_at := perf_counter()) - started < DRAG_SECONDS:
        pmax = first_output + len(answers) % 40
        answer = await tab.preview([{"table": "units", "unit": "2", "cells": {"pmax": pmax}}])
        answers.append((perf_counter() - asked_at, pmax, answer["status"]["headline"]))
    return answers


async def class_drags(port, server, name):
    """Each user has another demand. Returns their answers, and the memory after each round."""
    case = load(name)
    async with AsyncExitStack() as stack:
        tabs = {}
        for k in range(VISITORS):
            tab = await stack.enter_async_context(Tab.opened(port, "system", f"v=2&case={name}"))
            await tab.release({"demand": str(case.demand - k - 1)})
            tabs[case.demand - k - 1] = tab
        answers, memory = [], []
        for _ in range(ROUNDS):
            first_output = round(0.8 * case.units[2].pmax)
            by_user = await asyncio.gather(*(keep_dragging(t, first_output) for t in tabs.values()))
            answers += zip(tabs, by_user, strict=True)
            memory.append(gigabytes(server))
    return answers, memory


def is_own_answer(case, demand, pmax, headline):
    units = list(case.units)
    units[2] = replace(units[2], pmax=pmax)
    cost = solve(replace(case, demand=demand, units=units)).cost
    return headline == f"Optimum {cost:,.2f} $/h"


def measure():
    with tempfile.TemporaryDirectory() as scratch, serving(Path(scratch)) as running:
        with sync_playwright() as playwright, launch_browser(playwright) as browser:
            user = BrowserUser(browser.new_page(viewport={"width": 1280, "height": 720}))
            for name, (handle, output) in DRAGS.items():
                user.open(f"{running.url}/system?v=2&case={name}")
                took = median(typed_edit(user, f"7.{k + 1}") for k in range(TYPED_EDITS))
                yield f"From a typed edit to its optimum, on {name}", f"{took:.0f} ms"
                waits = single_moves(user, handle, output)
                yield f"From a single move to its optimum, on {name}", describe_waits(waits)
                user.open(f"{running.url}/system?v=2&case={name}")
                rate, waits = drag_to_and_fro(user, handle, output)
                yield f"The same, while the handle keeps moving, on {name}", describe_waits(waits)
                yield f"Frames a second meanwhile, on {name}", f"{rate:.0f}"
        server = psutil.Process(running.process.pid)
        for name in DRAGS:
            answers, memory = asyncio.run(class_drags(running.port, server, name))
            waits = [wait for _, of_user in answers for wait, _, _ in of_user]
            yield (
                f"An answer while thirty drag, on {name}",
                f"{median(waits):.2f} s; 95th percentile of {len(waits):,}: "
                f"{percentile_95(waits):.2f} s",
            )
            right = sum(is_own_answer(load(name), demand, *got[-1][1:]) for demand, got in answers)
            yield (
                "Last answers that were the user's own proven optimum",
                f"{right} of {len(answers)}",
            )
            yield "Memory, by round", ", ".join(f"{size:.2f}" for size in memory) + " GB"
