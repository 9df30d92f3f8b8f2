"""The shapes that pages share."""

from collections.abc import Callable
from functools import partial
from itertools import count
from typing import Literal

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.session.state import current_session


def controls_and_results(
    percent: int = 27, gap: Literal["small", "medium"] = "medium"
) -> tuple[DeltaGenerator, DeltaGenerator]:
    """A narrow column beside a wide one."""
    narrow, wide = st.columns([percent, 100 - percent], gap=gap)
    return narrow.container(gap="xsmall"), wide.container(gap="xsmall", height="stretch")


def drawer(
    label: str,
    contents: Callable[[], None],
    *,
    icon: str | None = None,
    width: int = 440,
) -> None:
    """A button that opens a panel of the screen's full height. A popover gets half at most."""
    scratch, name = current_session().widget_state, f"{current_session().page}/{label}"
    opened = partial(scratch.update, drawer=name)
    st.button(label, icon=icon, width="stretch", on_click=opened)
    calls = count()

    @st.dialog(label, width=width, position="left", on_dismiss=close_drawer)
    def panel() -> None:
        if next(calls):  # A change here would rerun the panel alone, and be neither shown nor kept.
            st.rerun()
        with st.container(gap="xsmall"):
            contents()

    if scratch.get("drawer") == name:
        with st.bottom:  # Or it would take a place among the buttons.
            panel()


def close_drawer() -> None:
    current_session().widget_state.pop("drawer", None)
