"""Drawing the page again when the work that it waits for has news."""

from itertools import count

import streamlit as st

from dashboard.session.state import current_session
from dashboard.widgets.component import Component

_WAITER = Component("waiter")


def poll_for_results() -> None:
    """Once, after the page has said to its desk what it expects."""
    desk, calls = current_session().resources, count()

    # As a fragment, it waits for a page that is being drawn, whose click it would otherwise lose.
    @st.fragment
    def waiter() -> None:
        if next(calls):
            st.rerun()
        _WAITER("waiter", {"key": desk.key, "round": desk.round})

    if desk.page_drawn():
        waiter()
