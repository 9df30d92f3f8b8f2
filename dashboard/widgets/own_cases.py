"""The visitor's own cases, to name and to delete."""

from functools import partial

import streamlit as st

from dashboard.visitor.draft import Draft
from dashboard.visitor.state import visitor
from dashboard.widgets.bound import bind
from dashboard.widgets.case_picker import in_brief
from dashboard.words import literal
from edcore.case.limits import MAX_NAME_LENGTH


def own_cases() -> None:
    me = visitor()
    popover = st.popover("My cases", key="own-cases", on_change="rerun")
    if not popover.open:
        return
    with popover, st.container(gap="xsmall", width=520):
        for place, draft in enumerate(me.own_cases):
            _row(place, draft)
        if not me.own_cases:
            st.write("None yet. Press **New case**, edit a sample, or upload a file.")
        if me.deleted:
            st.button(f"Bring back “{literal(me.deleted.name)}”", on_click=_bring_back)
        st.caption("They are kept in this browser only. Download one to keep it elsewhere.")


def _row(place: int, draft: Draft) -> None:
    me = visitor()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        st.text_input(
            f"Name of case {place + 1}",
            label_visibility="collapsed",
            max_chars=MAX_NAME_LENGTH,
            **bind(f"own.{place}", draft.name, partial(me.rename, draft)),
        )
        st.caption(literal(in_brief(draft)) + ", open" * (draft is me.draft), width=160)
        # A second click, on its way while the rows move up, must not find another case here.
        key = f"delete-{place}-{len(me.own_cases)}"
        st.button("Delete", key=key, on_click=me.delete, args=(draft,))


def _bring_back() -> None:
    me = visitor()
    if me.deleted:
        me.open(me.deleted)
        me.deleted = None if me.draft is me.deleted else me.deleted
