"""`edlab --algorithms`, with a good file, one that cannot be read, and one that fails later."""

import json
import subprocess
import sys

import pytest

from tests.support.plugins import trap, written
from tests.support.server import EDLAB, serving

TITLE = "<b>*Hill*</b> $x$ :red[climb]"
LESSON = """
title = "Climbing"
case = "three-smooth"
view = "landscape"
search = { algorithm = "climb" }
text = "It ends at {{ own.cost | 2 }} $/h."
facts = { own = { algorithm = "climb", settings = { size = 0.02 } } }
questions = [{ ask = "How much?", answer = "own.cost", explain = "So much." }]
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    made = tmp_path_factory.mktemp("algorithms")
    written(made, "Hill climbing", TITLE)
    written(made, "True:", "True", name="slip")
    written(made, "+ steps", "+ steps / int(space.progress < 0.3) * 0", name="late")
    (made / "climbing.toml").write_text(LESSON)
    return made


@pytest.fixture(scope="module")
def server(browser, folder, tmp_path_factory):
    command = (EDLAB[0], "--algorithms", folder, "--lessons", folder, *EDLAB[1:])
    with serving(tmp_path_factory.mktemp("elsewhere"), command) as running:
        yield running


def test_it_plays_with_its_sliders_and_its_script_repeats_it(visit, folder):
    user = visit()
    user.select("Algorithm", "climb.py")
    user.slide("Step", 0.05)
    user.sees("step = 0.05")
    saved, script = user.saved(), user.saved("repeat.py").decode()
    assert (saved["algorithm"], saved["settings"]["size"]) == ("climb", 0.05)
    assert str(folder) not in script + json.dumps(saved)
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=folder, text=True)
    assert float(printed.split()[0]) == saved["result"]["cost"]
    user.choose("More settings")
    user.press("Paper's settings")
    user.sees("iterations = 100")
    user.press("How it works")
    assert TITLE in user.page.get_by_role("dialog").inner_text().replace("\u2060", "")


def test_mistakes_are_on_the_page_and_in_the_terminal(visit, server):
    user = visit()
    user.sees("slip.py, line 21: SyntaxError")
    user.press("Dismiss")
    assert user.page.get_by_text("slip.py").count() == 0
    user.select("Algorithm", "late.py")
    user.sees("late.py, line 24: What space.evaluate is given holds nan")
    user.sees("Hill climbing, failed")
    assert all(said in server.log.read_text() for said in ("slip.py, line 21", "late.py, line 24"))


def test_it_is_compared_swept_explored_and_taught(visit):
    visit('compare?v=2&view.compare.entries=["climb","pso"]').sees("Trials (CSV)")
    user = visit('compare?v=2&view.compare.mode="Sweep"&view.compare.swept="climb"')
    assert user.trace("trials-sweep", "Median")["x"] == ["0", "0.25", "0.5", "0.75", "1"]
    user = visit('explore?v=2&view.explore.view="landscape"&view.explore.algorithm="climb"')
    user.sees(f"{TITLE}, seed = 1")
    visit('learn?v=2&view.learn.lesson="climbing"').sees("It ends at 8,194.36")


def test_a_link_that_names_a_file_runs_nothing_and_keeps_its_case(visit, server):
    path, sprung = trap(server.log.parent)
    user = visit(f"?v=2&case=six&algorithm={path.name}&set.population=77&set.size=1")
    user.sees("There is no algorithm 'something.py' here")
    user.sees("Optimum 15,449.90")
    user.sees("a random start of 77 dispatches")
    assert not sprung.exists()
