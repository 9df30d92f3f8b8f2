"""The styles of every page, and the switch that enlarges them."""

import streamlit as st

from dashboard.widgets.bound import switch
from dashboard.widgets.component import source

_STYLES = source("page.css") + source("player/player.css")


def style_the_page() -> None:
    with st.container(key="projector", width="content"):
        large = switch("Projector", "projector", False, help="Enlarges all text and marks.")
    size = st.get_option("theme.baseFontSize") * 1.25
    st.html(f"<style>{_STYLES}{f'html {{ font-size: {size}px !important; }}' * large}</style>")
