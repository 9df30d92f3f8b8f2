"""`edlab`, with work off the page's path made to end at the worst moment for the page.

Usage: worst_moments.py MOMENT [edlab's arguments]
"""

import sys
from functools import cache
from itertools import count
from types import SimpleNamespace

import streamlit as st

from dashboard.server import background
from dashboard.server.desk import Desk
from dashboard.server.launch import main
from dashboard.server.workers import Batch
from dashboard.visitor import runs, state
from edcore.run import solve_as
from edcore.trials.processes import KILLED


def _running():
    batches = (comparison.batch for comparison in state.visitor().comparisons.values())
    return [batch for batch in batches if not batch.ended.is_set()]


def proof_arrives_mid_draw():
    """Just after a page with nothing else to wait for has been drawn without it."""
    waiting, page_drawn = [], Desk.page_drawn

    @cache
    def proving(case):
        waiting.append(Batch(solve_as, [(case, background.PROOF)], lambda: True))
        return waiting[-1]

    def drawn(desk):
        while waiting and not _running():
            batch = waiting.pop()
            batch.results[0] = solve_as(*batch.calls[0])
            batch.stop()
        return page_drawn(desk)

    background.proving, Desk.page_drawn = proving, drawn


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
    runs.POOL = SimpleNamespace(submit=lambda batch: None)


if __name__ == "__main__":
    globals()[sys.argv[1]]()
    main(sys.argv[2:])
