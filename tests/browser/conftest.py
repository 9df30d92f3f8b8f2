import os
from collections import defaultdict
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import sync_playwright

from tests.support.server import launch_browser, serving
from tests.support.visitor import Visitor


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
def spare_contexts():
    """By device. A used one has the scripts cached, and opens a page in a third of the time."""
    return defaultdict(list)


@pytest.fixture
def visit(browser, server, spare_contexts):
    """Opens a page as a new visitor, or in another tab `beside` one.

    None may meet an error, or reach beyond this machine.
    """
    visitors, in_use = [], []

    def open_page(address="", *, beside=None, **device):
        if beside:
            context = beside.page.context
        else:
            spare = spare_contexts[repr(device)]
            context = spare.pop() if spare else new_context(browser, device)
            in_use.append((context, spare))
        visitors.append(Visitor(context.new_page()))
        return visitors[-1].open(address if "://" in address else f"{server.url}/{address}")

    yield open_page
    failures = [failure for visitor in visitors for failure in visitor.failures()]
    addresses = {address for visitor in visitors for address in visitor.addresses}
    for context, spare in in_use:
        forget_visitor(context, addresses)
        spare.append(context)
    assert failures == []
    assert [
        a for a in addresses if not a.startswith(("http://127.0.0.1", "blob:", "data:", "file:"))
    ] == []


def new_context(browser, device):
    settings = {"viewport": {"width": 1280, "height": 720}} | device
    return browser.new_context(permissions=["clipboard-read", "clipboard-write"], **settings)


def forget_visitor(context, addresses):
    """Everything but the cache."""
    for page in context.pages:
        page.close()
    context.set_offline(False)
    context.clear_cookies()
    blank = context.new_page()
    devtools = context.new_cdp_session(blank)
    for host in {urlsplit(a).netloc for a in addresses if a.startswith("http:")}:
        stored = {"origin": f"http://{host}", "storageTypes": "local_storage"}
        devtools.send("Storage.clearDataForOrigin", stored)
    blank.close()
