"""Bringing back a visitor's work from their browser, opening their link, and saving as they go."""

from collections.abc import Mapping
from urllib.parse import parse_qsl
from uuid import uuid4

import streamlit as st

from dashboard.session import links, storage
from dashboard.session.merging import merge
from dashboard.session.migration import mended_choices, mended_query
from dashboard.session.state import Session, current_session
from dashboard.widgets.component import source
from dashboard.widgets.persistent_notices import stand, stand_broken_files
from edcore.errors import InputError

_KEEPER = st.components.v2.component("keeper", html=source("keeper.html"), js=source("keeper.js"))


def restore_work() -> bool:
    """Whether the page can be shown: not until the browser has said what it has kept."""
    session = current_session()
    if not session.restored:
        _ask_the_browser(session)
    return session.restored


def show_if_deleted() -> None:
    """Say so for as long as the open case is one that another tab has deleted."""
    session = current_session()
    if session.draft is session.deleted_elsewhere:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            st.warning("This case was deleted in another tab. It is kept again if you edit it.")
            st.button("Keep it", on_click=setattr, args=(session, "deleted_elsewhere", None))


def keep_work() -> None:
    """Have the browser save the work. It first sends back whatever another tab has saved."""
    session = current_session()

    def received() -> None:
        stored = st.session_state.keeper.get("stored")
        if stored and stored["id"] != session.widget_state["keeper.merged"]["id"]:
            _merge(session, stored, [])

    saving = {
        "text": storage.dumps(session),
        "cases": _digests(session),
        "merged": session.widget_state["keeper.merged"],
    }
    _KEEPER(key="keeper", data=saving, on_stored_change=received)
    _rerun_on_reconnecting()


@st.fragment(run_every=86_400)
def _rerun_on_reconnecting() -> None:
    """A page with a timed fragment reruns as soon as it reconnects. Without one, the first edit
    after a restart would go to a session that has not been restored yet, and be lost."""


def _ask_the_browser(session: Session) -> None:
    # A key for each session, so that after a restart the browser answers afresh.
    key = session.widget_state.setdefault("keeper.key", f"keeper-{uuid4().hex}")
    answer = _KEEPER(key=key, data={"ask": True}, on_stored_change=lambda: None).get("stored")
    if answer is None:
        return
    take_stored_work(session, answer)


def take_stored_work(session: Session, stored: Mapping[str, str]) -> None:
    """Start from the tab's own work, or else the lasting work, and then follow any link."""
    session.restored = True
    stand_broken_files()
    unreadable: list[str] = []
    for source_name in ("tab", "lasting"):
        if stored[source_name]:
            try:
                notes = storage.restore(session, stored[source_name])
            except InputError as error:
                _set_aside(session, source_name, error, unreadable)
            else:
                stand("Part of your work could not be brought back", notes)
                break
    _merge(session, stored, unreadable)
    if session.draft is session.deleted_elsewhere:
        undo = "To keep it, press Bring back under My cases on the System page."
        stand(
            "Your case was closed", [f"“{session.draft.name}” was deleted in another tab. {undo}"]
        )
        session.delete(session.draft)
    if stored["link"]:
        try:
            _follow(session, dict(parse_qsl(stored["link"], keep_blank_values=True)))
        except InputError as error:
            session.notices.append(
                f"The link could not be opened, so your own work is shown. {error}"
            )
        st.query_params.clear()


def _merge(session: Session, stored: Mapping[str, str], unreadable: list[str]) -> None:
    """Take in the lasting work, and tell the browser that it may now be written over."""
    saved = Session()
    if stored["lasting"] and "lasting" not in unreadable:
        try:
            storage.restore(saved, stored["lasting"])
        except InputError as error:
            _set_aside(session, "lasting", error, unreadable)
        else:
            merge(session, saved, stored["cases"].split())
    merged = {"id": stored["id"], "cases": _digests(saved), "unreadable": unreadable}
    session.widget_state["keeper.merged"] = merged


def _set_aside(
    session: Session, source_name: str, error: InputError, unreadable: list[str]
) -> None:
    if not unreadable:
        session.notices.append(
            f"The work kept in this browser could not be opened, and is set aside. {error}"
        )
    unreadable.append(source_name)


def _digests(session: Session) -> str:
    return " ".join(draft.digest for draft in session.own_cases)


def _follow(session: Session, query: dict[str, str]) -> None:
    page, notes = session.page, list[str]()
    link = links.read(mended_query(query, session.setup, notes), page)
    if link.case:
        session.open_case(link.case)
    if link.setup:
        session.adopt(link.setup)
    others = {
        name: value for name, value in session.choices.items() if not name.startswith(f"{page}.")
    }
    session.choices = others | mended_choices(link.choices, notes)
    stand("Part of the link could not be used", notes)
    # Its run would be taken for the one that was sent.
    if page == "solve" and link.case and link.setup and not notes:
        session.start_run()
