"""Upload or paste, see how it was read, correct that, and only then apply it."""

from dataclasses import replace

import streamlit as st

from dashboard.charts.cost_curves import PANELS
from dashboard.charts.profile import profile_chart
from dashboard.features.upload import cell_picker, questions, sources
from dashboard.features.upload.uploads import Import
from dashboard.session.state import Session, current_session
from dashboard.text import escape_markdown
from dashboard.widgets.bound import as_default, bind, remember
from dashboard.widgets.chart import chart
from dashboard.widgets.unit_charts import unit_chart
from edcore.errors import InputError, QuestionError
from edcore.importer import Reading
from edcore.report import formula
from edcore.text import count, listed

_VIEWS = {"result": "As read", "cells": "The file's cells"}


def importer() -> None:
    session = current_session()
    job: Import = session.widget_state.setdefault("import", Import())
    inputs, outcome = (own.container(gap="xsmall") for own in st.columns([48, 52], gap="medium"))
    with inputs:
        sources.show(job)
    if not job.counted:
        outcome.info(
            "You will see how your file was read, and can correct that, before anything changes."
            "\n\nIt may be a table (CSV, text or XLSX), a script (MATLAB, Python, Julia, GAMS or "
            "AMPL), JSON, a MATPOWER or PyPSA file, a case file or a saved run. Scripts are never "
            "run.\n\nA loss matrix, zones, fuels, hourly demands, start-up costs or emission "
            "curves join the units that you have brought, or else the present case."
        )
        return
    reading = None
    with outcome:
        try:
            draft = replace(session.draft, off=frozenset()) if session.draft.off else session.draft
            reading = job.reading(draft.parsed.system)
        except InputError as error:
            st.error(escape_markdown(str(error)))
        else:
            questions.open_question(job, reading)
        _outcome(session, job, reading)
    if reading:
        with inputs:
            questions.settings(job, reading)


def _outcome(session: Session, job: Import, reading: Reading | None) -> None:
    case = reading.preview if reading else None
    error = reading.error if reading else None
    placed = isinstance(error, QuestionError) and error.option in (
        "ignore",
        "base_mva",
        "quadratic",
    )
    view = job.view or ("result" if case or placed else "cells")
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
            **as_default(bind("import.view", view, lambda own: setattr(job, "view", own))),
        )
    if case:
        first = case.units[0]
        lossy = ", with losses" * (case.losses is not None)
        more = f" Also {listed(case.extras)}." * bool(case.extras)
        st.markdown(
            f"**{count(len(case.units), 'unit')}{lossy}.** "
            f"{escape_markdown(f'{first.name} costs {formula(case, first)}.{more}')}"
        )
        if job.unmet:
            st.warning(escape_markdown(job.unmet))
    if view == "cells":
        at_fault = job.counted.get((reading.parts.diagnostics.file if reading else "") or "units")
        read_from = reading.parts.sheet if reading else ""
        cell_picker.show(job, job.shown or at_fault or job.uploads[-1], read_from)
    if reading and reading.notes:
        st.caption("\n".join(f"- {escape_markdown(note)}" for note in reading.notes))
    if job.said.ignored:
        st.button(
            "Ask again about what I ignored", type="tertiary", on_click=job.said.ignored.clear
        )
    if case and view == "result":
        if "profile" in job.counted and case.profile:
            chart("profile", lambda: profile_chart(case), 230, "The demand in each hour")
            return
        unit_chart(case, 0, 230, columns=3)
        if len(case.units) > PANELS:
            st.caption(f"The first {PANELS} units.")


def _apply(session: Session, reading: Reading) -> None:
    with session.reporting():
        session.open_case(reading.case())
        _finish(session, reading)


def _finish(session: Session, reading: Reading) -> None:
    if saved := reading.parts.run:
        session.adopt(saved.setup)
        session.runs.open(saved)
        st.toast("The saved run and its settings are on the Solve page.")
    del session.widget_state["import"]
    remember(
        *(("day.section", "schedule") if session.page == "day" else ("system.section", "units"))
    )
    session.choices.pop("day.shape", None)
