"""Notices from the start of a session. They stay until dismissed, because a page soon reruns."""

import streamlit as st

from dashboard.server.plugins import LOAD_ERRORS
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from edcore.text import count

_MAX_NOTES_WITHOUT_SCROLLING = 4


def add_persistent_notice(title: str, notes: list[str]) -> None:
    """Add a notice that lists these notes, each once. Without notes, nothing is added."""
    if notes:
        _notices()[title] = list(dict.fromkeys(notes))


def add_plugin_errors_notice() -> None:
    """Add a notice of the plugins that could not be loaded, if there are any."""
    title = f"{count(len(LOAD_ERRORS), 'algorithm file')} could not be added"
    add_persistent_notice(title, LOAD_ERRORS)


def show_persistent_notices() -> None:
    for title, notes in _notices().items():
        scrolls = len(notes) > _MAX_NOTES_WITHOUT_SCROLLING
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            with st.container(height=170 if scrolls else "content", border=False):
                st.warning("  \n".join(map(escape_markdown, notes)), title=title)
            st.button("Dismiss", key=f"dismiss-{title}", on_click=_dismiss, args=(title,))


def _notices() -> dict[str, list[str]]:
    """Return the session's notices, by title."""
    notices: dict[str, list[str]] = current_session().widget_state.setdefault("notices", {})
    return notices


def _dismiss(title: str) -> None:
    _notices().pop(title, None)
