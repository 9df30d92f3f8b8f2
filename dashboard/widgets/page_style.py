"""The styles of every page, its heading, and the switch for projector mode."""

import streamlit as st

from dashboard.server.routes import FRONTEND
from dashboard.widgets.bound import bound_toggle

# page.css comes first, so that a component's own stylesheet can override it.
_STYLESHEETS = sorted(FRONTEND.rglob("*.css"), key=lambda path: (path.name != "page.css", path))
# They are joined into one line, which Streamlit processes much faster.
_STYLES = " ".join(word for path in _STYLESHEETS for word in path.read_text("utf-8").split())


def apply_styles() -> None:
    st.html(f"<style>{_STYLES}</style>")


def show_heading(heading: str) -> None:
    """Show the page's main heading. page.css places it in the header, under the logo."""
    st.html(f'<h1 class="edlab-heading">{heading}</h1>')


def projector_switch() -> bool:
    """Show the Projector switch, and tell whether it is on."""
    help_text = "Enlarges the charts and the text, and folds the controls behind a button."
    with st.container(key="projector", width="content"):
        return bound_toggle("Projector", "projector", False, help=help_text)
