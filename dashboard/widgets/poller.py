"""Rerunning the page when a job that it waits for ends or makes progress."""

from itertools import count

import streamlit as st

from dashboard.session.state import current_session
from dashboard.widgets.component import Component

_POLLER = Component("poller")


def poll_for_results() -> None:
    """Have the browser poll for the jobs that the page waits for. Call it once, after the page."""
    resources = current_session().resources
    call_numbers = count()

    # A fragment's rerun waits for a run in progress. A full rerun would interrupt that run, and
    # lose the click that started it.
    @st.fragment
    def poller() -> None:
        if next(call_numbers) > 0:  # The browser has answered.
            st.rerun()
        _POLLER("poller", {"key": resources.key, "renderId": resources.render_id})

    if resources.finish_render():
        poller()
