"""`edlab`, with background jobs made to end at the worst moment for the page.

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
from edcore.trials import WORKER_KILLED_MESSAGE


def _running_studies():
    batches = (comparison.batch for comparison in state.current_session().comparisons.values())
    return [batch for batch in batches if not batch.ended.is_set()]


def proof_arrives_mid_draw():
    """Deliver the proof just after a page that awaits nothing else was drawn without it."""
    waiting = []
    finish_render = SessionResources.finish_render

    @cache
    def proof_job(case):
        waiting.append(Batch(solve_with, [(case, job_cache.PROOF_SETUP)], lambda: True))
        return waiting[-1]

    def deliver_and_finish(resources):
        while waiting and not _running_studies():
            batch = waiting.pop()
            batch.results[0] = solve_with(*batch.calls[0])
            batch.stop()
        return finish_render(resources)

    job_cache.proof_job = proof_job
    SessionResources.finish_render = deliver_and_finish


def study_fails_mid_draw():
    """Fail the study just after its Cancel button has been drawn."""
    real_button = st.button

    def button(label, **settings):
        pressed = real_button(label, **settings)
        if label == "Cancel":
            for batch in _running_studies():
                batch.stop(WORKER_KILLED_MESSAGE)
        return pressed

    st.button = button


def connection_drops_for_a_moment():
    """Report the tab as closed, only the first time that the pool asks."""
    call_numbers = count()
    state.make_tab_open_check = lambda: lambda: next(call_numbers) > 0


def exact_method_never_ends():
    """Never start branch and bound as a run on Solve. The page's proof is computed as usual."""
    runs.Batch = type("NeverStarted", (Batch,), {"start": lambda batch: None})


if __name__ == "__main__":
    globals()[sys.argv[1]]()
    main(sys.argv[2:])
