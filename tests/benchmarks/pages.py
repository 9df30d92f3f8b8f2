"""The dashboard in Chromium, beside a Streamlit page with one Plotly chart."""

import asyncio
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median

import psutil
from playwright.sync_api import sync_playwright

from tests.benchmarks.classroom import one_round
from tests.support.browser_user import BrowserUser
from tests.support.server import launch_browser, serving

PLAIN_PAGE = """
import streamlit as st
st.plotly_chart({"data": [{"type": "scatter", "y": [3, 1, 2]}]})
"""
PLAIN_FLAGS = (
    "--server.address=127.0.0.1",
    "--server.headless=true",
    "--browser.gatherUsageStats=false",
)
ROUNDS = 7
SWARM = "v=2&algorithm=pso&set.constraints=repair"


def first_chart(browser, url):
    """Milliseconds from navigation to a drawn chart, with nothing in the browser's cache."""
    with browser.new_context(viewport={"width": 1280, "height": 720}) as context:
        page = context.new_page()
        page.goto(url, wait_until="commit")
        drawn = "document.querySelector('.js-plotly-plot .xtick') && performance.now()"
        return page.wait_for_function(drawn, polling=20).json_value()


def until_redrawn(user, key, act):
    """Milliseconds from the key that `act` presses to the chart's next drawing."""
    user.plot(key).evaluate(
        """plot => {
          window.took = null;
          const note = event => window.pressed = event.timeStamp;
          addEventListener("keydown", note, {capture: true, once: true});
          plot.once("plotly_afterplot", () => window.took = performance.now() - window.pressed);
        }"""
    )
    act()
    return user.page.wait_for_function("window.took", polling=100).json_value()


def frames_a_second(user):
    """Paintings of the population in 8 s of play."""
    user.play_to_the_end()
    user.press("Run", settle=False)
    return (
        user.page.locator(".lanes canvas")
        .nth(1)
        .evaluate(
            """async canvas => {
          const pen = canvas.getContext("2d");
          let [frames, painted] = [0, false];
          pen.reset = () => (painted = true) && CanvasRenderingContext2D.prototype.reset.call(pen);
          for (const end = performance.now() + 8000; performance.now() < end; painted = false) {
            await new Promise(requestAnimationFrame);
            frames += painted;
          }
          return frames / 8;
        }"""
        )
    )


def release_to_playing(user, share):
    """Milliseconds from letting go of a slider to the showing of its run's first move."""
    box = user.slider("Social c2").bounding_box()
    user.page.mouse.move(box["x"] + share * box["width"], box["y"] + box["height"] / 2)
    user.page.mouse.down()
    user.page.evaluate(
        """() => {
          const iteration = document.querySelector("[aria-label=Iteration]");
          window.took = null;
          addEventListener("pointerup", async ({ timeStamp }) => {
            do await new Promise(requestAnimationFrame);
            while (iteration.value == 200 || iteration.value == 0);
            window.took = performance.now() - timeStamp;
          }, { capture: true, once: true });
        }"""
    )
    user.page.mouse.up()
    took = user.page.wait_for_function("window.took", polling=500).json_value()
    user.play_to_the_end()
    user.settle()
    return took


def measure():
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        folder = Path(scratch)
        (folder / "plain.py").write_text(PLAIN_PAGE)
        command = (
            sys.executable,
            "-m",
            "streamlit",
            "run",
            "plain.py",
            *PLAIN_FLAGS,
            "--server.port",
        )
        with (
            launch_browser(playwright) as browser,
            serving(folder) as ours,
            serving(folder, command) as plain,
        ):
            rounds = [
                [first_chart(browser, s.url) for s in (ours, plain)] for _ in range(ROUNDS + 1)
            ]
            our_time, peer = map(median, zip(*rounds[1:], strict=True))
            yield (
                "To the first chart",
                f"{our_time:,.0f} ms; the plain page {peer:,.0f} ms: {our_time / peer:.2f} times",
            )

            user = BrowserUser(browser.new_page(viewport={"width": 1280, "height": 720}))
            user.open(f'{ours.url}/explore?v=2&case=thirteen&view.explore.view="sweep"')
            slider = user.page.get_by_role("slider", name="Demand")
            took = median(
                until_redrawn(user, "sweep", lambda: slider.press("ArrowRight"))
                for _ in range(ROUNDS)
            )
            yield ("A step of the demand sweep's slider, on thirteen", f"{took:.0f} ms")

            user.open(f"{ours.url}/?{SWARM}&case=thirteen").play_to_the_end()
            took = median(release_to_playing(user, 0.05 + 0.06 * k) for k in range(ROUNDS))
            yield ("From releasing a slider to its run playing, on thirteen", f"{took:.0f} ms")

            user.open(f"{ours.url}/?{SWARM}&case=forty")
            rate = frames_a_second(user)
            yield ("Frames a second on forty, with 50 particles", f"{rate:.0f}")
            with ThreadPoolExecutor(1) as thread:
                class_ = thread.submit(
                    lambda: asyncio.run(one_round(ours.port, psutil.Process(ours.process.pid)))
                )
                rates = []
                while not class_.done():
                    rates.append(frames_a_second(user))
                class_.result()
            yield (
                "The same, at its worst during a round of the class of thirty",
                f"{min(rates):.0f}",
            )
