"""Bringing back a visitor's work from their browser, opening their link, and saving as they go."""

from collections.abc import Mapping
from urllib.parse import parse_qsl
from uuid import uuid4

import streamlit as st

from dashboard.visitor import links, work
from dashboard.visitor.changes import mended_choices, mended_query
from dashboard.visitor.merging import merge
from dashboard.visitor.state import Visitor, visitor
from dashboard.widgets.component import source
from dashboard.widgets.standing_notices import stand, stand_broken_files
from edcore.errors import InputError

_KEEPER = st.components.v2.component("keeper", html=source("keeper.html"), js=source("keeper.js"))


def restore_work() -> bool:
    """Whether the page can be shown: not until the browser has said what it has kept."""
    me = visitor()
    if not me.restored:
        _ask_the_browser(me)
    return me.restored


def show_if_deleted() -> None:
    """Say so for as long as the open case is one that another tab has deleted."""
    me = visitor()
    if me.draft is me.deleted_elsewhere:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            st.warning("This case was deleted in another tab. It is kept again if you edit it.")
            st.button("Keep it", on_click=setattr, args=(me, "deleted_elsewhere", None))


def keep_work() -> None:
    """Have the browser save the work. It first sends back whatever another tab has saved."""
    me = visitor()

    def received() -> None:
        stored = st.session_state.keeper.get("stored")
        if stored and stored["id"] != me.scratch["keeper.merged"]["id"]:
            _merge(me, stored, [])

    saving = {"text": work.dumps(me), "cases": _digests(me), "merged": me.scratch["keeper.merged"]}
    _KEEPER(key="keeper", data=saving, on_stored_change=received)
    _rerun_on_reconnecting()


@st.fragment(run_every=86_400)
def _rerun_on_reconnecting() -> None:
    """A page with a timed fragment reruns as soon as it reconnects. Without one, the first edit
    after a restart would go to a session that has not been restored yet, and be lost."""


def _ask_the_browser(me: Visitor) -> None:
    # A key for each session, so that after a restart the browser answers afresh.
    key = me.scratch.setdefault("keeper.key", f"keeper-{uuid4().hex}")
    answer = _KEEPER(key=key, data={"ask": True}, on_stored_change=lambda: None).get("stored")
    if answer is None:
        return
    take_stored_work(me, answer)


def take_stored_work(me: Visitor, stored: Mapping[str, str]) -> None:
    """Start from the tab's own work, or else the lasting work, and then follow any link."""
    me.restored = True
    stand_broken_files()
    unreadable: list[str] = []
    for source_name in ("tab", "lasting"):
        if stored[source_name]:
            try:
                notes = work.restore(me, stored[source_name])
            except InputError as error:
                _set_aside(me, source_name, error, unreadable)
            else:
                stand("Part of your work could not be brought back", notes)
                break
    _merge(me, stored, unreadable)
    if me.draft is me.deleted_elsewhere:
        undo = "To keep it, press Bring back under My cases on the System page."
        stand("Your case was closed", [f"“{me.draft.name}” was deleted in another tab. {undo}"])
        me.delete(me.draft)
    if stored["link"]:
        try:
            _follow(me, dict(parse_qsl(stored["link"], keep_blank_values=True)))
        except InputError as error:
            me.notices.append(f"The link could not be opened, so your own work is shown. {error}")
        st.query_params.clear()


def _merge(me: Visitor, stored: Mapping[str, str], unreadable: list[str]) -> None:
    """Take in the lasting work, and tell the browser that it may now be written over."""
    saved = Visitor()
    if stored["lasting"] and "lasting" not in unreadable:
        try:
            work.restore(saved, stored["lasting"])
        except InputError as error:
            _set_aside(me, "lasting", error, unreadable)
        else:
            merge(me, saved, stored["cases"].split())
    merged = {"id": stored["id"], "cases": _digests(saved), "unreadable": unreadable}
    me.scratch["keeper.merged"] = merged


def _set_aside(me: Visitor, source_name: str, error: InputError, unreadable: list[str]) -> None:
    if not unreadable:
        me.notices.append(
            f"The work kept in this browser could not be opened, and is set aside. {error}"
        )
    unreadable.append(source_name)


def _digests(me: Visitor) -> str:
    return " ".join(draft.digest for draft in me.own_cases)


def _follow(me: Visitor, query: dict[str, str]) -> None:
    page, notes = me.page, list[str]()
    link = links.read(mended_query(query, me.setup, notes), page)
    if link.case:
        me.open_case(link.case)
    if link.setup:
        me.adopt(link.setup)
    others = {name: value for name, value in me.choices.items() if not name.startswith(f"{page}.")}
    me.choices = others | mended_choices(link.choices, notes)
    stand("Part of the link could not be used", notes)
    # Its run would be taken for the one that was sent.
    if page == "solve" and link.case and link.setup and not notes:
        me.run()
