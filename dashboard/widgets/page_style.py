"""The styles of every page, the header's subtitle, and the switch that enlarges everything."""

import streamlit as st

from dashboard.widgets.bound import bound_toggle
from dashboard.widgets.component import read_frontend_file

_STYLESHEETS = ("page.css", "player/player.css", "projector.css")
# They are joined into one line, which Streamlit processes much faster.
_STYLES = " ".join(word for name in _STYLESHEETS for word in read_frontend_file(name).split())


def apply_styles() -> None:
    st.html(f"<style>{_STYLES}</style>")


def show_subtitle() -> None:
    """Name the subject of the dashboard. page.css places this in the header, under the logo."""
    st.html('<p class="edlab-subtitle">economic dispatch</p>')


def projector_switch() -> bool:
    """Show the Projector switch, and tell whether it is on."""
    with st.container(key="projector", width="content"):
        return bound_toggle("Projector", "projector", False, help="Enlarges all text and markers.")
