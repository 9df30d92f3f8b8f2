"""Restoring a user's work from their browser, opening their link, and saving after each change.

frontend/browser_storage.js sends a `stored` message with these fields:

    id       identifies the message, so that it is merged only once
    shared   the work in localStorage, which all tabs share
    cases    the digests of the cases that were in localStorage when this tab last merged or saved
    tab      the work in this tab's sessionStorage (first message only)
    link     the query of the link that opened the page (first message only)
"""

from collections.abc import Mapping
from typing import Literal
from urllib.parse import parse_qsl
from uuid import uuid4

import streamlit as st

from dashboard.session import links, storage
from dashboard.session.merging import merge
from dashboard.session.migration import migrate_choices, migrate_query
from dashboard.session.state import Session, current_session
from dashboard.widgets.component import read_frontend_file
from dashboard.widgets.persistent_notices import add_persistent_notice, add_plugin_errors_notice
from edcore.errors import InputError

_Source = Literal["tab", "shared"]
_SOURCES: tuple[_Source, ...] = ("tab", "shared")
"""The fields that hold saved work, in order of preference."""

_STORAGE = st.components.v2.component(
    "browser_storage",
    html=read_frontend_file("browser_storage.html"),
    js=read_frontend_file("browser_storage.js"),
)


def restore_work() -> bool:
    """Ask the browser for its saved work, and tell whether it has answered.

    The page cannot be shown until it has.
    """
    session = current_session()
    if not session.is_restored:
        _ask_the_browser(session)
    return session.is_restored


def warn_if_deleted() -> None:
    """Show a warning while the open case is one that another tab has deleted."""
    session = current_session()
    if session.draft is session.deleted_elsewhere:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            st.warning("This case was deleted in another tab. It is saved again if you edit it.")
            st.button("Keep it", on_click=setattr, args=(session, "deleted_elsewhere", None))


def save_work() -> None:
    """Have the browser save the work. It first sends back whatever another tab has saved."""
    session = current_session()

    def on_stored() -> None:
        stored = st.session_state["storage"].get("stored")
        if stored and stored["id"] != session.widget_state["storage.merged"]["id"]:
            _merge_shared_work(session, stored, [])

    data = {
        "text": storage.dumps(session),
        "cases": _case_digests(session),
        "merged": session.widget_state["storage.merged"],
    }
    _STORAGE(key="storage", data=data, on_stored_change=on_stored)
    _rerun_on_reconnecting()


@st.fragment(run_every=24 * 60 * 60)  # Once a day, because the timer only has to exist.
def _rerun_on_reconnecting() -> None:
    """Make the page rerun as soon as it reconnects, as any page with a timed fragment does.

    Otherwise the first edit after a restart of the server would go to a session that has not
    been restored yet, and be lost.
    """


def _ask_the_browser(session: Session) -> None:
    # Each session has a different key, so that the browser answers again after a restart.
    key = session.widget_state.setdefault("storage.key", f"storage-{uuid4().hex}")
    stored = _STORAGE(key=key, data={"ask": True}, on_stored_change=lambda: None).get("stored")
    if stored is not None:
        restore_and_open_link(session, stored)


def restore_and_open_link(session: Session, stored: Mapping[str, str]) -> None:
    """Restore this tab's work, or else the work that all tabs share, and then open any link."""
    session.is_restored = True
    add_plugin_errors_notice()
    unreadable: list[_Source] = []
    for source in _SOURCES:
        if stored[source]:
            try:
                notes = storage.restore(session, stored[source])
            except InputError as error:
                _mark_unreadable(session, source, error, unreadable)
            else:
                add_persistent_notice("Part of your saved work could not be restored", notes)
                break
    _merge_shared_work(session, stored, unreadable)
    if session.draft is session.deleted_elsewhere:
        note = (
            f"“{session.draft.name}” was deleted in another tab. "
            "To keep it, press Bring back under My cases on the System page."
        )
        add_persistent_notice("Your case was closed", [note])
        session.delete(session.draft)
    if stored["link"]:
        try:
            _open_link(session, dict(parse_qsl(stored["link"], keep_blank_values=True)))
        except InputError as error:
            session.notices.append(
                f"The link could not be opened, so your own work is shown. {error}"
            )
        st.query_params.clear()


def _merge_shared_work(
    session: Session, stored: Mapping[str, str], unreadable: list[_Source]
) -> None:
    """Merge the work in localStorage into the session, and let the browser overwrite it."""
    saved = Session()
    if stored["shared"] and "shared" not in unreadable:
        try:
            storage.restore(saved, stored["shared"])
        except InputError as error:
            _mark_unreadable(session, "shared", error, unreadable)
        else:
            merge(session, saved, stored["cases"].split())
    merged = {"id": stored["id"], "cases": _case_digests(saved), "unreadable": unreadable}
    session.widget_state["storage.merged"] = merged


def _mark_unreadable(
    session: Session, source: _Source, error: InputError, unreadable: list[_Source]
) -> None:
    """Add a source to those that the browser must back up. The user is told only of the first."""
    if not unreadable:
        session.notices.append(
            f"The work saved in this browser could not be opened. A copy of it is kept. {error}"
        )
    unreadable.append(source)


def _case_digests(session: Session) -> str:
    return " ".join(draft.digest for draft in session.user_cases)


def _open_link(session: Session, query: dict[str, str]) -> None:
    """Apply a link's case, setup and choices to the session, and on Solve start its run."""
    page = session.page
    notes: list[str] = []
    link = links.parse_query(migrate_query(query, session.setup, notes), page)
    if link.case:
        session.open_case(link.case)
        session.undo_stack = []  # A link begins a visit, so there is nothing to go back to.
    if link.setup:
        session.apply_setup(link.setup)
    other_pages_choices = {
        name: value for name, value in session.choices.items() if not name.startswith(f"{page}.")
    }
    session.choices = other_pages_choices | migrate_choices(link.choices, notes)
    add_persistent_notice("Part of the link could not be used", notes)
    # A link that was only partly used starts no run, which would be mistaken for the sender's.
    if page == "solve" and link.case and link.setup and not notes:
        session.start_run()
