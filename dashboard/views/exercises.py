"""Exercise sets, on the Learn page: a variant of the current case for each student."""

import streamlit as st

from dashboard.course.exercises import SPREAD, Exercise, answer_key, exercise, student_sheets
from dashboard.server.workers import POOL, Batch
from dashboard.visitor.state import tab_is_open, visitor
from dashboard.widgets import findings
from dashboard.widgets.bound import amount
from dashboard.widgets.case_picker import demand_input, system_picker, usable_case
from dashboard.widgets.layout import controls_and_stage
from edcore.text import count, number

_MOST_VARIANTS = 2_000


def show() -> None:
    controls, stage = controls_and_stage()
    scratch = visitor().scratch
    with controls:
        system_picker()
        demand_input()
        variants = amount(
            st.number_input,
            "Variants",
            "exercises.count",
            30,
            1,
            _MOST_VARIANTS,
            help="One for each student.",
        )
        meaning = "The same case and seed give the same set. Only the answer key shows the seed."
        seed = amount(st.number_input, "Seed", "exercises.seed", 1, 0, 10**9, help=meaning)
        make = st.button(
            "Make the set", type="primary", width="stretch", disabled=not visitor().case
        )
    with stage:
        if (case := usable_case()) is None:
            return
        st.markdown(
            f"Each variant changes the cost coefficients and the demand by up to {SPREAD:.0%}, "
            "and can be met. Students get a sheet and a case file. The answer key is a separate "
            "download, with the λ iteration worked out wherever that method finds the optimum."
        )
        calls = [(case, seed, k) for k in range(1, variants + 1)]
        batch: Batch[Exercise] | None = scratch.get("exercises")
        if batch and (make or batch.calls != calls):
            batch.stop()
            batch = scratch["exercises"] = None
        if make:
            batch = scratch["exercises"] = Batch(exercise, calls, tab_is_open())
            POOL.submit(batch)
        if batch:
            _offer(batch)


def _offer(batch: Batch[Exercise]) -> None:
    # Work stops when the connection drops, and the visitor may have come back.
    if batch.ended.is_set() and not batch.complete and not batch.error:
        POOL.submit(batch)
    if not findings.follow(batch, "variants").complete:
        return
    made = batch.finished()
    findings.downloads(
        {
            f"Student sheets ({count(len(made), 'variant')})": (
                "exercises.zip",
                lambda: student_sheets(made),
            ),
            "Answer key": ("answer-key.zip", lambda: answer_key(made)),
        }
    )
    with st.expander("Look at the answers"):
        heading = ["Variant", "Demand (MW)", f"Cost ({made[0].case.currency}/h)", "Status"]
        rows = [
            [
                str(e.number),
                number(e.case.demand),
                e.case.scale.cost(e.optimum.cost),
                e.optimum.stopped,
            ]
            for e in made
        ]
        findings.text_table([heading, *rows])
