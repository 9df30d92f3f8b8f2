"""Solve: watch a search, change a setting, and see what helps."""

import streamlit as st

from dashboard.views.solve import controls, stage
from dashboard.visitor.state import visitor
from dashboard.widgets.layout import controls_and_stage


def show() -> None:
    me = visitor()
    narrow, wide = controls_and_stage(22, gap="small")
    # The stage comes first, so that a run starts to play before the controls have been drawn.
    with wide:
        stage.show(me)
    with narrow, st.container(key="beside-player", gap="xsmall"):
        controls.show(me)
