"""Upload or paste, see how it was read, correct that, and only then apply it."""

from dataclasses import replace

import streamlit as st

from dashboard.analysis.day.loads import Load
from dashboard.charts.cost_curves import PANELS
from dashboard.charts.day import day_chart
from dashboard.visitor.state import Visitor, visitor
from dashboard.visitor.uploads import Import
from dashboard.widgets.bound import as_default, bind, remember
from dashboard.widgets.chart import chart
from dashboard.widgets.importer import cells, questions, sources
from dashboard.widgets.unit_charts import unit_chart
from dashboard.words import literal
from edcore.errors import InputError, QuestionError
from edcore.files.reading import Reading
from edcore.report.formula import formula
from edcore.text import count, listed

_VIEWS = {"result": "As read", "cells": "The file's cells"}


def importer() -> None:
    me = visitor()
    job: Import = me.scratch.setdefault("import", Import())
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
            draft = replace(me.draft, off=frozenset()) if me.draft.off else me.draft
            reading = job.reading(draft.parsed.system)
        except InputError as error:
            st.error(literal(str(error)))
        else:
            questions.open_question(job, reading)
        _outcome(me, job, reading)
    if reading:
        with inputs:
            questions.settings(job, reading)


def _outcome(me: Visitor, job: Import, reading: Reading | None) -> None:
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
            args=(me, reading),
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
            f"{literal(f'{first.name} costs {formula(case, first)}.{more}')}"
        )
        if job.unmet:
            st.warning(literal(job.unmet))
    if view == "cells":
        at_fault = job.counted.get((reading.parts.ledger.file if reading else "") or "units")
        read_from = reading.parts.sheet if reading else ""
        cells.show(job, job.shown or at_fault or job.uploads[-1], read_from)
    if reading and reading.notes:
        st.caption("\n".join(f"- {literal(note)}" for note in reading.notes))
    if job.said.ignored:
        st.button(
            "Ask again about what I ignored", type="tertiary", on_click=job.said.ignored.clear
        )
    if case and view == "result":
        if "profile" in job.counted and case.profile:
            chart("profile", lambda: day_chart(Load.of(case)), 230, "The demand in each hour")
            return
        unit_chart(case, 0, 230, columns=3)
        if len(case.units) > PANELS:
            st.caption(f"The first {PANELS} units.")


def _apply(me: Visitor, reading: Reading) -> None:
    with me.reporting():
        me.open_case(reading.case())
        _finish(me, reading)


def _finish(me: Visitor, reading: Reading) -> None:
    if saved := reading.parts.run:
        me.adopt(saved.setup)
        me.runs.open(saved)
        st.toast("The saved run and its settings are on the Solve page.")
    del me.scratch["import"]
    remember(*(("day.section", "schedule") if me.page == "day" else ("system.section", "units")))
    me.choices.pop("day.shape", None)
