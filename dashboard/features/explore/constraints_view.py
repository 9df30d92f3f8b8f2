"""What each constraint costs: the optimum with and without it."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.analysis.constraint_costs import optimum_if_any, saved_by, variants, variants_table
from dashboard.features.explore.constraints_chart import savings
from dashboard.widgets import findings, jobs
from dashboard.widgets.chart import chart
from edcore.case import Case


def show(case: Case, controls: DeltaGenerator) -> None:
    controls.markdown(
        "Each bar is how much cheaper the optimum would be with one complication taken out.\n\n"
        "A saving of zero means that the constraint does not bind at this demand. The savings "
        "need not add up, because the constraints interact."
    )
    picture(case)


def picture(case: Case) -> None:
    cases = variants(case)
    if len(cases) == 1:
        st.info(
            "This case has no ripples, zones, ramps or losses to take out. Try one of the "
            "six-unit systems."
        )
        return
    batch = jobs.shared(optimum_if_any, [(c,) for c in cases.values()])
    jobs.wait_for(batch, "cases")
    if batch.complete:
        optima = dict(zip(cases, batch.finished(), strict=True))
        saved = saved_by(optima)
        chart(
            "savings",
            lambda: savings(case, saved),
            110 + 50 * len(saved),
            "The saving without each constraint",
        )
        findings.text_table(variants_table(optima, case))
