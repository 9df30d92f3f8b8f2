import os
from collections import defaultdict
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from tests.support.browser_user import BrowserUser
from tests.support.server import launch_browser, serving


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A browser test takes as long as a hundred others, so only a few are run by default."""
    for item in items:
        if item.path.parent == Path(__file__).parent and not item.get_closest_marker("smoke"):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        launched = launch_browser(playwright)
        if launched is None:
            why = "No browser: install Chromium or Chrome, or set EDLAB_BROWSER to one."
            (pytest.fail if os.environ.get("EDLAB_REQUIRE_BROWSER") else pytest.skip)(why)
        yield launched
        launched.close()


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    with serving(tmp_path_factory.mktemp("elsewhere")) as running:
        yield running


@pytest.fixture(scope="package")
def spare_tabs():
    """By device, each in a context of its own. A used one opens a page in a third of the time."""
    return defaultdict(list)


@pytest.fixture
def visit(browser, server, spare_tabs):
    """Opens a page as a new user, or in another tab `beside` one.

    None may meet an error, or reach beyond this machine.
    """
    users, in_use = [], []

    def open_page(address="", *, beside=None, **device):
        if beside:
            tab = beside.page.context.new_page()
        else:
            spare = spare_tabs[repr(device)]
            tab = spare.pop() if spare else new_context(browser, device).new_page()
            in_use.append((tab, spare))
        users.append(BrowserUser(tab))
        return users[-1].open(address if "://" in address else f"{server.url}/{address}")

    yield open_page
    failures = [failure for user in users for failure in user.failures()]
    addresses = {address for user in users for address in user.addresses}
    for user in users:
        user.stop_listening()
    for tab, spare in in_use:
        forget_user(tab, server)
        spare.append(tab)
    assert failures == []
    assert [
        a for a in addresses if not a.startswith(("http://127.0.0.1", "blob:", "data:", "file:"))
    ] == []


def new_context(browser, device):
    settings = {"viewport": {"width": 1280, "height": 720}} | device
    return browser.new_context(permissions=["clipboard-read", "clipboard-write"], **settings)


def forget_user(tab, server):
    """Everything but the scripts that it has compiled. Any other server has gone for good."""
    for other in tab.context.pages:
        if other is not tab:
            other.close()
    tab.context.set_offline(False)
    tab.unroute_all()
    tab.goto(f"{server.url}/_stcore/health")
    tab.evaluate("localStorage.clear(); sessionStorage.clear()")
    tab.context.clear_cookies()
