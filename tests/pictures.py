"""Makes the README's animation: python -m tests.animation"""

import io
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.support.browser_user import BrowserUser
from tests.support.imports import ROOT
from tests.support.server import launch_browser, serving

STEP_MS, HOLD_MS = 130, 2_500


def scenes(user):
    """Each picture with how long it is shown: a swarm gets stuck, and two things are tried."""

    def shot(milliseconds):
        user.page.evaluate("document.activeElement.blur()")
        return Image.open(io.BytesIO(user.settle().page.screenshot())), milliseconds

    def played(iterations):
        user.play_to_the_end()
        for iteration in iterations:
            user.slide("Iteration", iteration)
            yield shot(STEP_MS)
        user.play_to_the_end()
        yield shot(HOLD_MS)

    user.plot("convergence")
    yield shot(HOLD_MS / 2)
    user.press("Run")
    yield from played(range(0, 200, 8))
    user.slide("Population", 150)
    yield from played(range(0, 200, 14))
    user.select("Constraint handling", "Repair to valve points")
    yield from played(range(0, 80, 8))


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as scratch,
        serving(Path(scratch)) as server,
        sync_playwright() as playwright,
        launch_browser(playwright) as browser,
    ):
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        pictures, durations = zip(*scenes(BrowserUser(page).open(server.url)), strict=True)
    palette = pictures[-1].convert("RGB").quantize(255, Image.Quantize.FASTOCTREE)
    first, *rest = (
        picture.convert("RGB").quantize(palette=palette, dither=0) for picture in pictures
    )
    first.save(
        ROOT / "docs" / "solve.gif", save_all=True, append_images=rest, duration=durations, loop=0
    )
