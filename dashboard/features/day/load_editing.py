"""Editing the load profile on the Day page, by dragging or typing, and undoing that."""

from dataclasses import replace

import streamlit as st

from dashboard.charts.handles import read_dragged_values
from dashboard.features.day.controls import CASE_PROFILE, chosen_profile
from dashboard.features.day.loads import LoadProfile
from dashboard.session.draft import Draft
from dashboard.session.state import current_session
from dashboard.widgets.bound import store_choice
from edcore.formats import numbers
from edcore.limits import MAX_MW

_TYPICAL_BEFORE_EDIT = "day.typical_before_edit"
"""The slot for the typical profile that was in use with a draft, by that draft's digest."""


def draft_with_profile(load: LoadProfile) -> Draft:
    """Return the open draft, with a copy of the typical load profile if one is in use."""
    draft = current_session().draft
    if chosen_profile() == CASE_PROFILE:
        return draft
    return replace(draft, profile=tuple(map(numbers.format_exact, load.demand)))


def save_drag(load: LoadProfile, message: object) -> None:
    """Make one edit of the demands in a browser's message. They are before wind and solar power."""
    demands = read_dragged_values(message, dict.fromkeys(range(len(load.demand)), (0, MAX_MW)))
    changed = {t: demand for t, demand in demands.items() if demand != load.demand[t]}
    if changed:
        cells = {t: numbers.format_exact(demand) for t, demand in changed.items()}
        save(draft_with_profile(load).with_hours(cells))


def save(edited: Draft) -> None:
    """Edit the open case, and use its own load profile from now on."""
    session = current_session()
    if chosen_profile() != CASE_PROFILE and edited != session.draft:
        typical = session.widget_state.setdefault(_TYPICAL_BEFORE_EDIT, {})
        typical[session.draft.digest] = chosen_profile()
    session.edit(edited)
    store_choice("day.shape", CASE_PROFILE)


def restore_typical_profile() -> None:
    """Go back to a typical load profile if the edit that copied it has been undone, on any page."""
    session = current_session()
    typical = session.widget_state.get(_TYPICAL_BEFORE_EDIT)
    if typical and session.draft.digest in typical:
        store_choice("day.shape", typical.pop(session.draft.digest))


def undo_button() -> None:
    """Show Undo, which takes back an edit of the open case but never opens another."""
    session = current_session()
    has_edit = bool(session.undo_stack) and not session.undo_stack[-1].switched_case
    st.button("Undo", icon=":material/undo:", disabled=not has_edit, on_click=session.undo)
