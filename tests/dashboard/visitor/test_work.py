import pytest

from dashboard.visitor import work
from dashboard.visitor.draft import Draft
from dashboard.visitor.state import Visitor
from edcore import InputError


@pytest.mark.parametrize("text", ["", "[]", '{"format": "edlab-work/1", "drafts": [{}]}'])
def test_damaged_work_changes_nothing(text):
    visitor = Visitor()
    with pytest.raises(InputError, match="damaged"):
        work.restore(visitor, text)
    assert visitor == Visitor()


def test_turning_to_another_case_never_drops_ones_own():
    visitor = Visitor()
    mine = visitor.draft.with_field("demand", "not yet a num")
    visitor.edit(mine)
    for name in ("forty", "thirteen"):
        visitor.open(Draft.of_sample(name))
    assert visitor.shelf == [mine]
    visitor.open(mine)
    assert (visitor.draft, visitor.shelf) == (mine, [])
