from itertools import count

import pytest

from dashboard.features.system.toolbar import TOOLS
from dashboard.session import storage
from dashboard.session.draft import Draft
from dashboard.session.state import Session
from edcore import load, solve

SIX = "system?v=2&case=six"
ACTION_IDS = count()


def panel(app):
    return app.browser.components["system-panel"].data


def action(**what):
    return {"id": next(ACTION_IDS), **what}


def release(app, unit, **cells):
    change = {"table": "units", "unit": unit, "cells": cells}
    return app.send("system-panel", [action(change=change)])


@pytest.mark.parametrize(
    "section", ["Prohibited zones", "B matrix", "Ramp limits", "Fuels", "More"]
)
def test_the_optimum_is_on_every_tab(visit, section):
    visit(SIX).choose(section).sees("Optimum 15,449.90 $/h")


@pytest.mark.parametrize("tool", TOOLS.values())
def test_a_tool_takes_the_place_of_the_tables_but_not_of_the_optimum(visit, tool):
    app = visit(SIX).press(tool)
    app.sees("Optimum 15,449.90 $/h")
    assert "Add unit" not in app.text
    app.press("Back to the tables").sees("Add unit")


def test_an_edit_is_compared_with_the_last_version_that_could_be_solved(visit):
    app = release(visit(SIX), "0", c=250)
    app.sees("▲ 10.00 $/h more than before this edit")
    release(app, "0", pmin=600).sees("G1: minimum 600 MW is above maximum 500 MW")
    assert "15,4" not in app.text
    assert not panel(app)["isCurrent"]
    release(app, "0", pmin=100, c=245).sees("▼ 5.00 $/h less than before this edit")
    app.select("Case", "3 units, smooth").sees("Optimum 8,194.36 $/h")
    assert "change" not in panel(app)["status"]


def test_a_pinned_baseline_lasts_across_edits_until_the_case_changes(visit):
    app = visit(SIX).send("system-panel", [action(isPinned=True)])
    release(release(app, "0", c=250), "1", c=207).sees("▲ 17.00 $/h more than the pinned baseline")
    app.send("system-panel", [action(isPinned=False)]).sees("▲ 7.00 $/h more than before this edit")
    app.send("system-panel", [action(isPinned=True)]).select("Case", "3 units, smooth")
    assert not panel(app)["isPinned"]


def test_an_action_that_is_sent_again_is_not_made_again(visit):
    first, second = (action(change={"demand": text}) for text in ("1200", "1210"))
    app = visit(SIX).send("system-panel", [first]).press("Undo")
    assert app.send("system-panel", [first]).session.case.demand == 1263
    app.send("system-panel", [first, second])
    assert (app.session.case.demand, panel(app)["handledActionId"]) == (1210, second["id"])
    assert app.press("Undo").button("Undo").disabled


def test_the_browser_can_ask_for_the_optimum_of_a_change_that_is_not_yet_made(visit):
    app = visit(SIX)
    preview = app.session.resources.preview(panel(app)["address"]["name"])
    cost = solve(load("six", demand=1200)).cost
    assert preview([{"demand": "1200"}])["status"]["headline"] == f"Optimum {cost:,.2f} $/h"
    assert app.session.draft.is_unedited_sample


def test_add_unit_and_add_zone(visit):
    app = visit("system?v=2&case=three-smooth").choose("Prohibited zones")
    app.select("Unit", "G2").press("Add zone")
    assert app.case_file()["units"][1]["zones"] == [[220, 280]]
    app.choose("Units").press("Add unit").sees("Still to fill in: G4.")


@pytest.mark.parametrize(
    ("name", "features"),
    [
        ("three-smooth", []),
        ("ten-fuels", ["valve points"]),
        ("six", ["prohibited zones", "losses", "ramp limits"]),
    ],
)
def test_a_case_has_switches_only_for_what_it_has(visit, name, features):
    app, switches = visit(f"system?v=2&case={name}"), []
    for section in app.test.button_group[0].options:
        switches += [toggle.label for toggle in app.choose(section).test.toggle]
    assert [label[8:] for label in switches if label.startswith("Include ")] == features


def test_a_switch_is_an_edit_whose_cost_is_shown(visit):
    app = visit(SIX).choose("B matrix")
    app.sees("which costs 173.95 $/h")
    app.choose("Include losses").sees("▼ 173.95 $/h less than before this edit")


def test_the_day_page_schedules_the_case_that_system_only_suggested(visit):
    app = visit("system").choose("More").press("Schedule it on the Day page")
    assert (app.session.page, app.session.draft.sample) == ("day", "six")


def test_a_long_table_says_that_it_scrolls(visit):
    visit("system?v=2&case=forty").sees("40 units in all: scroll the table")
    assert "scroll" not in visit("system?v=2&case=fifteen").text


def test_the_tabs_that_released_links_name_still_open(visit):
    assert visit(f'{SIX}&view.system.section="case"&view.system.units=6').field("Currency")
    visit(f'{SIX}&view.system.section="import"').sees("You will see how your file was read")


def test_while_the_proof_is_awaited_the_page_gives_no_figure(visit_with_workers, monkeypatch):
    monkeypatch.setattr("dashboard.server.workers.POOL.submit", lambda batch: batch.ended.clear())
    draft = Draft.from_sample("six").with_field("demand", "1111.25")
    app = visit_with_workers("system", storage.dumps(Session(draft)), wait=False)
    assert (panel(app)["status"], "poller" in app.browser.components) == (None, True)
