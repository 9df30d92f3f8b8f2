"""The pages of the dashboard. A page's name is also its address."""

from importlib import import_module
from typing import NamedTuple

import streamlit as st
from streamlit.navigation.page import Page


class PageDescription(NamedTuple):
    icon: str
    heading: str
    """It is shown under the logo, where there is room for about 33 characters."""
    help_text: str


PAGES = {
    "solve": PageDescription(
        "play_circle",
        "Solve an economic dispatch",
        "Solve an economic dispatch: choose an algorithm and watch it run.",
    ),
    "system": PageDescription(
        "edit_square",
        "System data for economic dispatch",
        "Edit or upload a case: units, prohibited zones, fuels and losses.",
    ),
    "explore": PageDescription(
        "explore",
        "Explore economic dispatch",
        "See why an economic dispatch is optimal, and what changes it.",
    ),
    "day": PageDescription(
        "schedule",
        "Day-ahead economic dispatch",
        "Schedule a whole day by dynamic dispatch or unit commitment.",
    ),
    "compare": PageDescription(
        "bar_chart",
        "Compare economic dispatch methods",
        "Compare algorithms or settings over many trials, with statistics.",
    ),
    "check": PageDescription(
        "fact_check",
        "Check an economic dispatch",
        "Check whether a dispatch is feasible, and how far from optimal.",
    ),
    "learn": PageDescription(
        "school",
        "Learn economic dispatch",
        "Follow lessons on economic dispatch, or make exercises for a class.",
    ),
}


def page(name: str) -> Page:
    """Return the named page. Its module is imported only when a user opens it."""
    return st.Page(
        lambda: import_module(f"dashboard.features.{name}.page").show(),
        title=name.capitalize(),
        icon=f":material/{PAGES[name].icon}:",
        url_path=name,
        default=name == "solve",
        help=PAGES[name].help_text,
    )
