"""The layouts that pages share."""

from collections.abc import Callable
from functools import partial
from itertools import count
from typing import Literal

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.session.state import current_session
from dashboard.widgets.bound import stored_choice
from dashboard.widgets.component import Component

_FOLD_BUTTON = Component("fold_button")
_KEYBOARD = Component("keyboard")
# Projector mode's text is a quarter larger, so a narrow column of controls must be too.
_PROJECTOR_SCALE = 1.25
_MAX_WIDENED_PERCENT = 40


def is_projector_on() -> bool:
    return stored_choice("projector", (False, True))


def controls_and_results(
    percent: int = 27, gap: Literal["small", "medium"] = "medium", *, label: str = "Controls"
) -> tuple[DeltaGenerator, DeltaGenerator]:
    """Return a column for controls, `percent` of the page wide, and one for results.

    In projector mode the results take the whole width, until the user unfolds the controls with a
    button in the header that has this `label`. The browser only hides them, so they keep working.
    """
    if is_projector_on():
        percent = max(percent, min(round(_PROJECTOR_SCALE * percent), _MAX_WIDENED_PERCENT))
    narrow, wide = st.columns([percent, 100 - percent], gap=gap)
    if is_projector_on():
        with narrow:
            _FOLD_BUTTON(f"fold-{current_session().page}", {"label": label})
    return narrow.container(gap="xsmall"), wide.container(gap="xsmall", height="stretch")


def control_row() -> DeltaGenerator:
    """Return a container that sets controls side by side."""
    return st.container(horizontal=True, vertical_alignment="center", gap="xsmall")


def drawer(
    label: str,
    contents: Callable[[], None],
    *,
    icon: str | None = None,
    width: int = 440,
) -> None:
    """Show a button that opens a side panel as tall as the screen. A popover gets half at most."""
    session = current_session()
    name = f"{session.page}/{label}"
    open_drawer = partial(session.widget_state.update, drawer=name)
    st.button(label, icon=icon, width="stretch", on_click=open_drawer)
    call_numbers = count()

    @st.dialog(label, width=width, position="left", on_dismiss=close_drawer)
    def panel() -> None:
        # A change here reruns only the panel. The page must rerun too, to show and save it.
        if next(call_numbers) > 0:
            st.rerun()
        with st.container(gap="xsmall"):
            contents()

    if session.widget_state.get("drawer") == name:
        with st.bottom:  # Otherwise it would take up space among the buttons.
            panel()


def close_drawer() -> None:
    current_session().widget_state.pop("drawer", None)


def support_keyboard() -> None:
    """Let Escape always close a drawer, and keys scroll it. Call it once, outside the page."""
    _KEYBOARD("keyboard", {})
