import pytest

from dashboard.session import storage
from dashboard.session.draft import Draft
from dashboard.session.state import Session
from edcore import InputError


@pytest.mark.parametrize("text", ["", "[]", '{"format": "edlab-work/1", "drafts": [{}]}'])
def test_damaged_work_changes_nothing(text):
    visitor = Session()
    with pytest.raises(InputError, match="damaged"):
        storage.restore(visitor, text)
    assert visitor == Session()


def test_turning_to_another_case_never_drops_ones_own():
    visitor = Session()
    mine = visitor.draft.with_field("demand", "not yet a num")
    visitor.edit(mine)
    for name in ("forty", "thirteen"):
        visitor.open(Draft.of_sample(name))
    assert visitor.saved_cases == [mine]
    visitor.open(mine)
    assert (visitor.draft, visitor.saved_cases) == (mine, [])
