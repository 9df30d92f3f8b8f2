"""The pages, by the name that is also their address."""

from importlib import import_module

import streamlit as st
from streamlit.navigation.page import Page

PAGES = {
    "solve": ("play_circle", "Pick an algorithm, tune it, and watch it search."),
    "system": ("edit_square", "Edit or upload the units, zones, fuels and losses."),
    "explore": ("explore", "Why is that the answer? Incremental cost, sweeps and the landscape."),
    "day": ("schedule", "A whole day: ramps, which units to start, reserve and hourly prices."),
    "compare": ("bar_chart", "Which algorithm or setting is better, and is the difference real?"),
    "check": ("fact_check", "Is a dispatch feasible, and how far from optimal?"),
    "learn": ("school", "Guided lessons, and exercise sets for a teacher."),
}


def page(name: str) -> Page:
    """Its module is imported only when somebody opens it."""
    icon, about = PAGES[name]
    return st.Page(
        lambda: import_module(f"dashboard.features.{name}.page").show(),
        title=name.capitalize(),
        icon=f":material/{icon}:",
        url_path=name,
        default=name == "solve",
        help=about,
    )
