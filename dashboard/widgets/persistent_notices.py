"""Notices from the start of a visit. They stay until dismissed, as a page is soon drawn again."""

import streamlit as st

from dashboard.server.plugins import PROBLEMS
from dashboard.session.state import current_session
from dashboard.text import escape_markdown
from edcore.text import count

_MOST_IN_VIEW = 4


def stand(title: str, notes: list[str]) -> None:
    if notes:
        current_session().widget_state.setdefault("standing", {})[title] = list(
            dict.fromkeys(notes)
        )


def stand_broken_files() -> None:
    stand(f"{count(len(PROBLEMS), 'algorithm file')} could not be added", PROBLEMS)


def show_standing() -> None:
    standing: dict[str, list[str]] = current_session().widget_state.get("standing", {})
    for title, notes in standing.items():
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            with st.container(
                height=170 if len(notes) > _MOST_IN_VIEW else "content", border=False
            ):
                st.warning("  \n".join(map(escape_markdown, notes)), title=title)
            st.button("Dismiss", key=f"dismiss-{title}", on_click=_dismiss, args=(title,))


def _dismiss(title: str) -> None:
    current_session().widget_state["standing"].pop(title, None)
