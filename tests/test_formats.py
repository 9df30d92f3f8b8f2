"""What a release has saved must open, whole, in every later one.

The files in `formats` were written by the release that introduced each format. Never regenerate
them: add a file for each new version instead.
"""

import json
from dataclasses import replace
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

from dashboard.features.compare.entries import read_entry
from dashboard.features.exercises.variants import Recipe, make_variant
from dashboard.features.learn.lesson_files import read_lesson
from dashboard.features.learn.typesetting import typeset
from dashboard.session import links, storage
from dashboard.session.draft import Draft
from dashboard.session.state import Session
from edcore import Case, Commitment, Emission, Fuel, Losses, Unit, load, schedule
from edcore.formats import case_file
from edcore.run import solve_with
from tests.support.lessons import answered, facts_of
from tests.support.reading import reading

FORMATS = Path(__file__).with_name("formats")
FUELS = [Fuel("gas", 20, 90, 0.006, 8.5, 100, 5, 0.2), Fuel("oil", 90, 150, 0.008, 9, 40)]
CASE = Case(
    "Every feature",
    300,
    [
        Unit(
            "Süd",
            50,
            250,
            0.004,
            8,
            200,
            80,
            0.06,
            zones=[(120, 140)],
            p0=180,
            ramp_up=60,
            ramp_down=90,
        ),
        Unit("=Dual", 20, 150, fuels=FUELS),
    ],
    losses=Losses([[0.01, 0.002], [0.002, 0.015]], [0.001, 0], 0.001, 100),
    ripple_origin="unit",
    source="Made up",
    description="For the tests.",
    currency="€",
)
RULES = Commitment(
    min_up=3, min_down=2, hot_start=40, cold_start=90, cold_hours=1, initial_hours=-4
)
DAY = replace(
    CASE,
    units=[
        replace(CASE.units[0], emission=Emission(0.002, -0.1, 30, 0.5, 0.01)),
        replace(CASE.units[1], ramp_up=70, commitment=RULES),
    ],
    profile=[200, 260.5, 300],
    reserve=0.07,
    emission_unit="kg/h",
)
DAY_CHOICES = {"day.policy": "cap", "day.cap": 280, "day.way": "hand", "day.on": ["111", "011"]}
SETTINGS = {"seed": 7, "iterations": 3, "population": 5, "fuzzy": False, "w_end": 0.3}


def stored(name):
    return (FORMATS / name).read_bytes()


@pytest.mark.parametrize("name", ["case-1.json", "table-1.csv", "table-1.xlsx", "run-1.json"])
def test_a_case(name):
    assert reading(stored(name), demand=None).case() == CASE


@pytest.mark.parametrize(
    "name", ["case-2.json", "table-2.csv", "table-2.xlsx", "run-1-case-2.json"]
)
def test_a_day(name):
    assert reading(stored(name), demand=None).case() == DAY


@pytest.mark.parametrize("name", ["case-2-placeholder.json", "table-2-placeholder.csv"])
def test_the_profile_that_was_made_up_for_ramp_limits_gives_way_to_a_new_demand(name):
    case = load(FORMATS / name)
    first = case.units[0]
    assert (case.demands, first.p0, first.ramp_up, first.ramp_down) == ((500,), None, 40, 60)
    assert Draft.from_case(case).parsed.case == replace(case, profile=())
    assert sum(schedule(load(FORMATS / name, demand=700)).dispatch[0]) == pytest.approx(700)


def test_a_case_that_needs_nothing_new_is_still_written_in_the_first_format():
    assert case_file.to_dict(CASE) == json.loads(stored("case-1.json"))


def test_a_link_to_a_day():
    link = followed(stored("link-2-day.txt").decode().strip(), "day")
    assert (link.case, link.choices) == (DAY, DAY_CHOICES)


def test_a_users_work_with_a_day():
    session = Session()
    storage.restore(session, stored("work-2.json").decode())
    assert (session.draft.profile, session.choices) == (("200", "", "3oo"), DAY_CHOICES)
    assert [draft.parsed.case for draft in session.saved_cases] == [DAY]


def test_a_users_work_with_a_deleted_case():
    session = Session()
    storage.restore(session, stored("work-3.json").decode())
    assert [draft.parsed.case for draft in session.user_cases] == [DAY]
    assert session.deleted_digests == [Draft.from_case(CASE).digest]


def test_a_sample_saved_with_its_earlier_description_is_still_that_sample():
    session = Session()
    storage.restore(session, stored("work-2-first-visit.json").decode())
    assert (session.case, session.user_cases) == (load("thirteen"), [])


def test_a_sample_kept_by_the_first_release_is_still_that_sample():
    session = Session()
    kept = json.loads(storage.dumps(session)) | {"format": "edlab-work/1"}
    for name in ("reserve", "emission_unit"):
        del kept["drafts"][0]["fields"][name]
    del kept["drafts"][0]["profile"]
    storage.restore(session, json.dumps(kept))
    assert session.draft.is_unedited_sample


def test_a_run():
    _, setup, result = reading(stored("run-1.json"), demand=None).state.run
    saved = json.loads(stored("run-1.json"))
    assert setup.method.name == "napso"
    assert saved["settings"].items() <= setup.values().items()
    assert result.cost == pytest.approx(saved["result"]["cost"])
    assert solve_with(CASE, setup).dispatch == pytest.approx(result.dispatch)
    assert setup.method.at_limit == "keep"
    assert [record.inside for record in result.history] == [r["inside"] for r in saved["history"]]


def followed(address, page=""):
    return links.parse_query(dict(parse_qsl(urlsplit(address).query)), page)


@pytest.mark.parametrize(("name", "at_limit"), [("link-1.txt", "keep"), ("link-2.txt", "stop")])
def test_a_link(name, at_limit):
    link = followed(stored(name).decode().strip())
    assert link.setup.method.at_limit == at_limit
    assert (link.case, link.setup.method.name, link.choices) == (
        CASE,
        "napso",
        {"solve.chart": "gap"},
    )
    assert SETTINGS.items() <= link.setup.values().items()


@pytest.mark.parametrize("made", json.loads(stored("links-1-with-costs.json")))
def test_a_first_link_repeats_its_run(made):
    case, setup, _ = followed(made["link"])
    assert solve_with(case, setup).cost == pytest.approx(made["cost"], rel=1e-9)


def test_a_first_link_to_compare_or_explore_means_the_first_defaults():
    listed = followed('?v=1&view.compare.entries=["pso:c1=1","gsa"]', "compare").choices
    pso, gsa = (read_entry(text, {}).method for text in listed["compare.entries"])
    assert (pso.c1, pso.c2, pso.at_limit, gsa.g0, gsa.alpha) == (1, 2, "keep", 1, 20)
    swept = followed('?v=1&view.compare.mode="Sweep"&view.compare.swept="fapso"', "compare").choices
    assert swept["compare.base.fapso"]["first_velocity"] == "rest"
    explored = followed('?v=1&view.explore.view="landscape"', "explore").choices
    assert explored["explore.settings.pso"]["at_limit"] == "keep"
    assert followed('?v=2&view.explore.view="landscape"', "explore").choices.keys() == {
        "explore.view"
    }


def test_a_users_work():
    session = Session()
    storage.restore(session, stored("work-1.json").decode())
    assert (session.draft.fields["demand"], session.draft.disabled_features) == ("12oo", {"ramps"})
    assert [draft.parsed.case for draft in session.saved_cases] == [CASE]
    assert SETTINGS.items() <= session.setup.values().items()
    assert session.choices == {"solve.chart": "gap"}


def test_the_first_releases_exercise_sets_are_made_again_from_their_seeds():
    stored = json.loads((FORMATS / "exercises-1.json").read_text(encoding="utf-8"))
    made = [
        make_variant(Recipe(load(saved["sample"]), saved["seed"]), saved["variant"])
        for saved in stored
    ]
    assert [variant.case for variant in made] == [
        case_file.from_dict(saved["case"]) for saved in stored
    ]


@pytest.mark.parametrize(
    ("name", "answers"),
    [
        ("1-cost-curves", [9.1696, "G2"]),
        ("2-equal-lambda", [9.1483, "G1"]),
        ("3-limits-and-ramps", ["Below λ", 380]),
        ("4-losses", ["G4", "It falls"]),
        ("5-valve-points", ["Over 1%", 2]),
        ("6-zones-and-fuels", [85, "Another fuel"]),
        ("7-swarms", [1525, "The lower inertia", "It does worse"]),
        (
            "8-honest-comparison",
            ["Plain pso, with valve repair", "It does not meet demand plus loss"],
        ),
    ],
)
def test_the_first_releases_lessons_keep_their_answers(name, answers):
    lesson = read_lesson(FORMATS / "lessons-1" / f"{name}.toml")
    facts = facts_of(lesson)
    assert answered(lesson, facts) == pytest.approx(answers, abs=1e-3)
    for question in lesson.questions:
        assert "{{" not in typeset(question.text + question.ask + question.explain, facts)
