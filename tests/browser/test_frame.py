"""What surrounds every page: its title, the Case list, projector mode and the drawers."""

import re
from itertools import pairwise
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from dashboard.navigation import PAGES
from tests.support.waiting import eventually

RUN = "?v=2&case=three-smooth&algorithm=pso&set.iterations=5"
HEADER_PARTS = (
    "header img, h1, header nav a, .edlab-case-name, .edlab-fold button, .st-key-share button, "
    ".st-key-projector, [data-testid=stMainMenu]"
)


def case_list(user):
    return user.page.get_by_role("combobox", name="Case")


def shows_case(user, name):
    expect(case_list(user)).to_have_value(re.compile(f"^{name}"))


def test_each_page_has_its_own_title_and_heading(visit):
    user = visit()
    for name, description in PAGES.items():
        user.go(name.capitalize())
        expect(user.page).to_have_title(f"{name.capitalize()} · Dispatch Lab: economic dispatch")
        heading = user.page.get_by_role("heading", level=1)
        expect(heading).to_have_text([description.heading])
        box, link = heading.bounding_box(), user.page.locator("header nav a").first.bounding_box()
        assert box["y"] + box["height"] < 56
        assert box["x"] + box["width"] < link["x"]


@pytest.mark.parametrize("by_keyboard", [False, True])
def test_picking_the_suggested_case_chooses_it(visit, by_keyboard):
    user = visit("explore")
    user.page.reload()
    user.arrive().go("Check")
    shows_case(user, "13 units")
    user.go("Explore")
    if by_keyboard:
        case_list(user).click()
        expect(user.page.get_by_role("listbox")).to_be_visible()
        case_list(user).press("Enter")
        user.settle()
    else:
        user.select("Case", "3 units, smooth")
    user.go("Check")
    shows_case(user, "3 units, smooth")


def test_the_case_list_shows_groups_and_whole_names(visit):
    user = visit("check")
    user.type("Demand (MW)", 1700)
    case_list(user).click()
    options = user.page.get_by_role("option")
    expect(options.first).to_have_accessible_name(re.compile("^My cases Mine: 13 units"))
    expect(options.nth(1)).to_have_accessible_name(re.compile("^Smooth 3 units.*Wood.*1984$"))
    expect(options.last).to_have_accessible_name(re.compile("^Day 10 units"))
    clipped = "names => names.filter(name => name.scrollWidth > name.clientWidth).length"
    assert options.locator("div").evaluate_all(clipped) == 0


def test_projector_mode_folds_the_controls_which_keep_working(visit):
    user = visit('check?v=2&case=three-smooth&view.check.outputs="400 300 150"')
    usual_width = user.plot("outputs").bounding_box()["width"]
    user.choose("Projector")
    expect(case_list(user)).to_be_hidden()
    expect(user.page.get_by_role("button", name="Help for Case")).to_be_hidden()
    user.sees("3 units, smooth costs")
    assert user.plot("outputs").bounding_box()["width"] > max(1200, usual_width)
    assert "case=three-smooth" in user.link()
    controls = user.page.get_by_role("button", name="Controls", exact=True)
    controls.press("Enter")
    user.type("Demand (MW)", 900)
    expect(controls).to_have_attribute("aria-expanded", "true")
    controls.press("Space")
    expect(user.field("Demand (MW)")).to_be_hidden()
    user.sees("(edited)")
    user.choose("Projector")
    expect(user.field("Demand (MW)")).to_have_value("900")
    expect(user.field("Demand (MW)")).to_be_visible()
    expect(controls).to_have_count(0)


def test_the_header_has_room_for_everything_in_projector_mode(visit):
    user = visit("compare?v=2&case=day-five&view.compare.mode=%22Sweep%22")
    user.choose("Projector")
    user.page.locator(".edlab-fold").get_by_text("Controls").wait_for()
    parts = user.page.locator(HEADER_PARTS).locator("visible=true").all()
    logo, *boxes = sorted((part.bounding_box() for part in parts), key=lambda box: box["x"])
    assert len(boxes) == len(PAGES) + 6
    assert all(0 <= box["y"] <= 57 - box["height"] for box in (logo, *boxes))
    assert all(left["x"] + left["width"] <= right["x"] for left, right in pairwise(boxes))
    name = user.page.locator(".edlab-case-name")
    assert name.evaluate("name => name.scrollHeight <= name.clientHeight + 2")


def escape_closes_the_drawer(user):
    """And the server knows, so that it stays closed when the page is drawn again."""
    dialog = user.page.get_by_role("dialog")
    expect(dialog).to_be_visible()
    user.page.keyboard.press("Escape")
    expect(dialog).to_have_count(0)
    user.settle()
    expect(dialog).to_have_count(0)
    user.press("Share")
    expect(user.page.get_by_test_id("stDialog")).to_have_count(0)
    user.page.keyboard.press("Escape")
    user.settle()


def test_escape_closes_a_drawer_after_a_download_and_wherever_the_focus_is(visit):
    user = visit(RUN)
    user.play_to_the_end()
    user.press("Save")
    user.download("Dispatch (CSV)")
    escape_closes_the_drawer(user)

    user.press("Save")
    user.page.evaluate("document.activeElement.blur()")
    escape_closes_the_drawer(user)

    user.press("Save")
    user.page.get_by_role("dialog").evaluate(
        "dialog => dialog.prepend(Object.assign(document.createElement('iframe'), {srcdoc: 'In'}))"
    )
    user.page.frame_locator("[role=dialog] iframe").get_by_text("In").click()
    escape_closes_the_drawer(user)


def test_escape_closes_the_worked_solution(visit):
    user = visit("?v=2&case=three-smooth&algorithm=lambda")
    user.press("Worked solution")
    user.page.get_by_role("dialog").get_by_text("The equations").click()
    escape_closes_the_drawer(user)


def test_escape_closes_a_drawer_whose_widgets_are_in_use(visit):
    user = visit("compare?v=2&case=three-smooth&view.compare.trials=1")
    dialog = user.page.get_by_role("dialog")
    user.press("Add a variant")
    user.select("Variant of", "DE")
    escape_closes_the_drawer(user)

    user.press("Add a variant")
    dialog.get_by_role("combobox").first.click()
    expect(user.page.get_by_role("listbox")).to_be_visible()
    user.page.keyboard.press("Escape")
    expect(user.page.get_by_role("listbox")).to_have_count(0)
    escape_closes_the_drawer(user)

    user.press("Add a variant")
    dialog.get_by_role("spinbutton").first.fill("0.7")
    escape_closes_the_drawer(user)

    user.press("Add a variant")
    dialog.evaluate(
        "dialog => dialog.prepend(Object.assign(document.createElement('input'), {type: 'range'}))"
    )
    dialog.get_by_role("slider").first.press("ArrowRight")
    escape_closes_the_drawer(user)


def test_a_rerun_that_is_under_way_does_not_open_the_drawer_again(visit, server):
    user = visit(beside=visit("check"))  # In a tab that no other test will use.
    line = SimpleNamespace(is_slow=False, delayed=[], deliver=None)

    def relay(socket):
        line.deliver = socket.send
        socket.connect_to_server().on_message(
            lambda message: line.delayed.append(message) if line.is_slow else socket.send(message)
        )

    def next_frame():
        user.page.evaluate("new Promise(requestAnimationFrame)")

    user.page.route_web_socket("**/_stcore/stream", relay)
    user.open(f"{server.url}/compare?v=2&case=three-smooth&view.compare.trials=1")
    user.press("Add a variant")
    dialog = user.page.get_by_role("dialog")
    line.is_slow = True
    dialog.get_by_role("spinbutton").first.fill("0.7")
    dialog.get_by_role("spinbutton").first.press("Enter")

    def has_drawn_the_drawer():
        next_frame()
        return any(re.search(rb"Add PSO.*0\\?\.7", message) for message in line.delayed)

    assert eventually(has_drawn_the_drawer)
    rerun, line.delayed = line.delayed, []
    user.page.keyboard.press("Escape")
    for message in rerun:
        line.deliver(message)
    for _ in range(30):
        next_frame()
    assert dialog.count() == 0
    while line.delayed:
        line.deliver(line.delayed.pop(0))
    line.is_slow = False
    user.settle().press("Add a variant")
    expect(dialog).to_be_visible()
