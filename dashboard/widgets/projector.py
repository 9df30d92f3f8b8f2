"""The styles of every page, and the switch that enlarges them."""

import streamlit as st

from dashboard.widgets.bound import switch
from dashboard.widgets.component import source

_STYLES = " ".join((source("page.css") + source("player/player.css")).split())
_ENLARGED = source("projector.css")


def style_the_page() -> None:
    with st.container(key="projector", width="content"):
        large = switch("Projector", "projector", False, help="Enlarges all text and marks.")
    st.html(f"<style>{_STYLES}{_ENLARGED * large}</style>")
