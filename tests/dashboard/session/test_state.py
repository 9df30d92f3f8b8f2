from dashboard.session.draft import Draft
from dashboard.session.state import MOST_SHELVED, Session


def with_cases(how_many):
    visitor = Session()
    for k in range(how_many):
        visitor.start_a_case()
        visitor.edit(visitor.draft.with_field("demand", str(k)))
    return visitor


def names(visitor):
    return [draft.name for draft in visitor.own_cases]


def test_new_cases_get_names_of_their_own_and_empty_ones_do_not_pile_up():
    visitor = with_cases(2)
    visitor.start_a_case()
    visitor.start_a_case()
    visitor.open(Draft.of_sample("six"))
    assert names(visitor) == ["My case 2", "My case"]


def test_a_case_is_renamed_or_deleted_whether_or_not_it_is_open():
    visitor = with_cases(3)
    visitor.rename(visitor.saved_cases[0], "Week 2")
    visitor.delete(visitor.saved_cases[1])
    visitor.delete(visitor.draft)
    assert (names(visitor), visitor.deleted.name) == (["Week 2"], "My case 3")
    visitor.delete(visitor.draft)
    assert (names(visitor), visitor.draft.sample) == ([], "thirteen")


def test_undoing_a_change_of_case_loses_neither():
    visitor = with_cases(2)
    visitor.open(visitor.saved_cases[0])
    visitor.undo()
    assert names(visitor) == ["My case 2", "My case"]


def test_no_case_is_dropped_to_make_room():
    visitor = with_cases(MOST_SHELVED + 1)
    before = visitor.own_cases
    visitor.open(Draft.of_sample("six"))
    assert visitor.own_cases == before
    assert "Delete one" in visitor.notices[0]


def test_a_days_terms_stay_through_an_edit_and_go_with_their_case():
    me = Session(choices={"day.cap": 5, "day.solar": 80, "day.on": ["1"], "day.way": "hand"})
    me.edit(me.draft.with_field("demand", "1700"))
    assert len(me.choices) == 4
    me.open(Draft.of_sample("day-five"))
    assert me.choices == {"day.way": "hand"}
