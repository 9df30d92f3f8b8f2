"""The upload panel of the System and Day pages.

The user uploads or pastes data, sees how it was read, corrects that, and only then applies it.
"""

from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.charts.cost_curves import MAX_PANELS, cost_curves
from dashboard.charts.profile import profile_chart
from dashboard.features.upload import cell_picker, questions, sources
from dashboard.features.upload.uploads import UploadPanel, View
from dashboard.session.state import Session, current_session
from dashboard.text import escape_markdown
from dashboard.widgets.bound import as_default, bind, store_choice
from dashboard.widgets.chart import chart
from edcore.case import Case
from edcore.errors import InputError, QuestionError
from edcore.importer import Reading
from edcore.report import describe_unit_cost
from edcore.text import count, join_words

_VIEWS: dict[View, str] = {"result": "As read", "cells": "The file's cells"}
_QUESTIONS_WITH_KNOWN_CELLS = ("ignore", "base_mva", "quadratic")
"""The questions that selecting other cells would not help to answer."""


def show_upload_panel() -> None:
    """Draw the upload panel, with the inputs on the left and what was read on the right."""
    session = current_session()
    panel: UploadPanel = session.widget_state.setdefault("import", UploadPanel())
    inputs, results = (
        column.container(gap="xsmall") for column in st.columns([48, 52], gap="medium")
    )
    with inputs:
        sources.show(panel)
    if not panel.active_uploads:
        results.info(
            "You will see how your file was read, and can correct that, before anything changes."
            "\n\nIt may be a table (CSV, text or XLSX), a script (MATLAB, Python, Julia, GAMS or "
            "AMPL), JSON, a MATPOWER or PyPSA file, a case file or a saved run. Scripts are never "
            "run.\n\nA B matrix, prohibited zones, fuels, a load profile, start-up costs or "
            "emission curves are added to the units that you uploaded, or else to the present case."
        )
        return
    reading = None
    with results:
        try:
            draft = (
                replace(session.draft, disabled_features=frozenset())
                if session.draft.disabled_features
                else session.draft
            )
            reading = panel.read(draft.parsed.preview)
        except InputError as error:
            st.error(escape_markdown(str(error)))
        else:
            questions.show_question(panel, reading)
        _draw_result(session, panel, reading)
    if reading:
        with inputs:
            questions.show_settings(panel, reading)


def _draw_result(session: Session, panel: UploadPanel, reading: Reading | None) -> None:
    """Draw the button that applies the case, and either its preview or the file's cells."""
    case = reading.preview if reading else None
    error = reading.error if reading else None
    knows_cells = isinstance(error, QuestionError) and error.option in _QUESTIONS_WITH_KNOWN_CELLS
    view = panel.view or ("result" if case or knows_cells else "cells")
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        st.button(
            "Use this case",
            type="primary",
            disabled=not reading or bool(error),
            on_click=_apply,
            args=(session, reading),
        )
        st.segmented_control(
            "Show",
            _VIEWS,
            format_func=_VIEWS.__getitem__,
            required=True,
            label_visibility="collapsed",
            **as_default(bind("import.view", view, partial(setattr, panel, "view"))),
        )
    if case:
        st.markdown(_summarise(case))
        if panel.demand_warning:
            st.warning(escape_markdown(panel.demand_warning))
    if view == "cells":
        # If reading stopped in another file, such as the losses, that file is shown.
        kind = reading.state.diagnostics.file if reading else ""
        upload = (
            panel.shown_upload or panel.active_uploads.get(kind or "units") or panel.uploads[-1]
        )
        cell_picker.show(panel, upload, reading.state.sheet if reading else "")
    if reading and reading.notes:
        st.caption("\n".join(f"- {escape_markdown(note)}" for note in reading.notes))
    if panel.answers.ignored:
        st.button(
            "Ask again about what I ignored", type="tertiary", on_click=panel.answers.ignored.clear
        )
    if case and view == "result":
        if "profile" in panel.active_uploads and case.profile:
            chart("profile", lambda: profile_chart(case), 230, "The demand in each hour")
            return
        shown = range(len(case.units))[:MAX_PANELS]
        chart("curves", partial(cost_curves, case, shown, columns=3), 230, "Cost curves")
        if len(case.units) > MAX_PANELS:
            st.caption(f"The first {MAX_PANELS} units.")


def _summarise(case: Case) -> str:
    """Return Markdown with the number of units, the first unit's cost function and any extras."""
    headline = count(len(case.units), "unit")
    if case.losses is not None:
        headline += ", with losses"
    first = case.units[0]
    details = f"{first.name} costs {describe_unit_cost(case, first)}."
    if case.schedule_features:
        details += f" Also {join_words(case.schedule_features)}."
    return f"**{headline}.** {escape_markdown(details)}"


def _apply(session: Session, reading: Reading) -> None:
    """Open the case that was read, with any saved run, and close the panel."""
    with session.report_errors():
        session.open_case(reading.case())
        if saved := reading.state.run:
            session.apply_setup(saved.setup)
            session.runs.add_saved(saved)
            st.toast("The saved run and its settings are on the Solve page.")
        _close_panel(session)


def _close_panel(session: Session) -> None:
    """Forget the uploads, and turn the page to the section that shows the new case."""
    del session.widget_state["import"]
    if session.page == "day":
        store_choice("day.section", "schedule")
    else:
        store_choice("system.section", "units")
    session.choices.pop("day.shape", None)
