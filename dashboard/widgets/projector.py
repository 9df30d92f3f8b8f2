"""The styles of every page, and the switch that enlarges them."""

import streamlit as st

from dashboard.widgets.bound import switch
from dashboard.widgets.component import source

_SHEETS = ("page.css", "player/player.css", "projector.css")
# On one line, which Streamlit is much quicker to tidy.
_STYLES = " ".join(word for name in _SHEETS for word in source(name).split())


def style_the_page() -> None:
    st.html(f"<style>{_STYLES}</style>")


def projector_switch() -> bool:
    with st.container(key="projector", width="content"):
        return switch("Projector", "projector", False, help="Enlarges all text and marks.")
