"""The pages of the dashboard. A page's name is also its address."""

from importlib import import_module

import streamlit as st
from streamlit.navigation.page import Page

PAGES = {
    "solve": ("play_circle", "Solve an economic dispatch: choose an algorithm and watch it run."),
    "system": ("edit_square", "Edit or upload a case: units, prohibited zones, fuels and losses."),
    "explore": ("explore", "See why an economic dispatch is optimal, and what changes it."),
    "day": ("schedule", "Schedule a whole day by dynamic dispatch or unit commitment."),
    "compare": ("bar_chart", "Compare algorithms or settings over many trials, with statistics."),
    "check": ("fact_check", "Check whether a dispatch is feasible, and how far from optimal."),
    "learn": ("school", "Follow lessons on economic dispatch, or make exercises for a class."),
}
"""Each page's icon and help text."""


def page(name: str) -> Page:
    """Return the named page. Its module is imported only when a user opens it."""
    icon, help_text = PAGES[name]
    return st.Page(
        lambda: import_module(f"dashboard.features.{name}.page").show(),
        title=name.capitalize(),
        icon=f":material/{icon}:",
        url_path=name,
        default=name == "solve",
        help=help_text,
    )
