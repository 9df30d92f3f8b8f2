"""A chart that is updated in place. `st.plotly_chart` rebuilds on every change, and flickers."""

import json
from pathlib import Path

import streamlit as st

from dashboard.charts.plotly_js import PLOTLY_URL
from dashboard.charts.style import Figure

_CHART = st.components.v2.component(
    "chart",
    html=Path(__file__).with_suffix(".html").read_text(encoding="utf-8"),
    css=Path(__file__).with_suffix(".css").read_text(encoding="utf-8"),
    js=Path(__file__).with_suffix(".js").read_text(encoding="utf-8"),
    isolate_styles=False,  # Plotly puts its styles in the document's head.
)


def chart(key: str, figure: Figure, height: int, alt: str, occasion: int = 0) -> None:
    """On a phone, where it is below the controls, each new `occasion` scrolls it into view."""
    drawn = json.dumps(figure, separators=(",", ":"), allow_nan=False)
    about = {"height": height, "alt": alt, "occasion": occasion, "plotly": PLOTLY_URL}
    _CHART(key=key, data={"figure": drawn} | about)
