"""The Day page: dynamic dispatch and unit commitment, compared with simpler strategies."""

from functools import partial

import streamlit as st

from dashboard.features.day import controls, load_editing, results
from dashboard.features.day.loads import LoadProfile
from dashboard.features.day.schedule_chart import day_chart
from dashboard.features.upload.page import show_upload_panel
from dashboard.session.state import current_session
from dashboard.widgets import schedule_editors
from dashboard.widgets.bound import bound_tabs
from dashboard.widgets.case_picker import share_button, show_case_warnings, show_problems
from dashboard.widgets.chart import chart, outdated_by_drag
from dashboard.widgets.layout import controls_and_results

_SECTIONS = {
    "schedule": "Schedule",
    "tables": "Tables",
    "profile": "Edit the demand",
    "import": ":material/upload: Upload or paste",
}


def show() -> None:
    """Draw the page."""
    top_bar = st.container(
        horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"
    )
    with top_bar:
        section = bound_tabs("Section", "day.section", _SECTIONS, wrap=True)
        buttons = st.container(horizontal=True, width="content", gap="xsmall")
    load_editing.restore_typical_profile()
    with buttons:
        load_editing.undo_button()
        share_button()
    if section == "import":
        show_upload_panel()
        return
    side, main = controls_and_results(24)
    with side:
        choice = controls.choose_load()
    with main:
        case = current_session().draft.parsed.schedule_case
        with st.container(gap="xsmall"):
            show_problems(case)
            load = controls.build_load(case, choice, side) if case else None
        if section == "profile":
            _show_profile_editor(load, is_typical=choice.profile != controls.CASE_PROFILE)
        elif load:
            results.show(load, side, buttons, as_tables=section == "tables")
        show_case_warnings()


def _show_profile_editor(load: LoadProfile | None, *, is_typical: bool) -> None:
    """Draw the table of hourly demands beside its chart. A typical profile is copied on an edit."""
    table_column, chart_column = st.columns([1, 3])
    with table_column, outdated_by_drag("profile"):
        draft = load_editing.draft_with_profile(load) if load else current_session().draft
        schedule_editors.profile_editor(draft, load_editing.save)
    with chart_column:
        if load:
            chart(
                "profile",
                partial(day_chart, load, is_editable=True),
                420,
                "The demand in each hour",
                on_release=partial(load_editing.save_drag, load),
            )
        hint = schedule_editors.PROFILE_HELP
        if is_typical:
            hint += " An edit makes this typical load profile the case's own."
        st.caption(hint)
