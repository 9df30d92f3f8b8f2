import pytest

from dashboard.server.workers import POOL
from tests.support.app import App, stand_in_for_the_browser, work_at_once


@pytest.fixture
def visit_with_workers(monkeypatch):
    """Opens a page as a new user, who waits for real worker processes."""
    stand_in_for_the_browser(monkeypatch)
    return App


@pytest.fixture
def visit(visit_with_workers, monkeypatch):
    """Opens a page as a new user, whose work is done before the page is drawn."""
    monkeypatch.setattr(POOL, "submit", work_at_once)
    return visit_with_workers
