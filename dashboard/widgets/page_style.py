"""The styles of every page, the header's subtitle, and the switch that enlarges everything."""

import streamlit as st

from dashboard.server.routes import FRONTEND
from dashboard.widgets.bound import bound_toggle

# page.css comes first, so that a component's own stylesheet can override it.
_STYLESHEETS = sorted(FRONTEND.rglob("*.css"), key=lambda path: (path.name != "page.css", path))
# They are joined into one line, which Streamlit processes much faster.
_STYLES = " ".join(word for path in _STYLESHEETS for word in path.read_text("utf-8").split())


def apply_styles() -> None:
    st.html(f"<style>{_STYLES}</style>")


def show_subtitle() -> None:
    """Name the subject of the dashboard. page.css places this in the header, under the logo."""
    st.html('<p class="edlab-subtitle">economic dispatch</p>')


def projector_switch() -> bool:
    """Show the Projector switch, and tell whether it is on."""
    with st.container(key="projector", width="content"):
        return bound_toggle("Projector", "projector", False, help="Enlarges all text and markers.")
