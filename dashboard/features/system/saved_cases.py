"""The visitor's own cases, to name and to delete."""

from functools import partial

import streamlit as st

from dashboard.session.draft import Draft
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets.bound import bind
from dashboard.widgets.case_picker import in_brief
from edcore.limits import MAX_NAME_LENGTH


def own_cases() -> None:
    session = current_session()
    popover = st.popover("My cases", key="own-cases", on_change="rerun")
    if not popover.open:
        return
    with popover, st.container(gap="xsmall", width=520):
        for place, draft in enumerate(session.own_cases):
            _row(place, draft)
        if not session.own_cases:
            st.write("None yet. Press **New case**, edit a sample, or upload a file.")
        if session.deleted:
            st.button(f"Bring back “{escape_markdown(session.deleted.name)}”", on_click=_bring_back)
        st.caption("They are kept in this browser only. Download one to keep it elsewhere.")


def _row(place: int, draft: Draft) -> None:
    session = current_session()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        st.text_input(
            f"Name of case {place + 1}",
            label_visibility="collapsed",
            max_chars=MAX_NAME_LENGTH,
            **bind(f"own.{place}", draft.name, partial(session.rename, draft)),
        )
        st.caption(
            escape_markdown(in_brief(draft)) + ", open" * (draft is session.draft), width=160
        )
        # A second click, on its way while the rows move up, must not find another case here.
        key = f"delete-{place}-{len(session.own_cases)}"
        st.button("Delete", key=key, on_click=session.delete, args=(draft,))


def _bring_back() -> None:
    session = current_session()
    if session.deleted:
        session.open(session.deleted)
        session.deleted = None if session.draft is session.deleted else session.deleted
