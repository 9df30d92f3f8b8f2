"""Every kind of case is drawn on every page and tab, and every download is made."""

import io
import zipfile
from dataclasses import replace

import pytest

from dashboard.navigation import PAGES
from dashboard.session import storage
from dashboard.session.draft import Draft
from dashboard.session.state import Session
from edcore import Emission, load, sample_names
from edcore.formats import table_file
from edcore.scheduling import schedule_with_commitment
from tests.support.cases import random_case, system
from tests.support.days import mix, random_day, rules
from tests.support.reading import reading
from tests.support.seeds import seeds

# These have nothing of the user's case in them, and have tests of their own.
OTHER_CASES = {"Lessons", "From a paper", "Papers"}
EDITS = {"Coefficients are in", "Valve points start from"}
SMALL_STUDIES = {
    "compare.entries": ["pso", "random"],
    "compare.trials": 2,
    "compare.shared": {"evaluations": 100},
    "exercises.count": 2,
    "learn.section": "exercises",
}


@pytest.fixture(autouse=True)
def fewer_points(monkeypatch):
    """The charts are the same with a few points on them as with fifty."""
    monkeypatch.setattr("dashboard.features.explore.demand_sweep.POINTS", 8)
    monkeypatch.setattr("dashboard.analysis.emissions._SLIDER_STEPS", 5)


@pytest.fixture
def little_time(monkeypatch):
    """A day that cannot be proven would take all of its time, and is drawn unproven either way."""

    def hurried(case, on, cap, price, seconds):
        return schedule_with_commitment(case, on, cap, price, min(seconds, 0.5))

    monkeypatch.setattr("dashboard.features.day.plans.schedule_with_commitment", hurried)
    monkeypatch.setattr("dashboard.features.day.loads._FITTING_TIMEOUT", 0.5)
    monkeypatch.setattr("dashboard.analysis.emissions.SOLVE_TIMEOUT", 0.3)


def saved_work_with(draft):
    session = Session(draft=draft, choices=dict(SMALL_STUDIES))
    session.options["iterations"] = 3
    return storage.dumps(session)


def check_downloads(user, made):
    """Each must be made, and a case file must read back."""
    for label in user.browser.downloads:
        content = user.download(label)
        assert content
        if content.startswith(b"PK"):
            assert zipfile.ZipFile(io.BytesIO(content)).testzip() is None
        elif "JSON" in label or "case file" in label:
            assert reading(content, demand=None).case().units
        assert b"could not be drawn" not in content
        made.add(label)


def walk(user, chosen, made):
    """Choose each tab and radio button that has not been, and then those that it brings."""
    assert [picture for picture in user.pictures() if "failure" in picture] == []
    check_downloads(user, made)
    controls = [
        control
        for control in (*user.test.button_group, *user.test.radio)
        if control.label not in EDITS
    ]
    groups = {(control.label, *control.options): control for control in controls}
    new = {
        name: control.format_func(control.value)
        for name, control in groups.items()
        if name not in chosen
    }
    chosen |= set(new)
    for name, first in reversed(new.items()):
        for option in name[1:]:
            if option != first and option not in OTHER_CASES and pick(user, name, option):
                walk(user, chosen, made)
        if name != next(iter(new)):
            pick(user, name, first)


def pick(user, name, option):
    """False if what was chosen before has taken the control away."""
    for group in (*user.test.button_group, *user.test.radio):
        if (group.label, *group.options) == name:
            group.set_value(option)
            return user.draw()
    return False


def try_everything(visit, draft):
    """The labels of the downloads that were made, by page."""
    made = {page: set() for page in PAGES}
    case, user = draft.parsed.case, visit("system", saved_work_with(draft))
    for page in PAGES:
        user.go(page)
        if page == "solve" and case:
            check_downloads(user.run().press("Save"), made[page])
            user.select("Algorithm", "Lambda")
        elif page == "check" and case:
            outputs = " ".join(str(unit.pmax) for unit in case.units)
            user.type(user.test.text_area[0].label, outputs)
        elif page == "learn" and case:
            user.press("Make the set")
        elif page == "system":
            walk(user.press("Curve fit"), set(), made[page])
            user.press("Back to the tables")
        walk(user, set(), made[page])
        assert user.session.draft == draft
    if system := draft.parsed.preview:
        user.go("System").press("Upload or paste").add_file("case.csv", table_file.case_csv(system))
        walk(user, set(), set())
    return made


@pytest.mark.parametrize("name", sample_names())
def test_a_sample(visit, name):
    made = try_everything(visit, Draft.from_sample(name))
    assert "Workbook (XLSX)" in made["system"]
    assert all("Report (HTML)" in made[page] for page in ("solve", "day"))
    assert ("Trials (CSV)" in made["compare"], "Answer key" in made["learn"]) == (True, True)


@pytest.mark.parametrize("seed", seeds(range(16), quick=range(1, 3)))
def test_a_random_hour(visit, little_time, seed):
    made = try_everything(visit, Draft.from_case(random_case(seed)))
    assert "Report (HTML)" in made["solve"]


@pytest.mark.parametrize("seed", seeds(range(1, 128, 6), quick=[55, 109, 127]))
def test_a_random_day(visit, little_time, seed):
    made = try_everything(
        visit, Draft.from_case(random_day(seed, mix(seed), awkward=seed % 4 == 1))
    )
    assert "Case file (JSON)" in made["system"]


SIX, UNIT = Draft.from_sample("six"), (10, 100, 0.01, 8, 5)
EVERYTHING = {"ramp_up": 30, "zones": [(60, 70)], "emission": Emission(b=1), "commitment": rules()}
AWKWARD = {
    "one unit": Draft.from_case(system(40, (*UNIT, EVERYTHING))),
    "ramps without p0": Draft.from_case(
        system(90, (*UNIT, {"ramp_up": 20}), (*UNIT, {"ramp_down": 5}))
    ),
    "nothing can move": Draft.from_case(system(50, (20, 20, 0, 1, 0), (30, 30, 0, 2, 0))),
    "free of cost, no demand": Draft.from_case(system(0, *[(0, 10, 0, 0, 0)] * 3)),
    "impossible demand": SIX.with_field("demand", "9000"),
    "impossible hour": Draft.from_case(replace(load("commit-four"), profile=[450, 5000, 0])),
    "half typed": SIX.with_cells({("2", "pmin"): "8o", ("new", "name"): "G7"}),
    "half-typed day": Draft.from_sample("commit-four").with_hours({3: "", 5: "x"}),
    "no demand typed": Draft.from_sample("day-ten").with_field("demand", ""),
    "new": Draft.blank("My case"),
    "no units": Draft.blank("My case").with_units([]),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_an_awkward_case(visit, name):
    assert "Template to fill in (CSV)" in try_everything(visit, AWKWARD[name])["system"]


def test_pages_are_drawn_while_they_wait_for_real_workers(visit_with_workers):
    made = try_everything(visit_with_workers, Draft.from_case(random_day(89, mix(89), hours=3)))
    assert "Report (HTML)" in made["solve"]
