from dashboard.session.draft import Draft
from dashboard.session.state import MAX_SAVED_CASES, Session


def with_cases(how_many):
    session = Session()
    for k in range(how_many):
        session.create_case()
        session.edit(session.draft.with_field("demand", str(k)))
    return session


def names(session):
    return [draft.name for draft in session.user_cases]


def test_new_cases_get_names_of_their_own_and_empty_ones_do_not_pile_up():
    session = with_cases(2)
    session.create_case()
    session.create_case()
    session.open_draft(Draft.from_sample("six"))
    assert names(session) == ["My case 2", "My case"]


def test_a_case_is_renamed_or_deleted_whether_or_not_it_is_open():
    session = with_cases(3)
    session.rename(session.saved_cases[0], "Week 2")
    session.delete(session.saved_cases[1])
    session.delete(session.draft)
    assert (names(session), session.last_deleted.name) == (["Week 2"], "My case 3")
    session.delete(session.draft)
    assert (names(session), session.draft.sample) == ([], "thirteen")


def test_undoing_a_change_of_case_loses_neither():
    session = with_cases(2)
    session.open_draft(session.saved_cases[0])
    session.undo()
    assert names(session) == ["My case 2", "My case"]


def test_no_case_is_dropped_to_make_room():
    session = with_cases(MAX_SAVED_CASES + 1)
    before = session.user_cases
    session.open_draft(Draft.from_sample("six"))
    assert session.user_cases == before
    assert "Delete one" in session.notices[0]


def test_a_days_choices_stay_through_an_edit_and_go_with_their_case():
    session = Session(choices={"day.cap": 5, "day.solar": 80, "day.on": ["1"], "day.way": "hand"})
    session.edit(session.draft.with_field("demand", "1700"))
    assert len(session.choices) == 4
    session.open_draft(Draft.from_sample("day-five"))
    assert session.choices == {"day.way": "hand"}


def test_choices_for_a_suggested_case_stay_until_another_case_is_chosen():
    choices = {"day.cap": 5, "explore.emission_cap": 0.2}
    session = Session(is_case_chosen=False, choices=dict(choices))
    for page in ("day", "explore", "day"):
        session.page = page
        session.suggest_case()
    assert session.choices == choices
    session.edit(session.draft.with_field("reserve", "5"))
    assert session.choices == {"day.cap": 5}


def test_a_baseline_is_not_compared_with_another_pages_suggested_case():
    session = Session(is_case_chosen=False, page="system")
    session.suggest_case()
    session.pinned_baseline, session.last_valid_case = session.draft, session.case
    session.suggest_case()
    assert session.pinned_baseline is session.draft
    session.page = "solve"
    session.suggest_case()
    assert (session.pinned_baseline, session.last_valid_case) == (None, None)


def test_system_shows_the_case_that_the_user_has_watched_being_solved():
    session = Session(is_case_chosen=False, page="system")
    session.suggest_case()
    assert session.draft.sample == "six"
    session.runs.records.append("a run on Solve")
    session.suggest_case()
    assert session.draft.sample == "thirteen"


def test_a_new_case_is_chosen():
    session = Session(is_case_chosen=False, page="day")
    session.create_case()
    session.suggest_case()
    assert session.draft.name == "My case"
