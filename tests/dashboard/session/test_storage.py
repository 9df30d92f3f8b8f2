import pytest

from dashboard.session import storage
from dashboard.session.draft import Draft
from dashboard.session.state import Session
from edcore import InputError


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
