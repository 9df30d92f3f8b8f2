"""Until a user has chosen a case, each page opens on a sample that suits it."""

import pytest

from dashboard.session import storage
from edcore import load
from tests.support.app import link_to


def samples_on(user, *pages):
    return [user.go(page).session.draft.sample for page in pages]


def test_each_page_opens_on_a_sample_that_suits_it_and_leaves_nothing_to_undo(visit):
    user = visit()
    opened = samples_on(user, "system", "explore", "day", "check", "solve")
    assert opened == ["six", "three-smooth", "commit-ten", "thirteen", "thirteen"]
    assert (user.session.undo_stack, user.session.user_cases) == ([], [])


@pytest.mark.parametrize(
    ("view", "name"),
    [("lambda", "three-smooth"), ("constraints", "six"), ("emissions", "emission-six")],
)
def test_a_view_of_explore_opens_with_no_apology(visit, view, name):
    user = visit(link_to("explore", view=view))
    assert user.session.draft.sample == name
    assert (len(user.test.info), len(user.test.warning)) == (0, 0)


def test_a_run_on_solve_is_still_there_after_a_look_at_other_pages(visit):
    user = visit().run()
    run = user.session.current_run
    assert run is not None
    assert user.go("explore").go("system").go("solve").session.current_run is run


def test_a_case_from_the_list_is_shown_on_every_page(visit):
    user = visit("check").select("Case", "3 units, valve")
    assert samples_on(user, "system", "explore", "solve") == ["three-valve"] * 3


def test_an_edited_case_is_shown_on_every_page(visit):
    user = visit("explore").type("Demand (MW)", 900)
    assert user.go("check").session.case.demand == 900


def test_the_suggested_case_can_be_chosen(visit):
    user = visit("explore").send("suggested-case", True)
    assert samples_on(user, "check") == ["three-smooth"]


@pytest.mark.parametrize("name", ["thirteen", "three-valve"])
def test_a_link_chooses_its_case_and_leaves_nothing_to_undo(visit, name):
    user = visit(link_to("system", load(name)))
    assert user.button("Undo").disabled
    assert samples_on(user, "explore") == [name]


def test_a_link_without_a_case_chooses_none(visit):
    user = visit(link_to("check", source="paper"))
    assert samples_on(user, "explore", "solve") == ["three-smooth", "thirteen"]


def test_a_lesson_chooses_its_case(visit):
    user = visit("learn").press("Try it yourself")
    assert samples_on(user, "check") == ["three-smooth"]


def test_a_returning_user_has_chosen_only_if_they_had(visit):
    user = visit("explore")
    assert visit("check", storage.dumps(user.session)).session.draft.sample == "thirteen"
    user.select("Case", "13 units")
    assert visit("explore", storage.dumps(user.session)).session.draft.sample == "thirteen"
