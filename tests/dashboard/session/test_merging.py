"""No tab erases what another saved, or brings back what another deleted."""

import random

import pytest

from dashboard.session import storage
from dashboard.session.draft import Draft
from dashboard.session.merging import merge
from dashboard.session.state import MAX_SAVED_CASES, Session


class Browser:
    def __init__(self):
        self.local_storage = storage.dumps(Session())

    def saved(self):
        session = Session()
        storage.restore(session, self.local_storage)
        return session


class Tab:
    """It merges and then saves, as browser_storage.js has it do."""

    def __init__(self, browser):
        self.browser, self.session, self.base = browser, browser.saved(), []
        self.click()

    def click(self):
        merge(self.session, self.browser.saved(), self.base)
        self.browser.local_storage = storage.dumps(self.session)
        self.base = [draft.digest for draft in self.session.user_cases]

    def make(self, name):
        self.session.open_draft(Draft.blank(name).with_field("demand", "1"))
        self.click()

    def delete(self, name):
        self.session.delete(next(draft for draft in self.session.user_cases if draft.name == name))
        self.click()


def names(session):
    return sorted(draft.name for draft in session.user_cases)


def test_a_case_made_in_another_tab_joins_this_one_and_leaves_its_open_case_open():
    browser = Browser()
    first = Tab(browser)
    first.make("A")
    Tab(browser).make("B")
    first.click()
    assert names(first.session) == names(browser.saved()) == ["A", "B"]
    assert first.session.draft.name == "A"


@pytest.mark.parametrize("name", ["open", "set aside"])
def test_a_case_deleted_in_another_tab_stays_deleted(name):
    browser = Browser()
    first = Tab(browser)
    first.make("set aside")
    first.make("open")
    Tab(browser).delete(name)
    first.click()
    first.session.undo()
    first.click()
    assert names(browser.saved()) == sorted({"open", "set aside"} - {name})


def test_an_open_case_that_was_deleted_elsewhere_stays_open_and_is_kept_once_it_is_edited():
    browser = Browser()
    first = Tab(browser)
    first.make("A")
    second = Tab(browser)
    second.delete("A")
    first.click()
    assert (first.session.draft.name, names(browser.saved())) == ("A", [])
    first.session.edit(first.session.draft.with_field("demand", "2"))
    first.click()
    second.click()
    assert [(draft.name, draft.fields["demand"]) for draft in second.session.saved_cases] == [
        ("A", "2")
    ]


def test_where_two_tabs_edit_one_case_both_versions_are_kept():
    browser = Browser()
    first = Tab(browser)
    first.make("A")
    for tab, demand in ((Tab(browser), "2"), (first, "3")):
        tab.session.edit(tab.session.draft.with_field("demand", demand))
        tab.click()
    assert [draft.fields["demand"] for draft in browser.saved().user_cases] == ["3", "2"]


def test_an_edit_in_another_tab_replaces_a_case_that_is_only_set_aside_here():
    browser = Browser()
    first = Tab(browser)
    first.make("A")
    second = Tab(browser)
    first.make("B")
    second.session.rename(second.session.draft, "A, renamed")
    second.click()
    first.click()
    assert names(browser.saved()) == ["A, renamed", "B"]


def test_two_full_tabs_lose_nothing_to_the_limit():
    browser = Browser()
    tabs = [Tab(browser), Tab(browser)]
    for k, tab in enumerate(tabs):
        tab.session.saved_cases = [Draft.blank(f"{k}.{n}") for n in range(MAX_SAVED_CASES)]
        tab.click()
    assert len(browser.saved().saved_cases) == 2 * MAX_SAVED_CASES


@pytest.mark.parametrize("seed", range(30))
def test_any_order_of_making_and_deleting_in_several_tabs(seed):
    rng, browser, alive = random.Random(seed), Browser(), set()
    tabs = [Tab(browser)]
    for step in range(25):
        tab, action = rng.choice(tabs), rng.choice(["open", "make", "make", "delete", "click"])
        if action == "open":
            tabs.append(Tab(browser))
        elif action == "make":
            tab.make(f"case {step}")
            alive.add(f"case {step}")
        elif action == "delete" and tab.session.user_cases:
            tab.delete(name := rng.choice(names(tab.session)))
            alive.discard(name)
        else:
            tab.click()
        assert names(browser.saved()) == sorted(alive)
