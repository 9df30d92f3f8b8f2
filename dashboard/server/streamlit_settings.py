"""Making sure that Streamlit reads the project's .streamlit/config.toml, wherever it is started.

It looks beside app.py, and in the working folder. A wheel has the file beside app.py. A checkout
has a link to it there, unless Git for Windows or a ZIP file has made the link a plain file.
"""

import os
from pathlib import Path

import streamlit as st

_PACKAGE = Path(__file__).parents[1]


def make_discoverable() -> None:
    """Change the working folder, if Streamlit needs that to find the file. Call this first."""
    if not (_PACKAGE / ".streamlit" / "config.toml").is_file():
        os.chdir(_PACKAGE.parent)


def require_loaded() -> None:
    """Exit unless Streamlit has read the settings.

    Without them, it would serve the whole network and send usage statistics.
    """
    if st.get_option("theme.light.primaryColor") is None:
        raise SystemExit(
            "Streamlit has not read Dispatch Lab's settings. Start it with edlab, or run "
            f"streamlit from {_PACKAGE.parent}."
        )
