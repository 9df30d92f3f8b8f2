"""Showing the worked solution of a lambda iteration on a page."""

from collections.abc import Iterable

import streamlit as st

from dashboard.exports.worked_solution import STYLE, worked_solution_html
from edcore.report import Section


def show_worked_solution(sections: Iterable[Section]) -> None:
    st.html(f"<div><style>{STYLE}</style>{worked_solution_html(sections)}</div>")
