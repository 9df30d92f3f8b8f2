"""The Solve page, where the user watches a search and sees what each setting changes."""

import streamlit as st

from dashboard.features.solve import controls, results
from dashboard.features.solve.default_algorithm import apply_default_algorithm
from dashboard.session.state import current_session
from dashboard.widgets.layout import controls_and_results


def show() -> None:
    """Draw the controls beside the player."""
    session = current_session()
    apply_default_algorithm(session)
    controls_column, results_column = controls_and_results(22, gap="small")
    # The player is sent first, so that a run starts to play before the controls have been drawn.
    with results_column:
        results.show(session)
    with controls_column, st.container(key="beside-player", gap="xsmall"):
        controls.show(session)
