"""Makes the manual's screenshots and the README's animation: python -m tests.pictures"""

import io
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.support.browser_user import BrowserUser
from tests.support.imports import ROOT
from tests.support.server import launch_browser, serving

FOLDER = ROOT / "docs" / "pictures"
STEP_MS, HOLD_MS = 130, 2_500


def screenshot(user):
    user.page.evaluate("document.activeElement.blur()")
    user.page.mouse.move(800, 10)
    return Image.open(io.BytesIO(user.settle().page.screenshot())).convert("RGB")


def walk_through(user):
    """Follow the walk-through in docs/dashboard.md, and yield each picture with its name."""
    user.go("System")
    user.select("Case", "3 units, smooth costs")
    user.plot("curves")
    yield "system", screenshot(user)

    user.go("Solve")
    user.select("Algorithm", "Lambda iteration")
    user.sees("8,194.36 $/h")
    user.press("Worked solution")
    user.sees("Iteration 1: λ")
    yield "worked-solution", screenshot(user)
    user.page.get_by_role("dialog").get_by_role("button", name="Close").click()
    user.settle()

    user.select("Algorithm", "PSO (particle swarm optimisation)")
    user.select("Case", "13 units, valve points")
    user.press("Run")
    assert "Converged prematurely" in user.play_to_the_end()
    yield "solve", screenshot(user)

    user.go("Day")
    user.select("Case", "10 units to commit over a day")
    user.sees("fails in hour 20")
    yield "day", screenshot(user)


def animation_frames(user):
    """Yield each frame and its duration: PSO converges prematurely, and two remedies are tried."""

    def play(iterations):
        user.play_to_the_end()
        for iteration in iterations:
            user.slide("Iteration", iteration)
            yield screenshot(user), STEP_MS
        user.play_to_the_end()
        yield screenshot(user), HOLD_MS

    user.plot("convergence")
    yield screenshot(user), HOLD_MS / 2
    user.press("Run")
    yield from play(range(0, 200, 8))
    user.slide("Population", 150)
    yield from play(range(0, 200, 14))
    user.select("Constraint handling", "Repair to valve points")
    yield from play(range(0, 80, 8))


def save_animation(frames):
    pictures, durations = zip(*frames, strict=True)
    palette = pictures[-1].quantize(255, Image.Quantize.FASTOCTREE)
    first, *rest = (picture.quantize(palette=palette, dither=0) for picture in pictures)
    first.save(FOLDER / "solve.gif", save_all=True, append_images=rest, duration=durations, loop=0)


def main():
    with (
        tempfile.TemporaryDirectory() as scratch,
        serving(Path(scratch)) as server,
        sync_playwright() as playwright,
        launch_browser(playwright) as browser,
    ):

        def new_user():
            page = browser.new_page(viewport={"width": 1280, "height": 720})
            return BrowserUser(page).open(server.url)

        for name, picture in walk_through(new_user()):
            picture.save(FOLDER / f"{name}.png", optimize=True)
        save_animation(animation_frames(new_user()))


if __name__ == "__main__":
    main()
