"""Day: the least-cost schedule of many hours, beside simpler ways to make one."""

from dataclasses import replace

import streamlit as st

from dashboard.features.day import controls, results
from dashboard.features.day.loads import Load
from dashboard.features.day.schedule_chart import day_chart
from dashboard.features.upload.page import importer
from dashboard.session.draft import Draft
from dashboard.session.state import current_session
from dashboard.widgets import schedule_editors
from dashboard.widgets.bound import remember, tabs
from dashboard.widgets.case_picker import share_button, show_doubts, show_problems
from dashboard.widgets.chart import chart
from dashboard.widgets.layout import controls_and_results
from edcore.formats import numbers

_SECTIONS = {
    "schedule": "Schedule",
    "tables": "Tables",
    "profile": "Edit the demand",
    "import": ":material/upload: Upload or paste",
}


def show() -> None:
    bar = st.container(
        horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"
    )
    with bar:
        section = tabs("Section", "day.section", _SECTIONS, wrap=True)
        buttons = st.container(horizontal=True, width="content", gap="xsmall")
    with buttons:
        share_button()
    if section == "import":
        importer()
        return
    side, main = controls_and_results(24)
    with side:
        shape, solar, wind = controls.demand()
    with main:
        case = current_session().draft.parsed.for_a_day
        with st.container(gap="xsmall"):
            show_problems(case)
            load = controls.load_of(case, shape, solar, wind, side) if case else None
        if section == "profile":
            _edit(load, shape)
        elif load:
            results.show(load, side, buttons, tables=section == "tables")
        show_doubts()


def _edit(load: Load | None, shape: str) -> None:
    session = current_session()
    draft = session.draft
    if load and shape != controls.OWN:
        draft = replace(draft, profile=tuple(map(numbers.typed, load.demand)))

    def save(edited: Draft) -> None:
        session.edit(edited)
        remember("day.shape", controls.OWN)

    table, picture = st.columns([1, 3])
    with table:
        schedule_editors.profile(draft, save)
        st.button(
            "Undo", icon=":material/undo:", disabled=not session.undoable, on_click=session.undo
        )
    with picture:
        if load:
            chart("profile", lambda: day_chart(load), 400, "The demand in each hour")
        adopted = " An edit makes this shape the case's own profile." * (shape != controls.OWN)
        st.caption(schedule_editors.HOW_TO_TYPE + adopted)
