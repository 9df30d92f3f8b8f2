"""The view "What constraints cost", which compares the optimum with and without each one."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.analysis.constraint_costs import (
    compute_savings,
    relaxed_cases,
    savings_table,
    solve_if_feasible,
)
from dashboard.features.explore.constraints_chart import savings_chart
from dashboard.widgets import jobs, result_display
from dashboard.widgets.chart import chart
from edcore.case import Case


def show(case: Case, controls: DeltaGenerator) -> None:
    """Draw the view, with its explanation in the controls column."""
    controls.markdown(
        "Each bar shows how much cheaper the optimum would be without one feature of the case.\n\n"
        "A saving of zero means that the constraint is not binding at this demand. The savings "
        "may not add up to the total, because the constraints interact."
    )
    show_chart(case)


def show_chart(case: Case) -> None:
    """Solve the case without each feature, and draw the chart and table of savings."""
    cases = relaxed_cases(case)
    if len(cases) == 1:
        st.info(
            "This case has no valve points, prohibited zones, ramp limits or losses to remove. Try "
            "one of the six-unit cases."
        )
        return
    batch = jobs.start_shared(solve_if_feasible, [(relaxed,) for relaxed in cases.values()])
    jobs.wait_for(batch, "cases")
    if batch.complete:
        optima = dict(zip(cases, batch.ordered_results(), strict=True))
        savings = compute_savings(optima)
        chart(
            "savings",
            lambda: savings_chart(case, savings),
            110 + 50 * len(savings),
            "The saving without each constraint",
        )
        result_display.text_table(savings_table(optima, case))
