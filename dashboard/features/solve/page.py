"""Solve: watch a search, change a setting, and see what helps."""

import streamlit as st

from dashboard.features.solve import controls, results
from dashboard.session.state import current_session
from dashboard.widgets.layout import controls_and_results


def show() -> None:
    session = current_session()
    narrow, wide = controls_and_results(22, gap="small")
    # The stage comes first, so that a run starts to play before the controls have been drawn.
    with wide:
        results.show(session)
    with narrow, st.container(key="beside-player", gap="xsmall"):
        controls.show(session)
