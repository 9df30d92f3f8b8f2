"""The "My cases" popover, where the user renames and deletes saved cases."""

from functools import partial

import streamlit as st

from dashboard.session.draft import Draft
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from dashboard.widgets.bound import bind
from dashboard.widgets.case_picker import summarise_draft
from edcore.limits import MAX_NAME_LENGTH


def show_saved_cases() -> None:
    """Draw the popover's button, and its list of cases if it is open."""
    session = current_session()
    popover = st.popover("My cases", key="own-cases", on_change="rerun")
    if not popover.open:
        return
    with popover, st.container(gap="xsmall", width=520):
        for index, draft in enumerate(session.user_cases):
            _show_row(index, draft)
        if not session.user_cases:
            st.write("None yet. Press **New case**, edit a sample case, or upload a file.")
        if session.last_deleted:
            name = escape_markdown(session.last_deleted.name)
            st.button(f"Bring back “{name}”", on_click=_restore_deleted)
        st.caption("They are kept in this browser only. Download one to keep it elsewhere.")


def _show_row(index: int, draft: Draft) -> None:
    session = current_session()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        st.text_input(
            f"Name of case {index + 1}",
            label_visibility="collapsed",
            max_chars=MAX_NAME_LENGTH,
            **bind(f"saved_case.{index}", draft.name, partial(session.rename, draft)),
        )
        summary = escape_markdown(summarise_draft(draft))
        if draft is session.draft:
            summary += ", open"
        st.caption(summary, width=160)
        # The key changes with each deletion, so that a double click cannot delete the next case.
        key = f"delete-{index}-{len(session.user_cases)}"
        st.button("Delete", key=key, on_click=session.delete, args=(draft,))


def _restore_deleted() -> None:
    session = current_session()
    if session.last_deleted:
        session.open_draft(session.last_deleted)
        if session.draft is session.last_deleted:
            session.last_deleted = None
