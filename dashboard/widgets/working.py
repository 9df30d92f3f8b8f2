"""Lambda iteration, worked on the page."""

from collections.abc import Iterable

import streamlit as st

from dashboard.exports.working import STYLE, working_html
from edcore.report.working.lines import Passage


def show_working(passages: Iterable[Passage]) -> None:
    st.html(f"<div><style>{STYLE}</style>{working_html(passages)}</div>")
