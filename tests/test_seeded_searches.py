"""A seeded search keeps its result from release to release, at its defaults too.

Each file was written by the release in its name. Never regenerate one: add to them.
"""

import json
import re
from pathlib import Path

import pytest

from edcore import Algorithm, load, solve
from edcore.algorithms import BUILT_IN, METHODS
from tests.reference import DOCS

# Another kind of processor rounds differently, which moved these by up to 4e-7.
ROUNDING = 2e-6


def runs_of(release):
    path = Path(__file__).with_name("formats") / f"searches-{release}.json"
    return json.loads(path.read_text(encoding="utf-8"))


def label(run):
    return "-".join(map(str, [run["algorithm"], run["sample"], *run["settings"].values()]))


def settings_in_the_manual(algorithm):
    manual = (DOCS / "files.md").read_text(encoding="utf-8").replace("\\", "")
    rows = re.findall(r"^\| ([\w, -]+) \| (\w+=.*) \|$", manual, re.MULTILINE)
    (settings,) = [settings for names, settings in rows if algorithm in names.split(", ")]
    return dict(setting.split("=") for setting in settings.split())


def assert_repeats(run, **settings):
    found = solve(load(run["sample"]), run["algorithm"], **run["settings"], **settings)
    assert found.cost == pytest.approx(run["cost"], rel=ROUNDING)
    assert found.evaluations == run["evaluations"]


@pytest.mark.parametrize("run", runs_of("0.2"), ids=label)
def test_at_its_defaults(run):
    assert_repeats(run)


@pytest.mark.parametrize("run", runs_of("0.1"), ids=label)
def test_the_manuals_settings_repeat_a_run_of_the_first_release(run):
    assert_repeats(run, **settings_in_the_manual(run["algorithm"]))


def test_every_search_is_pinned():
    searches = {name for name in BUILT_IN if issubclass(METHODS[name], Algorithm)}
    assert {run["algorithm"] for run in runs_of("0.2")} == searches
