"""`edlab`, with work off the page's path made to end at the worst moment for the page.

Usage: worst_moments.py MOMENT [edlab's arguments]
"""

import sys
from functools import cache
from itertools import count

import streamlit as st

from dashboard.server import job_cache
from dashboard.server.launch import main
from dashboard.server.resources import SessionResources
from dashboard.server.workers import Batch
from dashboard.session import runs, state
from edcore.run import solve_with
from edcore.trials import KILLED


def _running():
    batches = (comparison.batch for comparison in state.current_session().comparisons.values())
    return [batch for batch in batches if not batch.ended.is_set()]


def proof_arrives_mid_draw():
    """Just after a page with nothing else to wait for has been drawn without it."""
    waiting, page_drawn = [], SessionResources.page_drawn

    @cache
    def proving(case):
        waiting.append(Batch(solve_with, [(case, job_cache.PROOF)], lambda: True))
        return waiting[-1]

    def drawn(desk):
        while waiting and not _running():
            batch = waiting.pop()
            batch.results[0] = solve_with(*batch.calls[0])
            batch.stop()
        return page_drawn(desk)

    job_cache.proving, SessionResources.page_drawn = proving, drawn


def study_fails_mid_draw():
    """Just after its Cancel button has been drawn."""
    real = st.button

    def button(label, **settings):
        pressed = real(label, **settings)
        if label == "Cancel":
            for batch in _running():
                batch.stop(KILLED)
        return pressed

    st.button = button


def connection_drops_for_a_moment():
    """The first time that the pool asks whether the tab is open."""
    asked = count()
    state.tab_is_open = lambda: lambda: next(asked) > 0


def exact_method_never_ends():
    """As a run on Solve. The page's own proof is made as usual."""
    runs.Batch = type("NeverStarted", (Batch,), {"start": lambda batch: None})


if __name__ == "__main__":
    globals()[sys.argv[1]]()
    main(sys.argv[2:])
