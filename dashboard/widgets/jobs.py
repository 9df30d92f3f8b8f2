"""How a page gets a result from the workers: it starts a job, and then calls `wait_for`.

A job is shared by all sessions that ask for the same thing, or is private to one. Nothing here
blocks. A page draws what it has, and is run again when there is more.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import streamlit as st

from dashboard.server import job_cache
from dashboard.server.workers import Batch, Job
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from edcore.case import Case
from edcore.method import Result

T = TypeVar("T")
J = TypeVar("J", bound=Job[Any])

start_shared = job_cache.shared_batch


def start_private(slot: str, job: J) -> J:
    """Start a job for this session alone, unless the slot already holds the same one."""
    if earlier := existing_job(slot, job):
        return earlier
    current_session().widget_state[slot] = job
    job.start()
    return job


def existing_job(slot: str, job: J) -> J | None:
    """Return the slot's job if it has the same request as this one. Any other is stopped."""
    slots = current_session().widget_state
    earlier: J | None = slots.get(slot)
    if earlier is None:
        return None
    if earlier.request != job.request:
        slots.pop(slot).stop()
        return None
    if earlier.ended.is_set() and not earlier.complete and not earlier.error:
        earlier.start()  # It stopped when the connection dropped, and the user has come back.
    return earlier


def wait_for(job: Job[Any], noun: str = "", *, managed: bool = False) -> bool:
    """Have the page run again as the job goes on, and tell whether its results are all in.

    Call it before drawing with the results, or any that arrive in between are never shown.
    With a `noun`, such as "demands", a progress bar counts them. A failure is shown with a button
    to try again. A `managed` job is one that the page itself cancels, resumes and reports on:
    for that, the answer is whether it has ended, in whatever way.
    """
    is_done = job.ended.is_set() if managed else job.complete
    if is_done:
        return True
    if job.error and not managed:
        _show_failure(job)
        return False
    current_session().resources.expect(job, progress=job.size > 1)
    if noun:
        done = len(job.results)
        text = f"Computed {done:,} of {job.size:,} {noun}" if job.size > 1 else "Computing…"
        st.progress(done / job.size, text)
    return False


def result_of(function: Callable[..., T], *arguments: Any) -> T | None:
    """Return the result of one shared call, or None while the page waits for it."""
    job = start_shared(function, [arguments])
    return job.results[0] if wait_for(job, "results") else None


def proof_of(case: Case) -> Result | None:
    """Return the result of branch and bound, or None until it arrives, with no progress bar."""
    job: Batch[Result] = job_cache.proof_job(case)
    with st.bottom:
        return job.results[0] if wait_for(job) else None


def waiting_text(text: str) -> str:
    """Return the text to show while waiting, or "Stopped" if a job on the page has failed."""
    return "Stopped" if current_session().resources.shown_failures else text


def _show_failure(job: Job[Any]) -> None:
    """Say why a job failed, once on the page, with a button to try it again."""
    shown = current_session().resources.shown_failures
    if job.id not in shown:
        shown.add(job.id)
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            st.error(escape_markdown(job.error))
            st.button("Try again", key=f"retry-{job.id}", on_click=job.start)
