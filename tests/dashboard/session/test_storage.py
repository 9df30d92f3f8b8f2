import json

import pytest

from dashboard.session import storage
from dashboard.session.draft import Draft
from dashboard.session.state import Session
from edcore import InputError
from tests.support.imports import ROOT


def example(name):
    return json.loads((ROOT / "tests" / "formats" / name).read_text(encoding="utf-8"))


def has_chosen(work):
    session = Session(is_case_chosen=False)
    storage.restore(session, json.dumps(work))
    return session.is_case_chosen


@pytest.mark.parametrize("text", ["", "[]", '{"format": "edlab-work/1", "drafts": [{}]}'])
def test_damaged_work_changes_nothing(text):
    session = Session()
    with pytest.raises(InputError, match="damaged"):
        storage.restore(session, text)
    assert session == Session()


def test_turning_to_another_case_never_drops_the_users_case():
    session = Session()
    edited = session.draft.with_field("demand", "not yet a num")
    session.edit(edited)
    for name in ("forty", "thirteen"):
        session.open_draft(Draft.from_sample(name))
    assert session.saved_cases == [edited]
    session.open_draft(edited)
    assert (session.draft, session.saved_cases) == (edited, [])


@pytest.mark.parametrize(
    ("name", "is_chosen"),
    [
        ("work-1.json", True),
        ("work-2.json", True),
        ("work-2-first-visit.json", False),
        ("work-3.json", True),
        ("work-4.json", False),
    ],
)
def test_whether_saved_work_has_a_chosen_case(name, is_chosen):
    assert has_chosen(example(name)) is is_chosen


@pytest.mark.parametrize(
    "change",
    [
        {"algorithm": "de"},
        {"options": {"seed": 1}},
        {"parameters": {"de": {}}},
        {"choices": {"day.solar": 20}},
        {"deleted": ["0123"]},
        {"drafts": [Draft.from_sample("six").to_dict()]},
    ],
)
def test_earlier_work_that_differs_from_a_first_visit_keeps_its_case(change):
    assert has_chosen(example("work-2-first-visit.json") | change)


def test_a_users_own_case_is_never_taken_for_a_suggested_one():
    assert has_chosen(example("work-4.json") | {"drafts": example("work-3.json")["drafts"]})
